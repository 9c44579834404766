// The volumes that a job can make, and how each is shown.

/**
 * @typedef {object} MapKind
 * @property {string} name that of its file, less .nii.gz
 * @property {string} label
 * @property {string} unit as in the file
 * @property {string} colours
 */

/** @type {MapKind[]} NiiVue's viridis and inferno have only four stops, so they are not perceptually uniform. */
export const MAPS = [
  { name: "T1map", label: "T1", unit: "s", colours: "lipari" },
  { name: "R2starmap", label: "R2*", unit: "1/s", colours: "navia" },
  { name: "T2starmap", label: "T2*", unit: "s", colours: "navia" },
  { name: "PDmap", label: "PD", unit: "a.u.", colours: "gray" },
  { name: "TB1map", label: "B1", unit: "%", colours: "batlow" },
];

/** @type {MapKind} What a scan gives that determines no map. */
export const IMAGE = { name: "images", label: "Magnitude", unit: "a.u.", colours: "gray" };

/** @param {{name: string}} kind */
export const fileOf = (kind) => `${kind.name}.nii.gz`;

/** @param {import("./types.js").Job} job */
export const mapsOf = (job) => MAPS.filter((kind) => job.results.some((result) => result.name === fileOf(kind)));
