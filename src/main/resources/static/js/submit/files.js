// The drop zone, and the files of a new job with their uploads.

import { fill, h } from "../dom.js";
import { bytes } from "../format.js";
import { messageOf, notice, select } from "../widgets.js";
import { upload } from "./tus.js";

/** @type {[string, string][]} */
const ROLES = [
  ["kspace", "K-space"],
  ["b1", "B1 map"],
  ["angle", "Double angle: α"],
  ["twice", "Double angle: 2α"],
  ["pulse", "Pulse waveform"],
];

/**
 * @typedef {object} Entry
 * @property {File} file
 * @property {HTMLSelectElement} role
 * @property {AbortController} life
 * @property {string} [uploadId] once it is finished
 */

/** @param {() => void} changed called when a file comes, goes, finishes or gets another role */
export function filePicker(changed) {
  /** @type {Set<Entry>} */
  const entries = new Set();
  const list = h("ul", { class: "files" });
  const input = h("input", { type: "file", multiple: true, class: "unseen" });
  const zone = h(
    "label",
    { class: "drop-zone" },
    input,
    h("strong", {}, "Drop files here, or choose them"),
    h("span", {}, "ISMRMRD k-space, and a B1 map (NIfTI) if you have one"),
  );
  input.addEventListener("change", () => {
    add([...(input.files ?? [])]);
    input.value = "";
  });
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    add([...(event.dataTransfer?.files ?? [])]);
  });

  /** @param {File[]} files */
  function add(files) {
    for (const file of files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
      const entry = { file, role: select(ROLES, likelyRole(file.name)), life: new AbortController() };
      entries.add(entry);
      list.append(
        fileRow(entry, changed, () => {
          entries.delete(entry);
          input.focus();
        }),
      );
    }
    changed();
  }

  /** @param {string} role */
  const idsOf = (role) => [...entries].filter((entry) => entry.role.value === role).map((entry) => entry.uploadId);

  return {
    element: h("div", {}, zone, list),
    /** @param {string} role */
    has: (role) => idsOf(role).length > 0,
    /** The k-space files, each as an object that stays the same for as long as it is listed. */
    scan: () => [...entries].filter((entry) => entry.role.value === "kspace").map((entry) => entry.file),

    /** The uploads as a job names them, or what stands in the way. */
    uploads() {
      const repeated = ROLES.find(([role]) => role !== "kspace" && idsOf(role).length > 1);
      if (!idsOf("kspace").length) return "Add the scan's k-space files.";
      if (repeated) return `Only one file can be “${repeated[1]}”. Change or remove the others.`;
      if (idsOf("angle").length !== idsOf("twice").length) return "A double-angle calibration needs both images.";
      if ([...entries].some((entry) => !entry.uploadId)) return "Waiting for the uploads to finish.";
      const pair = [...idsOf("angle"), ...idsOf("twice")];
      return {
        kspace: idsOf("kspace"),
        b1: idsOf("b1")[0],
        doubleAngle: pair.length ? pair : undefined,
        pulse: idsOf("pulse")[0],
      };
    },
    /** Erases the uploads. A job keeps its own copies. */
    discard: () => entries.forEach((entry) => entry.life.abort()),
  };
}

/** @param {string} name */
function likelyRole(name) {
  if (/\.nii(\.gz)?$/i.test(name)) return "b1";
  return /\.(txt|csv|tsv|pta)$/i.test(name) ? "pulse" : "kspace";
}

/** @param {Entry} entry @param {() => void} changed @param {() => void} forget */
function fileRow(entry, changed, forget) {
  const { file, role, life } = entry;
  const bar = h("progress", { value: 0, max: file.size || 1, "aria-label": `Upload of ${file.name}` });
  const state = h("span", {}, "Starting…");
  const status = h("div", { class: "progress" });
  role.ariaLabel = `Role of ${file.name}`;
  role.addEventListener("change", changed);

  /** @param {number} sent @param {boolean} interrupted */
  function report(sent, interrupted) {
    bar.value = sent;
    state.textContent = `${bytes(sent)} of ${bytes(file.size)}${interrupted ? " · interrupted, trying again…" : ""}`;
  }

  async function send() {
    fill(status, bar, state);
    try {
      entry.uploadId = await upload(file, report, life.signal);
      fill(status, h("span", { class: "done" }, `Uploaded · ${bytes(file.size)}`));
      changed();
    } catch (error) {
      fill(status, notice("error", messageOf(error), " ", h("button", { type: "button", onclick: send }, "Try again")));
    }
  }

  function remove() {
    life.abort();
    row.remove();
    forget();
    changed();
  }

  const row = h(
    "li",
    {},
    h("span", { class: "name" }, file.name),
    role,
    h("button", { type: "button", class: "quiet", "aria-label": `Remove ${file.name}`, onclick: remove }, "Remove"),
    status,
  );
  send();
  return row;
}
