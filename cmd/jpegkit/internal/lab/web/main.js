// Joins the controls, the server and the views.

import * as api from "./api.js";
import { Controls } from "./controls.js";
import { find, make, onChoice, say } from "./dom.js";
import "./inspect.js";
import { page } from "./page.js";
import { showShares } from "./shares.js";
import { showTrip } from "./trip.js";
import { Viewer } from "./viewer.js";
import "./whole.js";

let pictureID = "";
let component = 0;
let fileName = "picture.jpg";
/** @type {File | undefined} */
let wantedFile;
/** Counts changes of the settings, so that a slow answer can tell that it is out of date. */
let version = 0;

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

/** @param {boolean} stale */
function markSlowFigures(stale) {
  for (const id of ["score", "shares"]) find(id, HTMLElement).classList.toggle("stale", stale);
}

const updateScore = api.oneAtATime(async () => {
  const asked = version;
  if (controls.textbook) return;
  // The preview has reported any fault of these settings.
  const answer = await api.score(pictureID, controls.settings()).catch(() => undefined);
  if (!answer || asked !== version) return;
  say("score", answer.figures.ssimulacra2?.toFixed(1) ?? "–");
  showShares(answer.figures.bits);
  markSlowFigures(false);
});

const updateTrip = api.oneAtATime((isLatest) =>
  attempt("trip-message", async () => {
    const asked = version;
    const { figures } = await api.trip(pictureID, { ...controls.settings(), ...viewer.chosen, component });
    if (asked !== version || !isLatest()) return;
    showTrip(figures);
    viewer.outline(figures.area);
  }),
);

const updatePreview = api.oneAtATime((isLatest) =>
  attempt("preview-message", async () => {
    const [id, textbook, settings] = [pictureID, controls.textbook, controls.settings()];
    find("figures", HTMLElement).classList.add("stale");
    const { figures, pixels } = await api.preview(id, settings);
    if (id !== pictureID || textbook !== controls.textbook) return;
    viewer.showAfter(new ImageData(pixels, figures.width, figures.height));
    find("figures", HTMLElement).classList.remove("stale");
    say("ratio", figure(figures.ratio, 2));
    say("psnr", figure(figures.psnr, 2));
    if (figures.tables) {
      say("bytes", `${figures.bytes?.toLocaleString("en")} B`);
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
  version++;
  markSlowFigures(true);
  if (pictureID) void updatePreview();
}

const openPicture = api.oneAtATime(() => {
  const file = wantedFile;
  return attempt("file-message", async () => {
    const { figures, pixels } = await api.open(file);
    pictureID = page.pictureID = figures.id;
    say("name", `${figures.name} · ${figures.width}×${figures.height}`);
    viewer.showBefore(new ImageData(pixels, figures.width, figures.height));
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

void openPicture();
