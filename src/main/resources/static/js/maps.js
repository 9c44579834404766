// A job's maps, and how each is shown. Its report describes them.

/** @import { Job, Report } from "./types.js" */

/**
 * @typedef {object} MapKind
 * @property {string} name that of its file, less .nii.gz
 * @property {string} label
 * @property {string} unit as it is shown
 * @property {number} factor from the file's unit to that
 * @property {string} colours
 */

/**
 * For where there is only a name: in an inspection, and in reports from before they described their maps. NiiVue's
 * viridis and inferno have only four stops, so they are not perceptually uniform.
 * @type {Record<string, {label: string, unit: string, colours: string} | undefined>}
 */
const KNOWN = {
  T1map: { label: "T1", unit: "s", colours: "lipari" },
  R2starmap: { label: "R2*", unit: "1/s", colours: "navia" },
  T2starmap: { label: "T2*", unit: "s", colours: "navia" },
  PDmap: { label: "PD", unit: "arbitrary", colours: "gray" },
  R1map: { label: "R1", unit: "1/s", colours: "lipari" },
  MTsat: { label: "MTsat", unit: "percent", colours: "gray" },
  TB1map: { label: "B1", unit: "percent", colours: "batlow" },
};

/** @type {Record<string, {unit: string, factor: number} | undefined>} Times are in ms, as in our DICOM. */
const SHOWN_UNITS = {
  s: { unit: "ms", factor: 1000 },
  percent: { unit: "%", factor: 1 },
  arbitrary: { unit: "a.u.", factor: 1 },
};

/** @type {MapKind} What a scan gives that determines no map. */
export const IMAGE = { name: "images", label: "Magnitude", unit: "a.u.", factor: 1, colours: "gray" };

/** @param {string} name */
export const fileOf = (name) => `${name}.nii.gz`;

/** @param {string} name */
export const labelOf = (name) => KNOWN[name]?.label;

/** @param {Job} job @param {string} name a volume's */
export const hasVolume = (job, name) => job.results.some((result) => result.name === fileOf(name));

/** @param {Job} job */
export const hasMaps = (job) => hasVolume(job, "mask");

/** @param {Report} report @returns {MapKind[]} */
export function mapsIn({ results }) {
  return results.flatMap((result) => {
    const name = result.name.replace(/\.nii\.gz$/, "");
    const { label, unit = "", colours, role } = { ...KNOWN[name], ...result };
    return label && colours && role !== "mask" ? [{ name, label, colours, unit, factor: 1, ...SHOWN_UNITS[unit] }] : [];
  });
}
