// An editable quantization matrix.

import { arrows, make, wholeNumber } from "./dom.js";

export class MatrixEditor {
  /** The last valid value of each cell. @type {number[]} */
  values = [];
  /** @type {HTMLInputElement[]} */
  #cells = [];
  #grid = make("div", "matrix");
  #message = make("p", "message");
  #name;
  #range;
  #onEdit;

  /**
   * @param {HTMLElement} parent
   * @param {string} name
   * @param {[number, number]} range of what may be typed
   * @param {() => void} onEdit
   */
  constructor(parent, name, range, onEdit) {
    this.#name = name;
    this.#range = range;
    this.#onEdit = onEdit;
    this.#message.setAttribute("role", "alert");
    parent.append(make("h3", "", `${name} steps`), this.#grid, this.#message);
  }

  /** @param {number[]} values in row order */
  fill(values) {
    if (values.length !== this.values.length) this.#build(Math.sqrt(values.length));
    this.values = [...values];
    this.#cells.forEach((cell, i) => {
      cell.value = String(values[i]);
      cell.removeAttribute("aria-invalid");
      this.#shade(i);
    });
    this.#message.textContent = "";
  }

  /** @param {number} size */
  #build(size) {
    this.#grid.style.setProperty("--size", String(size));
    this.#cells = Array.from({ length: size * size }, (_, i) => {
      const cell = make("input", "");
      cell.inputMode = "numeric";
      // The matrix is one stop for Tab, and the arrows move within it.
      cell.tabIndex = i === 0 ? 0 : -1;
      cell.setAttribute("aria-label", `${this.#name}, row ${Math.floor(i / size)}, column ${i % size}`);
      cell.addEventListener("focus", () => {
        this.#cells.forEach((other) => (other.tabIndex = other === cell ? 0 : -1));
        cell.select();
      });
      cell.addEventListener("input", () => this.#edited(i));
      cell.addEventListener("keydown", (event) => {
        const [across, down] = arrows[event.key] ?? [0, 0];
        if (across + down === 0) return;
        event.preventDefault();
        this.#cells[i + across + down * size]?.focus();
      });
      return cell;
    });
    this.#grid.replaceChildren(...this.#cells);
  }

  /** @param {number} i */
  #edited(i) {
    const [least, most] = this.#range;
    const value = wholeNumber(this.#cells[i], least, most);
    const bad = this.#cells.findIndex((cell) => cell.getAttribute("aria-invalid") === "true");
    this.#message.textContent =
      bad < 0 ? "" : `${this.#cells[bad].getAttribute("aria-label")} needs a whole number from ${least} to ${most}. It is still ${this.values[bad]}.`;
    if (value === null) return;
    this.values[i] = value;
    this.#shade(i);
    this.#onEdit();
  }

  /** Coarser steps are bluer, and a dropped coefficient is gray. @param {number} i */
  #shade(i) {
    const step = this.values[i];
    const style = this.#cells[i].style;
    style.setProperty("--fill", step === 0 ? "#55606e" : `rgb(var(--shade) / ${Math.min(0.08 + Math.log2(step) / 11, 0.9)})`);
    style.setProperty("--text", step === 0 ? "#fff" : "inherit");
  }
}
