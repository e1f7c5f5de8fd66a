// The shapes of the bridge's topics, of the flow's memory, and of what the flow and the page exchange.

type Value = string | number | boolean | null | { [key: string]: unknown };

interface Property {
    type: "switch" | "enum" | "number" | "text" | "action" | "schedule";
    access: "r" | "w" | "rw";
    min?: number;
    max?: number;
    step?: number;
    unit?: string;
    options?: string[];
    destructive?: boolean;
}

interface Info {
    name: string;
    profile: string;
    bridge: string;
    label?: string | null;
    area?: string | null;
    groups?: string[];
    input_labels?: Record<string, string> | null;
    properties: Record<string, Property>;
}

type State = Record<string, Value> & { online?: boolean; problems?: string[] | null };

interface Result {
    status: string;
    ok: boolean;
    reason: string | null;
    message: string | null;
    request_id: string | number | null;
}

interface DisplayEvent {
    property: string;
    old: Value;
    new: Value;
    by: string;
    time: string;
}

/** A key is a topic without its last level: displays/lobby, displays/shop017/_bridge/main. */
interface Fleet {
    connected: boolean;
    infos: Map<string, Info>;
    states: Map<string, State>;
    events: Map<string, DisplayEvent[]>;
    onlineBridges: Set<string>;
    /** What the pages have yet to be told. */
    news: { all: boolean; keys: Set<string>; results: (Result & { key: string })[] };
}

interface Tile {
    key: string;
    label: string;
    name: string;
    area: string;
    groups: string[];
    inputs: string[];
    power: Value;
    input: Value;
    inputLabel: string | null;
    temperature: Value;
    /** False while the values are only the last that were known. */
    live: boolean;
    goneBridge: string | null;
    alerts: { text: string; rank: number }[];
}

interface Details {
    key: string;
    info: Info;
    state: State;
    events: DisplayEvent[];
}

interface Update {
    connected: boolean;
    /** The tiles are all that there are, not only those that changed. */
    all: boolean;
    tiles: Tile[];
    removed: string[];
    results: (Result & { key: string })[];
}

type PageRequest =
    | { ask: "fleet" }
    | { ask: "details"; key: string }
    | { ask: "command"; key: string; property: string; value: Value; id: string };

/** A command from the page, to a display or a group. */
interface Command {
    id: string;
    title: string;
    value: Value;
    waiting: Set<string>;
    done: number;
    skipped: number;
    failures: { label: string; message: string }[];
}

// What Node-RED gives a function node.
declare const msg: { topic?: string; payload: unknown; status?: { text: string }; _client?: object };
declare const flow: { get(name: "fleet"): Fleet; set(name: "fleet", fleet: Fleet): void };
declare const node: { send(message: object): void; warn(text: string): void };

/** What settings.js uses of socket.io's server. */
interface ServerSocket {
    request: import("node:http").IncomingMessage;
    handshake: { query: object };
    onAnyOutgoing(listener: (event: string, id: string, config: { widgets: object }) => void): void;
    use(filter: (packet: [string, unknown, { payload: unknown }?], pass: () => void) => void): void;
}
