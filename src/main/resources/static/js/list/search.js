// The fields that narrow the list of jobs.

import { h } from "../dom.js";
import { STATES } from "../job-summary.js";
import { anyOf, field, textInput } from "../widgets.js";

const TYPING_PAUSE_MS = 300;

/** @type {Map<string, Record<string, string>>} Each client's search outlives a visit to a job, in memory alone. */
const remembered = new Map();
let expanded = false;

/**
 * @param {import("../types.js").Account} account
 * @param {() => unknown} edited called at each key
 * @param {(problem?: string) => unknown} changed called once the typing pauses, with why no search can be made
 */
export function searchForm({ client, keepsPatientDetails }, edited, changed) {
  const typed = remembered.get(client) ?? {};
  remembered.set(client, typed);
  let typing = 0;
  /** @type {{from: HTMLInputElement, to: HTMLInputElement, name: string}[]} */
  const periods = [];

  /** @param {string} name as the API has it @param {string} label @param {HTMLInputElement | HTMLSelectElement} control */
  function criterion(name, label, control = textInput()) {
    control.value = typed[name] ?? "";
    let unreadable = false;
    function edit() {
      unreadable = control.validity.badInput;
      typed[name] = control.value.replace(/\s+/g, " ").trim();
      edited();
      clearTimeout(typing);
      typing = setTimeout(search, TYPING_PAUSE_MS);
    }
    control.addEventListener("input", edit);
    // A day that does not exist has the value of an empty field, so typing it fires no input event.
    for (const type of ["keyup", "blur"]) {
      control.addEventListener(type, () => control.validity.badInput !== unreadable && edit());
    }
    return field(label, control);
  }

  /** @param {string} name @param {string} fromName @param {string} toName */
  function period(name, fromName, toName) {
    const [from, to] = [day(), day()];
    periods.push({ from, to, name });
    return [criterion(fromName, `${name} from`, from), criterion(toName, `${name} until`, to)];
  }

  function search() {
    clearTimeout(typing);
    const problem = periods.flatMap(problemsOf)[0];
    clear.hidden = !read() && !problem;
    changed(problem);
  }

  /** What the API is asked, or null for all jobs. */
  function read() {
    const given = Object.fromEntries(Object.entries(typed).filter(([, text]) => text));
    // The user's own days, which are not those of UTC.
    if (given.from) given.from = new Date(`${given.from}T00:00`).toISOString();
    if (given.to) given.to = new Date(`${given.to}T23:59:59.999`).toISOString();
    return Object.keys(given).length ? given : null;
  }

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
    { open: expanded, ontoggle: ({ target }) => (expanded = target.open) },
    h("summary", {}, "State, verdict and date"),
    h(
      "div",
      { class: "fields" },
      criterion("state", "State", anyOf(STATES)),
      criterion("verdict", "Verdict", anyOf(["good", "doubtful", "unusable"])),
      ...(keepsPatientDetails ? period("Study date", "studyFrom", "studyTo") : []),
      ...period("Submitted", "from", "to"),
      keepsPatientDetails && criterion("studyInstanceUid", "Study UID"),
    ),
  );
  const element = h(
    "form",
    {
      role: "search",
      class: "card search",
      novalidate: true,
      onsubmit: (event) => {
        event.preventDefault();
        search();
      },
      onreset: () => {
        clearTimeout(typing);
        for (const name of Object.keys(typed)) delete typed[name];
        // The browser empties the fields only after this event.
        typing = setTimeout(search);
        first.querySelector("input")?.focus();
      },
    },
    first,
    !keepsPatientDetails && h("p", { class: "hint" }, "This service keeps no patient details, so search by label."),
    h("div", { class: "more" }, more, h("div", { class: "buttons" }, clear, h("button", {}, "Search"))),
  );
  return { element, read };
}

const day = () => h("input", { type: "date", max: "9999-12-31" });

/** Marks the fields that are at fault too. @param {{from: HTMLInputElement, to: HTMLInputElement, name: string}} period */
function problemsOf({ from, to, name }) {
  const reversed = Boolean(from.value && to.value && from.value > to.value);
  for (const end of [from, to]) end.ariaInvalid = String(end.validity.badInput || reversed);
  return [
    from.validity.badInput && `"${name} from" is not a whole date, or there is no such day. Correct or clear it.`,
    to.validity.badInput && `"${name} until" is not a whole date, or there is no such day. Correct or clear it.`,
    reversed && `"${name} from" is later than "${name} until". Swap them.`,
  ].filter((problem) => problem !== false);
}
