// The live list of a client's jobs.

import { get, post } from "../api.js";
import { h } from "../dom.js";
import { moment } from "../format.js";
import { badge, isActive, jobName, methodOf, patientFacts, progressOf, scanName, studyFacts } from "../job-summary.js";
import { verdictBadge } from "../job/quality.js";
import { simulateButton } from "../submit/simulate.js";
import { dotted, notice } from "../widgets.js";
import { pendingErasures } from "./erasures.js";
import { counted, nothingListed, pagedTable, topOfList } from "./pager.js";
import { searchForm } from "./search.js";
/** @import { Account, Job } from "../types.js" */

/** @type {Map<string, import("./pager.js").Place>} Like its search, each client's place outlives a visit to a job. */
const places = new Map();

/** @param {Account} account @param {AbortSignal} signal */
export function jobList(account, signal) {
  const failures = h("div");
  const place = places.get(account.client) ?? topOfList();
  places.set(account.client, place);
  const search = searchForm(
    account,
    () => jobs.suspend(),
    (problem) => (problem ? jobs.suspend(notice("error", problem)) : jobs.restart()),
  );
  const jobs = pagedTable(
    {
      noun: "job",
      place,
      headings: ["Patient", "Study", "State", "Verdict", "Submitted"],
      load(query, until) {
        const wanted = search.read();
        return wanted
          ? post(`/api/v1/jobs/search?${query}`, wanted, { signal: until })
          : get(`/api/v1/jobs?${query}`, until);
      },
      cells,
      changesOften: isActive,
      empty: () =>
        search.read()
          ? nothingListed("No job matches", "An ID or a number must be whole. Of a name, the start is enough.")
          : nothingListed(
              "No jobs yet",
              "Upload a scan's files, or run a simulated scan to see what Relaxmap makes of one.",
            ),
    },
    signal,
  );
  return h(
    "div",
    { class: "list-page job-list" },
    h(
      "div",
      { class: "title" },
      h("h1", {}, "Jobs"),
      h(
        "div",
        { class: "buttons" },
        simulateButton(failures),
        h("a", { class: "button primary", href: "#/new" }, "Upload a scan"),
      ),
    ),
    failures,
    pendingErasures(signal),
    search.element,
    jobs.element,
  );
}

/** @param {Job} job */
function cells(job) {
  const { length: warnings } = job.warnings;
  const name = jobName(job);
  return [
    [
      h("a", { href: `#/jobs/${job.id}` }, name),
      h("small", {}, dotted(...patientFacts(job)) ?? `Job ${job.id.slice(0, 8)}`),
    ],
    [
      dotted(job.label !== name && job.label, job.study?.description),
      h("small", {}, dotted(...studyFacts(job), scanName(job) !== name && scanName(job))),
    ],
    [
      badge(job.state),
      job.awaitsReview && " ",
      job.awaitsReview && badge("warning", "Awaits review"),
      job.deliveryFailing && " ",
      job.deliveryFailing && badge("failed", "Delivery failing"),
      h("small", {}, progressOf(job)),
    ],
    [verdictBadge(job), warnings > 0 && h("small", {}, counted(warnings, "warning"))],
    [moment(job.createdAt), h("small", {}, methodOf(job))],
  ];
}
