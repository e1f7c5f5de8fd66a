// Tells how commands went that no row shows: a group's, and those that failed behind a closed sheet.
import { commands, hasFailed, outcomesOf } from "./commands.js";
import { settle } from "./modal.js";
import { timeText } from "./words.js";

/** @type {[Outcome["kind"], string][]} */
const COUNTED = [
    ["done", "done"], ["unconfirmed", "sent but not confirmed"], ["pending", "pending"],
    ["replaced", "replaced by a newer command"], ["skipped", "skipped"], ["failed", "failed"],
    ["unanswered", "without a result"],
];

/** @param {Command} command */
function noticeOf(command) {
    const counts = COUNTED.map(([kind, text]) => ({ count: outcomesOf(command, kind).length, text }))
        .filter(({ count }) => count > 0).map(({ count, text }) => `${count} ${text}`);

    return {
        id: command.id,
        title: command.title,
        time: timeText(command.time),
        bad: hasFailed(command),
        summary: command.unsent ?? (command.toGroup ? counts.join(", ") : ""),
        failures: outcomesOf(command, "failed", "unanswered"),
    };
}

export default Vue.defineComponent({
    template: `
        <div class="notices" role="status">
          <div v-for="notice in notices" :key="notice.id" class="notice" :class="{ bad: notice.bad }">
            <div>
              <b>{{ notice.title }}</b> <span class="quiet">{{ notice.time }}</span>
              <p class="summary">{{ notice.summary }}</p>
              <ul><li v-for="each in notice.failures">{{ each.who }}: {{ each.message }}</li></ul>
            </div>
            <button class="close" aria-label="Dismiss" @click="dismiss(notice.id)">×</button>
          </div>
        </div>`,

    setup: () => ({
        dismiss(/** @type {string} */ id) {
            commands.delete(id);
            settle();
        },
        notices: Vue.computed(() => [...commands.values()].reverse()
            .filter((command) => command.toGroup || (!command.inSheet && hasFailed(command)))
            .map(noticeOf)),
    }),
});
