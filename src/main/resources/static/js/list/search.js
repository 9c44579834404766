// The fields that narrow the list of jobs.

import { h } from "../dom.js";
import { STATES } from "../job-summary.js";
import { anyOf, field, textInput } from "../widgets.js";

const TYPING_PAUSE_MS = 300;

/** @type {Map<string, Record<string, string>>} Each client's search outlives a visit to a job, in memory alone. */
const remembered = new Map();

/**
 * @param {import("../types.js").Account} account
 * @param {() => unknown} edited called at each key
 * @param {() => unknown} changed called once the typing pauses
 */
export function searchForm({ client, keepsPatientDetails }, edited, changed) {
  const typed = remembered.get(client) ?? {};
  remembered.set(client, typed);
  let typing = 0;

  /** @param {string} name as the API has it @param {string} label @param {HTMLInputElement | HTMLSelectElement} control */
  function criterion(name, label, control = textInput()) {
    control.value = typed[name] ?? "";
    control.addEventListener("input", () => {
      typed[name] = control.value.trim();
      edited();
      clearTimeout(typing);
      typing = setTimeout(search, TYPING_PAUSE_MS);
    });
    return field(label, control);
  }

  function search() {
    clearTimeout(typing);
    clear.hidden = !read();
    changed();
  }

  /** What the API is asked, or null for all jobs. */
  function read() {
    const given = Object.fromEntries(Object.entries(typed).filter(([, text]) => text));
    // The user's own days, which are not those of UTC.
    if (given.from) given.from = new Date(`${given.from}T00:00`).toISOString();
    if (given.to) given.to = new Date(`${given.to}T23:59:59.999`).toISOString();
    return Object.keys(given).length ? given : null;
  }

  const day = () => h("input", { type: "date", max: "9999-12-31" });
  const clear = h("button", { type: "reset", class: "quiet", hidden: !read() }, "Clear the search");
  const first = h(
    "div",
    { class: "fields" },
    keepsPatientDetails && criterion("patientName", "Patient's name"),
    keepsPatientDetails && criterion("patientId", "Patient's ID"),
    keepsPatientDetails && criterion("accessionNumber", "Accession number"),
    criterion("label", "Label"),
  );
  const more = h(
    "details",
    { open: ["state", "verdict", "from", "to", "studyInstanceUid"].some((name) => typed[name]) },
    h("summary", {}, "State, verdict and date"),
    h(
      "div",
      { class: "fields" },
      criterion("state", "State", anyOf(STATES)),
      criterion("verdict", "Verdict", anyOf(["good", "doubtful", "unusable"])),
      criterion("from", "Submitted from", day()),
      criterion("to", "Submitted until", day()),
      keepsPatientDetails && criterion("studyInstanceUid", "Study UID"),
    ),
  );
  const element = h(
    "form",
    {
      role: "search",
      class: "card search",
      onsubmit: (event) => {
        event.preventDefault();
        search();
      },
      onreset: () => {
        for (const name of Object.keys(typed)) delete typed[name];
        search();
        first.querySelector("input")?.focus();
      },
    },
    first,
    !keepsPatientDetails && h("p", { class: "hint" }, "This service keeps no patient details, so search by label."),
    h("div", { class: "more" }, more, h("div", { class: "buttons" }, clear, h("button", {}, "Search"))),
  );
  return { element, read };
}
