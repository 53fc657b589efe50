// The bits that a JPEG file has for the chosen block, scan by scan.

import { make } from "./dom.js";
import { count, grid, hint } from "./inspect-map.js";

/**
 * @typedef {{scan: number, band: {start: number, end: number, high: number, low: number}, lost: boolean,
 *   offset: number, bit: number, tokens: {text: string, code: string, bits: string}[]}} Scan
 * @typedef {{pixel: number[], blocks: {column: number, row: number, quantized: number[], scans: Scan[]}[]}} Blocks
 */

/** @param {Scan} scan */
const length = (scan) => scan.tokens.reduce((n, token) => n + token.code.length + token.bits.length, 0);

/** @param {Scan} scan */
function describe(scan) {
  const { start, end, high, low } = scan.band;
  const places = end === 0 ? "DC" : start === 0 ? "the whole block" : `AC ${start} to ${end}`;
  const depth = high ? ", one bit finer" : low ? `, without the last ${count(low, "bit")}` : "";
  const title = `Scan ${scan.scan}, ${places}${depth}`;
  if (scan.lost) return `${title}: lost to the damage.`;
  if (!scan.tokens.length) return `${title}: no bits, since an earlier block's EOB covers this one too.`;
  return `${title}: ${count(length(scan), "bit")}, from bit ${scan.bit} of byte ${scan.offset.toLocaleString("en")}.`;
}

/** @param {Scan} scan */
const showScan = (scan) => [
  hint(describe(scan)),
  make("div", "tokens", ...scan.tokens.map((token) => make("span", "", `${token.text} `, make("b", "", token.code), make("i", "", token.bits)))),
];

/** @param {HTMLElement} parent @param {Blocks} answer @param {string[]} names @param {{process: string, coding: string}} file */
export function showBlocks(parent, { pixel, blocks }, names, file) {
  parent.replaceChildren(make("h3", "", "The chosen block's real bits"));
  if (!blocks.length) return parent.append(hint("A lossless file has no blocks: it codes each sample as its difference from its neighbours."));
  parent.append(hint(`Choose a block in the picture above. These cover pixel ${pixel.join(", ")} of the stored picture. Each grid has the 64 rounded coefficients that the file gives.`));
  if (file.coding === "arithmetic") parent.append(hint("Arithmetic coding folds many blocks into one long number, so no bit belongs to one block."));
  else {
    parent.append(hint("Each symbol is followed by its Huffman code, in bold, and the bits of its value. (size)(value) is the change in DC from the block before. (zeros,size)(value) skips zeros and gives an AC coefficient. ZRL is 16 zeros, and EOB says that only zeros remain."));
    if (file.process === "progressive") parent.append(hint("A progressive file sends a block in parts. “EOB × 5” ends five blocks at once, and “refine” adds one bit to each number that is already known."));
  }
  blocks.forEach((block, i) => {
    const total = block.scans.length ? `, ${count(block.scans.reduce((n, scan) => n + length(scan), 0), "bit")}` : "";
    const title = make("h4", "", names[i], make("small", "", ` column ${block.column}, row ${block.row}${total}`));
    parent.append(title, make("div", "stored", grid(block.quantized), make("div", "", ...block.scans.flatMap(showScan))));
  });
}
