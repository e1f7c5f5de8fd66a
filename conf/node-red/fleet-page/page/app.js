// The page itself: counts, search, and a tile for each display.
import template from "./app.html";
import { away } from "./connection.js";
import { guarded, loaded, sorted, tiles } from "./fleet.js";
import GroupBar from "./group-bar.js";
import { settling } from "./modal.js";
import Notices from "./notices.js";
import Question from "./question.js";
import { search } from "./search.js";
import Sheet from "./sheet.js";
import { alertsOf, isPhaseTold, optionText, phaseText, REASONS, sceneText } from "./words.js";

const query = Vue.ref("");

/** @param {Tile} tile */
const needsAttention = (tile) => tile.attention.length > 0;

const sections = Vue.computed(() => {
    const found = search(query.value, sorted.value);
    const urgent = found.filter(needsAttention)
        .sort((a, b) => REASONS.indexOf(a.attention[0]) - REASONS.indexOf(b.attention[0]));
    const all = [{ title: "Needs attention", urgent: true, tiles: urgent }];

    for (const tile of found.filter((each) => !needsAttention(each))) {
        const title = tile.area || "No area";
        const last = all[all.length - 1];

        if (last.urgent || last.title !== title) {
            all.push({ title, urgent: false, tiles: [tile] });
        } else {
            last.tiles.push(tile);
        }
    }
    return all.filter((section) => section.tiles.length > 0);
});

const counts = Vue.computed(() => ({
    on: sorted.value.filter((tile) => tile.phase === "on").length,
    off: sorted.value.filter((tile) => tile.phase === "standby").length,
    urgent: sorted.value.filter(needsAttention).length,
}));

const TileButton = Vue.defineComponent({
    props: { tile: { type: Object, required: true } },
    emits: ["open"],
    template: `
        <button class="tile" :data-name="tile.name" @click="$emit('open', tile)">
          <span class="label">{{ tile.label }}</span>
          <span v-if="tile.attention.length && tile.area" class="quiet">{{ tile.area }}</span>
          <span v-if="!isPhaseTold(tile)" class="values">
            <span class="phase" :class="tile.phase">{{ phaseText(tile.phase) }}</span>
            <template v-if="tile.phase === 'on'">
              <span v-if="tile.input">{{ optionText(tile, "input", tile.input) }}</span>
              <span v-if="tile.temperature !== null">{{ tile.temperature }} °C</span>
            </template>
          </span>
          <span v-if="tile.scene && !tile.gone" class="badge scene">{{ sceneText(tile) }}</span>
          <span v-for="alert in alertsOf(tile)" class="badge alert" :class="{ mild: alert.mild }">
            {{ alert.text }}
          </span>
        </button>`,
    setup: () => ({ alertsOf, isPhaseTold, optionText, phaseText, sceneText }),
});

export default Vue.defineComponent({
    components: { GroupBar, Notices, Question, Sheet, TileButton },
    template,
    setup() {
        const opened = Vue.shallowRef(/** @type {Tile | null} */ (null));
        const open = (/** @type {Tile} */ tile) => { opened.value = tile; };

        return { away, counts, guarded, loaded, open, opened, query, sections, settling, tiles };
    },
});
