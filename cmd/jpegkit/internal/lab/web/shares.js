// Bars of where a file's bits go.

import { find, make } from "./dom.js";

const parts = /** @type {const} */ ([
  ["dc_category", "DC categories", "#d55e00"],
  ["dc_magnitude", "DC magnitudes", "#e69f00"],
  ["ac_symbol", "AC symbols", "#0072b2"],
  ["ac_magnitude", "AC magnitudes", "#56b4e9"],
  ["refinement", "refinement", "#009e73"],
]);

/** @typedef {{name: string, colour: string, bits: number}} Piece */

/** @param {Piece} piece */
function swatch(piece) {
  const element = make("i", "");
  element.style.background = piece.colour;
  return element;
}

/** @param {import("./api.js").Bits} bits */
export function showShares(bits) {
  /** @param {Piece[]} pieces */
  const sum = (pieces) => pieces.reduce((total, piece) => total + piece.bits, 0);
  /** @param {number} n */
  const percent = (n) => `${((100 * n) / bits.total).toFixed(1)}%`;

  /** @type {[string, Piece[]][]} */
  const rows = bits.arithmetic
    ? [["All planes", [{ name: "arithmetic code, whose bits belong to no one symbol", colour: "#0072b2", bits: bits.arithmetic }]]]
    : bits.components.map((component) => [component.name, parts.map(([key, name, colour]) => ({ name, colour, bits: component[key] }))]);
  rows.push(["Other", [{ name: "headers and stuffing", colour: "#8a93a0", bits: bits.total - sum(rows.flatMap((row) => row[1])) }]]);

  const legend = new Map(rows.flatMap((row) => row[1]).filter((piece) => piece.bits > 0).map((piece) => [piece.name, piece]));
  find("shares", HTMLElement).replaceChildren(
    ...rows.map(([name, pieces]) => {
      const bar = make("div", "bar");
      bar.setAttribute("role", "img");
      bar.setAttribute("aria-label", pieces.map((piece) => `${piece.name} ${percent(piece.bits)}`).join(", "));
      for (const piece of pieces) {
        const length = bar.appendChild(swatch(piece));
        length.style.width = percent(piece.bits);
        length.title = `${piece.name}: ${piece.bits} bits, ${percent(piece.bits)}`;
      }
      return make("div", "share", make("span", "", name), bar, make("span", "", percent(sum(pieces))));
    }),
    make("div", "legend", ...[...legend.values()].map((piece) => make("span", "", swatch(piece), piece.name))),
  );
}
