// One file of a new job, or one DICOM series, with its role and its upload.

import { hasStatus } from "../api.js";
import { fill, h } from "../dom.js";
import { bytes } from "../format.js";
import { messageOf, notice, select } from "../widgets.js";
import { isGone, upload } from "./tus.js";

/** @type {[string, string][]} */
export const ROLES = [
  ["kspace", "Scan"],
  ["b1", "B1 map"],
  ["angle", "Double angle: α"],
  ["twice", "Double angle: 2α"],
  ["pulse", "Pulse waveform"],
  ["labels", "Labels or their names"],
  ["none", "Left out"],
];

/** @typedef {ReturnType<typeof fileRow>} FileRow */

/** What is left out stays on this computer.
 * @param {import("./roles.js").Item} item @param {() => void} changed @param {() => void} remove */
export function fileRow(item, changed, remove) {
  const { name, files } = item;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const role = select(ROLES, item.role);
  const angles = h("strong", { class: "angles" }, item.angles);
  const bar = h("progress", { value: 0, max: size || 1, "aria-label": `Upload of ${name}` });
  const state = h("span", {}, "Starting…");
  const status = h("div", { class: "progress" });
  const what = files.length > 1 ? `${item.what}, ${files.length} files` : item.what;
  /** @type {AbortController | null} while the file is wanted */
  let life = null;
  /** @type {string[]} */
  let ids = [];
  /** @type {unknown} why the upload has stopped, if it has */
  let trouble = null;

  function follow() {
    if (role.value === "none") {
      discard();
      fill(status, h("span", {}, `Not uploaded · ${bytes(size)} · ${what}`));
    } else if (!life) {
      life = new AbortController();
      send(life.signal);
    }
  }

  /** Goes on from the first file that is not finished. @param {AbortSignal} signal */
  async function send(signal) {
    trouble = null;
    fill(status, bar, state);
    try {
      let before = files.slice(0, ids.length).reduce((sum, file) => sum + file.size, 0);
      for (const file of files.slice(ids.length)) {
        const id = await upload(file, (sent, interrupted) => report(before + sent, interrupted), signal);
        signal.throwIfAborted();
        ids.push(id);
        before += file.size;
      }
      fill(status, h("span", {}, h("span", { class: "done" }, `Uploaded · ${bytes(size)}`), ` · ${what}`));
      changed();
    } catch (error) {
      if (!signal.aborted) stop(error, signal);
    }
  }

  /** @param {unknown} error @param {AbortSignal} signal */
  function stop(error, signal) {
    trouble = error;
    const onclick = () => {
      send(signal);
      changed();
    };
    fill(status, notice("error", messageOf(error), " ", h("button", { type: "button", onclick }, "Upload again")));
    changed();
  }

  /** Goes on after a new sign-in. An upload that has gone is not repeated unasked, since the user may have erased it. */
  async function verify() {
    if (!life) return;
    const { signal } = life;
    if (hasStatus(trouble, 401)) {
      send(signal);
      return changed();
    }
    if (ids.length < files.length) return;
    const checked = ids;
    for (const id of checked) {
      if ((await isGone(id, signal)) && ids === checked) {
        ids = [];
        return stop("Its upload was deleted, has expired, or went to a job in another tab.", signal);
      }
    }
  }

  /** @param {number} sent @param {boolean} interrupted */
  function report(sent, interrupted) {
    bar.value = sent;
    state.textContent = `${bytes(sent)} of ${bytes(size)}${interrupted ? " · interrupted, trying again…" : ""}`;
  }

  function discard() {
    life?.abort();
    life = null;
    ids = [];
    trouble = null;
  }

  role.ariaLabel = `Role of ${name}`;
  role.addEventListener("change", () => {
    follow();
    changed();
  });
  const element = h(
    "li",
    {},
    h("span", { class: "name" }, h("bdi", {}, name), " ", angles),
    role,
    h("button", { type: "button", class: "quiet", "aria-label": `Remove ${name}`, onclick: remove }, "Remove"),
    status,
  );
  follow();
  return {
    element,
    name,
    files,
    verify,
    hasStopped: () => trouble !== null,
    role: () => role.value,
    /** Null while it is being uploaded. */
    uploadIds: () => (!life || ids.length === files.length ? ids : null),
    /** @param {string} understood empty to show what the file itself states */
    showAngles: (understood) => fill(angles, understood || item.angles),
    discard,
  };
}
