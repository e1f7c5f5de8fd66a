// The displays and groups, as the flow tells of them.
import { listen } from "./connection.js";
import { compare } from "./words.js";

// Vue does not watch inside the tiles, which keeps a large fleet quick.
export const tiles = Vue.shallowReactive(/** @type {Map<string, Tile>} */ (new Map()));
export const loaded = Vue.ref(false);
export const guarded = Vue.ref(true);

listen("update", (update) => {
    // A Node-RED that has just started knows nothing yet, which does not mean that there is nothing.
    if (update.all && (update.connected || update.tiles.length > 0)) {
        tiles.clear();
    }
    update.removed.forEach((key) => tiles.delete(key));
    update.tiles.forEach((tile) => tiles.set(tile.key, tile));
    guarded.value = update.guarded;
    loaded.value ||= update.all;
});

/** By area, and then by label. */
export const sorted = Vue.computed(() => [...tiles.values()].sort((a, b) =>
    Number(!a.area) - Number(!b.area) || compare(a.area, b.area) || compare(a.label, b.label)));

/** The members of each group, by its key. */
export const groups = Vue.computed(() => {
    /** @type {Map<string, Tile[]>} */
    const members = new Map();

    for (const tile of sorted.value) {
        for (const key of tile.groups) {
            members.set(key, members.get(key) ?? []).get(key)?.push(tile);
        }
    }
    return members;
});
