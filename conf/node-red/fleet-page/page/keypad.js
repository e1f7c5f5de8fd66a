// The keys of a remote control: the arrows around OK, and the others below.

/** @type {Record<string, string>} */
const CROSS = { up: "▲", left: "◄", ok: "OK", right: "►", down: "▼" };

export default Vue.defineComponent({
    props: { options: { type: Array, required: true }, text: { type: Function, required: true } },
    emits: ["press"],
    template: `
        <div class="cross wide">
          <button v-for="key in options.filter((key) => CROSS[key])" type="button" :value="key"
                  :style="{ gridArea: key }" :aria-label="text(key)" @click="$emit('press', key)">
            {{ CROSS[key] }}
          </button>
        </div>
        <div class="keys wide">
          <button v-for="key in options.filter((key) => !CROSS[key])" type="button" :value="key"
                  @click="$emit('press', key)">{{ text(key) }}</button>
        </div>`,
    setup: () => ({ CROSS }),
});
