// The shapes of the bridge's topics, of the flow's memory, and of what the flow and the page exchange.

interface Schedule {
    enabled: boolean;
    on: string | null;
    off: string | null;
    input?: string | null;
    days: string[];
    repeat: boolean;
}

type Value = string | number | boolean | null | Schedule;

interface Property {
    type: "switch" | "enum" | "number" | "text" | "action" | "schedule";
    access: "r" | "w" | "rw";
    label?: string;
    min?: number;
    max?: number;
    step?: number;
    unit?: string;
    options?: string[];
    option_labels?: Record<string, string>;
    destructive?: boolean;
    cuts_link?: boolean;
}

/** The part of an info that says what things are called. */
interface Wording {
    properties: Record<string, Property | undefined>;
    input_labels?: Record<string, string>;
}

interface Info extends Wording {
    name: string;
    profile: string;
    bridge: string;
    label?: string | null;
    area?: string | null;
    groups?: string[];
    properties: Record<string, Property>;
}

interface BridgeInfo {
    displays?: string[];
    keepalive_s?: number;
}

interface State {
    [property: string]: Value | string[] | undefined;
    phase?: string;
    attention?: string[];
    problems?: string[] | null;
    remembered?: string[];
    input?: string | null;
    temperature?: number | null;
    scene?: string;
    scene_until?: string | null;
    expected_power?: "ON" | "OFF" | null;
    next_change?: string | null;
}

/** The bridge's result, and what the flow adds: whose it is, and when it came. */
interface Result {
    status: string;
    ok: boolean;
    verified: boolean;
    reason: string | null;
    message: string | null;
    request_id: string;
    key: string;
    changes: number;
    second: number;
}

interface DisplayEvent {
    property: string;
    old: Value;
    new: Value;
    by: string;
    time: string;
}

interface Display {
    info?: Info;
    state?: State;
    bridgeKey?: string;
    events: DisplayEvent[];
    /** How often its phase or a setting has changed. */
    changes: number;
    /** Its info has come since the last connect to the broker. */
    announced: boolean;
}

/** A key is a topic without its last level: displays/lobby, displays/shop017/_bridge/main. */
interface Fleet {
    second: number;
    /** Node-RED runs with the shipped settings. */
    guarded: boolean;
    connected: boolean;
    displays: Map<string, Display>;
    bridges: Map<string, { online: boolean; heard: number; keepaliveS?: number }>;
    results: Result[];
    /** What the pages have yet to be told. */
    news: { all: boolean; keys: Set<string>; results: Result[] };
}

interface Tile extends Wording {
    key: string;
    label: string;
    name: string;
    area: string;
    groups: string[];
    bridge: string;
    /** Its bridge is gone, so the values are only the last that were known. */
    gone: boolean;
    phase: string;
    attention: string[];
    problems: string[];
    input: string | null;
    temperature: number | null;
    scene: string | null;
    sceneUntil: string | null;
    changes: number;
}

interface Details {
    key: string;
    info: Info;
    state: State;
    events: DisplayEvent[];
}

/** Comes at least once a second. */
interface Update {
    second: number;
    guarded: boolean;
    connected: boolean;
    /** The tiles are all that there are, not only those that changed. */
    all: boolean;
    tiles: Tile[];
    removed: string[];
    results: Result[];
}

/** What the flow sends to a page, by topic. */
interface FlowMessages {
    update: Update;
    details: Details | null;
    unsent: { id: string; cause: string };
}

interface CommandRequest {
    ask: "command";
    key: string;
    property: string;
    value: Value;
    id: string;
    /** That of the last update which the page had heard. */
    second: number;
}

type PageRequest = { ask: "fleet" } | { ask: "details"; key: string } | CommandRequest;

interface Outcome {
    kind: "pending" | "done" | "unconfirmed" | "replaced" | "skipped" | "failed" | "unanswered";
    /** The display's label and area, which outlast its tile. */
    who: string;
    message?: string;
    /** The display's count of changes when it refused. */
    changes?: number;
}

/** A command from the page, to a display or a group. */
interface Command {
    id: string;
    key: string;
    property: string;
    value: Value;
    title: string;
    time: Date;
    toGroup: boolean;
    /** Its row in the open sheet shows how it went. */
    inSheet: boolean;
    /** Why it never left. */
    unsent: string | null;
    outcomes: Map<string, Outcome>;
    timer?: number;
}

// What Node-RED gives a function node.
declare const msg: { topic?: string; payload: unknown; status?: { text: string }; _client?: object };
declare const flow: { get(name: "fleet"): Fleet; set(name: "fleet", fleet: Fleet): void };
declare const node: { send(message: object): void };
declare const env: { get(name: string): string | undefined };

// What the dashboard gives a template, and what the bundler makes of layouts and styles.
declare const Vue: typeof import("vue");

interface PageSocket {
    connected: boolean;
    connect(): void;
    emit(event: "widget-send", id: string, message: { payload: PageRequest }): void;
    on(event: "connect" | "disconnect", listener: () => void): void;
    off(event: "disconnect"): void;
    onAny(listener: (event: string, message: { topic: string; payload: unknown }) => void): void;
}

declare module "*.html" {
    const text: string;
    export default text;
}

declare module "*.css" {
    const text: string;
    export default text;
}

/** What settings.js uses of socket.io's server. */
interface ServerSocket {
    request: import("node:http").IncomingMessage;
    handshake: { query: object };
    onAnyOutgoing(listener: (event: string, id: string, config: { widgets: object }) => void): void;
    use(filter: (packet: [string, unknown, { payload: unknown }?], pass: () => void) => void): void;
}
