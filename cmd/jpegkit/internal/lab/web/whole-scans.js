// A progressive file, scan by scan.

import { make } from "./dom.js";
import { canvasOf, count, planeNames } from "./whole-parts.js";

/**
 * @typedef {{components: number[], band: {start: number, end: number, high: number, low: number}, end: number}} Scan
 * @typedef {import("./api.js").Answer<{width: number, height: number, shown: number, scans: Scan[]}>} Progress
 */

/** Says what a scan holds (T.81 G.1.1.1). @param {Scan} scan */
function describe({ components, band }) {
  const planes = components.map((i) => planeNames[i]).join(", ");
  const range = band.start === band.end ? `coefficient ${band.start}` : `coefficients ${band.start} to ${band.end}`;
  const part = band.start === 0 ? "each block's average (DC)" : range;
  if (band.high > 0) return `${planes}: one more bit of ${part}`;
  if (band.low === 0) return `${planes}: ${part}`;
  return `${planes}: ${part}, but for the last ${band.low === 1 ? "bit" : `${band.low} bits`}`;
}

/** @param {() => void} onChange @returns {import("./whole-parts.js").View} */
export function scansView(onChange) {
  const slider = Object.assign(make("input", ""), { type: "range", id: "whole-scans", min: "1", max: "1", value: "1" });
  const [picture, soFar, list] = [make("div", ""), make("output", ""), make("ol", "whole-scans")];
  const about = `A progressive file sends the whole picture several times over, and each pass, called a scan, adds to those before.
    So a rough picture can be shown early. Of a block's coefficients, 1 is the coarsest detail and 63 the finest.`;
  const side = make("div", "", make("label", "slider", "Scans ", soFar, slider), list);
  slider.addEventListener("input", onChange);
  return {
    route: "scans", title: "Scans", element: make("div", "", make("p", "", about), make("div", "whole-panels", picture, side)),
    extra: () => ({ coder: "progressive", scans: slider.valueAsNumber }),
    async load(ask) {
      const { figures: { width, height, shown, scans }, pixels } = await /** @type {Progress} */ (ask(this.route));
      return () => {
        const [bytes, total] = [scans[shown - 1].end, scans[scans.length - 1].end];
        slider.max = String(scans.length);
        soFar.textContent = `${shown} of ${scans.length}: ${count(bytes)} B so far, ${Math.round((100 * bytes) / total)}%`;
        picture.replaceChildren(canvasOf(new ImageData(pixels, width, height), `The picture after scan ${shown}`));
        list.replaceChildren(...scans.map((scan, i) => {
          const item = make("li", i < shown ? "" : "whole-later", make("span", "", `${i + 1}. ${describe(scan)}`), make("span", "", `${count(scan.end)} B`));
          item.ariaCurrent = String(i + 1 === shown);
          return item;
        }));
      };
    },
  };
}
