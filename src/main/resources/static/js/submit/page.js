// A new job: its files, its options, and what the service makes of them before anything runs.

import { backOffMs, hasStatus, isPassing, makeJob, pause, post } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { labelOf } from "../maps.js";
import { patientInWords, patientLine, typedPatient } from "../patient.js";
import { protocolView } from "../protocol.js";
import { actionButton, card, loading, messageOf, notice } from "../widgets.js";
import { filePicker } from "./files.js";
import { optionsForm } from "./options.js";
import { savedForm } from "./saved.js";
import { simulateButton } from "./simulate.js";
/** @import { Account, Inspection } from "../types.js" */

/** @param {Account} account @param {() => void} submitted */
export function submitPage(account, submitted) {
  const files = filePicker(filesChanged);
  const saved = savedForm(account.client);
  const options = optionsForm(account, () => inspect(), saved.options);
  const news = h("div", { role: "status" }, saved.notice);
  const understood = h("div", { "aria-live": "polite" });
  const failures = h("div");
  const simulationFailures = h("div");
  const start = actionButton("Start reconstruction", failures, submit, "primary");
  let inspecting = new AbortController();
  let signedOut = false;
  /** Whether a key was typed since the inspection began. Its refusal is then out of date, and must not bar Start. */
  let edited = false;
  const save = () => saved.save({ options: options.impersonal(), hadFiles: !files.isEmpty() });

  const patient = patientLine();
  const cleared = h("div", { role: "status" });
  /** @type {File[]} The scan that the patient was typed for, or the first that came after. */
  let patientsScan = [];
  let typed = options.personal();

  function filesChanged() {
    const scan = files.scan();
    if (!patientsScan.some((file) => scan.includes(file))) {
      if (patientsScan.length && options.forgetPatient()) {
        fill(cleared, notice("info", "The patient, study and label that you typed were cleared with their scan."));
      }
      patientsScan = scan;
      typed = options.personal();
    }
    save();
    inspect();
  }

  // At each key, since a click on Start comes before the field's change has been inspected.
  options.element.addEventListener("input", () => {
    save();
    edited = true;
    start.disabled = typeof files.uploads() === "string";
    if (options.personal() === typed) return;
    typed = options.personal();
    patientsScan = files.scan();
    fill(cleared);
    fill(patient.value, typedPatient(options.patient()));
  });

  /** @param {number} outages how many tries in a row had no answer */
  async function inspect(outages = 0) {
    inspecting.abort();
    fill(patient.value, typedPatient(options.patient()));
    const { signal } = (inspecting = new AbortController());
    const uploads = files.uploads();
    const asked = typed;
    options.suit(files.has);
    options.mark([]);
    files.showAngles([]);
    signedOut = edited = false;
    if (!outages) fill(failures);
    start.disabled = typeof uploads === "string";
    if (typeof uploads === "string") return fill(understood, h("p", { class: "empty" }, uploads));
    if (!outages) fill(understood, loading("Reading the scan…"));
    try {
      /** @type {Inspection} */
      const inspection = await post(
        "/api/v1/inspections?showPatient=true",
        { ...uploads, options: options.read() },
        { signal },
      );
      if (inspection.patient && typed === asked) fill(patient.value, patientInWords(inspection.patient));
      fill(understood, ...findings(inspection));
      start.disabled = inspection.problems.length > 0 && !edited;
      options.mark(inspection.problems);
      files.showAngles(inspection.flipAnglesByFile ?? []);
    } catch (error) {
      if (hasStatus(error, 404)) await files.verify();
      if (signal.aborted) return;
      if (!isPassing(error)) return refuse(error);
      refresh(understood, notice("error", `${messageOf(error)} Trying again…`));
      await pause(backOffMs(outages), signal);
      if (!signal.aborted) inspect(outages + 1);
    }
  }

  /** @param {unknown} error */
  function refuse(error) {
    const again = h("button", { type: "button", onclick: () => inspect() }, "Check again");
    fill(understood, notice("error", files.withNames(messageOf(error))), again);
    options.mark([messageOf(error)]);
    start.disabled = !edited;
    signedOut = hasStatus(error, 401);
  }

  async function submit() {
    const used = files.rows();
    const body = { .../** @type {object} */ (files.uploads()), options: options.read(), label: options.label() };
    const address = await makeJob("/api/v1/jobs", body).catch(async (error) => {
      if (hasStatus(error, 404)) await files.verify();
      const obstacle = hasStatus(error, 404) && files.uploads();
      throw new Error(typeof obstacle === "string" ? obstacle : files.withNames(messageOf(error)));
    });
    options.forgetPatient();
    files.remove(used);
    if (!files.isEmpty()) {
      const late = " was started without the files below, which came after Start. They wait here for another job.";
      return fill(news, notice("warning", h("a", { href: address }, "The job"), late));
    }
    saved.forget();
    submitted();
    location.assign(address);
  }

  /** Catches up with what happened while the form was out of sight. */
  function resume() {
    if (signedOut) inspect();
    files.verify();
  }

  inspect();
  const element = h(
    "div",
    {},
    h("div", { class: "title" }, h("h1", {}, "New job"), simulateButton(simulationFailures)),
    simulationFailures,
    news,
    h(
      "div",
      { class: "submit" },
      h("div", {}, card("Files", files.element), card("Options", options.element)),
      // The button comes first, or a click on it would miss: leaving a field changes the findings' height.
      h(
        "div",
        {},
        h(
          "div",
          { class: "pinned" },
          start,
          patient.element,
          cleared,
          failures,
          card("The protocol as understood", understood),
        ),
      ),
    ),
  );
  return { element, resume };
}

/** @param {Inspection} inspection */
function findings(inspection) {
  const { problems, warnings = [], maps = [] } = inspection;
  const labels = maps.flatMap((name) => labelOf(name) ?? []);
  const outcome = labels.length ? `the maps ${labels.join(", ")}` : "images, but no map";
  return [
    ...problems.map((text) => notice("error", text)),
    protocolView(inspection),
    ...warnings.map((text) => notice("warning", text)),
    !problems.length && notice("info", `Ready. This scan gives ${outcome}.`),
  ];
}
