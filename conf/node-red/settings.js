// Node-RED's settings for display2mqtt's flows. docs/node-red.md says how to use them.
//
// Without a login, only this machine is served. PAGE_LOGIN opens the page to the network, and
// EDITOR_LOGIN the editor and the page. Each is NAME:HASH, with a hash from `node-red admin hash-pw`.

/** @typedef {import("node:http").IncomingMessage} Request */
/** @typedef {import("node:http").ServerResponse} Response */

// Node-RED's own copy, wherever this file lies.
/** @type {{ compare(password: string, hash: string): Promise<boolean> }} */
const bcrypt = require.main?.require("bcryptjs");

/** @param {string} variable */
function readLogin(variable) {
    const text = process.env[variable]?.trim();
    if (text === undefined) {
        return null;
    }
    const [, username, password] = /^([^:]+):(\$2[aby]\$\d\d\$[./A-Za-z0-9]{53})$/.exec(text) ?? [];
    if (!username) {
        console.error(`${variable} must be NAME:HASH, in single quotes, ` +
            "with a hash from: node-red admin hash-pw");
        process.exit(2);
    }
    return { username, password };
}

const editorLogin = readLogin("EDITOR_LOGIN");
const logins = [readLogin("PAGE_LOGIN"), editorLogin].filter((login) => login !== null);

/**
 * A browser lends its login, and its place on this machine, to every site that it visits. Such a
 * site shows in Origin, or in Host if it has pointed a name of its own at this machine.
 * @param {Request} request
 * @returns {string | null} Why the request is refused, whoever sent it.
 */
function refusalOf({ headers: { host = "", origin }, socket }) {
    const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(host) &&
        /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? "");

    if (origin !== undefined && origin.replace(/^https?:\/\//, "") !== host) {
        return "This request comes from another site, or through a proxy that changes Host.";
    }
    if (logins.length === 0 && !isLocal) {
        return "Without PAGE_LOGIN, only http://localhost is served.";
    }
    return null;
}

// A browser repeats its login with every request, and bcrypt is slow on purpose.
/** @type {Set<string>} */
const provenLogins = new Set();

/** @param {Request} request */
async function isLoggedIn({ headers: { authorization = "" } }) {
    const given = Buffer.from(authorization.replace(/^Basic /i, ""), "base64").toString();

    for (const { username, password } of logins) {
        if (!provenLogins.has(given) && given.startsWith(`${username}:`) &&
            await bcrypt.compare(given.slice(username.length + 1), password)) {
            provenLogins.add(given);
        }
    }
    return logins.length === 0 || provenLogins.has(given);
}

/** @param {Request} request */
const mayOpenSocket = async (request) => refusalOf(request) === null && await isLoggedIn(request);

/** @type {(request: Request, response: Response, next: () => void) => void} */
function refuseOtherSites(request, response, next) {
    const refusal = refusalOf(request);

    if (refusal === null) {
        // In another site's frame, a tap could be made to land on Off.
        response.setHeader("X-Frame-Options", "SAMEORIGIN");
        next();
    } else {
        response.writeHead(403, { "Content-Type": "text/plain" }).end(refusal);
    }
}

/** @type {(request: Request, response: Response, next: () => void) => Promise<void>} */
async function demandLogin(request, response, next) {
    if (await isLoggedIn(request)) {
        next();
    } else {
        response.writeHead(401, { "WWW-Authenticate": 'Basic realm="Displays", charset="UTF-8"' });
        response.end();
    }
}

/** @type {(socket: ServerSocket, next: (error?: Error) => void) => Promise<void>} */
async function admitSocket(socket, next) {
    // The parameter j asks for JSONP, which any site can load, and which sends no Origin.
    const admitted = !("j" in socket.handshake.query) && await mayOpenSocket(socket.request);

    next(admitted ? undefined : new Error("Not allowed"));
}

/**
 * Left alone, the dashboard sends a browser's message out of any node that the browser names, and
 * obeys keys such as ui_update in it. Here a browser speaks only for widgets, and only in payloads.
 * @type {(socket: ServerSocket, next: () => void) => void}
 */
function confineToWidgets(socket, next) {
    const events = ["widget-load", "widget-send", "widget-action", "widget-change"];
    /** @type {unknown[]} */
    let widgets = [];

    socket.onAnyOutgoing((event, _id, config) => {
        if (event === "ui-config") {
            widgets = Object.keys(config.widgets);
        }
    });
    socket.use((packet, pass) => {
        const [event, id, message] = packet;

        if (event === "widget-send" || event === "widget-action") {
            packet[2] = { payload: message?.payload };
        }
        if (events.includes(event) && widgets.includes(id)) {
            pass();
        }
    });
    next();
}

// The fleet page shows nothing unless its flow finds this.
process.env.FLEET_PAGE_GUARDED = "true";

module.exports = {
    uiHost: logins.length > 0 ? "0.0.0.0" : "127.0.0.1",
    flowFile: "flows.json",

    // The editor runs any code, so the page's login does not open it.
    httpAdminRoot: logins.length > 0 && !editorLogin ? false : "/",
    httpAdminMiddleware: refuseOtherSites,
    adminAuth: editorLogin && { type: "credentials", users: [{ ...editorLogin, permissions: "*" }] },

    httpNodeAuth: [refuseOtherSites, demandLogin],
    dashboard: { ioMiddleware: [admitSocket, confineToWidgets] },
    /** @type {(client: { req: Request }, decide: (admitted: boolean) => void) => Promise<void>} */
    webSocketNodeVerifyClient: (client, decide) => mayOpenSocket(client.req).then(decide),

    mqttReconnectTime: 2000,
    telemetry: { enabled: false, updateNotification: false },
};
