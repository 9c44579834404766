// A job in a few words, for the list and for its own page.

import { h } from "./dom.js";
import { capitalised, day, duration } from "./format.js";
import { stageInWords } from "./job/stages.js";
/** @import { Job, Patient } from "./types.js" */

export const STATES = ["queued", "running", "succeeded", "failed", "cancelled"];

/** @param {Job} job */
export const isActive = (job) => job.state === "queued" || job.state === "running";

/** @param {Job} job */
export function scanName(job) {
  const [first, ...others] = job.inputs.filter((input) => input.role === "kspace");
  return others.length ? `${first.name} and ${others.length} more` : first.name;
}

/** Whether its scan came as images. Until it has ended, only the names can tell. @param {Job} job */
export function isOfImages(job) {
  if (job.convergence) return job.convergence.iterations === 0;
  return job.inputs.some(({ role, name }) => role === "kspace" && /\.nii(\.gz)?$/i.test(name));
}

/** @param {Job} job */
export const methodOf = (job) => (isOfImages(job) ? "image-fit" : job.options.method);

/** @param {Patient | null} patient */
export function patientName(patient) {
  // DICOM parts a name's scripts by "=", and its family, given and further names by "^".
  const scripts = (patient?.name ?? "").split("=").map((script) => {
    const [family, ...others] = script.split("^").filter((part) => part.trim());
    return others.length ? `${family}, ${others.join(" ")}` : family;
  });
  return scripts.filter(Boolean).join(" / ");
}

/** What a job is best known by: its patient, else its label, else its file. @param {Job} job */
export const jobName = (job) => patientName(job.patient) || job.label || scanName(job);

/** What tells two patients of one name apart. @param {Pick<Job, "patient">} job */
export const patientFacts = ({ patient }) => [
  patient?.id && `ID ${patient.id}`,
  patient?.birthDate && `born ${day(patient.birthDate)}`,
  patient?.sex,
];

/** @param {Pick<Job, "study">} job */
export const studyFacts = ({ study }) => [
  study?.date && day(study.date),
  study?.accessionNumber && `Accession ${study.accessionNumber}`,
];

/** @param {string} state of a job or a delivery, a verdict or a severity, which gives its colour */
export const badge = (state, text = capitalised(state)) => h("span", { class: `badge ${state}` }, text);

/** @param {Job} job */
export function progressOf(job) {
  const { stage, fraction, etaSeconds } = job.progress;
  if (job.state === "queued") {
    if (stage !== "queued") return capitalised(stage);
    return job.queuePosition === 1 ? "Next to start" : `Number ${job.queuePosition} in the queue`;
  }
  if (job.state === "running") {
    const left = etaSeconds === null ? "" : ` · ${duration(etaSeconds)} left`;
    return h(
      "div",
      { class: "progress" },
      h("progress", { value: fraction, "aria-label": "Progress" }),
      h("span", {}, `${Math.floor(100 * fraction)} % · ${stageInWords(stage)}${left}`),
    );
  }
  if (job.error) return job.error.title;
  if (job.state === "cancelled" || !job.startedAt || !job.finishedAt) return null;
  return `Took ${duration((Date.parse(job.finishedAt) - Date.parse(job.startedAt)) / 1000)}`;
}
