flow.set("fleet", {
    second: Math.floor(Date.now() / 1000),
    guarded: Boolean(env.get("FLEET_PAGE_GUARDED")),
    connected: false,
    displays: new Map(),
    bridges: new Map(),
    results: [],
    news: { all: true, keys: new Set(), results: [] },
});
