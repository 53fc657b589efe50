// What the page's words and scores mean.

import * as api from "./api.js";
import { find, make, say } from "./dom.js";

/** The least value for each verdict, best first. @type {Record<"psnr" | "score", [number, string][]>} */
const verdicts = {
  psnr: [[40, "very good"], [35, "good"], [30, "fair"], [-Infinity, "poor"]],
  score: [[90, "looks the same"], [70, "good"], [50, "fair"], [30, "poor"], [-Infinity, "very poor"]],
};

/** Says under a score how good it is. @param {"psnr" | "score"} id @param {number | null} value */
export function judge(id, value) {
  say(`${id}-verdict`, verdicts[id].find(([least]) => value !== null && value >= least)?.[1] ?? "");
}

/** Lists the glossary, and makes each button with a data-term show its sentence. */
export async function explainTerms() {
  const { figures: terms } = await api.glossary();
  find("glossary", HTMLElement).append(...terms.map(({ name, sentence }) => make("div", "", make("dt", "", name), make("dd", "", sentence))));

  const sentences = new Map(terms.map((term) => [term.name, term.sentence]));
  const meaning = find("meaning", HTMLElement);
  for (const button of document.querySelectorAll("button")) {
    const sentence = sentences.get(button.dataset.term ?? "");
    if (!sentence) continue;
    button.setAttribute("aria-description", sentence);
    button.addEventListener("blur", () => meaning.hidePopover());
    button.addEventListener("click", () => {
      meaning.textContent = sentence;
      meaning.showPopover();
      const box = button.getBoundingClientRect();
      const rightmost = document.documentElement.clientWidth - meaning.offsetWidth - 8;
      meaning.style.left = `${scrollX + Math.min(box.left, rightmost)}px`;
      meaning.style.top = `${scrollY + box.bottom + 4}px`;
    });
  }
}
