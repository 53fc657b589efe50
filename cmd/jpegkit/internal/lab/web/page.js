// What the parts of the page know of each other.

/**
 * "picture": another is open. "settled": the preview has caught up with the controls. "chosen": another block is.
 * @typedef {"picture" | "settled" | "chosen"} Change
 */

const changes = new EventTarget();

export const page = {
  pictureID: "",
  /** The controls, and the chosen pixel. @type {() => import("./api.js").Settings} */
  settings: () => ({}),
  /** @param {Change} change @param {() => void} listener */
  on: (change, listener) => changes.addEventListener(change, listener),
  /** @param {Change} change */
  tell: (change) => void changes.dispatchEvent(new Event(change)),
};
