// One setting or action of a display. A tap or a drag is sent at once. What a keyboard changes, or
// what is edited in parts, is a draft until it is saved, and is dropped with the sheet.
import { commands, hasFailed, isPending, sendToDisplay } from "./commands.js";
import Keypad from "./keypad.js";
import { settle } from "./modal.js";
import { ask } from "./question.js";
import { noteOf, refusalOf, warningOf } from "./remarks.js";
import template from "./row.html";
import ScheduleForm, { draftOf, scheduleOf } from "./schedule.js";
import Slider from "./slider.js";
import { propertyText, valueText, whoText } from "./words.js";

export default Vue.defineComponent({
    components: { Keypad, ScheduleForm, Slider },
    props: {
        name: { type: String, required: true },
        tile: { type: /** @type {import("vue").PropType<Tile>} */ (Object), required: true },
        details: { type: /** @type {import("vue").PropType<Details>} */ (Object), required: true },
    },
    template,

    setup(props) {
        const { name } = props;
        const property = Vue.computed(() => props.details.info.properties[name]);
        const label = Vue.computed(() => propertyText(props.details.info, name));
        const actual = Vue.computed(() => /** @type {Value} */ (props.details.state[name] ?? null));
        const command = Vue.computed(() =>
            [...commands.values()].find((each) => each.inSheet && each.property === name));
        const pending = Vue.computed(() => command.value !== undefined && isPending(command.value));
        const draft = Vue.ref(/** @type {Value} */ (null));
        const byKeyboard = Vue.ref(false);
        const text = (/** @type {Value} */ value) => valueText(props.details.info, name, value);

        const shown = Vue.computed(() => {
            const isUnderWay = pending.value && property.value.type !== "action";

            return draft.value ?? (isUnderWay ? command.value?.value ?? null : actual.value);
        });

        /**
         * What was typed comes back if it does not go through, to be mended.
         * @param {Value} value
         */
        function giveBack(value) {
            if (["text", "schedule"].includes(property.value.type) && value !== "now") {
                draft.value ??= value;
            }
        }

        /** @param {Value} value */
        async function set(value) {
            const warning = warningOf(name, property.value);
            const title = value === "PRESS" ? label.value : `${label.value}: ${text(value)}`;
            const verb = value === "PRESS" ? label.value : "Change it";
            const question = { title: `${title}?`, text: `${whoText(props.tile)}\n${warning}`, verb };

            draft.value = null;
            if (!warning || await ask(question)) {
                sendToDisplay(props.tile, name, value, title);
            } else {
                giveBack(value);
            }
        }

        /** @param {Value} value */
        function edit(value) {
            const isSettled = property.value.access === "rw" && !pending.value;

            draft.value = isSettled && value === actual.value ? null : value;
        }

        /** @param {HTMLSelectElement} select */
        function choose(select) {
            if (byKeyboard.value) {
                edit(select.value);
            } else {
                set(select.value);
                // It shows the choice only once that is under way, and not after Cancel.
                select.value = String(shown.value ?? "");
            }
        }

        function cancel() {
            draft.value = null;
            // The rows below move up as the buttons go.
            settle();
        }

        function save() {
            const value = draft.value;

            if (value !== null) {
                cancel();
                set(typeof value === "object" ? scheduleOf(value, property.value) : value);
            }
        }

        Vue.watch(() => command.value && hasFailed(command.value) && command.value,
            (failed) => failed && giveBack(failed.value));

        return {
            actual, byKeyboard, cancel, choose, draft, draftOf, edit, label, pending, property, save,
            set, shown, text,
            note: Vue.computed(() => noteOf(command.value, props.tile, props.details, name)),
            refusal: Vue.computed(() => refusalOf(command.value, props.tile)),
        };
    },
});
