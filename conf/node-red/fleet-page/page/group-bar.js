// Power, input and scene for a whole group.
import { sendToGroup } from "./commands.js";
import { away } from "./connection.js";
import { groups } from "./fleet.js";
import template from "./group-bar.html";
import { ask } from "./question.js";
import { compare, displaysText, optionText, sceneText } from "./words.js";

// Only a person chooses, and the choice stays even while its group is missing.
const chosen = Vue.ref("");
const members = Vue.computed(() => groups.value.get(chosen.value) ?? []);

/** @param {string} key */
const nameOf = (key) => key.slice(key.indexOf("/") + 1);

/**
 * The options that any member has, each under every name that it has among them.
 * @param {"input" | "scene"} property
 */
function choicesOf(property) {
    /** @type {Map<string, Set<string>>} */
    const names = new Map();

    for (const tile of members.value) {
        for (const option of tile.properties[property]?.options ?? []) {
            names.set(option, (names.get(option) ?? new Set()).add(optionText(tile, property, option)));
        }
    }
    return [...names].filter(([option]) => property !== "scene" || option !== "none")
        .sort(([a], [b]) => compare(a, b))
        .map(([option, texts]) => ({ option, text: [...texts].sort(compare).join(" / ") }));
}

/** @type {(property: string, value: string, verb: string) => Promise<void>} */
async function set(property, value, verb) {
    const name = nameOf(chosen.value);
    const text = `The group “${name}” has ${displaysText(members.value.length)}.`;

    if (await ask({ title: `${verb}?`, text, verb })) {
        sendToGroup(chosen.value, property, value, `${verb}: ${name}`);
    }
}

export default Vue.defineComponent({
    template,
    setup: () => ({
        away, chosen, members, nameOf, set,
        keys: Vue.computed(() => [...new Set([...groups.value.keys(), chosen.value])]
            .filter(Boolean).sort(compare)),
        menus: Vue.computed(() => [
            { property: "input", name: "Input", verb: "Switch to", choices: choicesOf("input") },
            { property: "scene", name: "Scene", verb: "Start", choices: choicesOf("scene") },
        ].filter((menu) => menu.choices.length > 0)),
        scenes: Vue.computed(() => {
            // Members begin a hold a moment apart. The one that ends last speaks for them.
            const held = members.value.filter((tile) => tile.scene && !tile.gone)
                .sort((a, b) => compare(a.sceneUntil ?? "", b.sceneUntil ?? ""));

            return [...new Set(held.map((tile) => tile.scene))].map((scene) => {
                const tiles = held.filter((tile) => tile.scene === scene);

                return `${sceneText(tiles[tiles.length - 1])} on ${displaysText(tiles.length)}`;
            }).join(", ");
        }),
        /** @type {(menu: { property: string, verb: string }, select: HTMLSelectElement) => void} */
        choose({ property, verb }, select) {
            set(property, select.value, `${verb} ${select.selectedOptions[0].text}`);
            select.value = "";
        },
    }),
});
