// Prints the flow fleet-page.json, made of the files in this folder. `make page` stores it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

// Unlike import, require looks in NODE_PATH.
/** @type {typeof import("esbuild")} */
const esbuild = createRequire(import.meta.url)("esbuild");

/** @param {string} name */
const source = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

/**
 * Stable, so that a new import replaces the nodes of the one before.
 * @param {string} name
 */
const id = (name) => createHash("sha256").update(`fleet page: ${name}`).digest("hex").slice(0, 16);

// All the shipped flows share one broker node.
const broker = JSON.parse(source("../opening-hours.json"))
    .find((/** @type {{ type: string }} */ node) => node.type === "mqtt-broker");

/**
 * @param {string} type
 * @param {string} name
 * @param {[number, number]} place
 * @param {string[][]} outputs For each, the names of the nodes that it sends to.
 * @param {object} settings
 */
function flowNode(type, name, [x, y], outputs, settings) {
    const wires = outputs.map((names) => names.map(id));

    return { id: id(name), type, z: id("tab"), name, ...settings, x, y, wires };
}

/**
 * @param {string} file
 * @param {string} [initialize]
 */
const code = (file, initialize = "") => ({
    func: source(`flow/${file}`), outputs: 1, timeout: 0, noerr: 0, initialize, finalize: "", libs: [],
});

// The dashboard parses a template's script and prints it again, which older syntax survives.
const bundle = esbuild.buildSync({
    absWorkingDir: fileURLToPath(new URL("page", import.meta.url)), entryPoints: ["main.js"],
    bundle: true, globalName: "fleetPage", target: "es2019", charset: "utf8", write: false,
    loader: { ".html": "text", ".css": "text" },
}).outputFiles[0].text;
const template = `<!-- The source is conf/node-red/fleet-page/page/. -->
<template><div class="fleet-route"></div></template>
<script>
${bundle}fleetPage.show(this.$socket, this.id, "${id(bundle)}");
</script>
`;

const nodes = [
    {
        id: id("tab"), type: "tab", label: "Displays: fleet page", disabled: false, env: [],
        info: "A page with every display on the broker, at `/dashboard/displays`. Start Node-RED " +
            "with display2mqtt's `settings.js`, which guards it.\n\n" +
            "This flow is generated from `conf/node-red/fleet-page/`.",
    },
    flowNode("mqtt in", "All topics", [110, 60], [["Remember"]],
        { topic: "displays/#", qos: "0", datatype: "utf8", broker: broker.id, inputs: 0 }),
    flowNode("status", "Broker there?", [120, 120], [["Remember"]], { scope: [id("All topics")] }),
    flowNode("inject", "Every second", [130, 180], [["Remember"]], { props: [], repeat: "1" }),
    flowNode("function", "Remember", [310, 90], [["Gather for 200 ms"]],
        code("remember.js", source("flow/start.js"))),
    flowNode("trigger", "Gather for 200 ms", [510, 90], [["Tell the pages"]], {
        op1: "", op1type: "nul", op2: "", op2type: "pay", duration: "200", units: "ms",
        extend: false, overrideDelay: false, reset: "", bytopic: "all", topic: "topic", outputs: 1,
    }),
    flowNode("function", "Tell the pages", [720, 90], [["Fleet page"]], code("tell.js")),
    flowNode("ui-template", "Fleet page", [310, 260], [["Tell the pages", "Check the command"]], {
        page: id("page"), group: "", ui: "", templateScope: "widget:page", order: 0, width: 0,
        height: 0, head: "", format: template, storeOutMessages: false, passthru: false,
        resendOnRefresh: false, className: "",
    }),
    flowNode("function", "Check the command", [530, 260], [["Send the command"], ["Fleet page"]],
        { ...code("command.js"), outputs: 2 }),
    // At QoS 1, a command that was under way at an outage would be sent again after it.
    flowNode("mqtt out", "Send the command", [780, 260], [],
        { topic: "", qos: "0", retain: "false", broker: broker.id }),
    broker,
    {
        id: id("dashboard"), type: "ui-base", name: "display2mqtt", path: "/dashboard", appIcon: "",
        includeClientData: true, acceptsClientConfig: ["ui-notification", "ui-control", "ui-template"],
        showPathInSidebar: false, headerContent: "page", navigationStyle: "none",
        titleBarStyle: "hidden", showReconnectNotification: false, notificationDisplayTime: 1,
        showDisconnectNotification: false, allowInstall: false,
    },
    {
        id: id("page"), type: "ui-page", name: "Displays", ui: id("dashboard"), path: "/displays",
        icon: "monitor", layout: "grid", theme: id("theme"), order: 1, className: "", visible: true,
        disabled: false, breakpoints: [{ name: "Default", px: "0", cols: "12" }],
    },
    {
        id: id("theme"), type: "ui-theme", name: "display2mqtt",
        colors: {
            surface: "#1c2330", primary: "#1565c0", bgPage: "#f3f5f8", groupBg: "#ffffff",
            groupOutline: "#d9dee6",
        },
        sizes: {
            density: "default", pagePadding: "0px", groupGap: "12px", groupBorderRadius: "8px",
            widgetGap: "12px",
        },
    },
];

console.log(JSON.stringify(nodes, null, 2));
