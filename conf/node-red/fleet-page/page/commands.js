// The commands that this page has sent, and what became of them.
import { away, listen, requestCommand } from "./connection.js";
import { groups } from "./fleet.js";
import { whoText } from "./words.js";

// A command may wait 60 s for its display (command_ttl), and then 40 s for the read after it.
const RESULT_WAIT_MS = 110000;

/** By id, the oldest first. */
export const commands = Vue.reactive(/** @type {Map<string, Command>} */ (new Map()));

/** @type {(command: Command, ...kinds: Outcome["kind"][]) => Outcome[]} */
export const outcomesOf = (command, ...kinds) =>
    [...command.outcomes.values()].filter((outcome) => kinds.includes(outcome.kind));

/** @param {Command} command */
export const isPending = (command) => outcomesOf(command, "pending").length > 0;

/** @param {Command} command */
export const hasFailed = (command) =>
    command.unsent !== null || outcomesOf(command, "failed", "unanswered").length > 0;

/**
 * Anew with each result, since a staggered group takes its time.
 * @param {Command} command
 */
function awaitResults(command) {
    clearTimeout(command.timer);
    command.timer = window.setTimeout(() => {
        for (const outcome of outcomesOf(command, "pending")) {
            outcome.kind = "unanswered";
            outcome.message = "No result came, so the outcome is unknown.";
        }
    }, RESULT_WAIT_MS);
}

/** @type {(command: Command, cause: string) => void} */
function refuse(command, cause) {
    command.unsent = `Not sent: ${cause}.`;
    command.outcomes.clear();
}

/** @type {(tile: Tile, command: Pick<Command, "property" | "value" | "toGroup">) => Outcome} */
function firstOutcome(tile, { property, value, toGroup }) {
    const who = whoText(tile);
    const options = tile.properties[property]?.options ?? [];

    if (toGroup && property !== "power" && !options.includes(String(value))) {
        return { who, kind: "skipped" };
    }
    if (tile.gone) {
        return { who, kind: "failed", message: `Bridge ${tile.bridge} was gone.` };
    }
    return { who, kind: "pending" };
}

/**
 * A new command takes the place of those that have ended and have nothing more to tell.
 * @param {Pick<Command, "key" | "property" | "toGroup">} next
 */
function makeRoomFor(next) {
    for (const command of commands.values()) {
        const sameRow = command.key === next.key && command.property === next.property;
        const isOutdone = !hasFailed(command) && (next.toGroup || !command.toGroup);
        const isTold = command.inSheet ? sameRow : isOutdone;

        if (isTold && !isPending(command)) {
            commands.delete(command.id);
        }
        command.inSheet &&= !sameRow;
    }
}

/**
 * @param {Pick<Command, "key" | "property" | "value" | "title" | "toGroup">} wish
 * @param {Tile[]} members
 */
function send(wish, members) {
    /** @type {Command} */
    const command = Vue.reactive({
        ...wish,
        id: `page-${Math.random().toString(36).slice(2)}`,
        time: new Date(),
        inSheet: !wish.toGroup,
        unsent: null,
        outcomes: new Map(members.map((tile) => [tile.key, firstOutcome(tile, wish)])),
    });

    makeRoomFor(wish);
    commands.set(command.id, command);
    if (away.value) {
        refuse(command, `${away.value.replace("The", "the")} was not reachable`);
    } else if (members.length === 0) {
        refuse(command, "there is no such display or group");
    } else if (isPending(command)) {
        requestCommand(command);
        awaitResults(command);
    }
}

/** @type {(tile: Tile, property: string, value: Value, title: string) => void} */
export const sendToDisplay = (tile, property, value, title) =>
    send({ key: tile.key, property, value, title, toGroup: false }, [tile]);

/** @type {(key: string, property: string, value: Value, title: string) => void} */
export const sendToGroup = (key, property, value, title) =>
    send({ key, property, value, title, toGroup: true }, groups.value.get(key) ?? []);

/** What the sheet has shown is done with. The rest is told on the page from now on. */
export function leaveSheet() {
    for (const command of commands.values()) {
        if (command.inSheet && !isPending(command)) {
            commands.delete(command.id);
        }
        command.inSheet = false;
    }
}

/** @type {(result: Result, toGroup: boolean) => Outcome["kind"]} */
function kindOf({ ok, status, verified, reason }, toGroup) {
    if (status === "SUPERSEDED") {
        return "replaced";
    }
    if (ok) {
        return verified ? "done" : "unconfirmed";
    }
    return toGroup && reason === "unsupported" ? "skipped" : "failed";
}

listen("update", ({ results }) => {
    for (const result of results) {
        const command = commands.get(result.request_id);
        const outcome = command?.outcomes.get(result.key);

        // A result counts even after the page has stopped waiting for it.
        if (command && outcome && (outcome.kind !== "skipped" || result.ok)) {
            outcome.kind = kindOf(result, command.toGroup);
            outcome.message = result.message ?? result.status;
            outcome.changes = result.changes;
            awaitResults(command);
        }
    }
});

listen("unsent", ({ id, cause }) => {
    const command = commands.get(id);

    if (command) {
        refuse(command, cause);
    }
});
