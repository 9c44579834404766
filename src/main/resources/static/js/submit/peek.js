// A look at a few of a file's bytes.

/**
 * @typedef {object} Bytes
 * @property {string} text one character for each byte
 * @property {(at: number) => number} u16 little-endian, and zero past the end
 * @property {(at: number) => number} u32
 */

/** @param {Blob} file @param {number} offset @param {number} length @returns {Promise<Bytes>} */
export async function peek(file, offset, length) {
  return bytesOf(new Uint8Array(await file.slice(offset, offset + length).arrayBuffer()));
}

/** The start of what a gzip file holds. It is empty if the file is damaged. @param {Blob} file @param {number} length */
export async function peekUnzipped(file, length) {
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  /** @type {number[]} */
  const start = [];
  try {
    for (let piece; start.length < length && (piece = (await reader.read()).value);) {
      start.push(...piece.subarray(0, length));
    }
    await reader.cancel();
  } catch {
    start.length = 0;
  }
  return bytesOf(Uint8Array.from(start));
}

/** @param {Uint8Array} bytes @returns {Bytes} */
function bytesOf(bytes) {
  const u16 = (/** @type {number} */ at) => (bytes[at] ?? 0) + 256 * (bytes[at + 1] ?? 0);
  return { text: new TextDecoder("latin1").decode(bytes), u16, u32: (at) => u16(at) + 65536 * u16(at + 2) };
}
