// The picture, before and after, with zoom, pan and a chosen block.

import { arrows, find, onChoice, say } from "./dom.js";

/** Screen pixels for each of the picture's. From 1 up they are whole, so that no pixel is smeared. */
const zooms = [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 3 / 4, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];

/** @param {ImageData} pixels */
function sheetOf(pixels) {
  const sheet = new OffscreenCanvas(pixels.width, pixels.height);
  sheet.getContext("2d")?.putImageData(pixels, 0, 0);
  return sheet;
}

/**
 * Shows each pixel's largest error, from black through red and yellow to white at 32 levels.
 * @param {ImageData} before @param {ImageData} after which may lack the right and bottom edges
 */
function errorMap(before, after) {
  const map = new ImageData(after.width, after.height);
  const [a, b, out] = [before.data, after.data, map.data];
  for (let y = 0, j = 0; y < after.height; y++) {
    for (let x = 0, i = 4 * y * before.width; x < after.width; x++, i += 4, j += 4) {
      const heat = 24 * Math.max(Math.abs(a[i] - b[j]), Math.abs(a[i + 1] - b[j + 1]), Math.abs(a[i + 2] - b[j + 2]));
      out[j] = heat;
      out[j + 1] = heat - 255;
      out[j + 2] = heat - 510;
      out[j + 3] = 255;
    }
  }
  return map;
}

/** Chooses a pixel from elsewhere on the page. @param {number} x @param {number} y */
export function choosePixel(x, y) {
  find("canvas", HTMLCanvasElement).dispatchEvent(new CustomEvent("choose", { detail: { x, y } }));
}

export class Viewer {
  /** The chosen pixel. */
  chosen = { x: 0, y: 0 };
  #canvas = find("canvas", HTMLCanvasElement);
  #before = new ImageData(1, 1);
  #after = this.#before;
  #sheets = [sheetOf(this.#before), sheetOf(this.#after)];
  #showErrors = false;
  #zoom = 1;
  #fitted = true;
  /** The point of the picture that is in the middle of the canvas. */
  #centre = { x: 0, y: 0 };
  #split = 0.5;
  /** Left, top, width and height of the chosen block. */
  #area = [0, 0, 8, 8];
  #onChoose;

  /** @param {() => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    new ResizeObserver(() => this.#resize()).observe(this.#canvas);
    this.#listenToPointer();
    this.#listenToDivider();
    this.#canvas.addEventListener("keydown", (event) => this.#key(event));
    this.#canvas.addEventListener("choose", (event) => {
      if (event instanceof CustomEvent) this.#choose(event.detail.x, event.detail.y);
    });
    find("zoom-in", HTMLElement).addEventListener("click", () => this.#step(1));
    find("zoom-out", HTMLElement).addEventListener("click", () => this.#step(-1));
    find("zoom-fit", HTMLElement).addEventListener("click", () => this.#fit());
    onChoice("show", (value) => {
      this.#showErrors = value === "errors";
      find("scale", HTMLElement).hidden = !this.#showErrors;
      say("after-tag", this.#showErrors ? "Error" : "After");
      this.showAfter(this.#after);
    });
  }

  /** @param {ImageData} pixels */
  showBefore(pixels) {
    this.#before = pixels;
    this.#sheets[0] = sheetOf(pixels);
    this.chosen = { x: Math.floor(pixels.width * 0.72), y: Math.floor(pixels.height * 0.2) };
    this.showAfter(pixels);
    this.#fit();
  }

  /** @param {ImageData} pixels */
  showAfter(pixels) {
    this.#after = pixels;
    this.#sheets[1] = sheetOf(this.#showErrors ? errorMap(this.#before, pixels) : pixels);
    this.#draw();
  }

  /** @param {number[]} area */
  outline(area) {
    this.#area = area;
    this.#draw();
  }

  #resize() {
    const box = this.#canvas.getBoundingClientRect();
    this.#canvas.width = Math.round(box.width * devicePixelRatio);
    this.#canvas.height = Math.round(box.height * devicePixelRatio);
    if (this.#fitted) this.#fit();
    else this.#draw();
  }

  #fit() {
    const { width, height } = this.#before;
    const room = Math.min(this.#canvas.width / width, this.#canvas.height / height);
    this.#zoom = zooms.findLast((zoom) => zoom <= room) ?? zooms[0];
    this.#centre = { x: width / 2, y: height / 2 };
    this.#fitted = true;
    this.#draw();
  }

  /** Where the picture's corner is on the canvas: on a whole screen pixel. */
  #corner() {
    return {
      x: Math.round(this.#canvas.width / 2 - this.#centre.x * this.#zoom),
      y: Math.round(this.#canvas.height / 2 - this.#centre.y * this.#zoom),
    };
  }

  /** @param {MouseEvent} event */
  #pointAt(event) {
    const [box, corner] = [this.#canvas.getBoundingClientRect(), this.#corner()];
    return {
      x: ((event.clientX - box.left) * devicePixelRatio - corner.x) / this.#zoom,
      y: ((event.clientY - box.top) * devicePixelRatio - corner.y) / this.#zoom,
    };
  }

  /** Moves the view by pixels of the picture. @param {number} x @param {number} y */
  #pan(x, y) {
    this.#centre = {
      x: Math.min(Math.max(this.#centre.x + x, 0), this.#before.width),
      y: Math.min(Math.max(this.#centre.y + y, 0), this.#before.height),
    };
    this.#fitted = false;
    this.#draw();
  }

  /** Zooms in or out, round a point that stays where it is. @param {number} direction */
  #step(direction, anchor = this.chosen) {
    const zoom = zooms[zooms.indexOf(this.#zoom) + direction] ?? this.#zoom;
    const part = 1 - this.#zoom / zoom;
    this.#zoom = zoom;
    this.#pan((anchor.x - this.#centre.x) * part, (anchor.y - this.#centre.y) * part);
  }

  /** @param {number} x @param {number} y */
  #choose(x, y) {
    if (x < 0 || y < 0 || x >= this.#before.width || y >= this.#before.height) return;
    this.chosen = { x: Math.floor(x), y: Math.floor(y) };
    this.#onChoose();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const [across, down] = arrows[event.key] ?? [0, 0];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "+" || event.key === "=") this.#step(1);
    else if (event.key === "-") this.#step(-1);
    else if (event.key === "0") this.#fit();
    else if (across + down === 0) return;
    else if (event.shiftKey) this.#pan((across * 64) / this.#zoom, (down * 64) / this.#zoom);
    else {
      this.#choose(this.chosen.x + across * this.#area[2], this.chosen.y + down * this.#area[3]);
      const [x, y] = [this.chosen.x - this.#centre.x, this.chosen.y - this.#centre.y];
      if (2 * Math.abs(x) * this.#zoom > this.#canvas.width || 2 * Math.abs(y) * this.#zoom > this.#canvas.height) this.#pan(x, y);
    }
    event.preventDefault();
  }

  #listenToPointer() {
    const canvas = this.#canvas;
    let last = { x: 0, y: 0 };
    let dragging = false;
    let scrolled = 0;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = { x: event.clientX, y: event.clientY };
      dragging = false;
    });
    canvas.addEventListener("pointermove", (event) => {
      const [x, y] = [last.x - event.clientX, last.y - event.clientY];
      if (!canvas.hasPointerCapture(event.pointerId) || (!dragging && Math.hypot(x, y) < 4)) return;
      dragging = true;
      last = { x: event.clientX, y: event.clientY };
      this.#pan((x * devicePixelRatio) / this.#zoom, (y * devicePixelRatio) / this.#zoom);
    });
    canvas.addEventListener("pointerup", (event) => {
      const point = this.#pointAt(event);
      if (!dragging) this.#choose(point.x, point.y);
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      // A touchpad sends many small steps.
      if (Math.abs((scrolled += event.deltaY)) < 50) return;
      this.#step(-Math.sign(scrolled), this.#pointAt(event));
      scrolled = 0;
    }, { passive: false });
  }

  #listenToDivider() {
    const divider = find("divider", HTMLElement);
    /** @param {number} split */
    const move = (split) => {
      this.#split = Math.min(Math.max(split, 0), 1);
      divider.style.left = `${100 * this.#split}%`;
      divider.setAttribute("aria-valuenow", String(Math.round(100 * this.#split)));
      this.#draw();
    };
    divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
    divider.addEventListener("pointermove", (event) => {
      const box = this.#canvas.getBoundingClientRect();
      if (divider.hasPointerCapture(event.pointerId)) move((event.clientX - box.left) / box.width);
    });
    divider.addEventListener("keydown", (event) => {
      const change = { Home: -1, End: 1 }[event.key] ?? (arrows[event.key]?.[0] ?? 0) / 50;
      if (change === 0) return;
      event.preventDefault();
      move(this.#split + change);
    });
  }

  #draw() {
    const { width, height } = this.#canvas;
    const [context, corner, zoom] = [this.#canvas.getContext("2d"), this.#corner(), this.#zoom];
    if (!context) return;
    context.clearRect(0, 0, width, height);
    context.imageSmoothingEnabled = zoom < 1;
    const edges = [0, Math.round(this.#split * width), width];
    this.#sheets.forEach((sheet, side) => {
      context.save();
      context.beginPath();
      context.rect(edges[side], 0, edges[side + 1] - edges[side], height);
      context.clip();
      context.drawImage(sheet, corner.x, corner.y, sheet.width * zoom, sheet.height * zoom);
      context.restore();
    });
    const [left, top, across, down] = this.#area.map((value) => value * zoom);
    ["#000", "#ffe14d"].forEach((colour, inner) => {
      context.strokeStyle = colour;
      context.lineWidth = 4 - 2 * inner;
      context.strokeRect(corner.x + left - 2, corner.y + top - 2, across + 4, down + 4);
    });
    say("zoom", `${Math.round(100 * zoom)}%`);
  }
}
