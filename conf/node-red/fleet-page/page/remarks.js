// What a row says besides its value: before a command, and after it.
import { hasFailed } from "./commands.js";

/**
 * Why a person is asked first, if at all.
 * @type {(name: string, property: Property) => string | null}
 */
export function warningOf(name, { type, options, destructive, cuts_link: cutsLink }) {
    if (cutsLink) {
        return "The bridge may lose contact with it, until someone goes there.";
    }
    if (destructive || name === "raw") {
        return "This cannot be undone from here.";
    }
    return type === "action" && !options ? "It happens at once." : null;
}

/**
 * How far the value can be trusted.
 * @type {(command: Command | undefined, tile: Tile, details: Details, name: string) => string}
 */
export function noteOf(command, tile, { info, state }, name) {
    const { kind, changes } = command?.outcomes.get(tile.key) ?? {};
    const { type, access } = info.properties[name];
    const isLatest = changes === tile.changes;

    if (kind === "pending") {
        return "pending";
    }
    if (type === "action") {
        return kind === "done" || kind === "unconfirmed" ? "sent" : "";
    }
    if (kind === "replaced") {
        return "replaced";
    }
    if (access === "w") {
        return (state[name] ?? null) === null ? "cannot be read" : "as last sent";
    }
    if (kind === "unconfirmed" && isLatest) {
        return "not confirmed";
    }
    return state.remembered?.includes(name) ? "last known" : "";
}

/** @type {(command: Command | undefined, tile: Tile) => string} */
export function refusalOf(command, tile) {
    if (!command || !hasFailed(command)) {
        return "";
    }
    const { message = "", changes = Infinity } = command.outcomes.get(tile.key) ?? {};
    // Its cause may have ended, and "it is off" would stand beside a display that is on.
    const isOutdated = tile.changes > changes && tile.phase === "on";

    return command.unsent ?? (isOutdated ? "" : message);
}
