// The types of a block's trip, and the pieces that its stages are drawn with.

import { make } from "./dom.js";

/**
 * A symbol stands for the places in the zigzag from start up to end. Patterns and partial sums are gray pixels in base64.
 * @typedef {{text: string, code: string, bits: string, start: number, end: number}} Coded
 * @typedef {Omit<import("./api.js").Trip, "symbols"> & {symbols: Coded[], level_shift: number, rounded?: number[], order: number[],
 *   dequantized: number[], restored: number[], error: number[], patterns: string[], partial: string[]}} Trip
 * @typedef {(value: number) => [fill: string, text: string]} Paint
 */

/** Rounds halves away from zero, as the codec does. @param {number} value */
export const rounded = (value) => Math.sign(value) * Math.round(Math.abs(value)) + 0;

/** @type {Paint} */
export const gray = (level) => [`rgb(${level} ${level} ${level})`, level < 120 ? "#fff" : "#000"];

/** Blue is positive and orange negative. @type {Paint} */
export function signed(value) {
  if (rounded(value) === 0) return ["var(--cell)", "var(--soft)"];
  const strength = Math.min(15 + 9 * Math.log2(Math.abs(value) + 1), 100);
  return [`color-mix(in srgb, var(${value > 0 ? "--positive" : "--negative"}) ${strength}%, var(--card))`, "var(--ink)"];
}

/** @param {number[]} values @param {Paint} paint */
export function matrix(values, paint) {
  const cells = values.map((value) => {
    const cell = make("span", "", String(rounded(value)));
    const [fill, text] = paint(value);
    cell.style.setProperty("--fill", fill);
    cell.style.setProperty("--text", text);
    return cell;
  });
  return make("div", "matrix", ...cells);
}

/** @param {string} id @param {string} title @param {string} sentence @param {HTMLElement} content */
export function stage(id, title, sentence, content) {
  content.id = id;
  return make("div", "trip-stage", make("h3", "", title), make("p", "hint", sentence), content);
}

/** A canvas for one block. @param {string} id @param {string} label */
export function tile(id, label) {
  const canvas = make("canvas", "trip-tile");
  Object.assign(canvas, { id, role: "img", ariaLabel: label });
  return canvas;
}

/** @param {HTMLCanvasElement} canvas @param {number[] | string} levels a square of them, as numbers or in base64 */
export function draw(canvas, levels) {
  const values = typeof levels === "string" ? Array.from(atob(levels), (byte) => byte.charCodeAt(0)) : levels;
  const size = (canvas.width = canvas.height = Math.sqrt(values.length));
  const pixels = Uint8ClampedArray.from(values.map(rounded).flatMap((level) => [level, level, level, 255]));
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, size), 0, 0);
}
