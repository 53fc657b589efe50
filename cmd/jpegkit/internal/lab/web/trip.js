// One block at each stage.

import { find, make, say } from "./dom.js";

/**
 * @param {number[]} values
 * @param {(value: number) => [fill: string, text: string]} paint
 */
function matrix(values, paint) {
  const cells = values.map((value) => {
    const cell = make("span", "", String(Math.round(value) + 0));
    const [fill, text] = paint(value);
    cell.style.setProperty("--fill", fill);
    cell.style.setProperty("--text", text);
    return cell;
  });
  return make("div", "matrix", ...cells);
}

/** @type {Parameters<typeof matrix>[1]} */
const gray = (level) => [`rgb(${level} ${level} ${level})`, level < 120 ? "#fff" : "#000"];

/** Blue is positive and orange negative. @type {Parameters<typeof matrix>[1]} */
const signed = (value) =>
  Math.round(value) === 0
    ? ["#f1f3f6", "#8a93a0"]
    : [`rgb(${value > 0 ? "86 180 233" : "240 150 60"} / ${Math.min(0.15 + Math.log2(Math.abs(value) + 1) / 11, 1)})`, "inherit"];

/** @param {string} id @param {string} className @param {string} title @param {string} remark @param {HTMLElement} content */
function stage(id, className, title, remark, content) {
  content.id = id;
  return make("div", className, make("h3", "", title, " ", make("small", "", remark)), content);
}

/** @param {import("./api.js").Trip} trip */
export function showTrip(trip) {
  const used = Math.max(trip.zigzag.findLastIndex((value) => value !== 0) + 1, 1);
  const sequence = trip.zigzag.slice(0, used).map((value) => make("span", value === 0 ? "zero" : "", String(value)));
  if (used < trip.zigzag.length) sequence.push(make("span", "zero", `and ${trip.zigzag.length - used} zeros`));
  const bits = trip.symbols.reduce((sum, symbol) => sum + symbol.code.length + symbol.bits.length, 0);

  const stages = find("stages", HTMLElement);
  stages.style.setProperty("--size", String(trip.size));
  stages.replaceChildren(
    stage("samples", "", "1. Samples", "levels, 0 to 255", matrix(trip.samples, gray)),
    stage("dct", "", "2. DCT", "low frequencies at the top left", matrix(trip.dct, signed)),
    stage("steps", "", "3. Steps", "what each is divided by", matrix(trip.steps, signed)),
    stage("quantized", "", "4. Quantized", "divided and rounded", matrix(trip.quantized, signed)),
    stage("zigzag", "line", "5. Zigzag", "from low frequencies to high", make("div", "chips", ...sequence)),
    stage("symbols", "line", "6. Run-length symbols", `(size)(DC less the previous block's ${trip.previous_dc}), then (zeros before, size)(value)`,
      make("div", "chips", ...trip.symbols.map((symbol) => make("span", "", symbol.text)))),
    stage("bits", "line", "7. Huffman bits", `${bits} in place of ${8 * trip.size ** 2}: codes in blue, magnitudes in orange`,
      make("div", "chips", ...trip.symbols.map((symbol) => make("span", "zero", make("b", "", symbol.code || "?"), make("i", "", symbol.bits))))),
    make("p", "hint line", trip.note),
  );
  say("where", `${trip.area[2]}×${trip.area[3]} pixels at (${trip.area[0]}, ${trip.area[1]})`);
}
