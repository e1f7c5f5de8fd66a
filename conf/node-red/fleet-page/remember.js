// Keeps what the broker says about the fleet, and notes what the pages have yet to be told.
// The source is conf/node-red/fleet-page/remember.js.

const EVENTS_KEPT = 20;
const fleet = flow.get("fleet");

/** @param {boolean} connected */
function noteConnection(connected) {
    if (connected === fleet.connected) {
        return;
    }
    // The broker is about to repeat its retained topics, without those that were cleared meanwhile.
    if (connected) {
        fleet.infos.clear();
        fleet.states.clear();
        fleet.onlineBridges.clear();
    }
    fleet.connected = connected;
    fleet.news.all = true;
}

/**
 * @param {string} key
 * @param {boolean} online
 */
function noteBridge(key, online) {
    if (online) {
        fleet.onlineBridges.add(key);
    } else {
        fleet.onlineBridges.delete(key);
    }
    fleet.news.all = true;
}

/**
 * Null for a cleared topic, and for a payload that is not this display's.
 * @param {string} key
 * @param {string} payload
 */
function parse(key, payload) {
    try {
        const object = JSON.parse(payload);
        return object.name === key.split("/").at(-1) ? object : null;
    } catch {
        return null;
    }
}

/** @type {Record<string, (key: string, payload: string) => void>} */
const byLastLevel = {
    info(key, payload) {
        const info = parse(key, payload);
        if (info?.properties) {
            fleet.infos.set(key, info);
        } else {
            fleet.infos.delete(key);
            fleet.events.delete(key);
        }
        fleet.news.keys.add(key);
    },
    state(key, payload) {
        const state = parse(key, payload);
        if (state) {
            fleet.states.set(key, state);
        } else {
            fleet.states.delete(key);
        }
        fleet.news.keys.add(key);
    },
    event(key, payload) {
        const event = parse(key, payload);
        if (event && fleet.infos.has(key)) {
            fleet.events.set(key, [event, ...(fleet.events.get(key) ?? [])].slice(0, EVENTS_KEPT));
            fleet.news.keys.add(key);
        }
    },
    result(key, payload) {
        const result = parse(key, payload);
        if (String(result?.request_id).startsWith("page-")) {
            fleet.news.results.push({ ...result, key });
        }
    },
};

/**
 * @param {string} topic
 * @param {string} payload
 */
function noteMessage(topic, payload) {
    const levels = topic.split("/");
    const last = levels.pop() ?? "";
    const key = levels.join("/");
    const ofBridge = levels.includes("_bridge");

    if (ofBridge && last === "availability") {
        noteBridge(key, payload === "online");
    } else if (!ofBridge && Object.hasOwn(byLastLevel, last)) {
        byLastLevel[last](key, payload);
    }
}

// A message shows a connection too: after a partial deploy no status may come.
noteConnection(!msg.status || msg.status.text.endsWith(".connected"));
if (!msg.status) {
    noteMessage(msg.topic ?? "", String(msg.payload));
}
if (fleet.news.all || fleet.news.keys.size > 0 || fleet.news.results.length > 0) {
    node.send({});
}
