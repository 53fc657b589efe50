// What the views of the whole picture have in common.

import { arrows, make } from "./dom.js";
import { page } from "./page.js";
import { choosePixel } from "./viewer.js";

/**
 * @typedef {<T>(route: string) => import("./api.js").Answer<T>} Ask
 * @typedef {object} View
 * @property {string} route
 * @property {string} title
 * @property {HTMLElement} element
 * @property {(ask: Ask) => Promise<() => void>} load returns what draws the answer, unless that is stale by then
 * @property {() => import("./api.js").Settings} [extra] settings of the view's own
 * @property {() => void} [showChosen]
 */

export const planeNames = ["Y", "Cb", "Cr"];

/** @param {number} n */
export const count = (n) => n.toLocaleString("en");

export function chosen() {
  const { x = 0, y = 0 } = page.settings();
  return { x, y };
}

/** @param {ImageData} pixels @param {string} label */
export function canvasOf(pixels, label) {
  const canvas = Object.assign(make("canvas", ""), { width: pixels.width, height: pixels.height, role: "img", ariaLabel: label });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

/**
 * Wraps a canvas so that a click or the arrow keys choose a block. Its mark is an outline round an area.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width @param {number} height the pixels of the picture that the canvas covers
 */
export function chooser(canvas, width, height, step = { x: 8, y: 8 }) {
  const outline = make("i", "");
  const element = make("div", "whole-chooser", canvas, outline);
  Object.assign(canvas, { tabIndex: 0, role: "application" });
  canvas.style.setProperty("aspect-ratio", `${width} / ${height}`);
  canvas.addEventListener("click", (event) => choosePixel((event.offsetX * width) / canvas.clientWidth, (event.offsetY * height) / canvas.clientHeight));
  canvas.addEventListener("keydown", (event) => {
    const arrow = arrows[event.key];
    if (!arrow || event.altKey || event.metaKey) return;
    event.preventDefault();
    choosePixel(chosen().x + arrow[0] * step.x, chosen().y + arrow[1] * step.y);
  });
  /** @param {number} x @param {number} y @param {number} across @param {number} down */
  const mark = (x, y, across, down) => {
    const parts = { left: x / width, top: y / height, width: across / width, height: down / height };
    for (const [name, part] of Object.entries(parts)) outline.style.setProperty(name, `${100 * part}%`);
  };
  return { element, mark };
}

/** @param {string} title @param {...(Node | string)} content */
export const panel = (title, ...content) => make("div", "", make("h3", "", title), ...content);
