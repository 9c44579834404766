// Resumable uploads by tus 1.0: through a broken connection, and after a reload if the same file is given again.

import { backOffMs, hasStatus, isPassing, pause, refusal, request, storedKey, unreachable } from "../api.js";

const TUS = { "Tus-Resumable": "1.0.0" };
/** Small enough for a proxy that buffers whole requests to pass each on soon. */
const PIECE_BYTES = 16 << 20;
const SAMPLE_BYTES = 1 << 14;
const STALL_MS = 60_000;
const ITEM_PREFIX = "relaxmap.upload.";

/** @type {Map<string, AbortSignal>} A file that is given twice gets two uploads, so that removing one spares the other. */
const holders = new Map();

/**
 * @param {File} file
 * @param {(sentBytes: number, interrupted: boolean) => void} report
 * @param {AbortSignal} signal an abort also erases what was sent
 * @returns {Promise<string>} the finished upload's id
 */
export async function upload(file, report, signal) {
  let item = ITEM_PREFIX + (await fingerprint(file));
  signal.throwIfAborted();
  while ((holders.get(item) ?? signal) !== signal) item += "+";
  holders.set(item, signal);
  let path = localStorage.getItem(item);
  signal.addEventListener("abort", () => {
    holders.delete(item);
    localStorage.removeItem(item);
    // Should this fail, the upload expires.
    if (path) eraseUpload(path).catch(() => {});
  });
  let sent = 0;
  for (let failures = 0; ; failures++) {
    try {
      const stored = path ? await storedBytes(path, signal) : null;
      if (!path || stored === null) {
        path = await create(file, signal);
        localStorage.setItem(item, path);
      }
      for (sent = stored ?? 0; sent < file.size; failures = 0) {
        report(sent, false);
        sent = await append(path, file, sent, (more) => report(sent + more, false), signal);
      }
      return path.slice(path.lastIndexOf("/") + 1);
    } catch (error) {
      const offsetMoved = hasStatus(error, 409) && failures < 3;
      if (!isPassing(error) && !offsetMoved) throw error;
      // A file that was changed or unplugged fails just as a connection does.
      await sample(file, sent);
      report(sent, true);
      await pause(backOffMs(failures), signal);
      signal.throwIfAborted();
    }
  }
}

/** Whether it was deleted, has expired, or went to another tab's job. @param {string} id @param {AbortSignal} signal */
export const isGone = async (id, signal) => (await storedBytes(`/api/v1/uploads/${id}`, signal)) === null;

/** @param {string} path */
export const eraseUpload = (path) => request(path, { method: "DELETE", headers: TUS });

/** @param {string} path @param {AbortSignal} signal @returns {Promise<number | null>} null if it is gone */
async function storedBytes(path, signal) {
  try {
    return Number((await request(path, { method: "HEAD", headers: TUS, signal })).headers.get("Upload-Offset"));
  } catch (error) {
    if (hasStatus(error, 404)) return null;
    throw error;
  }
}

/** @param {File} file @param {AbortSignal} signal */
async function create(file, signal) {
  const name = btoa(String.fromCharCode(...new TextEncoder().encode(file.name)));
  const headers = { ...TUS, "Upload-Length": String(file.size), "Upload-Metadata": `filename ${name}` };
  return String((await request("/api/v1/uploads", { method: "POST", headers, signal })).headers.get("Location"));
}

/**
 * Sends one piece. XMLHttpRequest, since fetch does not tell how much has left.
 * @param {string} path @param {File} file @param {number} offset @param {(bytes: number) => void} report
 * @param {AbortSignal} signal
 * @returns {Promise<number>} the new offset
 */
function append(path, file, offset, report, signal) {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    const bearer = storedKey();
    const abort = () => xhr.abort();
    let stall = setTimeout(abort, STALL_MS);
    signal.addEventListener("abort", abort);
    xhr.upload.onprogress = (event) => {
      clearTimeout(stall);
      stall = setTimeout(abort, STALL_MS);
      report(event.loaded);
    };
    xhr.onloadend = () => {
      clearTimeout(stall);
      signal.removeEventListener("abort", abort);
      if (xhr.status === 204) resolve(Number(xhr.getResponseHeader("Upload-Offset")));
      else reject(xhr.status ? refusal(xhr.status, xhr.responseText, bearer) : unreachable());
    };
    xhr.open("PATCH", path);
    const headers = {
      ...TUS,
      Authorization: `Bearer ${bearer}`,
      "Content-Type": "application/offset+octet-stream",
      "Upload-Offset": String(offset),
    };
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    xhr.send(file.slice(offset, offset + PIECE_BYTES));
  });
}

/** @param {File} file @param {number} offset */
async function sample(file, offset) {
  try {
    return new Uint8Array(await file.slice(offset, offset + SAMPLE_BYTES).arrayBuffer());
  } catch {
    throw new Error("This cannot be read. It may be a folder, or have been changed or moved.");
  }
}

/**
 * Tells files apart without storing their names, which may name a patient. Samples of the content count too, since two
 * patients' scans can agree in all else. FNV-1a, as the browser's digests exist only under HTTPS.
 * @param {File} file
 */
async function fingerprint(file) {
  const parts = [new TextEncoder().encode(`${file.name}/${file.size}/${file.lastModified}`)];
  for (const share of [0, 0.25, 0.5, 0.75]) parts.push(await sample(file, Math.floor(share * file.size)));
  let hash = 0xcbf29ce484222325n;
  for (const part of parts) {
    for (const byte of part) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(36);
}
