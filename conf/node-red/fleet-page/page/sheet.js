// One display: its controls, readings and events.
import { leaveSheet, sendToDisplay } from "./commands.js";
import { away, listen, request } from "./connection.js";
import { tiles } from "./fleet.js";
import Modal from "./modal.js";
import { ask } from "./question.js";
import Row from "./row.js";
import template from "./sheet.html";
import * as words from "./words.js";

const USUAL = ["power", "scene", "input", "volume", "mute", "av_mute", "backlight", "brightness"];

let openKey = "";
const details = Vue.shallowRef(/** @type {Details | null} */ (null));

listen("details", (heard) => {
    if (heard?.key === openKey) {
        details.value = heard;
    }
});

/** @type {(fits: (property: Property, name: string) => boolean) => string[]} */
function namesWhere(fits) {
    const info = details.value?.info;

    return !info ? [] : Object.keys(info.properties).filter((name) => fits(info.properties[name], name))
        .sort((a, b) => words.compare(words.propertyText(info, a), words.propertyText(info, b)));
}

const parts = Vue.computed(() => {
    const writable = namesWhere(({ access }) => access !== "r");
    const usual = USUAL.filter((name) => writable.includes(name));
    const keys = writable.filter((name) => name === "key");
    const timed = namesWhere(({ type, access }, name) =>
        access !== "r" && (type === "schedule" || name === "clock"));
    const placed = [...usual, ...keys, ...timed];

    return [
        { title: "", names: usual },
        { title: "Remote control", names: keys },
        { title: "Clock and schedules", names: timed },
        { title: "More settings", names: writable.filter((name) => !placed.includes(name)) },
    ].filter((part) => part.names.length > 0);
});

const readings = Vue.computed(() =>
    namesWhere(({ access }, name) => access === "r" && (details.value?.state[name] ?? null) !== null));

const nextChange = Vue.computed(() => {
    const { next_change: time, expected_power: power } = details.value?.state ?? {};

    return time ? `${power === "ON" ? "Closes" : "Opens"} ${words.timeText(time)}` : "";
});

export default Vue.defineComponent({
    components: { Modal, Row },
    props: { opened: { type: /** @type {import("vue").PropType<Tile>} */ (Object), required: true } },
    emits: ["close"],
    template,

    setup(props) {
        const { key } = props.opened;
        const current = Vue.computed(() => tiles.get(key));
        const tile = Vue.shallowRef(props.opened);

        openKey = key;
        details.value = null;
        // The sheet outlasts its tile, which is missing for a moment when Node-RED restarts.
        Vue.watch(current, (now) => {
            tile.value = now ?? tile.value;
            request({ ask: "details", key });
        }, { immediate: true });
        Vue.onUnmounted(leaveSheet);

        const subtitle = Vue.computed(() => {
            const { area, name, label } = tile.value;

            return [area, name !== label && name, details.value?.info.profile].filter(Boolean).join(" · ");
        });

        async function endScene() {
            const verb = "End the scene";

            if (await ask({ title: `${verb}?`, text: words.whoText(tile.value), verb })) {
                sendToDisplay(tile.value, "scene", "none", verb);
            }
        }

        return {
            ...words, away, current, details, endScene, nextChange, parts, readings, subtitle, tile,
        };
    },
});
