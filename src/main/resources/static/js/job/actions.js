// What can be done to a job.

import { post, request, startJob } from "../api.js";
import { h } from "../dom.js";
import { isActive, scanName } from "../job-summary.js";
import { methodSelect } from "../methods.js";
import { ask, field } from "../widgets.js";
/** @import { Account, Job } from "../types.js" */

/** @param {string} path the job's @param {Job} job @param {Account} account */
export function actionButtons(path, job, account) {
  function cancel() {
    ask("Cancel this job?", h("p", {}, "It stops without results. Its files are kept, so it can be run again."), {
      label: "Cancel the job",
      style: "danger",
      work: () => post(`${path}/cancel`, {}),
    });
  }

  function rerun() {
    const another = account.methods.find((method) => method !== job.options.method);
    const method = methodSelect(account.methods, job.state === "succeeded" ? another : job.options.method);
    const explanation = `A new job is made from the same files and options. This one used ${job.options.method}.`;
    const unsent = job.deliveries.some(({ kind }) => kind === "destination") && " The new maps go to no archive.";
    ask("Run again", h("div", {}, h("p", {}, explanation, unsent), field("Method", method)), {
      label: "Start",
      style: "primary",
      work: () => startJob(`${path}/rerun`, { options: { method: method.value } }),
    });
  }

  function erase() {
    ask("Delete this job?", h("p", {}, `The raw data and all results of ${scanName(job)} are erased for good.`), {
      label: "Delete the job",
      style: "danger",
      work: () => request(path, { method: "DELETE" }).then(() => location.replace("#/")),
    });
  }

  return [
    isActive(job) && h("button", { type: "button", onclick: cancel }, "Cancel"),
    !isActive(job) && !job.inputsErased && h("button", { type: "button", onclick: rerun }, "Run again"),
    h("button", { type: "button", onclick: erase }, "Delete"),
  ];
}
