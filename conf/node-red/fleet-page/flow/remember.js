// Keeps what the broker says about the fleet, and notes what the pages have yet to be told.
// The source is conf/node-red/fleet-page/flow/remember.js.

const EVENTS_KEPT = 20;
const RESULTS_KEPT_S = 120;
const fleet = flow.get("fleet");

/** @param {string} key */
function bridgeAt(key) {
    const bridge = fleet.bridges.get(key) ?? { online: false, heard: fleet.second };

    fleet.bridges.set(key, bridge);
    return bridge;
}

/** @param {string} key */
function displayAt(key) {
    const display = fleet.displays.get(key) ?? { events: [], changes: 0, announced: false };

    fleet.displays.set(key, display);
    return display;
}

/** @param {string} bridgeKey */
function displaysOf(bridgeKey) {
    return [...fleet.displays].filter(([, display]) => display.bridgeKey === bridgeKey);
}

/**
 * @param {string} key
 * @param {boolean} online
 */
function noteBridge(key, online) {
    const bridge = bridgeAt(key);

    if (online !== bridge.online) {
        displaysOf(key).forEach(([each]) => fleet.news.keys.add(each));
    }
    bridge.online = online;
    bridge.heard = fleet.second;
}

/** @param {boolean} connected */
function noteConnection(connected) {
    // A broker may come back without its retained topics, and a dead bridge does not bring them
    // again. So the displays stay, and only their bridge can say that one is no more.
    if (connected && !fleet.connected) {
        [...fleet.bridges.keys()].forEach((key) => noteBridge(key, false));
        fleet.displays.forEach((display) => { display.announced = false; });
    }
    fleet.connected = connected;
}

// Seconds are counted, not read from a clock that may step.
function noteSecond() {
    fleet.second++;
    fleet.results = fleet.results.filter((result) => fleet.second - result.second < RESULTS_KEPT_S);

    // A power cut that also takes the broker leaves no last will, only silence.
    for (const [key, { heard, keepaliveS }] of fleet.connected ? fleet.bridges : []) {
        if (keepaliveS && fleet.second - heard > 3 * keepaliveS) {
            noteBridge(key, false);
        }
    }
}

/** @param {string} key */
function forget(key) {
    fleet.displays.delete(key);
    fleet.news.keys.add(key);
}

/**
 * @param {string} key
 * @param {BridgeInfo | null} info
 */
function noteBridgeInfo(key, info) {
    const names = new Set(info?.displays);

    bridgeAt(key).keepaliveS = info?.keepalive_s;
    for (const [each, display] of info?.displays ? displaysOf(key) : []) {
        if (!display.announced && !names.has(display.info?.name ?? "")) {
            forget(each);
        }
    }
}

/**
 * Whether something has changed that could be the cause of a refusal.
 * @param {Display} display
 * @param {State} state
 */
function differs({ info, state: old = {} }, state) {
    const settings = Object.entries(info?.properties ?? {})
        .filter(([name, { access }]) => access !== "r" && name !== "clock").map(([name]) => name);

    return ["phase", ...settings].some((name) =>
        old[name] !== null && JSON.stringify(old[name]) !== JSON.stringify(state[name]));
}

/** @param {string} payload */
function parse(payload) {
    try {
        return JSON.parse(payload);
    } catch {
        return null;
    }
}

/**
 * @param {string} key
 * @param {string} kind The topic's last level.
 * @param {string} payload
 */
function noteDisplay(key, kind, payload) {
    const object = parse(payload);

    if (kind === "info" && payload === "") {
        forget(key);
    }
    if (object?.name !== key.split("/").at(-1)) {
        return;
    }
    const display = displayAt(key);

    if (kind === "result") {
        if (String(object.request_id).startsWith("page-")) {
            const result = { ...object, key, changes: display.changes, second: fleet.second };
            fleet.results.push(result);
            fleet.news.results.push(result);
        }
        return;
    }
    if (kind === "info" && object.properties) {
        display.info = object;
        display.bridgeKey = key.replace(/[^/]+$/, () => `_bridge/${object.bridge}`);
        display.announced = true;
    } else if (kind === "state") {
        display.changes += Number(differs(display, object));
        display.state = object;
    } else if (kind === "event") {
        display.events = [object, ...display.events].slice(0, EVENTS_KEPT);
    }
    fleet.news.keys.add(key);
}

/**
 * @param {string} topic
 * @param {string} payload
 */
function noteMessage(topic, payload) {
    const levels = topic.split("/");
    const kind = levels.pop() ?? "";
    const key = levels.join("/");

    if (!levels.includes("_bridge")) {
        if (["info", "state", "event", "result"].includes(kind)) {
            noteDisplay(key, kind, payload);
        }
    } else if (kind === "availability") {
        noteBridge(key, payload === "online");
    } else if (kind === "info") {
        noteBridgeInfo(key, parse(payload));
    }
}

if (msg.status) {
    noteConnection(msg.status.text.endsWith(".connected"));
} else if (msg.topic) {
    // A message shows a connection too: after a partial deploy no status may come.
    noteConnection(true);
    // Without the settings, a visitor could publish any topic. Such a page must not seem to work.
    if (fleet.guarded) {
        noteMessage(msg.topic, String(msg.payload));
    }
} else {
    noteSecond();
}
if (!msg.topic || fleet.news.keys.size > 0 || fleet.news.results.length > 0) {
    node.send({});
}
