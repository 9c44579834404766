// A job in a few words, for the list and for its own page.

import { h } from "./dom.js";
import { capitalised, duration } from "./format.js";
import { stageInWords } from "./job/stages.js";
/** @import { Job } from "./types.js" */

/** @param {Job} job */
export const isActive = (job) => job.state === "queued" || job.state === "running";

/** @param {Job} job */
export function scanName(job) {
  const [first, ...others] = job.inputs.filter((input) => input.role === "kspace");
  return others.length ? `${first.name} and ${others.length} more` : first.name;
}

/** The patient as the job's options give them. The API never shows the one in a scan's header. @param {Job} job */
export function patientOf({ options: { patient } }) {
  const name = patient?.name?.split("^").filter(Boolean).join(", ");
  return [name, patient?.id && `ID ${patient.id}`].filter(Boolean).join(" · ");
}

/** @param {string} state of a job or a delivery */
export const badge = (state) => h("span", { class: `badge ${state}` }, capitalised(state));

/** @param {Job} job */
export function progressOf(job) {
  const { stage, fraction, etaSeconds } = job.progress;
  if (job.state === "queued") {
    if (stage !== "queued") return capitalised(stage);
    return job.queuePosition === 1 ? "Next to start" : `Number ${job.queuePosition} in the queue`;
  }
  if (job.state === "running") {
    const left = etaSeconds === null ? "estimating the time" : `${duration(etaSeconds)} left`;
    return h(
      "div",
      { class: "progress" },
      h("progress", { value: fraction, "aria-label": "Progress" }),
      h("span", {}, `${Math.floor(100 * fraction)} % · ${stageInWords(stage)} · ${left}`),
    );
  }
  if (job.error) return job.error.title;
  if (job.state === "cancelled" || !job.startedAt || !job.finishedAt) return null;
  return `Took ${duration((Date.parse(job.finishedAt) - Date.parse(job.startedAt)) / 1000)}`;
}
