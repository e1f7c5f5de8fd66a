// The page's behaviour. The dashboard evaluates each function below by itself, so there can be
// nothing outside the component. The source is conf/node-red/fleet-page/page.js.
import { defineComponent } from "vue";

export default defineComponent({
    data() {
        return {
            tiles: /** @type {Map<string, Readonly<Tile>>} */ (new Map()),
            away: /** @type {"" | "Node-RED" | "The broker"} */ (""),
            loaded: false,
            search: "",
            chosenGroup: "",
            openKey: "",
            details: /** @type {Readonly<Details> | null} */ (null),
            // What is being typed or dragged, which news of the display must not overwrite.
            drafts: /** @type {Record<string, string>} */ ({}),
            // The last command to each target and property, and the last one to any group.
            commands: /** @type {Map<string, Command>} */ (new Map()),
            groupCommand: /** @type {Command | null} */ (null),
            question: /** @type {{ text: string, verb: string, act: () => void } | null} */ (null),
        };
    },

    computed: {
        /** @returns {Tile[]} */
        sorted() {
            const { compare } = new Intl.Collator(undefined, { numeric: true });

            return [...this.tiles.values()].sort((a, b) =>
                Number(!a.area) - Number(!b.area) || compare(a.area, b.area) ||
                compare(a.label, b.label));
        },

        /** @returns {{ title: string, urgent: boolean, tiles: Tile[] }[]} */
        sections() {
            const found = this.sorted.filter(this.matchesSearch);
            const urgent = found.filter((tile) => tile.alerts.length > 0)
                .sort((a, b) => a.alerts[0].rank - b.alerts[0].rank);
            const sections = [{ title: "Needs attention", urgent: true, tiles: urgent }];

            for (const tile of found.filter((tile) => tile.alerts.length === 0)) {
                const title = tile.area || "No area";
                const last = sections[sections.length - 1];
                if (last.urgent || last.title !== title) {
                    sections.push({ title, urgent: false, tiles: [tile] });
                } else {
                    last.tiles.push(tile);
                }
            }
            return sections.filter((section) => section.tiles.length > 0);
        },

        /** @returns {{ on: number, off: number, urgent: number }} */
        counts() {
            const live = this.sorted.filter((tile) => tile.live);

            return {
                on: live.filter((tile) => tile.power === "ON").length,
                off: live.filter((tile) => tile.power === "OFF").length,
                urgent: this.sorted.filter((tile) => tile.alerts.length > 0).length,
            };
        },

        /** @returns {{ key: string, name: string, members: Tile[] }[]} The largest first. */
        groups() {
            const keys = new Set(this.sorted.flatMap((tile) => tile.groups));

            return [...keys].map((key) => ({
                key,
                name: key.slice(key.indexOf("/") + 1),
                members: this.sorted.filter((tile) => tile.groups.includes(key)),
            })).sort((a, b) => b.members.length - a.members.length || a.key.localeCompare(b.key));
        },

        /** @returns {{ key: string, name: string, members: Tile[] }} */
        group() {
            return this.groups.find((group) => group.key === this.chosenGroup) ?? this.groups[0];
        },

        /** @returns {string[]} */
        groupInputs() {
            return [...new Set(this.group.members.flatMap((tile) => tile.inputs))].sort();
        },

        /** @returns {Tile | undefined} */
        openTile() {
            return this.tiles.get(this.openKey);
        },

        /** @returns {(Property & { name: string, value: Value })[]} */
        properties() {
            const state = this.details?.state ?? {};

            return Object.entries(this.details?.info.properties ?? {})
                .map(([name, property]) => ({ ...property, name, value: state[name] ?? null }));
        },

        /** @returns {{ usual: object[], other: object[], readings: object[] }} */
        controls() {
            const usual = ["power", "input", "volume", "mute", "av_mute", "backlight", "brightness"];
            const writable = this.properties.filter((row) => row.access !== "r");

            return {
                usual: usual.flatMap((name) => writable.filter((row) => row.name === name)),
                other: writable.filter((row) => !usual.includes(row.name)),
                readings: this.properties.filter((row) => row.access === "r" && row.value !== null),
            };
        },
    },

    mounted() {
        this.$socket.on(`msg-input:${this.id}`, this.receive);
        this.$socket.on("connect", this.askForFleet);
        this.$socket.on("disconnect", this.loseNodeRed);
        this.askForFleet();
    },

    unmounted() {
        this.$socket.off("connect", this.askForFleet);
        this.$socket.off("disconnect", this.loseNodeRed);
    },

    methods: {
        askForFleet() {
            this.send({ payload: { ask: "fleet" } });
        },

        askForDetails() {
            this.send({ payload: { ask: "details", key: this.openKey } });
        },

        loseNodeRed() {
            this.away = "Node-RED";
        },

        /** @param {{ topic: "update", payload: Update } | { topic: "details", payload: Details | null }} message */
        receive(message) {
            if (message.topic === "update") {
                this.update(message.payload);
            } else if (message.payload?.key === this.openKey) {
                this.details = Object.freeze(message.payload);
            }
        },

        /** @param {Update} update */
        update({ connected, all, tiles, removed, results }) {
            if (all) {
                this.tiles.clear();
            }
            removed.forEach((key) => this.tiles.delete(key));
            // Vue does not watch inside a frozen object, which keeps a large fleet quick.
            tiles.forEach((tile) => this.tiles.set(tile.key, Object.freeze(tile)));
            results.forEach(this.takeResult);
            this.away = connected ? "" : "The broker";
            this.loaded = true;
            if (tiles.some((tile) => tile.key === this.openKey)) {
                this.askForDetails();
            }
        },

        /** @param {Result & { key: string }} result */
        takeResult({ key, ok, status, reason, message, request_id: id }) {
            const command = [...this.commands.values()].find((command) => command.id === id);

            if (!command?.waiting.delete(key)) {
                return;
            }
            if (ok) {
                command.done++;
            } else if (reason === "unsupported" && command === this.groupCommand) {
                command.skipped++;
            } else {
                this.fail(command, key, message ?? status);
            }
        },

        /**
         * @param {Command} command
         * @param {string} key
         * @param {string} message
         */
        fail(command, key, message) {
            command.waiting.delete(key);
            command.failures.push({ label: this.tiles.get(key)?.label ?? key, message });
        },

        /**
         * @param {string} key The display's or the group's.
         * @param {Tile[]} members
         * @param {string} property
         * @param {Value} value
         * @param {string} title
         * @returns {Command}
         */
        command(key, members, property, value, title) {
            // A command may wait 60 s for its display (command_ttl) before the bridge gives up.
            const resultWaitMs = 70000;
            const id = `page-${Math.random().toString(36).slice(2)}`;
            const waiting = new Set(members.map((tile) => tile.key));
            const slot = `${key} ${property}`;

            this.commands.set(slot, { id, title, value, waiting, done: 0, skipped: 0, failures: [] });
            const command = /** @type {Command} */ (this.commands.get(slot));

            for (const tile of members.filter((tile) => tile.goneBridge !== null)) {
                this.fail(command, tile.key, `Bridge ${tile.goneBridge} is gone.`);
            }
            setTimeout(() => {
                command.waiting.forEach((key) => this.fail(command, key, "No result came."));
            }, resultWaitMs);
            this.send({ payload: { ask: "command", key, property, value, id } });
            return command;
        },

        /**
         * @param {Property & { name: string }} row
         * @param {Value} value
         */
        set(row, value) {
            const tile = /** @type {Tile} */ (this.openTile);
            const act = () => this.command(tile.key, [tile], row.name, value, "");

            delete this.drafts[row.name];
            if (row.destructive) {
                const text = `${this.pretty(row.name)} on ${tile.label}? It cannot be undone from here.`;
                this.ask({ text, verb: this.pretty(row.name), act });
            } else {
                act();
            }
        },

        /**
         * @param {string} property
         * @param {string} value
         */
        setGroup(property, value) {
            const { key, name, members } = this.group;
            const verb = property === "power"
                ? `Switch ${value.toLowerCase()}` : `Switch to ${this.pretty(value)}`;
            const whom = `${members.length} ${members.length === 1 ? "display" : "displays"}`;
            const act = () => {
                this.groupCommand = this.command(key, members, property, value, `${verb}: ${name}`);
            };

            this.ask({ text: `${verb}? The group “${name}” has ${whom}.`, verb, act });
        },

        /** @param {{ text: string, verb: string, act: () => void }} question */
        ask(question) {
            this.question = question;
            this.dialog("question").showModal();
        },

        /** @param {Tile} tile */
        open(tile) {
            this.openKey = tile.key;
            this.details = null;
            this.drafts = {};
            this.askForDetails();
            this.dialog("display").showModal();
        },

        /** @param {string} name */
        dialog(name) {
            return /** @type {HTMLDialogElement} */ (this.$refs[name]);
        },

        /** @param {{ name: string }} row */
        commandOf(row) {
            return this.commands.get(`${this.openKey} ${row.name}`);
        },

        /** @param {{ name: string }} row */
        isPending(row) {
            return (this.commandOf(row)?.waiting.size ?? 0) > 0;
        },

        /**
         * What a control shows: the draft, else the value under way, else the display's.
         * @param {{ name: string, value: Value }} row
         */
        shown(row) {
            return this.drafts[row.name] ??
                (this.isPending(row) ? this.commandOf(row)?.value : row.value);
        },

        /** @param {Tile} tile */
        matchesSearch({ label, name, area, groups, input, inputLabel, alerts }) {
            const text = [
                label, name, area, input, inputLabel, ...groups.map((key) => key.split("/").pop()),
                ...alerts.map((alert) => alert.text),
            ].join(" ").toLowerCase();

            return this.search.toLowerCase().split(/\s+/).every((word) => text.includes(word));
        },

        /**
         * A name of the bridge's as people write it: hdmi1 as HDMI 1, power_save as Power save.
         * @param {string} name
         */
        pretty(name) {
            return name.replaceAll("_", " ").replace(/^([a-z]+)(\d+)$/, "$1 $2")
                .replace(/\b(hdmi|dvi|vga|usb|ops|osd|pip|av|pc|ir|led|lan|rgb|ok)\b|^./g,
                    (letters) => letters.toUpperCase());
        },

        /**
         * @param {string} name
         * @param {Value} value
         * @returns {string}
         */
        valueText(name, value) {
            const property = this.details?.info.properties[name];

            if (value === null || typeof value === "object") {
                return value === null ? "unknown" : Object.values(value).join(" ");
            }
            if (typeof value === "boolean") {
                return value ? "Yes" : "No";
            }
            if (property?.type === "switch" || property?.options) {
                const labels = name === "input" ? this.details?.info.input_labels : null;
                return labels?.[value] ?? this.pretty(String(value).toLowerCase());
            }
            return `${value} ${property?.unit ?? ""}`.trim();
        },

        /** @param {DisplayEvent} event */
        causeText({ by }) {
            /** @type {Record<string, string>} */
            const causes = {
                command: "by a command", keep: "a kept setting", hours: "by opening hours",
                display: "at the display",
            };

            return causes[by] ?? by;
        },

        /** @param {DisplayEvent} event */
        timeText({ time }) {
            return new Date(time).toLocaleString(undefined,
                { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
        },
    },
});
