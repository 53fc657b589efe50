// The block as pixels, before and after, and a slider that builds it up.

import { make } from "./dom.js";
import { draw, tile } from "./trip-parts.js";
import { point } from "./trip-pointer.js";

/** How many times stronger the error is drawn, so that a small one shows. */
const errorGain = 4;

const before = tile("block-before", "The block before");
const after = tile("block-after", "The block after");
const error = tile("block-error", "The block's error");
const partial = tile("block-partial", "The block so far");
const count = Object.assign(make("output", ""), { id: "build-count" });
const slider = Object.assign(make("input", ""), { id: "build", type: "range", min: "0", max: "64", value: "64" });
const added = Object.assign(make("p", "hint"), { id: "build-added" });

/** @param {HTMLElement} canvas @param {string} caption */
const figure = (canvas, caption) => make("figure", "", canvas, make("figcaption", "hint", caption));

export const buildPanel = make("div", "trip-build",
  make("div", "trip-tiles", figure(before, "Before"), figure(after, "After"), figure(error, `Error × ${errorGain}; gray is none`)),
  make("div", "trip-slider", figure(partial, "So far"),
    make("div", "",
      Object.assign(make("label", "slider", "Build it up ", count, slider), { htmlFor: slider.id }),
      make("p", "hint", "Every block is a sum of fixed patterns of waves. A coefficient says how much of one pattern to add."),
      added)),
);

/** @type {import("./trip-parts.js").Trip | undefined} */
let trip;

function showPartial() {
  if (!trip) return;
  const used = slider.valueAsNumber;
  draw(partial, trip.partial[used]);
  count.value = `${used} of ${slider.max}`;
  const amount = trip.dequantized[trip.order[used - 1]];
  if (used === 0) added.textContent = "With no coefficients, the block is flat.";
  else if (amount === 0) added.textContent = `Number ${used} is zero, and adds nothing.`;
  else added.textContent = `Number ${used} adds ${amount} times its pattern.`;
}

slider.addEventListener("input", () => {
  showPartial();
  point(Math.max(slider.valueAsNumber - 1, 0));
});

/** @param {import("./trip-parts.js").Trip} next */
export function showPixels(next) {
  trip = next;
  const wasWhole = slider.value === slider.max;
  slider.max = String(trip.order.length);
  if (wasWhole) slider.value = slider.max;
  draw(before, trip.samples);
  draw(after, trip.restored);
  draw(error, trip.error.map((difference) => 128 + errorGain * difference));
  showPartial();
}
