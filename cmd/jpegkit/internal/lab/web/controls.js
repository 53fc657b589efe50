// The settings of both modes.

import { find, onChoice, pick, say, wholeNumber } from "./dom.js";
import { MatrixEditor } from "./matrix.js";

/** The largest step of a textbook matrix. */
const maxStep = 200;

/**
 * Textbook matrices for blocks of 8, or the settings of a real file.
 * @typedef {{matrices: number[][]} | {quality: number, subsampling: string, tables?: number[][]}} Preset
 */

export class Controls {
  textbook = false;
  #custom = false;
  #delta = 1;
  #quality = find("quality", HTMLInputElement);
  #subsampling = find("subsampling", HTMLSelectElement);
  #coder = find("coder", HTMLSelectElement);
  #tune = find("tune", HTMLSelectElement);
  #restore = find("restore", HTMLInputElement);
  #r = find("r", HTMLInputElement);
  #block = find("block", HTMLSelectElement);
  #tables;
  #matrices;
  #useTables;

  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @param {string} id @param {[number, number]} range @param {() => void} onEdit */
    const editors = (id, range, onEdit) => ["Y", "Chroma"].map((name) => new MatrixEditor(find(id, HTMLElement), name, range, onEdit));
    /** @param {boolean} custom */
    const useTables = (custom) => {
      this.#custom = custom;
      say("quality-value", custom ? "custom tables" : this.#quality.value);
      say("tables-hint", custom ? "These tables are your own. Move the slider to go back." : "Each coefficient is divided by its step. Type 1 to 255 into any cell for tables of your own.");
      onChange();
    };
    this.#useTables = useTables;
    this.#tables = editors("real-tables", [1, 255], () => useTables(true));
    this.#matrices = editors("textbook-tables", [0, maxStep], onChange);

    const refill = () => {
      this.#fillLinear();
      onChange();
    };
    const delta = find("delta", HTMLInputElement);
    delta.addEventListener("input", () => {
      const value = wholeNumber(delta, -25, 200);
      say("delta-message", value === null ? `Delta needs a whole number from -25 to 200. It is still ${this.#delta}.` : "");
      if (value === null) return;
      this.#delta = value;
      refill();
    });
    this.#r.addEventListener("input", refill);
    this.#block.addEventListener("change", refill);
    this.#quality.addEventListener("input", () => useTables(false));
    this.#subsampling.addEventListener("change", onChange);
    this.#coder.addEventListener("change", onChange);
    this.#tune.addEventListener("change", onChange);
    this.#restore.addEventListener("change", onChange);
    onChoice("mode", (mode) => {
      this.textbook = mode === "textbook";
      document.body.dataset.mode = mode;
      onChange();
    });
    this.#fillLinear();
    useTables(false);
  }

  /** @param {Preset} preset */
  set(preset) {
    if ("matrices" in preset) {
      this.#block.value = "8";
      this.#matrices.forEach((editor, i) => editor.fill(preset.matrices[i]));
      pick("mode", "textbook");
      return;
    }
    this.#quality.value = String(preset.quality);
    this.#subsampling.value = preset.subsampling;
    this.#tune.value = "";
    this.#restore.checked = false;
    preset.tables?.forEach((table, i) => this.#tables[i].fill(table));
    this.#useTables(Boolean(preset.tables));
    pick("mode", "real");
  }

  /** Chroma's rate never falls below 0. */
  #rates() {
    const r = Number(this.#r.value);
    return [r, Math.max(r + this.#delta, 0)];
  }

  #fillLinear() {
    const n = Number(this.#block.value);
    say("r-value", this.#r.value);
    this.#rates().forEach((rate, which) => {
      this.#matrices[which].fill(Array.from({ length: n * n }, (_, i) => Math.min(1 + (Math.floor(i / n) + (i % n)) * rate, maxStep)));
    });
  }

  /** Shows the tables that the server made of the quality. @param {number[][]} tables */
  showTables(tables) {
    this.#tables.forEach((editor, i) => {
      if (!this.#custom && String(editor.values) !== String(tables[i])) editor.fill(tables[i]);
    });
  }

  /** @returns {import("./api.js").Settings} */
  settings() {
    if (this.textbook) {
      const [r, chroma] = this.#rates();
      return { textbook: { block: Number(this.#block.value), r, delta: chroma - r, luma: this.#matrices[0].values, chroma: this.#matrices[1].values } };
    }
    return {
      quality: Number(this.#quality.value),
      subsampling: this.#subsampling.value,
      coder: this.#coder.value,
      tune: this.#tune.value,
      restore: this.#restore.checked,
      tables: this.#custom ? this.#tables.map((editor) => editor.values) : undefined,
    };
  }
}
