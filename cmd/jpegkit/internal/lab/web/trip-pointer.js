// Follows one coefficient through the stages: its pattern, its place in the zigzag, its symbol and its bits.

import { arrows, make } from "./dom.js";
import { draw, tile } from "./trip-parts.js";

/** @typedef {import("./trip-parts.js").Trip} Trip */

const pattern = tile("basis", "The coefficient's pattern");
const story = Object.assign(make("div", ""), { id: "coefficient", ariaLive: "polite" });
export const pointerPanel = make("div", "trip-pointer", pattern, story);

/** @type {Trip | undefined} */
let trip;
/** The place in the zigzag that is pointed at. */
let pointed = 1;
/** What each cell or chip stands for: the places from start up to end. @type {Map<HTMLElement, {start: number, end: number}>} */
const spans = new Map();

/** Forgets the elements of the last trip. @param {Trip} next */
export function startPointing(next) {
  trip = next;
  spans.clear();
}

/** Brings the panel under an element's stage if it is out of sight: on a phone it may be screens away. @param {HTMLElement} element */
function bringPanelTo(element) {
  const stage = element.closest(".trip-stage");
  const { top, bottom } = pointerPanel.getBoundingClientRect();
  if (!stage || (top >= 0 && bottom <= innerHeight)) return;
  const before = stage.getBoundingClientRect().top;
  stage.after(pointerPanel);
  scrollBy(0, stage.getBoundingClientRect().top - before); // the gap that it leaves must not move the stage
  pointerPanel.scrollIntoView({ block: "nearest" });
}

/** Makes an element point at the first of the places that it stands for. @param {HTMLElement} element @param {number} start */
export function pointable(element, start, end = start + 1) {
  spans.set(element, { start, end });
  if (start === end) return element; // the textbook's EOB after a full block
  // Not pointerenter, which also fires when the page scrolls under a mouse at rest.
  for (const type of ["pointermove", "click", "focus"]) element.addEventListener(type, () => start !== pointed && point(start));
  element.addEventListener("click", () => bringPanelTo(element));
  return element;
}

/** Makes a matrix of coefficients one stop for Tab, with arrows to move in it. @param {HTMLElement} grid @param {string} label */
export function pointableMatrix(grid, label) {
  if (!trip) return grid;
  const { order, size } = trip;
  const cells = [...grid.querySelectorAll("span")];
  order.forEach((index, place) => pointable(cells[index], place));
  Object.assign(grid, { tabIndex: 0, role: "application", ariaLabel: `${label}; arrows choose a coefficient` });
  grid.addEventListener("keydown", (event) => {
    const move = arrows[event.key];
    if (!move) return;
    event.preventDefault();
    const [column, row] = [(order[pointed] % size) + move[0], Math.floor(order[pointed] / size) + move[1]];
    if (Math.min(column, row) >= 0 && Math.max(column, row) < size) point(order.indexOf(row * size + column));
    bringPanelTo(grid);
  });
  return grid;
}

/** @param {Trip} trip @param {number} place */
function arithmetic(trip, place) {
  const i = trip.order[place];
  const [value, step, level] = [trip.dct[i].toFixed(1), trip.steps[i], trip.quantized[i]];
  if (step === 0) return `A step of 0 drops ${value}.`;
  const plain = trip.rounded?.[i] ?? level;
  const tuning = plain === level ? "" : `, but tuning chose ${level}`;
  return `${value} ÷ ${step} rounds to ${plain}${tuning}, and comes back as ${trip.dequantized[i]}.`;
}

/** @param {Trip} trip @param {number} place */
function coding(trip, place) {
  const symbol = trip.symbols.find(({ end }) => place < end);
  if (!symbol) return [];
  const isCounted = place > 0 && trip.zigzag[place] === 0;
  const lead = isCounted ? "This zero is counted in" : "Its symbol is";
  return [`${lead} ${symbol.text}, in bits `, make("span", "trip-bits", ...bitsOf(symbol))];
}

/** @param {import("./trip-parts.js").Coded} symbol */
export const bitsOf = (symbol) => [make("b", "", symbol.code || "?"), make("i", "", symbol.bits)];

/** Marks a place in the zigzag at every stage; by default, the same as before. */
export function point(place = pointed) {
  if (!trip) return;
  pointed = Math.min(place, trip.order.length - 1);
  for (const [element, { start, end }] of spans) element.classList.toggle("pointed", start <= pointed && pointed < end);
  const index = trip.order[pointed];
  draw(pattern, trip.patterns[index]);
  const where = `row ${Math.floor(index / trip.size) + 1}, column ${(index % trip.size) + 1}`;
  story.replaceChildren(
    make("strong", "", `${pointed === 0 ? "DC" : "AC"} at ${where}: number ${pointed + 1} in the zigzag. `),
    make("div", "", arithmetic(trip, pointed)),
    make("div", "", ...coding(trip, pointed)),
  );
}
