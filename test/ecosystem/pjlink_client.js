// Calls npm's pjlink on loopback, and prints each call's error or result as a JSON array.
// Usage: node pjlink_client.js PORT PASSWORD '[["setInput", "32"], ["getInput"]]'
"use strict";

const { promisify } = require("node:util");
const PJLink = require("pjlink");

async function main([port, password, calls]) {
    const projector = new PJLink("127.0.0.1", Number(port), password);
    const outcomes = [];

    for (const [method, ...parameters] of JSON.parse(calls)) {
        try {
            outcomes.push(await promisify(projector[method]).apply(projector, parameters) ?? null);
        } catch (error) {
            outcomes.push({ error: String(error) });
        }
    }
    projector.disconnect();
    console.log(JSON.stringify(outcomes));
}

main(process.argv.slice(2));
