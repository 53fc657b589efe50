// An untuned and a tuned file of the same size, beside the original.

import { send, unpack } from "./api.js";
import { make } from "./dom.js";
import { page } from "./page.js";
import { canvasOf, chooser, chosen, count, panel } from "./whole-parts.js";

/**
 * @typedef {{quality: number, bytes: number, psnr: number | null, ssimulacra2: number | null}} ComparedFile
 * @typedef {import("./api.js").Answer<{width: number, height: number, tune: string, files: ComparedFile[]}>} Comparison
 */

/** A picture, with the part round the chosen block magnified. @param {string} title @param {ImageData} pixels @param {string} text */
function side(title, pixels, text) {
  const { width, height } = pixels;
  const [across, down] = [Math.min(56, width), Math.min(40, height)];
  const canvas = canvasOf(pixels, title);
  const detail = canvasOf(new ImageData(across, down), `${title}, magnified`);
  detail.className = "whole-sharp";
  const { element, mark } = chooser(canvas, width, height);
  const showChosen = () => {
    const x = Math.max(Math.min((chosen().x & ~7) - 24, width - across), 0);
    const y = Math.max(Math.min((chosen().y & ~7) - 16, height - down), 0);
    detail.getContext("2d")?.putImageData(pixels, -x, -y, x, y, across, down);
    mark(x, y, across, down);
  };
  return { element: panel(title, element, detail, make("p", "hint", text)), showChosen };
}

/** @param {ComparedFile} file */
const scores = (file) =>
  `SSIMULACRA 2: ${file.ssimulacra2?.toFixed(1) ?? "–"} · PSNR: ${file.psnr?.toFixed(2) ?? "∞"} dB · quality ${Number(file.quality.toFixed(1))}`;

/** @returns {import("./whole-parts.js").View} */
export function tuningView() {
  const [panels, note] = [make("div", "whole-panels whole-tuning"), make("p", "hint")];
  const about = `Tuning makes the encoder weigh what each detail costs against how much it helps, and keep the best buys. The result is still plain JPEG.
    The untuned file's quality is set to match the tuned one's size. Higher scores are better. Click a picture, or use the arrow keys, to magnify another part.`;
  /** @type {ReturnType<typeof side>[]} */
  let sides = [];
  const showChosen = () => sides.forEach((one) => one.showChosen());
  return {
    route: "tuning", title: "Tuning", element: make("div", "", make("p", "", about), panels, note), showChosen,
    async load(ask) {
      const [original, { figures, pixels }] = await Promise.all([unpack(send(`/${page.pictureID}`)), /** @type {Comparison} */ (ask(this.route))]);
      return () => {
        const { width, height, tune, files } = figures;
        const titles = ["Untuned", tune === "psnr" ? "Tuned for PSNR" : "Tuned for the eye"];
        const length = 4 * width * height;
        sides = files.map((file, i) =>
          side(`${titles[i]}: ${count(file.bytes)} B`, new ImageData(pixels.subarray(i * length, (i + 1) * length), width, height), scores(file)));
        sides.push(side("Original", new ImageData(original.pixels, width, height), ""));
        panels.replaceChildren(...sides.map((one) => one.element));
        const sizesDiffer = Math.abs(files[0].bytes / files[1].bytes - 1) > 0.03;
        note.textContent = (sizesDiffer ? "No untuned file comes closer to this size. " : "") + (page.settings().tables ? "Your own tables are not used here." : "");
        showChosen();
      };
    },
  };
}
