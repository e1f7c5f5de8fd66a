// Asks before a command that is hard to take back.
import Modal from "./modal.js";

/** @typedef {{ title: string, text: string, verb: string }} Question */

const question = Vue.shallowRef(/** @type {Question & { decide(yes: boolean): void } | null} */ (null));

/**
 * @param {Question} asked
 * @returns {Promise<boolean>}
 */
export const ask = (asked) => new Promise((decide) => { question.value = { ...asked, decide }; });

export default Vue.defineComponent({
    components: { Modal },
    template: `
        <Modal v-if="question" class="question" :aria-label="question.title" @close="answer(false)">
          <div>
            <h2>{{ question.title }}</h2>
            <p>{{ question.text }}</p>
            <div class="buttons">
              <button @click="answer(false)">Cancel</button>
              <button class="primary" @click="answer(true)">{{ question.verb }}</button>
            </div>
          </div>
        </Modal>`,

    setup: () => ({
        question,
        answer(/** @type {boolean} */ yes) {
            question.value?.decide(yes);
            question.value = null;
        },
    }),
});
