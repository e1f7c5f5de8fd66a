// Turns a page's command into an MQTT message, or tells that page why not. A browser can send
// anything, so only the topics of known displays and groups pass.
// The source is conf/node-red/fleet-page/flow/command.js.

const OLDEST_S = 10;
const fleet = flow.get("fleet");

/** @param {string} target */
function isKnown(target) {
    return [...fleet.displays].some(([key, { info }]) => info &&
        [info.name, ...info.groups ?? []].some((name) => key.replace(/[^/]+$/, () => name) === target));
}

/** @param {CommandRequest} command */
function refusalOf({ key, property, second }) {
    if (typeof property !== "string" || !isKnown(key)) {
        return "there is no such display or group";
    }
    // A stalled connection delivers a command long after its sender has given up.
    if (typeof second !== "number" || Math.abs(fleet.second - second) > OLDEST_S) {
        return "the connection had stalled";
    }
    return fleet.connected ? null : "the broker was not reachable";
}

const request = /** @type {PageRequest | undefined} */ (msg.payload);

if (request?.ask === "command") {
    const { key, property, value, id } = request;
    const cause = refusalOf(request);

    node.send(cause === null
        ? [{ topic: `${key}/set`, payload: { [property]: value, request_id: id } }, null]
        : [null, { _client: msg._client, topic: "unsent", payload: { id, cause } }]);
}
