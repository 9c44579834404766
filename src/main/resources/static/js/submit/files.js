// The drop zone, and the files of a new job.

import { fill, h } from "../dom.js";
import { number } from "../format.js";
import { loading, messageOf, notice } from "../widgets.js";
import { fileRow, ROLES } from "./file-row.js";
import { droppedFiles, visibleFiles } from "./folder.js";
import { sorted } from "./roles.js";
/** @import { FileRow } from "./file-row.js" */

/** @param {() => void} changed called when a file comes, goes, finishes or gets another role */
export function filePicker(changed) {
  /** @type {Set<FileRow>} */
  const rows = new Set();
  const list = h("ul", { class: "files" });
  const sorting = h("div");
  const input = h("input", { type: "file", multiple: true, class: "unseen" });
  const folderInput = h("input", { type: "file", webkitdirectory: true, hidden: true });
  const zone = h(
    "label",
    { class: "drop-zone" },
    input,
    h("strong", {}, "Drop files here, or choose them"),
    h(
      "span",
      {},
      "A folder from the scanner will do: Siemens or ISMRMRD raw data with any Pulseq sequence, or NIfTI images with their sidecars, and a B1 map",
    ),
  );
  const removeAll = h("button", { type: "button", hidden: true, onclick: () => remove([...rows]) }, "Remove all");
  let beingSorted = 0;

  for (const control of [input, folderInput]) {
    control.addEventListener("change", () => {
      add(visibleFiles([...(control.files ?? [])]));
      control.value = "";
    });
  }
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (event.dataTransfer) add(droppedFiles(event.dataTransfer));
  });

  /** @param {File[] | Promise<File[]>} files */
  async function add(files) {
    beingSorted++;
    fill(sorting, loading("Looking at the files…"));
    changed();
    try {
      for (const item of await sorted(await files, hasRaw())) {
        const row = fileRow(item, changed, () => remove([row]));
        rows.add(row);
        list.append(row.element);
      }
      fill(sorting);
    } catch (error) {
      fill(sorting, notice("error", `The folder cannot be read: ${messageOf(error)}`));
    }
    beingSorted--;
    removeAll.hidden = rows.size < 2;
    changed();
  }

  /** Erases their uploads too. A job keeps its own copies. @param {FileRow[]} leaving */
  function remove(leaving) {
    for (const row of leaving) {
      row.discard();
      row.element.remove();
      rows.delete(row);
    }
    removeAll.hidden = rows.size < 2;
    input.focus();
    changed();
  }

  /** @param {string} role */
  const rowsOf = (role) => [...rows].filter((row) => row.role() === role);
  const hasRaw = () => rowsOf("kspace").some((row) => !/\.(nii|nii\.gz|json)$/i.test(row.files[0].name));
  /** @param {string} role */
  const idsOf = (role) => rowsOf(role).flatMap((row) => row.uploadIds() ?? []);
  /** @param {string} role */
  const countOf = (role) => rowsOf(role).reduce((count, row) => count + row.files.length, 0);

  return {
    element: h(
      "div",
      {},
      zone,
      h(
        "p",
        { class: "buttons" },
        h("button", { type: "button", onclick: () => folderInput.click() }, "Choose a folder"),
        folderInput,
        removeAll,
      ),
      sorting,
      list,
    ),
    /** @param {string} role */
    has: (role) => countOf(role) > 0,
    /** The files that hold the patient's own data. A sequence or a sidecar may stay for the next scan. */
    scan: () => rowsOf("kspace").flatMap((row) => row.files.filter(({ name }) => !/\.(seq|json)$/i.test(name))),
    /** The uploads as a job names them, or what stands in the way. */
    uploads() {
      const repeated = ROLES.find(([role]) => ["angle", "twice", "pulse"].includes(role) && countOf(role) > 1);
      const stopped = [...rows].find((row) => row.hasStopped());
      if (beingSorted) return "Waiting for the files to be sorted.";
      if (stopped) return `“${stopped.name}” is not uploaded. Upload it again, or remove it.`;
      if (!countOf("kspace")) return "Add the scan's raw files or its images.";
      if (repeated) return `Only one file can be “${repeated[1]}”. Change or remove the others.`;
      if (countOf("angle") !== countOf("twice")) return "A double-angle calibration needs both images.";
      if ([...rows].some((row) => !row.uploadIds())) return "Waiting for the uploads to finish.";
      const pair = [...idsOf("angle"), ...idsOf("twice")];
      return {
        kspace: idsOf("kspace"),
        b1: countOf("b1") > 1 ? idsOf("b1") : idsOf("b1")[0],
        doubleAngle: pair.length ? pair : undefined,
        pulse: idsOf("pulse")[0],
        labels: countOf("labels") ? idsOf("labels") : undefined,
      };
    },
    /** @param {number[][]} angles for each k-space file, as the service understood them; none if it did not */
    showAngles(angles) {
      const remaining = [...angles];
      for (const row of rows) {
        const own = row.role() === "kspace" ? remaining.splice(0, row.files.length).flat() : [];
        row.showAngles(own.map((angle) => `${number(angle)}°`).join(", "));
      }
    },
    /** The service knows a file by its upload's id, and the user by its name. @param {string} message */
    withNames: (message) =>
      message.replace(/[0-9a-f-]{36}/g, (id) => {
        const row = [...rows].find((each) => each.uploadIds()?.includes(id));
        return row ? `of “${row.name}”` : id;
      }),
    /** Finds the uploads that the service no longer has. One that cannot be asked about is taken to be there. */
    verify: () => Promise.allSettled([...rows].map((row) => row.verify())),
    rows: () => [...rows],
    isEmpty: () => !rows.size && !beingSorted,
    remove,
  };
}
