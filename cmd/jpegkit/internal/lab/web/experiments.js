// Settings that each show one thing that JPEG does to a picture.

import { find, make, pick, say } from "./dom.js";

/** A table with one step for DC and another for every AC coefficient. @param {number} dc @param {number} ac */
const steps = (dc, ac) => [dc, ...Array(63).fill(ac)];

/** @type {{name: string, preset: import("./controls.js").Preset, closeUp?: boolean, look: string}[]} */
const experiments = [
  {
    name: "Blocking",
    preset: { quality: 5, subsampling: "420" },
    look: "Look at smooth parts, such as sky, right of the divider. Each block is rounded by itself, so neighbours no longer meet and squares appear.",
  },
  {
    name: "Ringing",
    preset: { quality: 20, subsampling: "444" },
    closeUp: true,
    look: "Look beside sharp edges. An edge needs many fine patterns that cancel each other; with some rounded away, the rest show as ripples.",
  },
  {
    name: "Colour bleeding",
    preset: { quality: 75, subsampling: "411", tables: [steps(2, 2), steps(8, 255)] },
    closeUp: true,
    look: "Look where two strong colours meet. Brightness is kept finely and colour very coarsely, so shapes stay sharp while colour runs over their edges.",
  },
  {
    name: "DC alone",
    preset: { matrices: [steps(1, 0), steps(1, 0)] },
    look: "Only the first of each block's 64 coefficients is kept, so each block is its average colour. Type 1 into the cells next to it to bring detail back.",
  },
  { name: "Usual settings", preset: { quality: 75, subsampling: "420" }, look: "" },
];

/** @param {import("./controls.js").Controls} controls */
export function offerExperiments(controls) {
  for (const { name, preset, closeUp, look } of experiments) {
    const button = find("experiments", HTMLElement).appendChild(make("button", "", name));
    button.addEventListener("click", () => {
      controls.set(preset);
      pick("show", "after");
      find("zoom-fit", HTMLElement).click();
      for (let i = 0; closeUp && i < 2; i++) find("zoom-in", HTMLElement).click();
      say("look", look);
    });
  }
}
