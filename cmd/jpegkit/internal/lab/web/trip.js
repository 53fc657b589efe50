// One block at each stage, to bits and back.

import { find, make, say } from "./dom.js";
import { buildPanel, showPixels } from "./trip-build.js";
import { gray, matrix, signed, stage } from "./trip-parts.js";
import { bitsOf, point, pointable, pointableMatrix, pointerPanel, startPointing } from "./trip-pointer.js";

/** @typedef {import("./trip-parts.js").Trip} Trip */

const there = make("div", "trip-matrices");
const coded = make("div", "trip-lines");
const back = make("div", "trip-matrices");
const invitation = make("p", "hint", "Point at a coefficient, tap it, or use the arrow keys in a grid, to see its basis pattern (the wave that it stands for) and follow it to its bits.");
// The slider stays in the document, so that it keeps the focus.
find("stages", HTMLElement).replaceChildren(buildPanel, make("div", "trip-route", invitation, there, coded, back));

/** @param {string} id @param {string} title @param {string} sentence @param {number[]} values */
const coefficients = (id, title, sentence, values) => stage(id, title, sentence, pointableMatrix(matrix(values, signed), title));

/** @param {Trip} trip */
function quantizedStage({ quantized, rounded }) {
  const sentence = rounded
    ? "Tuned: these are the file's own levels, not plain rounding; those that differ are underlined. The encoder may adjust the samples first, and weighs each level's bits against its error."
    : "Each coefficient is divided by its step and rounded to a whole number, its level. This is where detail is lost, and where the zeros come from.";
  const element = coefficients("quantized", "4. Quantized", sentence, quantized);
  element.querySelectorAll(".matrix > span").forEach((cell, i) => cell.classList.toggle("tuned", rounded !== undefined && rounded[i] !== quantized[i]));
  return element;
}

/** @param {Trip} trip */
function showThere(trip) {
  const shift = trip.level_shift ? `, less ${trip.level_shift},` : "";
  there.replaceChildren(
    stage("samples", "1. Samples", "A sample is one pixel's brightness (Y), blueness (Cb) or redness (Cr), from 0 to 255.", matrix(trip.samples, gray)),
    coefficients("dct", "2. DCT", `The discrete cosine transform turns the samples${shift} into coefficients. DC, top left, sets the average; the others, AC, are ever finer waves.`, trip.dct),
    coefficients("steps", "3. Steps", "A step is what a coefficient is divided by. The larger it is, the less is kept, and the fewer bits are needed.", trip.steps),
    quantizedStage(trip),
  );
}

/** @param {Trip} trip */
function showCoded({ zigzag, symbols, previous_dc, size, note }) {
  const used = Math.max(zigzag.findLastIndex((value) => value !== 0) + 1, 1);
  const sequence = zigzag.slice(0, used).map((value, place) => pointable(make("span", value === 0 ? "zero" : "", String(value)), place));
  const rest = zigzag.length - used;
  if (rest > 0) sequence.push(pointable(make("span", "zero", `and ${rest} ${rest === 1 ? "zero" : "zeros"}`), used, zigzag.length));
  const bits = symbols.reduce((sum, symbol) => sum + symbol.code.length + symbol.bits.length, 0);
  const total = symbols.every((symbol) => symbol.code) ? `${bits}` : `over ${bits}`;
  coded.replaceChildren(
    stage("zigzag", "5. Zigzag", "The zigzag reads the grid along its diagonals, from coarse waves to fine, so that the zeros gather at the end.",
      make("div", "chips", ...sequence)),
    stage("symbols", "6. Run-length symbols",
      `First comes (size)(DC less the previous block's ${previous_dc}), then (zeros before, size)(value) for each AC that is not zero; size is the bits that the value needs. ` +
        "ZRL, zero run length, stands for sixteen zeros. EOB, end of block, says that only zeros are left.",
      make("div", "chips", ...symbols.map((symbol) => pointable(make("span", "", symbol.text), symbol.start, symbol.end)))),
    stage("bits", "7. Huffman bits",
      `A Huffman code (blue) is short for a common symbol and long for a rare one; the value follows (orange). The block takes ${total} bits in place of ${8 * size ** 2}. ${note}`,
      make("div", "chips", ...symbols.map((symbol) => pointable(make("span", "zero trip-bits", ...bitsOf(symbol)), symbol.start, symbol.end)))),
  );
}

/** @param {Trip} trip */
function showBack(trip) {
  const shift = trip.level_shift ? `, adds ${trip.level_shift}, and keeps the sums within 0 to 255` : "";
  back.replaceChildren(
    coefficients("dequantized", "8. Dequantized", "The decoder reads the bits, and multiplies each level by its step. What was rounded away does not come back.", trip.dequantized),
    stage("restored", "9. Inverse DCT", `It adds up the patterns, each times its coefficient${shift}. These are the samples after.`, matrix(trip.restored, gray)),
    stage("error", "10. Error", "Each sample after, less the same sample before. Blue came back too high, and orange too low.", matrix(trip.error, signed)),
  );
}

/** @param {import("./api.js").Trip} answer */
export function showTrip(answer) {
  const trip = /** @type {Trip} */ (answer);
  const stages = find("stages", HTMLElement);
  const focused = document.activeElement?.matches("#stages .matrix") ? document.activeElement.id : "";
  stages.style.setProperty("--size", String(trip.size));
  stages.classList.add("filled");
  startPointing(trip);
  showPixels(trip);
  showThere(trip);
  showCoded(trip);
  showBack(trip);
  there.after(pointerPanel);
  point();
  if (focused) find(focused, HTMLElement).focus({ preventScroll: true });
  say("where", `${trip.area[2]}×${trip.area[3]} pixels at (${trip.area[0]}, ${trip.area[1]})`);
}
