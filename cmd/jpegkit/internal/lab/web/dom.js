// Small helpers for the document. Text only ever enters it as text.

/**
 * Returns the element with an ID, which must be of the given kind.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** @param {string} id @param {string} text */
export function say(id, text) {
  find(id, HTMLElement).textContent = text;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Calls listener with the value of a radio group whenever it changes.
 * @param {string} name
 * @param {(value: string) => void} listener
 */
export function onChoice(name, listener) {
  for (const radio of document.getElementsByName(name)) {
    if (radio instanceof HTMLInputElement) radio.addEventListener("change", () => listener(radio.value));
  }
}

/** Chooses a value of a radio group, as the user would. @param {string} name @param {string} value */
export function pick(name, value) {
  for (const radio of document.getElementsByName(name)) {
    if (!(radio instanceof HTMLInputElement) || radio.value !== value) continue;
    radio.checked = true;
    radio.dispatchEvent(new Event("change"));
  }
}

/**
 * Returns a field's whole number, or null if it has none in the range. It marks the field accordingly.
 * @param {HTMLInputElement} field @param {number} least @param {number} most
 */
export function wholeNumber(field, least, most) {
  const value = /^\s*-?\d+\s*$/.test(field.value) ? Number(field.value) : NaN;
  const valid = value >= least && value <= most;
  field.setAttribute("aria-invalid", String(!valid));
  return valid ? value : null;
}

/** @type {Record<string, [number, number] | undefined>} */
export const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
