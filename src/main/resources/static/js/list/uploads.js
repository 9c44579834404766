// A client's uploads. Each holds raw data until it is deleted or expires.

import { get } from "../api.js";
import { h } from "../dom.js";
import { bytes, moment } from "../format.js";
import { badge } from "../job-summary.js";
import { eraseUpload } from "../submit/tus.js";
import { ask } from "../widgets.js";
import { confirmDeletion } from "./deleting.js";
import { pendingErasures } from "./erasures.js";
import { nothingListed, pagedTable } from "./pager.js";
/** @import { Upload } from "../types.js" */

/** @param {AbortSignal} signal */
export function uploadList(signal) {
  /** @param {Upload} upload */
  function cells({ href, filename, length, offset, finished, expiresAt }) {
    const name = filename ?? "A file without a name";
    const erase = () =>
      ask("Delete this upload?", h("p", {}, `What has arrived of ${name} is erased. Jobs keep their own copies.`), {
        label: "Delete the upload",
        style: "danger",
        work: () => confirmDeletion("The upload", eraseUpload(href)).then(uploads.reload),
      });
    return [
      [name],
      [
        finished ? badge("succeeded", "Finished") : badge("pending", "Unfinished"),
        h("small", {}, finished ? bytes(length) : `${bytes(offset)} of ${bytes(length)}`),
      ],
      [`Expires ${moment(expiresAt)}`],
      [h("button", { type: "button", "aria-label": `Delete ${name}`, onclick: erase }, "Delete")],
    ];
  }

  const uploads = pagedTable(
    {
      noun: "upload",
      headings: ["File", "State", "Kept", "Action"],
      load: (query, until) => get(`/api/v1/uploads?${query}`, until),
      cells,
      empty: () => nothingListed("No uploads", "No raw data is stored for you outside your jobs."),
    },
    signal,
  );
  return h(
    "div",
    { class: "list-page" },
    h("h1", {}, "Uploads"),
    h(
      "p",
      { class: "muted" },
      "These files hold raw data. To finish one that this browser began, drop the same file on a new job.",
    ),
    pendingErasures(signal),
    uploads.element,
  );
}
