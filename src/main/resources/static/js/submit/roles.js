// Tells the part that each file plays in a job from its first bytes, whatever its name.

import { imageItems, outlineOf } from "./images.js";
import { peek, peekUnzipped } from "./peek.js";
import { isSiemens, siemensRole } from "./siemens.js";
/** @import { Bytes } from "./peek.js" */

/**
 * @typedef {object} Role
 * @property {string} role "none" if it is left out
 * @property {string} what
 * @property {string} [angles]
 * @property {Run} [run] of a Siemens scan
 * @property {{volumes: number, voxelMm: number[]}} [outline] of a NIfTI image
 * @property {string} [series] the same for the images of one DICOM series
 */
/** @typedef {{isPulseq: boolean, grid: string, echoes: number}} Run */
/** @typedef {Role & {name: string, files: File[]}} Item a file, an image with its sidecar, or a DICOM series */

/** Holds a Siemens directory, and the comments before a Pulseq file's first section. */
const START_BYTES = 1 << 14;
/** Reaches past Siemens's private headers, which name the sequence. */
const DICOM_BYTES = 1 << 19;
const SEQUENCE = "Pulseq sequence";
const B1_WORDS = /FLIP ANGLE MAP|tfl_(b1|rf)map|(?<![a-z])b1_?map|[\\_ "]afi[\\_ "\d]/i;

/**
 * In the order of their names.
 * @param {File[]} files @param {boolean} besideRaw whether the job has raw data already @returns {Promise<Item[]>}
 */
export async function sorted(files, besideRaw) {
  /** @type {Map<string | File, Item>} */
  const items = new Map();
  const images = [];
  const sidecars = [];
  for (const file of files.toSorted(byName)) {
    /** @type {Role} */
    const found = await roleOf(file).catch(() => ({ role: "none", what: "This cannot be read" }));
    if (found.outline) images.push({ file, ...found.outline });
    else if (/\.json$/i.test(file.name)) sidecars.push(file);
    else {
      const item = items.get(found.series ?? file) ?? { ...found, name: found.series ?? file.name, files: [] };
      item.files.push(file);
      items.set(found.series ?? file, item);
    }
  }
  const others = [...items.values()];
  const hasRaw = besideRaw || others.some(({ role, what }) => role === "kspace" && what !== SEQUENCE);
  const all = [...others, ...(await imageItems(images, sidecars, hasRaw))].toSorted((a, b) =>
    byName(a.files[0], b.files[0]),
  );
  const spare = new Set([...otherScans(all), ...otherImages(all)]);
  return all.map((item) =>
    spare.has(item) ? { ...item, role: "none", what: `${item.what}, not of this scan` } : item,
  );
}

/** @param {File} a @param {File} b */
const byName = (a, b) =>
  (a.webkitRelativePath || a.name).localeCompare(b.webkitRelativePath || b.name, "en", { numeric: true });

/** A session also has localisers and field maps, and sequence files that it did not play. @param {Item[]} items */
function otherScans(items) {
  const raw = items.filter((item) => item.run);
  /** Two for a scan that may give T1, and one for R2*. @param {Item} item */
  const rank = ({ run }) => {
    const angles = new Set(raw.filter((other) => other.run?.grid === run?.grid).map((other) => other.angles));
    return run?.isPulseq || angles.size > 1 ? 2 : Number((run?.echoes ?? 0) > 1);
  };
  const best = Math.max(...raw.map(rank));
  const playedNone = raw.length > 0 && !raw.some(({ run }) => run?.isPulseq);
  return items.filter((item) => (item.run ? rank(item) < best : playedNone && item.what === SEQUENCE));
}

/** Any NIfTI image or zip may be the B1 map, unless another file says that it is. @param {Item[]} items */
function otherImages(items) {
  const candidates = items.filter(({ role }) => role === "b1");
  const nameless = candidates.filter(({ series, name, what }) => !series && !/b1|afi/i.test(`${name} ${what}`));
  return nameless.length < candidates.length ? nameless : [];
}

/** @param {File} file @returns {Promise<Role>} */
async function roleOf(file) {
  const start = await peek(file, 0, START_BYTES);
  const { text } = start;
  if ([0, 512, 1024, 2048, 4096, 8192].some((at) => text.startsWith("HDF\r\n", at + 1))) {
    return { role: "kspace", what: "ISMRMRD raw data" };
  }
  if (text.startsWith("DICM", 128)) return dicomRole(await peek(file, 0, DICOM_BYTES));
  if (isSiemens(start)) return siemensRole(file, start);
  const inflated = start.u16(0) === 0x8b1f ? await peekUnzipped(file, 348) : start;
  if (isNifti(inflated)) return { role: "b1", what: "NIfTI image", outline: outlineOf(inflated) };
  if (text.startsWith("PK\x03\x04")) {
    const isDocument = text.includes("[Content_Types].xml") || text.startsWith("mimetype", 30);
    return isDocument ? { role: "none", what: "A document" } : { role: "b1", what: "Zip archive" };
  }
  if (/^\s*\[VERSION\]/m.test(text)) return { role: "kspace", what: SEQUENCE };
  // A stream has no signature. It starts with the number of a message: a configuration, a header or a text.
  if ([1, 2, 3, 5].includes(start.u16(0)) && text.includes("<")) return { role: "kspace", what: "ISMRMRD raw data" };
  // Here the name counts too, since the scanner's logs of pulse and breathing are lists of numbers as well.
  if (/\.pta$/i.test(file.name) || (/\.(txt|csv|tsv)$/i.test(file.name) && isWaveform(text))) {
    return { role: "pulse", what: "A list of numbers" };
  }
  return { role: "none", what: "Not a file that a job takes" };
}

/** @param {Bytes} start */
const isNifti = ({ text }) => text.startsWith("n+1\0", 344) || text.startsWith("n+2\0", 4);

/** Most of its words are numbers. @param {string} text */
function isWaveform(text) {
  const words = text.replaceAll("\0", "").split(/[\s,;]+/);
  const numbers = words.filter((word) => word && Number.isFinite(Number(word))).length;
  return numbers >= 8 && numbers > words.length / 2;
}

/** @param {Bytes} start @returns {Role} */
function dicomRole(start) {
  const description = element(start, "\x08\0>\x10");
  const series = [`DICOM series ${element(start, " \0\x11\0")}`.trim(), description].filter(Boolean).join(", ");
  return B1_WORDS.test(start.text)
    ? { role: "b1", what: "A B1 map", series }
    : { role: "none", what: "Images that are no B1 map. To make maps of them, convert them with dcm2niix", series };
}

/** A short text, by its tag's four bytes, with or without a stated type. @param {Bytes} start @param {string} tag */
function element(start, tag) {
  const at = start.text.indexOf(tag, 132);
  const length = /^[A-Z]{2}/.test(start.text.slice(at + 4, at + 6)) ? start.u16(at + 6) : start.u32(at + 4);
  return at < 0 || length > 64
    ? ""
    : start.text
        .slice(at + 8, at + 8 + length)
        .replaceAll("\0", "")
        .trim();
}
