// A JPEG file's segments as a map, and the small pieces that all of the inspector uses.

import { make } from "./dom.js";

/** @typedef {{kind: string, name: string, start: number, bytes: number}} Part */

/** @param {string} text */
export const hint = (text) => make("p", "hint", text);

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

/** @param {number[]} values of a block, in row order */
export const grid = (values) => make("div", "numbers", ...values.map((value) => make("span", value ? "" : "zero", String(value))));

/** For each kind of part: its colour's class, its title, and what it is. @type {Record<string, string[] | undefined>} */
const kinds = {
  SOI: ["frame", "Start of image", "Every JPEG file begins with these two bytes."],
  APP: ["notes", "Application data", "Notes about the picture, such as the camera's settings (Exif) or a colour profile (ICC)."],
  COM: ["notes", "Comment", "Text that a person or a program has left."],
  DQT: ["table", "Quantization tables", "The steps by which detail was rounded off, which set the quality."],
  DHT: ["table", "Huffman tables", "The dictionary that says which string of bits stands for which symbol."],
  DAC: ["table", "Arithmetic conditioning", "Settings for the arithmetic coder."],
  SOF: ["frame", "Start of frame", "The picture's size, its components, and the way in which it is coded."],
  DRI: ["frame", "Restart interval", "How often the coded data starts afresh, so that damage cannot spread far."],
  DNL: ["frame", "Number of lines", "The picture's height, given after its first scan."],
  SOS: ["frame", "Start of scan", "A scan is one pass over the picture, and this says what the next one holds."],
  data: ["data", "Coded data", "The picture itself, as bits."],
  EOI: ["frame", "End of image", "These two bytes end the picture."],
  trailer: ["notes", "After the end", "Decoders ignore this; phones keep further pictures or a video here."],
  stray: ["other", "Stray bytes", "They belong to no segment, and decoders skip them."],
  broken: ["other", "Broken segment", "It is cut short, or its length is wrong."],
  more: ["other", "The rest", "The file has too many segments to list them all."],
};

/** @param {Part} part */
const about = (part) => kinds[part.kind] ?? ["other", "Unusual marker", "Ordinary JPEG files do not have it."];

/** @param {HTMLElement} parent @param {Part[]} parts @param {number} damage the offset at which it begins, or -1 */
export function showMap(parent, parts, damage) {
  const damaged = parts.findLast((part) => part.start <= damage);
  const strip = make("div", "strip");
  strip.setAttribute("role", "img");
  strip.setAttribute("aria-label", "The file from its first byte to its last; the list below has the same parts");
  const explained = new Set();
  const list = make("ol", "parts");
  list.setAttribute("aria-label", "The parts of the file");
  for (const part of parts) {
    const [colour, title, sentence] = about(part);
    const piece = strip.appendChild(make("span", colour));
    piece.style.flexGrow = String(part.bytes);
    piece.title = `${title}: ${count(part.bytes, "byte")}`;
    const row = list.appendChild(make("li", "", make("i", colour), make("b", "", title), ` ${part.name} `));
    row.append(make("small", "", `${count(part.bytes, "byte")} at ${part.start.toLocaleString("en")}`));
    if (!explained.has(title)) row.append(hint(sentence));
    explained.add(title);
    if (part !== damaged) continue;
    row.append(make("p", "message", `The damage begins here, at byte ${damage.toLocaleString("en")}.`));
    piece.appendChild(make("mark", "")).style.left = `${(100 * (damage - part.start)) / part.bytes}%`;
  }
  parent.replaceChildren(
    make("h3", "", "A map of the file"),
    hint("A file is a row of segments. Each begins with a marker: two bytes that say what follows. The smallest are drawn wider than they are."),
    strip, list,
  );
}
