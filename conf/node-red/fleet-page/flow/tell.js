// Tells every page the news, and answers one page that asks for the fleet or for a display.
// The source is conf/node-red/fleet-page/flow/tell.js.

const fleet = flow.get("fleet");

/**
 * @param {string} key
 * @returns {Tile[]} One tile, or none if there is no such display.
 */
function tileOf(key) {
    const display = fleet.displays.get(key);
    if (!display?.info) {
        return [];
    }
    const { info, state = { attention: [] }, bridgeKey = "", changes } = display;
    const base = key.slice(0, key.lastIndexOf("/"));
    const site = base.split("/").slice(1).join("/");
    const problems = state.problems ?? [];
    // A bridge that dies cannot take back what it said of its displays.
    const gone = !fleet.bridges.get(bridgeKey)?.online;

    return [{
        key,
        name: info.name,
        label: info.label || info.name,
        area: [site, info.area].filter(Boolean).join(" · "),
        groups: (info.groups ?? []).map((group) => `${base}/${group}`),
        bridge: info.bridge,
        gone,
        phase: gone ? "unknown" : state.phase ?? "unknown",
        attention: gone ? ["gone"] : state.attention ?? ["outdated"],
        problems,
        input: state.input ?? null,
        temperature: state.temperature ?? null,
        scene: state.scene === "none" ? null : state.scene ?? null,
        sceneUntil: state.scene_until ?? null,
        changes,
        input_labels: info.input_labels,
        properties: Object.fromEntries(Object.entries(info.properties)
            .filter(([name]) => ["input", "scene", ...problems].includes(name))),
    }];
}

/**
 * @param {Fleet["news"]} news
 * @returns {Update}
 */
function updateOf({ all, keys, results }) {
    return {
        second: fleet.second,
        guarded: fleet.guarded,
        connected: fleet.connected,
        all,
        tiles: [...(all ? fleet.displays.keys() : keys)].flatMap(tileOf),
        removed: [...keys].filter((key) => !fleet.displays.get(key)?.info),
        results,
    };
}

/**
 * @param {string} key
 * @returns {Details | null}
 */
function detailsOf(key) {
    const { info, state = {}, events = [] } = fleet.displays.get(key) ?? {};

    return info ? { key, info, state, events } : null;
}

const request = /** @type {PageRequest | undefined} */ (msg.payload);

if (!msg._client) {
    node.send({ topic: "update", payload: updateOf(fleet.news) });
    fleet.news = { all: false, keys: new Set(), results: [] };
} else if (request?.ask === "fleet") {
    // With the recent results, for a page that lost its connection while it waited for them.
    const update = updateOf({ all: true, keys: new Set(), results: fleet.results });
    node.send({ _client: msg._client, topic: "update", payload: update });
} else if (request?.ask === "details") {
    node.send({ _client: msg._client, topic: "details", payload: detailsOf(request.key) });
}
