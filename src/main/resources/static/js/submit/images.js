// Tells which of some NIfTI files are a scan, and which its B1 map, from their sidecars and names as the service does.

/** @import { Item } from "./roles.js" */
/** @typedef {Record<string, unknown>} Fields */
/** @typedef {{file: File, volumes: number, voxelMm: number[]}} Image */
/** @typedef {Image & {files: File[], fields: Fields, kind: Kind}} Described */
/** @typedef {keyof typeof KINDS} Kind */

const MAX_SIDECAR_BYTES = 1 << 20;
const KINDS = {
  magnitude: "NIfTI image",
  b1: "A B1 measurement",
  part: "A phase, real or imaginary image",
  map: "A map or a mask",
  other: "An image of another sequence",
};

/** @param {File} file */
const partsOf = (file) => file.name.replace(/(\.nii|\.json)?(\.gz)?$/i, "").split("_");

/** @param {...unknown} values */
const wordsOf = (...values) =>
  values
    .flat()
    .join(" ")
    .toUpperCase()
    .split(/[^A-Z0-9]+/);

/** @param {Described[]} images @param {string} field */
const valuesOf = (images, field) => new Set(images.flatMap(({ fields }) => fields[field] ?? []));

/**
 * An item for each image with its own sidecar, and one for each other JSON file.
 * @param {Image[]} images @param {File[]} sidecars
 * @param {boolean} besideRaw whether the job has raw data, so that an image can only be its B1 map
 * @returns {Promise<Item[]>}
 */
export async function imageItems(images, sidecars, besideRaw) {
  const spare = new Set(sidecars);
  const own = images.map(({ file }) => {
    const sidecar = [...spare].find((each) => partsOf(each).join("_") === partsOf(file).join("_"));
    return sidecar && spare.delete(sidecar) ? [sidecar] : [];
  });
  const shared = [...spare].toSorted((a, b) => partsOf(a).length - partsOf(b).length);
  /** @type {Described[]} */
  const all = [];
  for (const [index, image] of images.entries()) {
    const serving = [...shared.filter((sidecar) => inherits(image.file, sidecar)), ...own[index]];
    const fields = Object.assign({}, ...(await Promise.all(serving.map(fieldsOf))));
    all.push({ ...image, files: [image.file, ...own[index]], fields, kind: kindOf(image.file, fields) });
  }
  const scan = besideRaw ? [] : bestScan(all.filter(({ kind }) => kind === "magnitude"));
  /** @param {Described} image */
  const roleOf = (image) => {
    if (scan.includes(image)) return "kspace";
    return image.kind === "b1" || (image.kind === "magnitude" && !scan.length) ? "b1" : "none";
  };
  return [
    ...all.map((image) => ({
      name: image.file.name,
      files: image.files,
      role: roleOf(image),
      what: KINDS[image.kind] + (image.kind === "magnitude" && roleOf(image) === "none" ? ", not of this scan" : ""),
    })),
    ...shared.map((sidecar) => {
      const roles = all.filter(({ file }) => inherits(file, sidecar)).map(roleOf);
      const role = roles.find((each) => each !== "none") ?? "none";
      const what = roles.length ? "The sidecar of several images" : "JSON with no image of its name";
      return { name: sidecar.name, files: [sidecar], role, what };
    }),
  ];
}

/** BIDS lets a sidecar serve each image that has its suffix and all its entities. @param {File} image @param {File} sidecar */
function inherits(image, sidecar) {
  const [parts, entities] = [partsOf(image), partsOf(sidecar)];
  return entities.pop() === parts.at(-1) && entities.every((part) => part.includes("-") && parts.includes(part));
}

/** The service says what is wrong with one that cannot be read. @param {File} sidecar @returns {Promise<Fields>} */
async function fieldsOf(sidecar) {
  try {
    return JSON.parse(await sidecar.slice(0, MAX_SIDECAR_BYTES).text());
  } catch {
    return {};
  }
}

/** @param {File} file @param {Fields} fields @returns {Kind} */
function kindOf(file, fields) {
  const parts = partsOf(file);
  const suffix = parts.at(-1) ?? "";
  const type = wordsOf(fields.ImageType, fields.ComplexImageComponent, fields.Units);
  /** @param {RegExp} pattern @param {string[]} words */
  const among = (pattern, words) => words.some((word) => pattern.test(word));
  if (among(/^(P|PHASE|R|REAL|I|IMAGINARY|RAD)$/, type) || among(/^part-(?!mag$)/, parts)) return "part";
  if (/^(ph[a-z]?|phase(diff|\d)?|real|imaginary)$/i.test(suffix)) return "part";
  if (/^(TB1AFI|T?B1(map)?)$/i.test(suffix) || type.join(" ").includes("FLIP ANGLE MAP")) return "b1";
  if (wordsOf(fields.SeriesDescription, fields.SequenceName).includes("AFI")) return "b1";
  if (among(/^(MAP|MIP|MNIP|PROJECTION)$/, type)) return "map";
  if (/^(([TR]1|[TR]2(star)?|PD|M0|S0|MT|RB1)map|MTsat|mask\d*|dseg)$/i.test(suffix)) return "map";
  const prepared = among(/^(SE|IR|EP)$/, wordsOf(fields.ScanningSequence)) || Number(fields.InversionTime) > 0;
  return prepared || /^[TR]B1[A-Z]+$/.test(suffix) ? "other" : "magnitude";
}

/** Those that give the most maps. A single volume that says nothing of itself is likelier a B1 map. @param {Described[]} images */
function bestScan(images) {
  const described = images.filter(({ fields }) => fields.FlipAngle ?? fields.EchoTime);
  if (!described.length) return images.reduce((sum, { volumes }) => sum + volumes, 0) > 1 ? images : [];
  /** @param {Described} image */
  const kind = ({ file, fields, voxelMm }) => {
    const suffix = partsOf(file).at(-1) ?? "";
    const size = voxelMm.map((mm) => Math.round(10 * mm)).toSorted((a, b) => a - b);
    const shading = wordsOf(fields.ImageType, fields.ImageTypeText).includes("NORM");
    return /^(VFA|MEGRE|MPM|MTS)$/.test(suffix) ? suffix : `${size} ${shading}`;
  };
  /** @param {Described[]} scan */
  const worth = (scan) => {
    const echoes = valuesOf(scan, "EchoTime").size > 1 || scan.some(({ volumes }) => volumes > 1);
    return 2 * Number(valuesOf(scan, "FlipAngle").size > 1) + Number(echoes);
  };
  const scans = described.map((image) => described.filter((other) => kind(other) === kind(image)));
  return scans.reduce((best, scan) => (worth(scan) > worth(best) ? scan : best));
}

/** What its header says of a NIfTI-1 file; the rest are left to the service. @param {import("./peek.js").Bytes} header */
export function outlineOf({ u16, u32 }) {
  if (u32(0) !== 348) return { volumes: 1, voxelMm: [] };
  const voxelMm = new Float32Array(Uint32Array.of(u32(80), u32(84), u32(88)).buffer);
  return { volumes: u16(40) > 3 ? u16(48) : 1, voxelMm: [...voxelMm].map(Math.abs) };
}
