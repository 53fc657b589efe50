// The Y, Cb and Cr planes, and the bits spent on each of their blocks.

import { make } from "./dom.js";
import { page } from "./page.js";
import { canvasOf, chooser, chosen, count, panel, planeNames } from "./whole-parts.js";

/**
 * @typedef {{cols: number, rows: number, block_width: number, block_height: number, bits: number[]}} BitMap
 * @typedef {import("./whole-parts.js").View} View
 * @typedef {import("./api.js").Answer<{width: number, height: number}[]>} Planes
 * @typedef {import("./api.js").Answer<{bytes: number, maps: BitMap[]}>} BitMaps
 */

const meanings = ["brightness", "light is blue, dark is yellow", "light is red, dark is green"];

/** @returns {View} */
export function planesView() {
  const panels = make("div", "whole-panels");
  const about = `JPEG stores a picture as three gray ones, called planes: Y for brightness, and Cb and Cr for colour.
    The eye sees little detail in colour, so those two may be stored smaller; change the subsampling to see it.`;
  return {
    route: "planes", title: "Planes", element: make("div", "", make("p", "", about), panels),
    async load(ask) {
      const { figures: sizes, pixels } = await /** @type {Planes} */ (ask(this.route));
      return () => panels.replaceChildren(...sizes.map(({ width, height }, channel) => {
        const gray = new ImageData(width, height);
        const out = gray.data.fill(255);
        for (let y = 0, j = 0; y < height; y++) {
          for (let x = 0, i = 4 * y * sizes[0].width + channel; x < width; x++, i += 4, j += 4) out[j] = out[j + 1] = out[j + 2] = pixels[i];
        }
        const canvas = canvasOf(gray, `The ${planeNames[channel]} plane`);
        canvas.style.setProperty("width", `${(100 * width) / sizes[0].width}%`);
        return panel(`${planeNames[channel]}: ${meanings[channel]}`, canvas, make("p", "hint", `${width} × ${height} values`));
      }));
    },
  };
}

/**
 * Paints a map from black through red and yellow to white.
 * @param {BitMap} map @param {string} name @param {number} most the bits that are white
 */
function bitPanel({ cols, rows, block_width: across, block_height: down, bits }, name, most) {
  const heat = new ImageData(cols, rows);
  bits.forEach((n, i) => {
    const level = (3 * 255 * n) / most;
    heat.data.set([level, level - 255, level - 510, 255], 4 * i);
  });
  const canvas = canvasOf(heat, `Bits in each block of ${name}`);
  canvas.className = "whole-sharp";
  const { element, mark } = chooser(canvas, cols * across, rows * down, { x: across, y: down });
  const [total, readout] = [bits.reduce((a, b) => a + b), make("output", "")];
  const showChosen = () => {
    const [x, y] = [Math.floor(chosen().x / across), Math.floor(chosen().y / down)];
    mark(x * across, y * down, across, down);
    readout.textContent = `The chosen block takes ${bits[y * cols + x] ?? 0}.`;
  };
  const text = make("p", "hint", `A block takes ${(total / bits.length).toFixed(1)} bits on average. `, readout);
  return { element: panel(`${name}: ${count(total)} bits`, element, text), total, showChosen };
}

/** @returns {View} */
export function bitsView() {
  const [panels, scale, note] = [make("div", "whole-panels"), make("p", "hint whole-scale"), make("p", "hint")];
  const about = `Each square is one block of 8 × 8 values, and the brighter it is, the more bits (the file's ones and zeros) it takes.
    Smooth areas are nearly free; edges and texture are dear. Click a block, or use the arrow keys.`;
  /** @type {ReturnType<typeof bitPanel>[]} */
  let shown = [];
  const showChosen = () => shown.forEach((map) => map.showChosen());
  return {
    route: "block-bits", title: "Bits", element: make("div", "", make("p", "", about), scale, panels, note), showChosen,
    async load(ask) {
      const { maps, bytes } = (await /** @type {BitMaps} */ (ask(this.route))).figures;
      return () => {
        const most = maps.flatMap((map) => map.bits).reduce((a, b) => Math.max(a, b), 1);
        shown = maps.map((map, i) => bitPanel(map, planeNames[i], most));
        panels.replaceChildren(...shown.map((map) => map.element));
        scale.replaceChildren("0 ", make("i", ""), ` ${most} bits in a block`);
        const total = shown.reduce((sum, map) => sum + map.total, 0);
        note.textContent = page.settings().coder === "arithmetic"
          ? "In arithmetic coding no bit belongs to one block. These are the bits that optimal Huffman coding would write."
          : `The blocks take ${count(total)} of the file's ${count(8 * bytes)} bits. The rest is headers, tables and filling.`;
        showChosen();
      };
    },
  };
}
