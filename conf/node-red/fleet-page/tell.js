// Tells every page the news, and answers one page that asks for the fleet or for a display.
// The source is conf/node-red/fleet-page/tell.js.

const fleet = flow.get("fleet");

/**
 * What needs attention. The lowest rank comes first on the page.
 * @param {State} state
 * @param {string | null} goneBridge
 */
function alertsOf(state, goneBridge) {
    if (goneBridge !== null) {
        return [{ rank: 4, text: `Bridge ${goneBridge} is gone` }];
    }
    if (!state.online) {
        return [{ rank: 0, text: "Offline" }];
    }
    const alerts = (state.problems ?? []).map((name) => ({
        rank: 1,
        text: `Problem: ${name.replace(/_status$/, "").replaceAll("_", " ")}`,
    }));
    if (state.power === "ON" && state.signal === "OFF") {
        alerts.push({ rank: 2, text: "No signal" });
    }
    if (state.power === "OFF" && state.expected_power === "ON") {
        alerts.push({ rank: 3, text: "Off in opening hours" });
    }
    return alerts;
}

/**
 * @param {string} key
 * @returns {Tile[]} One tile, or none if there is no such display.
 */
function tileOf(key) {
    const info = fleet.infos.get(key);
    if (!info) {
        return [];
    }
    const state = fleet.states.get(key) ?? {};
    const base = key.slice(0, key.lastIndexOf("/"));
    const site = base.split("/").slice(1).join("/");
    // A bridge that dies cannot take back its displays' "online".
    const goneBridge = fleet.onlineBridges.has(`${base}/_bridge/${info.bridge}`) ? null : info.bridge;

    return [{
        key,
        name: info.name,
        label: info.label || info.name,
        area: [site, info.area].filter(Boolean).join(" · "),
        groups: (info.groups ?? []).map((group) => `${base}/${group}`),
        inputs: info.properties.input?.options ?? [],
        power: state.power ?? null,
        input: state.input ?? null,
        inputLabel: info.input_labels?.[String(state.input)] ?? null,
        temperature: state.temperature ?? null,
        live: goneBridge === null && state.online === true,
        goneBridge,
        alerts: alertsOf(state, goneBridge),
    }];
}

/**
 * @param {Fleet["news"]} news
 * @returns {Update}
 */
function updateOf({ all, keys, results }) {
    return {
        connected: fleet.connected,
        all,
        tiles: [...(all ? fleet.infos.keys() : keys)].flatMap(tileOf),
        removed: [...keys].filter((key) => !fleet.infos.has(key)),
        results,
    };
}

/**
 * @param {string} key
 * @returns {Details | null}
 */
function detailsOf(key) {
    const info = fleet.infos.get(key);
    const events = fleet.events.get(key) ?? [];

    return info ? { key, info, state: fleet.states.get(key) ?? {}, events } : null;
}

const request = /** @type {PageRequest | undefined} */ (msg.payload);

if (request?.ask === "fleet") {
    const update = updateOf({ all: true, keys: new Set(), results: [] });
    node.send({ _client: msg._client, topic: "update", payload: update });
} else if (request?.ask === "details") {
    node.send({ _client: msg._client, topic: "details", payload: detailsOf(request.key) });
} else if (request === undefined) {
    node.send({ topic: "update", payload: updateOf(fleet.news) });
    fleet.news = { all: false, keys: new Set(), results: [] };
}
