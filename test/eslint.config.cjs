const js = require("@eslint/js");
const globals = require("globals");

const nodeRed = { msg: "readonly", flow: "readonly", node: "readonly" };

module.exports = [
    js.configs.recommended,
    { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
    { files: ["conf/**/*.js"], ignores: ["**/page.js"], languageOptions: { globals: nodeRed } },
    { files: ["**/page.js"], languageOptions: { globals: globals.browser } },
    { files: ["**/*.mjs", "**/*.cjs", "**/settings.js", "test/**/*.js"], languageOptions: { globals: globals.node } },
];
