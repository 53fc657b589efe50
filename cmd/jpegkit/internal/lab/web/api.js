// The server's routes, and the types of their answers.

/**
 * @typedef {{id: string, name: string, remark: string, width: number, height: number, x: number, y: number}} Picture
 * @typedef {{block: number, r: number, delta: number, luma: number[], chroma: number[]}} Matrices
 * @typedef {{textbook?: Matrices, quality?: number, subsampling?: string, coder?: string, tables?: number[][],
 *   tune?: string, restore?: boolean, scans?: number, size_later?: boolean, x?: number, y?: number, component?: number}} Settings
 * @typedef {{width: number, height: number, ratio: number | null, psnr: number | null,
 *   bytes?: number, tables?: number[][], command?: string, file_name?: string}} Preview
 * @typedef {{name: string, dc_category: number, dc_magnitude: number, ac_symbol: number, ac_magnitude: number, refinement: number}} ComponentBits
 * @typedef {{total: number, arithmetic: number, components: ComponentBits[]}} Bits
 * @typedef {{ssimulacra2: number | null, bits: Bits, bytes: number, ratio: number}} Score
 * @typedef {{size: number, area: number[], samples: number[], dct: number[], steps: number[], quantized: number[],
 *   zigzag: number[], previous_dc: number, symbols: {text: string, code: string, bits: string}[], note: string}} Trip
 */

/** @param {string} path @param {BodyInit} [body] @param {AbortSignal} [signal] */
export async function send(path, body, signal) {
  const response = await fetch(`/api/pictures${path}`, { method: body === undefined ? "GET" : "POST", body, signal }).catch(() => {
    throw new Error("the lab does not answer; is jpegkit lab still running?");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/**
 * Splits an answer: the length of some JSON in four bytes, the JSON, and then any RGBA pixels.
 * @template T
 * @param {Promise<Response>} response
 * @returns {Promise<{figures: T, pixels: Uint8ClampedArray<ArrayBuffer>}>}
 */
export async function unpack(response) {
  const buffer = await (await response).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const figures = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  return { figures, pixels: new Uint8ClampedArray(buffer, 4 + length) };
}

/**
 * @template T
 * @typedef {ReturnType<typeof unpack<T>>} Answer
 */

/** @param {File} [file] @returns {Answer<Picture>} */
export const open = (file) => unpack(file ? send(`?name=${encodeURIComponent(file.name)}`, file) : send("/first"));

/** @param {string} id @param {Settings} settings @param {AbortSignal} [signal] @returns {Answer<Preview>} */
export const preview = (id, settings, signal) => unpack(send(`/${id}/preview`, JSON.stringify(settings), signal));

/** @param {string} id @param {Settings} settings @param {AbortSignal} [signal] @returns {Answer<Score>} */
export const score = (id, settings, signal) => unpack(send(`/${id}/score`, JSON.stringify(settings), signal));

/** @param {string} id @param {Settings} settings @param {AbortSignal} [signal] @returns {Answer<Trip>} */
export const trip = (id, settings, signal) => unpack(send(`/${id}/trip`, JSON.stringify(settings), signal));

/** @param {string} id @param {Settings} settings */
export const file = async (id, settings) => (await send(`/${id}/file`, JSON.stringify(settings))).blob();

/** @returns {Answer<{name: string, sentence: string}[]>} */
export const glossary = () => unpack(fetch("/api/glossary"));

let working = 0;

/**
 * Returns a function that asks for job to be run. Runs never overlap, and
 * requests during one are merged into a single next one. So answers arrive in
 * order, and a slider that is dragged builds up no queue.
 * @param {(isLatest: () => boolean) => Promise<void>} job
 */
export function oneAtATime(job) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    document.body.setAttribute("aria-busy", String(++working > 0));
    try {
      while (wanted) {
        wanted = false;
        await job(() => !wanted);
      }
    } finally {
      running = false;
      document.body.setAttribute("aria-busy", String(--working > 0));
    }
  };
}
