// A number. A browser's own slider jumps to a finger that only means to scroll, so here it takes no
// pointer: a finger must first move sideways, and then moves the value from where it was.

const SLOP_PX = 10;

export default Vue.defineComponent({
    props: {
        label: { type: String, required: true },
        property: { type: /** @type {import("vue").PropType<Property>} */ (Object), required: true },
        value: { type: Number, default: null },
    },
    emits: ["edit", "set"],
    template: `
        <output>{{ dragged ?? value ?? "Unknown" }} {{ property.unit }}</output>
        <span class="slider wide">
          <button type="button" :aria-label="label + ' down'" :disabled="value === null"
                  @click="nudge(-1)">−</button>
          <span class="track" @pointerdown="press" @pointermove="move" @pointerup="release"
                @pointercancel="cancel" @touchmove="claim">
            <input type="range" :aria-label="label" :min="property.min" :max="property.max"
                   :step="property.step" :value="dragged ?? value ?? property.min"
                   @input="$emit('edit', $event.target.valueAsNumber)">
          </span>
          <button type="button" :aria-label="label + ' up'" :disabled="value === null"
                  @click="nudge(1)">+</button>
        </span>`,

    setup(props, { emit }) {
        const dragged = Vue.ref(/** @type {number | null} */ (null));
        /** @type {{ x: number, y: number, value: number, perPixel: number } | null} */
        let grip = null;

        /** @param {number} value */
        function onScale(value) {
            const { min = 0, max = 0, step = 1 } = props.property;
            const steps = Math.min(Math.round((value - min) / step), Math.floor((max - min) / step));

            return min + Math.max(steps, 0) * step;
        }

        /** @param {number} value */
        function set(value) {
            if (value !== props.value || props.property.access === "w") {
                emit("set", value);
            }
        }

        function cancel() {
            grip = null;
            dragged.value = null;
        }

        return {
            dragged,
            cancel,
            nudge: (/** @type {number} */ sign) =>
                set(onScale((props.value ?? 0) + sign * (props.property.step ?? 1))),

            // Otherwise Chromium takes a quick drag for a fling, and spends the next tap on stopping it.
            claim(/** @type {TouchEvent} */ event) {
                if (dragged.value !== null && event.cancelable) {
                    event.preventDefault();
                }
            },

            press(/** @type {PointerEvent} */ event) {
                const track = /** @type {HTMLElement} */ (event.currentTarget);
                const { left, width } = track.getBoundingClientRect();
                const { min = 0, max = 0 } = props.property;
                const perPixel = (max - min) / width;

                cancel();
                if (!event.isPrimary || event.button !== 0) {
                    return;
                }
                track.setPointerCapture(event.pointerId);
                grip = { x: event.clientX, y: event.clientY, value: props.value ?? min, perPixel };
                // A mouse does not scroll by dragging, so it means the place that it points at.
                if (event.pointerType === "mouse") {
                    grip.value = min + (event.clientX - left) * perPixel;
                    dragged.value = onScale(grip.value);
                }
            },

            move(/** @type {PointerEvent} */ event) {
                if (!grip) {
                    return;
                }
                const across = event.clientX - grip.x;
                const down = Math.abs(event.clientY - grip.y);

                if (dragged.value !== null || Math.abs(across) > Math.max(SLOP_PX, 2 * down)) {
                    dragged.value = onScale(grip.value + across * grip.perPixel);
                } else if (down > SLOP_PX) {
                    cancel();
                }
            },

            release() {
                if (dragged.value !== null) {
                    set(dragged.value);
                }
                cancel();
            },
        };
    },
});
