// Turns a page's command into an MQTT message. A browser can send anything, so only the topics of
// known displays and groups pass. The source is conf/node-red/fleet-page/command.js.

/** @param {string} target */
function isKnown(target) {
    return [...flow.get("fleet").infos].some(([key, { groups = [] }]) =>
        key === target || groups.some((group) => key.replace(/[^/]+$/, group) === target));
}

const request = /** @type {PageRequest | undefined} */ (msg.payload);

if (request?.ask === "command") {
    const { key, property, value, id } = request;

    if (isKnown(key)) {
        node.send({ topic: `${key}/set`, payload: { [property]: value, request_id: id } });
    } else {
        node.warn(`No display or group at ${JSON.stringify(key)}`);
    }
}
