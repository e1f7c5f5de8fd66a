// Prints the flow fleet-page.json, made of the files in this folder. `make page` stores it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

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
 * @param {string[] | null} outputs The names of the nodes that it sends to.
 * @param {object} settings
 */
function flowNode(type, name, [x, y], outputs, settings) {
    const wires = outputs ? [outputs.map(id)] : [];

    return { id: id(name), type, z: id("tab"), name, ...settings, x, y, wires };
}

/**
 * @param {string} file
 * @param {string} [initialize]
 */
const code = (file, initialize = "") =>
    ({ func: source(file), outputs: 1, timeout: 0, noerr: 0, initialize, finalize: "", libs: [] });

// The dashboard takes a bare object. defineComponent() is there for the type checker only.
const script = source("page.js").replace(/^import .*\n/m, "").replace("defineComponent(", "(");
const template =
    `${source("page.html")}\n<script>\n${script}</script>\n\n<style>\n${source("page.css")}</style>\n`;

const nodes = [
    {
        id: id("tab"), type: "tab", label: "Displays: fleet page", disabled: false, env: [],
        info: "A page with every display on the broker, at `/dashboard/displays`. It has no login " +
            "of its own.\n\nThis flow is generated from `conf/node-red/fleet-page/`.",
    },
    flowNode("mqtt in", "All topics", [110, 60], ["Remember"],
        { topic: "displays/#", qos: "0", datatype: "utf8", broker: broker.id, inputs: 0 }),
    flowNode("status", "Broker there?", [120, 120], ["Remember"], { scope: [id("All topics")] }),
    flowNode("function", "Remember", [310, 90], ["Gather for 200 ms"],
        code("remember.js", source("start.js"))),
    flowNode("trigger", "Gather for 200 ms", [510, 90], ["Tell the pages"], {
        op1: "", op1type: "nul", op2: "", op2type: "pay", duration: "200", units: "ms",
        extend: false, overrideDelay: false, reset: "", bytopic: "all", topic: "topic", outputs: 1,
    }),
    flowNode("function", "Tell the pages", [720, 90], ["Fleet page"], code("tell.js")),
    flowNode("ui-template", "Fleet page", [310, 220], ["Tell the pages", "Check the command"], {
        page: id("page"), group: "", ui: "", templateScope: "widget:page", order: 0, width: 0,
        height: 0, head: "", format: template, storeOutMessages: false, passthru: false,
        resendOnRefresh: false, className: "",
    }),
    flowNode("function", "Check the command", [520, 220], ["Send the command"], code("command.js")),
    flowNode("mqtt out", "Send the command", [740, 220], null,
        { topic: "", qos: "1", retain: "false", broker: broker.id }),
    broker,
    {
        id: id("dashboard"), type: "ui-base", name: "display2mqtt", path: "/dashboard", appIcon: "",
        includeClientData: true, acceptsClientConfig: ["ui-notification", "ui-control", "ui-template"],
        showPathInSidebar: false, headerContent: "page", navigationStyle: "none",
        titleBarStyle: "default", showReconnectNotification: false, notificationDisplayTime: 1,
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
            density: "default", pagePadding: "6px", groupGap: "12px", groupBorderRadius: "8px",
            widgetGap: "12px",
        },
    },
];

console.log(JSON.stringify(nodes, null, 2));
