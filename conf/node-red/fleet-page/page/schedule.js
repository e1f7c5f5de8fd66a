// The parts of a schedule, edited in a draft that its row saves whole.
import { DAYS, plain } from "./words.js";

/** @type {(schedule: Schedule | null) => Schedule} */
export const draftOf = (schedule) =>
    ({ enabled: true, on: null, off: null, days: DAYS, repeat: true, ...schedule });

/**
 * An input that the bridge has no name for is left out, and so stays.
 * @type {(draft: Schedule, property: Property) => Schedule}
 */
export const scheduleOf = ({ enabled, on, off, input, days, repeat }, { options = [] }) => ({
    enabled, on: on || null, off: off || null, days: DAYS.filter((day) => days.includes(day)), repeat,
    ...input && options.includes(input) ? { input } : {},
});

export default Vue.defineComponent({
    props: {
        modelValue: { type: /** @type {import("vue").PropType<Schedule>} */ (Object), required: true },
        options: { type: Array, default: () => [] },
        text: { type: Function, required: true },
    },
    emits: ["update:modelValue"],
    template: `
        <div class="parts wide">
          <label class="check"><input v-model="parts.enabled" type="checkbox"> In use</label>
          <label class="check"><input v-model="parts.repeat" type="checkbox"> Every week</label>
          <label>On at <input v-model="parts.on" name="on" type="time"></label>
          <label>Off at <input v-model="parts.off" name="off" type="time"></label>
          <span class="days wide">
            <label v-for="day in DAYS">
              <input v-model="parts.days" :value="day" type="checkbox">{{ plain(day) }}
            </label>
          </span>
          <label v-if="options.length" class="wide">Input
            <select v-model="parts.input" name="input">
              <option v-for="option in options" :value="option">{{ text(option) }}</option>
            </select>
          </label>
        </div>`,

    setup(props, { emit }) {
        const parts = Vue.reactive({ ...props.modelValue });

        Vue.watch(parts, () => emit("update:modelValue", { ...parts }));
        return { DAYS, parts, plain };
    },
});
