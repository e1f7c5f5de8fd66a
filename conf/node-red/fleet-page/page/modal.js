// A dialog that Back, Escape and a tap outside close. Its parent shows it with v-if.

// The longest that systems allow between the taps of a double tap.
const DOUBLE_TAP_MS = 500;

/** Something has just come or gone, so what is under the finger now is not what it aimed at. */
export const settling = Vue.ref(false);
let timer = 0;

export function settle() {
    settling.value = true;
    clearTimeout(timer);
    timer = window.setTimeout(() => { settling.value = false; }, DOUBLE_TAP_MS);
}

/** @returns {number} */
const historyDepth = () => history.state?.dialogs ?? 0;

export default Vue.defineComponent({
    emits: ["close"],
    template: `
        <dialog ref="dialog" @close="$emit('close')" @pointerdown="press" @click.self="tapOutside">
          <slot></slot>
        </dialog>`,

    setup(_props, { emit }) {
        const dialog = Vue.ref(/** @type {HTMLDialogElement | null} */ (null));
        const depth = historyDepth() + 1;
        const goneBack = () => historyDepth() < depth && emit("close");
        let pressedOutside = false;

        Vue.onMounted(() => {
            history.pushState({ ...history.state, dialogs: depth }, "");
            addEventListener("popstate", goneBack);
            dialog.value?.showModal();
            settle();
        });
        Vue.onBeforeUnmount(() => {
            removeEventListener("popstate", goneBack);
            if (historyDepth() === depth) {
                history.back();
            }
            // This gives the focus back.
            dialog.value?.close();
            settle();
        });

        return {
            dialog,
            // A drag that only ends outside is no tap.
            press(/** @type {PointerEvent} */ event) {
                pressedOutside = event.target === dialog.value && !settling.value;
            },
            tapOutside: () => pressedOutside && emit("close"),
        };
    },
});
