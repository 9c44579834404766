// What has been deleted, and is still in the storage.

import { get, pause } from "../api.js";
import { h, refresh } from "../dom.js";
import { moment } from "../format.js";
import { notice } from "../widgets.js";

/** @typedef {{id: string, kind: "job" | "inputs" | "upload", requestedAt: string, detail: string | null}} Erasure */

const KINDS = { job: "The files of job", inputs: "The raw data of job", upload: "Upload" };
const MAX_LISTED = 5;

/** A warning that is there for as long as an erasure has failed and is still pending. @param {AbortSignal} signal */
export function pendingErasures(signal) {
  const element = h("div");

  async function watch() {
    while (!signal.aborted) {
      try {
        /** @type {Erasure[]} */
        const pending = await get("/api/v1/erasures", signal);
        const failed = pending.filter(({ detail }) => detail);
        refresh(element, failed.length > 0 && warning(failed));
      } catch {
        // What was last known stays, and the list beside it shows the outage.
      }
      await pause(5000, signal);
    }
  }

  watch();
  return element;
}

/** @param {Erasure[]} failed */
function warning(failed) {
  const lines = failed
    .slice(0, MAX_LISTED)
    .map(({ kind, id, requestedAt }) => h("li", {}, `${KINDS[kind]} ${id.slice(0, 8)}, since `, moment(requestedAt)));
  return notice(
    "warning",
    h("strong", {}, "Not erased yet. "),
    failed[0].detail,
    h("ul", {}, ...lines, failed.length > MAX_LISTED && h("li", {}, "And more")),
  );
}
