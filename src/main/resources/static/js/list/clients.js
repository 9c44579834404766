// The administrator's view of all clients and their jobs, which has no patient details or results.

import { get, post } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { bytes, duration, moment } from "../format.js";
import { badge, STATES } from "../job-summary.js";
import { anyOf, ask, field, select, textInput } from "../widgets.js";
import { clientTable } from "./client-table.js";
import { counted, nothingListed, pagedTable } from "./pager.js";
/** @import { JobOutline, StateTotal } from "../types.js" */

/** @param {AbortSignal} signal */
export function allClientsJobs(signal) {
  const filters = {
    client: textInput("All"),
    state: anyOf(STATES),
    order: select([
      ["newest", "Newest first"],
      ["oldest", "Oldest first"],
      ["largest", "Largest first"],
    ]),
  };
  const totals = h("ul", { class: "totals", "aria-label": "Totals" });
  /** @type {ReturnType<typeof pagedTable>} */
  const jobs = pagedTable(
    {
      noun: "job",
      headings: ["Client", "State", "Age", "Size", "Action"],
      async load(query, until) {
        for (const [name, { value }] of Object.entries(filters)) {
          if (value.trim()) query.set(name, value.trim());
        }
        const page = await get(`/api/v1/admin/jobs?${query}`, until);
        refresh(totals, ...totalsOf(page));
        return page;
      },
      cells: (/** @type {JobOutline} */ job) => [...cells(job), [cancelButton(job, jobs.reload)]],
      empty: () => nothingListed("No jobs", "No client has such a job."),
      turns: ["Previous", "Next"],
    },
    signal,
  );
  function narrow() {
    fill(totals);
    jobs.restart();
  }
  const heading = h("h2", { tabindex: -1 }, "Their jobs");
  const clients = clientTable((client) => {
    filters.client.value = client;
    narrow();
    heading.focus({ preventScroll: true });
    heading.scrollIntoView();
  }, signal);

  return h(
    "div",
    { class: "list-page" },
    h("h1", {}, "All clients"),
    h("p", { class: "muted" }, "Patient details and results are shown only to the client that owns a job."),
    h("section", { "aria-label": "Clients" }, clients.element),
    h(
      "section",
      { "aria-label": "Their jobs", class: "clients-jobs" },
      heading,
      h(
        "div",
        { class: "card search fields", onchange: narrow },
        field("Client", filters.client),
        field("State", filters.state),
        field("Order", filters.order),
      ),
      totals,
      jobs.element,
    ),
  );
}

/** @param {JobOutline} job @param {() => void} done */
function cancelButton({ id, client, state }, done) {
  function cancel() {
    const scope = select([
      ["one", "This job alone"],
      ["queued", "All of this client's waiting jobs"],
      ["all", "All of this client's waiting and running jobs"],
    ]);
    const explanation = h("p", {}, "The jobs stop without results. Their files are kept, so they can be run again.");
    ask(`Cancel jobs of ${client}?`, h("div", {}, explanation, field("Which jobs", scope)), {
      label: "Cancel the jobs",
      style: "danger",
      async work() {
        if (scope.value === "one") await post(`/api/v1/admin/jobs/${id}/cancel`, {});
        else await post("/api/v1/admin/jobs/cancel", { client, state: scope.value === "all" ? undefined : "queued" });
        done();
      },
    });
  }
  const label = `Cancel job ${id.slice(0, 8)}`;
  return (
    ["queued", "running"].includes(state) &&
    h("button", { type: "button", "aria-label": label, onclick: cancel }, "Cancel")
  );
}

/** @param {{totals: StateTotal[], uploads: {count: number, storedBytes: number}}} page */
function totalsOf({ totals, uploads }) {
  /** @param {Node} name @param {string} text */
  const total = (name, text) => h("li", { class: "card" }, name, text);
  const inAll = totals.reduce((sum, { storedBytes }) => sum + storedBytes, uploads.storedBytes);
  return [
    total(h("strong", {}, "Stored"), bytes(inAll)),
    total(badge("note", "Uploads"), `${counted(uploads.count, "file")} · ${bytes(uploads.storedBytes)}`),
    ...totals.map(({ state, jobs, storedBytes }) =>
      total(badge(state), `${counted(jobs, "job")} · ${bytes(storedBytes)}`),
    ),
  ];
}

/** @param {JobOutline} job */
function cells({ id, client, state, attempts, ageSeconds, createdAt, storedBytes, memoryBytes }) {
  return [
    [client, h("small", {}, `Job ${id}`)],
    [badge(state), attempts > 1 && h("small", {}, `${attempts} attempts`)],
    [`${duration(ageSeconds)} old`, h("small", {}, moment(createdAt))],
    [`${bytes(storedBytes)} stored`, h("small", {}, `${bytes(memoryBytes)} of memory`)],
  ];
}
