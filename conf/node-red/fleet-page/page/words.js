// How the page puts things. The names of properties and options come from the bridge's info.

export const { compare } = new Intl.Collator(undefined, { numeric: true });

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/**
 * The reading of a name that the bridge gives no label: black_level as Black level.
 * @param {string} name
 */
export const plain = (name) => name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());

/** @param {number} count */
export const displaysText = (count) => `${count} ${count === 1 ? "display" : "displays"}`;

/** @param {string} phase */
export const phaseText = (phase) => phase === "standby" ? "Off" : plain(phase);

/**
 * Its alert says all that its phase would.
 * @param {Tile} tile
 */
export const isPhaseTold = ({ gone, attention }) => gone || attention.includes("offline");

/** @param {Tile} tile */
export const whoText = ({ label, area }) => area ? `${label} (${area})` : label;

/** @type {(wording: Wording, name: string) => string} */
export const propertyText = ({ properties }, name) => properties[name]?.label ?? plain(name);

/** @type {(wording: Wording, name: string, option: string) => string} */
export function optionText({ properties, input_labels: inputLabels }, name, option) {
    const property = properties[name];
    const own = name === "input" || property?.type === "schedule" ? inputLabels?.[option] : null;

    return own ?? property?.option_labels?.[option] ?? plain(option);
}

/** @type {(wording: Wording, name: string, schedule: Schedule) => string} */
function scheduleText(wording, name, { enabled, on, off, input, days, repeat }) {
    return !enabled ? "Not in use" : [
        on && `On at ${on}`,
        off && `Off at ${off}`,
        days.length === DAYS.length ? "Every day" : days.map(plain).join(", ") || "No days",
        !repeat && "Once",
        input && optionText(wording, name, input),
    ].filter(Boolean).join(" · ");
}

/** @type {(wording: Wording, name: string, value: Value) => string} */
export function valueText(wording, name, value) {
    const property = wording.properties[name];

    if (value === null) {
        return "Unknown";
    }
    if (typeof value === "object") {
        return scheduleText(wording, name, value);
    }
    if (property?.type === "switch") {
        return plain(String(value).toLowerCase());
    }
    if (property?.options) {
        return optionText(wording, name, String(value));
    }
    return value === "" ? "Empty" : `${value} ${property?.unit ?? ""}`.trim();
}

/**
 * With the date unless it is today, and never broken across lines.
 * @param {string | Date} time
 */
export function timeText(time) {
    const date = new Date(time);
    const isToday = date.toDateString() === new Date().toDateString();

    return date.toLocaleString(undefined,
        { hour: "numeric", minute: "2-digit", ...isToday ? {} : { month: "short", day: "numeric" } })
        .replaceAll(" ", "\u00a0");
}

/** @param {Tile} tile */
export function sceneText(tile) {
    const until = tile.sceneUntil ? ` until ${timeText(tile.sceneUntil)}` : "";

    return tile.scene ? optionText(tile, "scene", tile.scene) + until : "";
}

/** The bridge's reasons for attention, worst first, and then the flow's two. */
export const REASONS = ["offline", "problem", "off_in_hours", "no_signal", "blank", "gone", "outdated"];

/**
 * @param {Tile} tile
 * @returns {{ text: string, mild: boolean }[]}
 */
export function alertsOf(tile) {
    const problems = tile.problems.map((name) => propertyText(tile, name).replace(/ status$/, ""));
    /** @type {Record<string, string>} */
    const texts = {
        problem: `Problem: ${problems.join(", ")}`,
        off_in_hours: "Off in opening hours",
        blank: "Picture off",
        gone: `Bridge ${tile.bridge} is gone`,
        outdated: `Bridge ${tile.bridge} needs an upgrade`,
    };

    return tile.attention.map((reason) => ({
        text: texts[reason] ?? plain(reason),
        mild: !["offline", "problem", "gone"].includes(reason),
    }));
}

/** @type {(wording: Wording, event: DisplayEvent) => { what: string, when: string }} */
export function eventText(wording, { property: name, old, new: value, by, time }) {
    /** @type {Record<string, string>} */
    const causes = {
        command: "by a command", keep: "to keep the setting", hours: "by opening hours",
        scene: "by a scene", display: "at the display",
    };
    // No one sets a reading, or whether the display answers.
    const isSetting = (wording.properties[name]?.access ?? "r") !== "r";
    const change = [old, value].map((each) => valueText(wording, name, each)).join(" → ");
    const presence = value ? "Came back online" : "Went offline";

    return {
        what: name === "online" ? presence : `${propertyText(wording, name)}: ${change}`,
        when: isSetting ? `${timeText(time)}, ${causes[by] ?? by}` : timeText(time),
    };
}
