// Finds displays by what a person would type: "building d floor 3", "cafe 437", "off".
import { alertsOf, optionText, phaseText, sceneText } from "./words.js";

/**
 * Without case and accents, and with "room10" as two.
 * @param {string} text
 */
const wordsOf = (text) =>
    text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];

/** @type {WeakMap<Tile, string>} */
const texts = new WeakMap();

/**
 * Each word stands between spaces, and a bar keeps a phrase within one field.
 * @param {Tile} tile
 */
function textOf(tile) {
    const text = texts.get(tile) ?? [
        tile.label, tile.name, tile.area, phaseText(tile.phase), sceneText(tile),
        ...tile.input ? [tile.input, optionText(tile, "input", tile.input)] : [],
        ...tile.groups.map((key) => key.slice(key.lastIndexOf("/") + 1)),
        ...alertsOf(tile).map((alert) => alert.text),
    ].map((field) => ` ${wordsOf(field).join(" ")} `).join("|");

    texts.set(tile, text);
    return text;
}

/** @type {(parts: string[]) => (tile: Tile) => boolean} */
const holding = (parts) => (tile) => parts.every((part) => textOf(tile).includes(part));

/**
 * A number or a lone letter belongs to the word before it, so "floor 3" is not floor 1 on HDMI 3.
 * @param {string} query
 */
function phrasesOf(query) {
    /** @type {string[][]} */
    const phrases = [];

    for (const word of wordsOf(query)) {
        if (phrases.length > 0 && /^(\p{N}+|.)$/u.test(word)) {
            phrases[phrases.length - 1].push(word);
        } else {
            phrases.push([word]);
        }
    }
    return phrases;
}

/**
 * The narrowest reading of a phrase that some display fits: whole words, their start, the words
 * apart, and any part of them.
 * @param {string[]} words
 * @param {Tile[]} tiles
 * @returns {(tile: Tile) => boolean}
 */
function readingOf(words, tiles) {
    const phrase = words.join(" ");

    // These two mean the power, even while no display has it: "off" is no start of "offline".
    if (phrase === "on" || phrase === "off") {
        return (tile) => phaseText(tile.phase).toLowerCase() === phrase ||
            wordsOf(`${tile.label} ${tile.area}`).some((word) => word === phrase);
    }
    const readings = [[` ${phrase} `], [` ${phrase}`], words.map((word) => ` ${word} `), [phrase]]
        .map(holding);

    return readings.find((fits) => tiles.some(fits)) ?? (() => false);
}

/** @type {(query: string, tiles: Tile[]) => Tile[]} */
export function search(query, tiles) {
    const all = wordsOf(query);
    const verbatim = all.length > 1 ? tiles.filter(holding([` ${all.join(" ")} `])) : [];

    return verbatim.length > 0 ? verbatim
        : phrasesOf(query).reduce((found, words) => found.filter(readingOf(words, tiles)), tiles);
}
