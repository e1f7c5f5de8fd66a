// The page's line to its flow in Node-RED.

const RETRY_MS = 2500;
const SILENCE_MS = 10000;

/** What is not reachable, if anything. */
export const away = Vue.ref(/** @type {"" | "Node-RED" | "The broker"} */ (""));

/** @type {{ topic: string, listener: (payload: never) => void }[]} */
const listeners = [];
/** @type {{ socket: PageSocket, nodeId: string } | undefined} */
let line;
let second = 0;
let watchdog = 0;

/**
 * @template {keyof FlowMessages} Topic
 * @param {Topic} topic
 * @param {(payload: FlowMessages[Topic]) => void} listener
 */
export function listen(topic, listener) {
    listeners.push({ topic, listener });
}

/** @param {PageRequest} payload */
export function request(payload) {
    // The socket would keep it, and send it whenever the line is back.
    if (line?.socket.connected) {
        line.socket.emit("widget-send", line.nodeId, { payload });
    }
}

/** @param {Command} command */
export function requestCommand({ key, property, value, id }) {
    request({ ask: "command", key, property, value, id, second });
}

function loseNodeRed() {
    away.value = "Node-RED";
}

listen("update", (update) => {
    second = update.second;
    away.value = update.connected ? "" : "The broker";
    clearTimeout(watchdog);
    watchdog = window.setTimeout(loseNodeRed, SILENCE_MS);
});

/**
 * @param {PageSocket} socket
 * @param {string} nodeId
 */
export function connect(socket, nodeId) {
    function keepTrying() {
        socket.connect();
        setTimeout(keepTrying, RETRY_MS);
    }

    line = { socket, nodeId };
    // The dashboard's own handler gives up after five minutes and reloads, into a proxy's error page.
    socket.off("disconnect");
    socket.on("disconnect", loseNodeRed);
    socket.on("connect", () => request({ ask: "fleet" }));
    // The dashboard takes all listeners off this event whenever it rebuilds its template.
    socket.onAny((event, message) => {
        if (event === `msg-input:${nodeId}`) {
            listeners.filter(({ topic }) => topic === message.topic)
                .forEach(({ listener }) => listener(/** @type {never} */ (message.payload)));
        }
    });
    request({ ask: "fleet" });
    keepTrying();
}
