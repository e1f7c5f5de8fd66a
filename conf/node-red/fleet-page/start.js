flow.set("fleet", {
    connected: false,
    infos: new Map(),
    states: new Map(),
    events: new Map(),
    onlineBridges: new Set(),
    news: { all: true, keys: new Set(), results: [] },
});
