// The stages of a job, with the one that it has reached.

import { h } from "../dom.js";
import { isOfImages } from "../job-summary.js";
/** @import { Job } from "../types.js" */

/** Each method names its own stages, and they all count as this one. */
const METHOD = "method";

/** @type {[stage: string, words: string][]} */
const STAGES = [
  ["queued", "Waiting in the queue"],
  ["opening", "Opening the files"],
  ["surveying", "Checking and correcting the scan"],
  ["calibrating", "Calibrating the coils"],
  ["reading", "Reading k-space"],
  ["initialising", "Making a first estimate"],
  [METHOD, "Reconstructing"],
  ["denoising", "Removing noise"],
  ["fitting", "Fitting the maps"],
  ["writing", "Writing the results"],
];

const OF_KSPACE = ["calibrating", "reading", "initialising", METHOD];

/** @type {Record<string, string | undefined>} Stages that are listed as a part of another. */
const PARTS = { correcting: "surveying", measuring: "fitting" };

/** @param {string} stage */
const kindOf = (stage) => PARTS[stage] ?? (STAGES.some(([name]) => name === stage) ? stage : METHOD);

/** @param {string} stage */
export const stageInWords = (stage) => new Map(STAGES).get(kindOf(stage));

/** @param {Job} job @param {Record<string, number>} [stageSeconds] known once it has succeeded */
export function stageList(job, stageSeconds = {}) {
  const { stage, iteration } = job.progress;
  const current = job.state === "queued" ? "queued" : kindOf(stage);
  const reached = job.state === "succeeded" ? STAGES.length : STAGES.findIndex(([name]) => name === current);
  const waited = job.startedAt && { queued: (Date.parse(job.startedAt) - Date.parse(job.createdAt)) / 1000 };
  const timed = Object.entries({ ...waited, ...stageSeconds });
  const stopped = job.state === "failed" || job.state === "cancelled";
  const ofImages = stage === "denoising" || isOfImages(job);
  const items = STAGES.map(([name, label], index) => {
    if (ofImages ? OF_KSPACE.includes(name) : name === "denoising") return null;
    const seconds = timed.filter(([timedStage]) => kindOf(timedStage) === name).map(([, value]) => value);
    const time = seconds.length > 0 && `${seconds.reduce((sum, value) => sum + value).toFixed(1)} s`;
    // A job that was never checked, such as one of an older version, must not seem to have been.
    if (name === "surveying" && job.state === "succeeded" && !time) return null;
    const now = stopped ? "stopped here" : name === METHOD && `iteration ${iteration}`;
    const style = index < reached ? "passed" : index === reached && (stopped ? "stopped" : "current");
    return h(
      "li",
      { class: style, "aria-current": index === reached && "step" },
      label,
      h("small", {}, index === reached ? now : time),
    );
  });
  return h("ol", { class: "stages" }, ...items);
}
