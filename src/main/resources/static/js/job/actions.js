// What can be done to a job.

import { post, request, startJob } from "../api.js";
import { fill, h } from "../dom.js";
import { isActive, jobName } from "../job-summary.js";
import { confirmDeletion } from "../list/deleting.js";
import { hasMaps } from "../maps.js";
import { patientInWords, patientLine, typedPatient, whose } from "../patient.js";
import { optionsForm } from "../submit/options.js";
import { ask, messageOf, notice } from "../widgets.js";
import { askToSend } from "./send.js";
/** @import { OpenJob } from "../types.js" */

/** @param {OpenJob} open */
export function actionButtons(open) {
  const { job } = open;
  /** @param {string} label @param {(open: OpenJob) => void} action @param {string} [style] */
  const button = (label, action, style) =>
    h("button", { type: "button", class: style, onclick: () => action(open) }, label);
  return [
    hasMaps(job) && button("Send", askToSend, job.quality?.verdict === "unusable" ? undefined : "primary"),
    isActive(job) && button("Cancel", cancel),
    !isActive(job) && !job.inputsErased && button("Run again", rerun),
    button("Delete", erase),
  ];
}

/** @param {OpenJob} open */
function cancel({ path }) {
  ask("Cancel this job?", h("p", {}, "It stops without results. Its files are kept, so it can be run again."), {
    label: "Cancel the job",
    style: "danger",
    work: () => post(`${path}/cancel`, {}),
  });
}

/** @param {OpenJob} open */
function rerun(open) {
  const { path, job, account } = open;
  /** @param {string} role */
  const has = (role) => job.inputs.some((input) => input.role === (role === "angle" ? "doubleAngle" : role));
  // The service does not pass on the archives either: the new maps have not been seen yet.
  const form = optionsForm(account, () => form.suit(has), { ...job.options, destinations: undefined }, job.label);
  form.suit(has);

  const patient = patientLine();
  const cleared = h("div", { role: "status" });
  const given = form.patient();
  let former = job.patient;
  /** It is done once, so that what is typed in again stays. */
  let left = false;

  function showPatient() {
    const typed = form.patient();
    const untouched = JSON.stringify(typed) === JSON.stringify(given);
    fill(patient.value, untouched ? (former ? patientInWords(former) : "As in this job") : typedPatient(typed));
  }

  /** Once the name or ID is another, what was given for the former patient must not go with it. */
  function leaveFormerPatient() {
    const typed = form.patient();
    const changed = /** @type {const} */ (["name", "id"]).some(
      (key) => former?.[key] && typed[key] !== given[key] && typed[key] !== former[key],
    );
    if (changed && !left) forgetFormer();
    showPatient();
  }

  function forgetFormer() {
    const removed = form.forgetGivenPatient();
    left = removed.length > 0;
    if (removed.length) {
      fill(cleared, notice("info", `These were the former patient's, and were removed: ${removed.join(", ")}.`));
    }
  }

  // The JSON is not rewritten while it is being typed.
  form.element.addEventListener("input", ({ target }) =>
    target instanceof HTMLTextAreaElement ? showPatient() : leaveFormerPatient(),
  );
  form.element.addEventListener("change", leaveFormerPatient);
  showPatient();
  whose(open).then(
    (found) => {
      former = found.patient;
      leaveFormerPatient();
    },
    (error) => fill(cleared, notice("error", messageOf(error))),
  );

  async function start() {
    try {
      const removed = Object.fromEntries(Object.keys(job.options).map((name) => [name, null]));
      await startJob(`${path}/rerun`, { options: { ...removed, ...form.read() }, label: form.label() ?? null });
    } catch (error) {
      form.mark([messageOf(error)]);
      throw error;
    }
  }

  const explanation = "A new job is made from the same files. Its maps go to no archive unless you name one here.";
  ask("Run again", h("div", {}, h("p", {}, explanation), form.element, cleared, patient.element), {
    label: "Start",
    style: "primary",
    work: start,
  });
}

/** @param {OpenJob} open */
function erase({ path, job }) {
  const warning = `The raw data and all results of this job of ${jobName(job)} will be erased. This cannot be undone.`;
  ask("Delete this job?", h("p", {}, warning), {
    label: "Delete the job",
    style: "danger",
    work: () =>
      confirmDeletion(`Job ${job.id.slice(0, 8)}`, request(path, { method: "DELETE" })).then(() =>
        location.replace("#/"),
      ),
  });
}
