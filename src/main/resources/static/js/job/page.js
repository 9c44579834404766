// A job's page, kept up to date for as long as it is open.

import { get } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { bytes, capitalised, moment } from "../format.js";
import { badge, isActive, patientOf, progressOf, scanName } from "../job-summary.js";
import { protocolView } from "../protocol.js";
import { viewer } from "../viewer/viewer.js";
import { card, facts, loading, messageOf, notice } from "../widgets.js";
import { actionButtons } from "./actions.js";
import { deliveryTable } from "./deliveries.js";
import { downloads } from "./downloads.js";
import { follow } from "./follow.js";
import { convergencePlot } from "./plot.js";
import { stageList } from "./stages.js";
/** @import { Account, Iteration, Job, Report } from "../types.js" */

/** @param {string} id @param {Account} account @param {AbortSignal} signal */
export function jobPage(id, account, signal) {
  const path = `/api/v1/jobs/${id}`;
  const [outage, failures, heading, messages, maps, stages, plot, verdict, details, protocol, deliveries] = Array.from(
    { length: 11 },
    () => h("div"),
  );
  const state = h("span", { role: "status" });
  const progress = h("div", { class: "overall" });
  const buttons = h("div", { class: "buttons" });
  const cards = h(
    "div",
    { class: "columns" },
    card("Stages", stages),
    card("Convergence", plot, verdict),
    card("Scan", protocol, details),
  );
  const content = h(
    "div",
    {},
    h("div", { class: "title" }, h("div", { class: "identity" }, heading, state, progress), buttons),
    failures,
    messages,
    maps,
    cards,
    deliveries,
  );
  const page = h("div", {}, outage, loading("Loading the job…"));
  /** @type {Report | undefined} */
  let report;
  let frame = 0;

  /** @param {Job} job */
  function show(job) {
    if (!content.parentNode) fill(page, outage, content);
    fill(outage);
    const subtitle = [patientOf(job), job.options.method, moment(job.createdAt)].filter(Boolean).join(" · ");
    refresh(heading, h("h1", {}, scanName(job)), h("p", { class: "muted" }, subtitle));
    refresh(state, badge(job.state));
    refresh(progress, !job.error && progressOf(job));
    refresh(buttons, ...actionButtons(path, job, account));
    refresh(messages, ...notices(job));
    refresh(stages, stageList(job, report?.timings.stageSeconds));
    refresh(verdict, h("p", { class: "hint" }, convergenceInWords(job)));
    refresh(details, particulars(job));
    refresh(deliveries, job.deliveries.length > 0 && deliveryTable(path, job.deliveries, failures, reload));
    if (job.state === "succeeded" && !maps.firstChild) showResults(job);
  }

  const reload = () => get(path, signal).then(show);

  /** @param {Job} job */
  async function showResults(job) {
    fill(maps, viewer(job, signal));
    cards.append(downloads(path, job));
    try {
      report = /** @type {Report} */ (await get(`${path}/results/report.json`, signal));
      fill(protocol, protocolView(report));
      refresh(stages, stageList(job, report.timings.stageSeconds));
    } catch (error) {
      fill(protocol, notice("error", `The protocol could not be loaded. ${messageOf(error)}`));
    }
  }

  /** Drawn once a frame, since a long history arrives all at once. @param {Iteration[]} iterations */
  function showIterations(iterations) {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => fill(plot, convergencePlot(iterations)));
  }

  follow(
    path,
    {
      job: show,
      iterations: showIterations,
      interrupted: (error) => refresh(outage, notice("error", `${messageOf(error)} Trying again…`)),
      gone: () => fill(page, noSuchJob()),
    },
    signal,
  );
  return page;
}

/** @param {Job} job */
function notices({ error, warnings, attempts, state }) {
  return [
    error && notice("error", h("strong", {}, "The job failed. "), error.detail),
    state === "running" &&
      attempts > 1 &&
      notice("info", `It was interrupted and began again. This is attempt ${attempts}.`),
    ...warnings.map((text) => notice("warning", text)),
  ];
}

/** @param {Job} job */
function convergenceInWords(job) {
  if (job.convergence) {
    return `${job.convergence.converged ? "Converged" : "Not converged"}. ${capitalised(job.convergence.reason)}`;
  }
  if (job.progress.iteration > 0) return null;
  return isActive(job) ? "The plot begins with the first iteration." : "The job ended before its first iteration.";
}

/** @param {Job} job */
function particulars(job) {
  const files = job.inputs.map(({ name, size }) => h("div", {}, name, " ", h("small", {}, bytes(size))));
  return facts([
    ["Files", h("div", {}, ...files, job.inputsErased && h("small", {}, "Erased after their retention period"))],
    ["Job", h("code", {}, job.id)],
  ]);
}

function noSuchJob() {
  return h(
    "div",
    { class: "card empty" },
    h("h1", {}, "No such job"),
    h("p", {}, "It was deleted, has expired, or belongs to another client."),
    h("a", { href: "#/" }, "Show the jobs"),
  );
}
