flow.set("fleet", {
    second: Math.floor(Date.now() / 1000),
    connected: false,
    displays: new Map(),
    bridges: new Map(),
    results: [],
    news: { all: true, keys: new Set(), results: [] },
});

if (!env.get("FLEET_PAGE_GUARDED")) {
    node.error("Start Node-RED with display2mqtt's settings.js. " +
        "Without it, a visitor of the page can publish any topic.");
}
