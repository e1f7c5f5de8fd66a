const js = require("@eslint/js");
const globals = require("globals");

const nodeRed = { msg: "readonly", flow: "readonly", node: "readonly", env: "readonly" };

module.exports = [
    js.configs.recommended,
    { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
    { files: ["conf/**/flow/*.js"], languageOptions: { globals: nodeRed } },
    { files: ["conf/**/page/*.js"], languageOptions: { globals: { ...globals.browser, Vue: "readonly" } } },
    { files: ["**/*.mjs", "**/*.cjs", "**/settings.js", "test/**/*.js"], languageOptions: { globals: globals.node } },
];
