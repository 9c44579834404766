// A job's page, kept up to date for as long as it is open.

import { get } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { bytes, capitalised, moment } from "../format.js";
import {
  badge,
  isActive,
  isOfImages,
  jobName,
  methodOf,
  patientFacts,
  progressOf,
  scanName,
  studyFacts,
} from "../job-summary.js";
import { protocolView } from "../protocol.js";
import { viewer } from "../viewer/viewer.js";
import { card, dotted, facts, loading, messageOf, notice } from "../widgets.js";
import { actionButtons } from "./actions.js";
import { convergencePlot } from "./convergence.js";
import { deliveryTable } from "./deliveries.js";
import { downloads } from "./downloads.js";
import { follow } from "./follow.js";
import { verdictCard } from "./quality.js";
import { stageList } from "./stages.js";
import { tissueCard } from "./tissues.js";
import { traceCards } from "./traces.js";
/** @import { Account, Iteration, Job, OpenJob, Report } from "../types.js" */

/** @param {string} id @param {Account} account @param {AbortSignal} signal */
export function jobPage(id, account, signal) {
  const path = `/api/v1/jobs/${id}`;
  const [outage, failures, heading, messages, results, stages, plot, ending, details, protocol, deliveries] =
    Array.from({ length: 11 }, () => h("div"));
  const state = h("span", { role: "status" });
  const progress = h("div", { class: "overall" });
  const buttons = h("div", { class: "buttons" });
  const cards = h(
    "div",
    { class: "columns" },
    card("Stages", stages),
    card("Convergence", plot, ending),
    card("Scan", protocol, details),
  );
  const content = h(
    "div",
    {},
    h("div", { class: "title" }, h("div", { class: "identity" }, heading, state, progress), buttons),
    failures,
    messages,
    deliveries,
    results,
    cards,
  );
  const page = h("div", {}, outage, loading("Loading the job…"));
  /** @type {OpenJob | undefined} */
  let open;
  /** @type {Report | undefined} */
  let report;
  let frame = 0;

  /** @param {Job} job */
  function show(job) {
    open ??= { path, job, account, reload };
    open.job = job;
    if (!content.parentNode) fill(page, outage, content);
    fill(outage);
    refresh(heading, ...identity(job));
    refresh(state, badge(job.state));
    refresh(progress, !job.error && progressOf(job));
    refresh(buttons, ...actionButtons(open));
    refresh(messages, ...notices(job));
    refresh(stages, stageList(job, report?.timings.stageSeconds));
    refresh(ending, h("p", { class: "hint" }, convergenceInWords(job)));
    refresh(details, particulars(job));
    refresh(deliveries, job.deliveries.length > 0 && deliveryTable(open, failures));
    if (job.state === "succeeded" && !results.firstChild) {
      // Made once, since it cannot change, and so that its notes stay open.
      messages.after(verdictCard(job));
      cards.before(downloads(path, job));
      showResults(job);
    }
  }

  /** @param {Job} job */
  async function showResults(job) {
    fill(results, loading("Loading the results…"));
    try {
      report = /** @type {Report} */ (await get(`${path}/results/report.json`, signal));
      fill(results, ...measurements(report), viewer(job, report, signal));
      fill(protocol, protocolView(report));
      refresh(stages, stageList(job, report.timings.stageSeconds));
    } catch (error) {
      const again = h("button", { type: "button", onclick: () => showResults(job) }, "Try again");
      fill(results, notice("error", `The results could not be loaded. ${messageOf(error)} `, again));
    }
  }

  /** Drawn once a frame, since a long history arrives all at once. @param {Iteration[]} iterations */
  function showIterations(iterations) {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => fill(plot, convergencePlot(iterations)));
  }

  const reload = follow(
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
function identity(job) {
  const name = jobName(job);
  const others = [job.label, scanName(job)].filter((text) => text !== name);
  return [
    h("h1", {}, name),
    h("p", {}, dotted(...patientFacts(job), job.study?.description, ...studyFacts(job))),
    h("p", { class: "muted" }, dotted(...others, methodOf(job), `submitted ${moment(job.createdAt)}`)),
  ];
}

/** @param {Job} job */
function notices({ error, warnings, attempts, state }) {
  return [
    error && notice("error", h("strong", {}, "The job failed. "), error.detail),
    state === "running" &&
      attempts > 1 &&
      notice("info", `It was interrupted and began again. This is attempt ${attempts}.`),
    ...(state === "succeeded" ? [] : warnings).map((text) => notice("warning", text)),
  ];
}

/** @param {Report} report */
function measurements(report) {
  const cards = Object.entries({ ...traceCards(report.runs ?? []), tissues: tissueCard(report) });
  const lacking = cards.filter(([, card]) => !card).map(([name]) => name);
  return [
    lacking.length < cards.length && h("div", { class: "columns" }, ...cards.map(([, card]) => card)),
    lacking.length > 0 && h("p", { class: "hint" }, `Not measured in this scan: ${lacking.join(", ")}.`),
  ];
}

/** @param {Job} job */
function convergenceInWords(job) {
  if (isOfImages(job)) return job.convergence?.reason ?? "Images are fitted without iterations.";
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
    ["Referred by", job.study?.referringPhysician?.replaceAll("^", " ")],
    ["Study ID", job.study?.id],
    ["Study UID", job.study && h("code", {}, job.study.instanceUid)],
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
