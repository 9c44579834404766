// The live list of jobs.

import { get, pause } from "./api.js";
import { fill, h, refresh } from "./dom.js";
import { moment } from "./format.js";
import { badge, isActive, patientOf, progressOf, scanName } from "./job-summary.js";
import { simulateButton } from "./submit/simulate.js";
import { loading, messageOf, notice, table } from "./widgets.js";
/** @import { Job } from "./types.js" */

const PAGE_SIZE = 25;
const HEADINGS = ["Scan", "State", "Progress", "Method", "Submitted"];

/** @param {AbortSignal} signal */
export function jobList(signal) {
  const failures = h("div");
  const outage = h("div");
  const content = h("div", { class: "card flush" }, loading("Loading the jobs…"));
  const body = h("tbody");
  const jobTable = table(HEADINGS, body);
  const newer = h("button", { type: "button", hidden: true, onclick: () => turn(() => cursors.pop()) }, "Newer");
  const older = h("button", { type: "button", hidden: true, onclick: () => turn(() => cursors.push(next)) }, "Older");
  /** @type {string[]} Those that led to the page that is shown. */
  const cursors = [];
  let next = "";
  let watching = new AbortController();

  /** @param {() => unknown} move */
  function turn(move) {
    move();
    watching.abort();
    watching = new AbortController();
    watch(watching.signal);
  }

  /** @param {AbortSignal} until */
  async function watch(until) {
    const query = new URLSearchParams({ limit: String(PAGE_SIZE) });
    if (cursors.length) query.set("cursor", cursors[cursors.length - 1]);
    while (!until.aborted) {
      let busy = false;
      try {
        /** @type {{items: Job[], nextCursor: string | null}} */
        const page = await get(`/api/v1/jobs?${query}`, until);
        busy = page.items.some(isActive);
        next = page.nextCursor ?? "";
        newer.hidden = !cursors.length;
        older.hidden = !next;
        showRows(body, page.items);
        if (!page.items.length && !cursors.length) refresh(content, noJobs());
        else if (jobTable.parentNode !== content) fill(content, jobTable);
        fill(outage);
      } catch (error) {
        if (!until.aborted) refresh(outage, notice("error", `${messageOf(error)} Trying again…`));
      }
      await pause(busy && !document.hidden ? 1000 : 3000, until);
    }
  }

  signal.addEventListener("abort", () => watching.abort());
  watch(watching.signal);
  return h(
    "div",
    { class: "job-list" },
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
    outage,
    content,
    h("div", { class: "buttons" }, newer, older),
  );
}

function noJobs() {
  return h(
    "div",
    { class: "empty" },
    h("h2", {}, "No jobs yet"),
    h("p", {}, "Upload a scan's ISMRMRD files, or run a simulated scan to see what Relaxmap makes of one."),
  );
}

/**
 * Keeps the rows that stay, so that the keyboard's focus survives every update.
 * @param {HTMLTableSectionElement} body
 * @param {Job[]} jobs
 */
function showRows(body, jobs) {
  for (const row of [...body.rows]) {
    if (!jobs.some((job) => job.id === row.dataset.job)) row.remove();
  }
  jobs.forEach((job, index) => {
    let row = [...body.rows].find((candidate) => candidate.dataset.job === job.id);
    row ??= h("tr", { "data-job": job.id }, ...HEADINGS.map(() => h("td")));
    if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
    const [scan, state, progress, method, submitted] = row.cells;
    refresh(
      scan,
      h("a", { href: `#/jobs/${job.id}` }, scanName(job)),
      h("small", {}, patientOf(job) || `Job ${job.id.slice(0, 8)}`),
    );
    refresh(state, badge(job.state));
    refresh(progress, progressOf(job), ...concerns(job).map((text) => h("small", { class: "concern" }, text)));
    refresh(method, job.options.method);
    refresh(submitted, moment(job.createdAt));
  });
}

/** @param {Job} job */
function concerns({ warnings, deliveries }) {
  return [
    ...(warnings.length ? [warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`] : []),
    ...(deliveries.some((delivery) => delivery.state === "failed") ? ["A delivery failed"] : []),
  ];
}
