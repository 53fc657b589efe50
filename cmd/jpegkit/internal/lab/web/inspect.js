// The open JPEG file as it is: its map, damage, tables, bit shares, and one block's bits.

import { oneAtATime, send, unpack } from "./api.js";
import { find, make } from "./dom.js";
import { showBlocks } from "./inspect-block.js";
import { count, grid, hint, showMap } from "./inspect-map.js";
import { page } from "./page.js";

/**
 * @typedef {{offset: number, earliest: boolean, scan?: number, area?: number[], shown: number[], thumbnail: number[]}} Damage
 * @typedef {import("./api.js").Bits & {headers: number, metadata: number}} Bits
 * @typedef {{bytes: number, width: number, height: number, process: string, coding: string, precision: number,
 *   color_space?: string, subsampling?: string, quality?: number, quality_exact: boolean, scans: object[],
 *   components: {quantization_table: number}[], quantization_tables: {id: number, steps: number[]}[],
 *   huffman_tables: {class: string, id: number, symbols: number, standard: boolean}[], unlisted_tables?: number,
 *   metadata: {orientation: number}, bits?: Bits, problem?: string, damage?: Damage}} Inspection
 */

const section = find("inspect", HTMLElement);
const message = make("p", "message");
message.setAttribute("role", "alert");
const [facts, damage, map, tables, shares, block] = ["facts", "damage", "map", "tables", "shares", "block"].map((name) =>
  Object.assign(make("div", ""), { id: `inspect-${name}` }),
);
section.append(
  make("h2", "", "Inside your file"),
  hint("This is the JPEG file that you opened, as it is. The controls above do not change it."),
  message, facts, damage, map, make("div", "halves", tables, shares), block,
);

/** @param {Inspection} file */
function componentNames(file) {
  /** @type {Record<string, string | undefined>} */
  const names = { gray: "Y", ycbcr: "Y Cb Cr", rgb: "R G B", cmyk: "C M Y K", ycck: "Y Cb Cr K" };
  return names[file.color_space?.toLowerCase() ?? ""]?.split(" ") ?? file.components.map((_, i) => `Component ${i + 1}`);
}

/** @param {Inspection} file */
function showFacts(file) {
  const coding = file.coding === "huffman" ? "Huffman" : file.coding;
  const kind = [file.process, `${coding} coding`, `${file.precision} bits a sample`, file.color_space, file.subsampling].filter(Boolean);
  const sentences = [`${count(file.bytes, "byte")} hold ${file.width} × ${file.height} pixels in ${count(file.scans.length, "scan")}: ${kind.join(", ")}.`];
  if (file.process === "lossless") sentences.push("A lossless file keeps every sample exactly, so it has no quality, no steps and no blocks.");
  else if (file.quality_exact) sentences.push(`Its quality is ${file.quality}: its steps are exactly the usual ones for that setting.`);
  else if (file.quality) sentences.push(`Its quality is about ${file.quality}. A file does not state one, so this is the setting whose usual steps are nearest.`);
  if (file.color_space === "CMYK") sentences.push("Its components are a printer's inks: cyan, magenta, yellow and black.");
  if (file.color_space === "YCCK") sentences.push("Its components are a printer's inks: three coded as brightness and colour, and K for black.");
  if (file.metadata.orientation > 1) sentences.push("It is stored turned or mirrored, with a note that says so; the viewer shows it upright.");
  facts.replaceChildren(make("p", "", sentences.join(" ")));
}

/** @param {Inspection} file @param {Uint8ClampedArray<ArrayBuffer>} pixels */
function showDamage(file, pixels) {
  if (!file.damage) return;
  const { offset, earliest, scan, area, shown, thumbnail } = file.damage;
  const byte = `byte ${offset.toLocaleString("en")}, which the map below marks in red`;
  const inFile = earliest
    ? `The data from ${byte}, does not add up. Any bits look like codes, so the fault may lie anywhere from there to the next marker.`
    : `The decoder first notices it at ${byte}. A changed byte can lie some way before that.`;
  const inPicture = area
    ? `That is in scan ${scan}, at pixel ${area[0]}, ${area[1]} of the picture, in the red ring.`
    : "It lies outside the coded data, so it has no one place in the picture.";
  damage.replaceChildren(
    make("h3", "", "Where the damage begins"),
    make("p", "message", (file.problem ?? "").replace(/^jpeg: /, "")),
    make("p", "", offset < 0 ? "The decoder names no place for it." : `${inFile} ${inPicture}`),
  );
  if (!area) return;
  const canvas = Object.assign(make("canvas", ""), { width: thumbnail[0], height: thumbnail[1] });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, canvas.width, canvas.height), 0, 0);
  const ring = make("i", "");
  ring.style.left = `${(100 * (area[0] + area[2] / 2)) / shown[0]}%`;
  ring.style.top = `${(100 * (area[1] + area[3] / 2)) / shown[1]}%`;
  const figure = damage.appendChild(make("div", "thumbnail", canvas, ring));
  figure.setAttribute("role", "img");
  figure.setAttribute("aria-label", "The picture, with a ring where the damage begins");
}

/** @param {Inspection} file */
function showTables(file) {
  const names = componentNames(file);
  const steps = file.quantization_tables.map(({ id, steps }) => {
    const users = names.filter((_, i) => file.components[i].quantization_table === id);
    return make("div", "", hint(`Table ${id}, for ${users.join(", ") || "nothing"}`), grid(steps));
  });
  const codes = file.huffman_tables.map((t) => make("span", "", `${t.class} ${t.id}: ${count(t.symbols, "symbol")}, ${t.standard ? "standard" : "its own"}`));
  tables.replaceChildren(make("h3", "", "Its tables"));
  if (steps.length) tables.append(hint("Each coefficient of a block was divided by its step and rounded. Larger steps lose more."), make("div", "grids", ...steps));
  if (file.coding === "arithmetic") tables.append(hint("Arithmetic coding learns as it goes, and needs no Huffman tables."));
  else if (!codes.length) tables.append(hint("The file has no Huffman tables, so the standard ones are assumed."));
  else tables.append(hint("A Huffman table gives frequent symbols short codes. It is the standard's example, or the file's own."), make("div", "tokens", ...codes));
  if (file.unlisted_tables) tables.append(hint(`Not shown: ${count(file.unlisted_tables, "more table")}.`));
}

/** @param {Inspection} file */
function showFileShares({ bits, process }) {
  shares.replaceChildren(make("h3", "", "Where its bits go"));
  if (!bits) return shares.append(hint("The bits of a damaged file cannot all be accounted for. The map shows the size of each part."));
  const lossless = process === "lossless";
  /** @type {[string, number][]} */
  const rows = [["Coded data", bits.arithmetic]];
  for (const c of bits.components) {
    rows.push([lossless ? c.name : `${c.name} DC`, c.dc_category + c.dc_magnitude], [`${c.name} AC`, c.ac_symbol + c.ac_magnitude], [`${c.name} refining`, c.refinement]);
  }
  rows.push(["Headers", bits.headers], ["Metadata", bits.metadata]);
  rows.push(["Other", rows.reduce((rest, row) => rest - row[1], bits.total)]);
  if (bits.arithmetic) shares.append(hint("In arithmetic coding no bit belongs to one symbol, so the coded data cannot be divided further."));
  else if (!lossless) shares.append(hint("DC is each block's average, and AC its detail. Refining bits make numbers from an earlier scan more exact."));
  for (const [name, n] of rows.filter((row) => row[1] > 0)) {
    const [length, percent] = [make("i", ""), `${((100 * n) / bits.total).toFixed(1)}%`];
    length.style.width = percent;
    shares.append(make("div", "share", make("span", "", name), make("div", "bar", length), make("span", "", percent)));
  }
  shares.append(hint("Metadata is what the file says about the picture. Other is padding and restart markers."));
}

/** What is known of the open picture. @type {{id: string, parts?: import("./inspect-map.js").Part[], file?: Inspection, pixel?: string}} */
let known = { id: "" };
let visible = false;

/** Fetches what is missing. Only the map is quick, so the rest waits until the section is in sight. */
async function catchUp() {
  const id = page.pictureID;
  if (known.id !== id) {
    known = { id };
    for (const part of [facts, damage, map, tables, shares, block]) part.replaceChildren();
  }
  if (!id) return;
  if (!known.parts) {
    /** @type {Awaited<import("./api.js").Answer<import("./inspect-map.js").Part[]>>} */
    const { figures } = await unpack(send(`/${id}/inspect/map`));
    known.parts = figures;
    section.hidden = figures.length === 0;
    if (!section.hidden) showMap(map, figures, -1);
  }
  if (section.hidden || !visible) return;
  if (!known.file) {
    /** @type {Awaited<import("./api.js").Answer<Inspection>>} */
    const { figures, pixels } = await unpack(send(`/${id}/inspect`));
    known.file = figures;
    showFacts(figures);
    showDamage(figures, pixels);
    if (figures.damage) showMap(map, known.parts, figures.damage.offset);
    showTables(figures);
    showFileShares(figures);
  }
  const { x, y } = page.settings();
  const pixel = JSON.stringify({ x, y });
  if (id !== page.pictureID || pixel === known.pixel) return;
  block.classList.add("stale");
  /** @type {Awaited<import("./api.js").Answer<import("./inspect-block.js").Blocks>>} */
  const { figures } = await unpack(send(`/${id}/inspect/block`, pixel));
  known.pixel = pixel;
  showBlocks(block, figures, componentNames(known.file), known.file);
  block.classList.remove("stale");
}

const update = oneAtATime(async () => {
  message.textContent = await catchUp().then(() => "", (error) => `Cannot inspect the file: ${error.message}`);
});

for (const change of /** @type {const} */ (["picture", "chosen", "settled"])) page.on(change, update);
new IntersectionObserver((entries) => {
  visible = entries[entries.length - 1].isIntersecting;
  if (visible) void update();
}, { rootMargin: "200px" }).observe(section);
