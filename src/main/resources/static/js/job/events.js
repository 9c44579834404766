// A job's server-sent events, read through fetch, since EventSource cannot send a key in a header.

import { request, unreachable } from "../api.js";

/**
 * Ends when the stream does, whether or not the job has.
 * @param {string} path
 * @param {string} lastId where to resume; empty for the start
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<{name: string, id: string, data: any}>}
 */
export async function* events(path, lastId, signal) {
  const response = await request(path, { headers: lastId ? { "Last-Event-ID": lastId } : {}, signal });
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const { done, value } = await reader.read().catch(() => Promise.reject(unreachable()));
    if (done) return;
    const blocks = (unfinished + value).split("\n\n");
    unfinished = blocks.pop() ?? "";
    for (const block of blocks) {
      const lines = block.split("\n");
      /** @param {string} prefix */
      const field = (prefix) =>
        lines
          .find((line) => line.startsWith(prefix))
          ?.slice(prefix.length)
          .trim() ?? "";
      if (field("data:")) yield { name: field("event:"), id: field("id:"), data: JSON.parse(field("data:")) };
    }
  }
}
