// Joins the controls, the server and the views.

import * as api from "./api.js";
import { Controls } from "./controls.js";
import { find, make, onChoice, say } from "./dom.js";
import { offerExperiments } from "./experiments.js";
import "./inspect.js";
import { page } from "./page.js";
import { showShares } from "./shares.js";
import { explainTerms, judge } from "./terms.js";
import { showTrip } from "./trip.js";
import { Viewer } from "./viewer.js";
import "./whole.js";

let pictureID = "";
let component = 0;
let fileName = "picture.jpg";
/** @type {File | undefined} */
let wantedFile;
/** Aborted when the settings change, which ends the server's work on the old ones. */
let current = new AbortController();

/**
 * Runs work, and shows in a message what went wrong, or nothing.
 * @param {string} messageID @param {() => Promise<string | void>} work which may return a remark
 */
async function attempt(messageID, work, about = "") {
  try {
    say(messageID, (await work()) ?? "");
  } catch (error) {
    const text = error instanceof Error ? error.message.replace(/^(study|jpeg): /, "") : String(error);
    say(messageID, about ? `${about}: ${text}` : text[0].toUpperCase() + text.slice(1));
  }
}

/** @param {number | null} value which is null for infinity @param {number} decimals */
const figure = (value, decimals) => value?.toFixed(decimals) ?? "∞";

/** Drops the failure of a request that was aborted. @param {AbortSignal | undefined} signal */
const unlessAborted = (signal) => (/** @type {unknown} */ error) => {
  if (!signal?.aborted) throw error;
};

/** @param {number} bytes @param {number | null} ratio */
function showSize(bytes, ratio) {
  say("bytes", `${bytes.toLocaleString("en")} B`);
  say("ratio", figure(ratio, 2));
}

/** @param {boolean} stale */
function markSize(stale) {
  for (const id of ["bytes", "ratio"]) find(id, HTMLElement).classList.toggle("stale", stale);
}

/** @param {boolean} stale */
function markSlowFigures(stale) {
  for (const id of ["score", "score-verdict", "shares"]) find(id, HTMLElement).classList.toggle("stale", stale);
}

const updateScore = api.oneAtATime(async () => {
  const { signal } = current;
  if (controls.textbook) return;
  // The preview has reported any fault of these settings.
  const answer = await api.score(pictureID, controls.settings(), signal).catch(() => undefined);
  if (!answer || signal.aborted) return;
  say("score", answer.figures.ssimulacra2?.toFixed(1) ?? "–");
  judge("score", answer.figures.ssimulacra2);
  showSize(answer.figures.bytes, answer.figures.ratio);
  markSize(false);
  showShares(answer.figures.bits);
  markSlowFigures(false);
});

const updateTrip = api.oneAtATime((isLatest) =>
  attempt("trip-message", async () => {
    const { signal } = current;
    const answer = await api.trip(pictureID, page.settings(), signal).catch(unlessAborted(signal));
    if (!answer || signal.aborted || !isLatest()) return;
    const { figures } = answer;
    showTrip(figures);
    viewer.outline(figures.area);
  }),
);

const updatePreview = api.oneAtATime((isLatest) =>
  attempt("preview-message", async () => {
    const [id, textbook, settings] = [pictureID, controls.textbook, controls.settings()];
    find("figures", HTMLElement).classList.add("stale");
    // A quick preview is left to finish, so that the picture moves while the slider is dragged.
    const signal = settings.tune ? current.signal : undefined;
    find("working", HTMLElement).hidden = !settings.tune;
    const answer = await api.preview(id, { ...settings, size_later: true }, signal).catch(unlessAborted(signal)).finally(() => {
      find("working", HTMLElement).hidden = true;
    });
    if (!answer || id !== pictureID || textbook !== controls.textbook) return;
    const { figures, pixels } = answer;
    viewer.showAfter(new ImageData(pixels, figures.width, figures.height));
    find("figures", HTMLElement).classList.remove("stale");
    if (textbook) say("ratio", figure(figures.ratio, 2));
    if (figures.bytes) showSize(figures.bytes, figures.ratio);
    markSize(!textbook && !figures.bytes);
    say("psnr", figure(figures.psnr, 2));
    judge("psnr", figures.psnr ?? Infinity);
    if (figures.tables) {
      say("command", figures.command ?? "");
      find("arithmetic-hint", HTMLElement).hidden = settings.coder !== "arithmetic";
      fileName = figures.file_name ?? fileName;
      controls.showTables(figures.tables);
    }
    // The slower figures wait until the preview has caught up.
    if (!isLatest()) return;
    void Promise.all([updateScore(), updateTrip()]);
    page.tell("settled");
  }),
);

function settingsChanged() {
  current.abort();
  current = new AbortController();
  markSlowFigures(true);
  if (pictureID) void updatePreview();
}

const openPicture = api.oneAtATime(() => {
  const file = wantedFile;
  return attempt("file-message", async () => {
    const message = find("file-message", HTMLElement);
    message.classList.remove("remark");
    const { figures, pixels } = await api.open(file);
    message.classList.add("remark");
    pictureID = page.pictureID = figures.id;
    say("name", `${figures.name} · ${figures.width}×${figures.height}`);
    viewer.showBefore(new ImageData(pixels, figures.width, figures.height));
    viewer.chosen = { x: figures.x, y: figures.y };
    settingsChanged();
    page.tell("picture");
    return figures.remark;
  }, file?.name);
});

/** @param {File | undefined} file */
function choose(file) {
  if (!file) return;
  wantedFile = file;
  void openPicture();
}

const controls = new Controls(settingsChanged);
const viewer = new Viewer(() => page.tell("chosen"));
page.settings = () => ({ ...controls.settings(), ...viewer.chosen, component });
page.on("chosen", updateTrip);
offerExperiments(controls);

onChoice("component", (value) => {
  component = Number(value);
  void updateTrip();
});

const chooser = find("file", HTMLInputElement);
chooser.addEventListener("change", () => {
  choose(chooser.files?.[0]);
  chooser.value = ""; // so that the same file can be chosen again
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
  });
}
document.addEventListener("drop", (event) => choose(event.dataTransfer?.files[0]));

find("download", HTMLElement).addEventListener("click", () =>
  attempt("file-message", async () => {
    const link = make("a", "");
    link.href = URL.createObjectURL(await api.file(pictureID, controls.settings()));
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }),
);

void api.oneAtATime(() => attempt("terms-message", explainTerms))();
void openPicture();
