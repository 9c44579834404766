// A new job: its files, its options, and what the service makes of them before anything runs.

import { post, startJob } from "../api.js";
import { fill, h } from "../dom.js";
import { labelOf } from "../maps.js";
import { patientInWords, patientLine, typedPatient } from "../patient.js";
import { protocolView } from "../protocol.js";
import { actionButton, card, loading, messageOf, notice } from "../widgets.js";
import { filePicker } from "./files.js";
import { optionsForm } from "./options.js";
import { simulateButton } from "./simulate.js";
/** @import { Account, Inspection } from "../types.js" */

/** @param {Account} account @param {() => void} submitted */
export function submitPage(account, submitted) {
  const files = filePicker(filesChanged);
  const options = optionsForm(account, inspect);
  const understood = h("div", { "aria-live": "polite" });
  const failures = h("div");
  const simulationFailures = h("div");
  const start = actionButton("Start reconstruction", failures, submit, "primary");
  let inspecting = new AbortController();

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
    inspect();
  }

  // At each key, since a click on Start comes before the field's change has been inspected.
  options.element.addEventListener("input", () => {
    if (options.personal() === typed) return;
    typed = options.personal();
    patientsScan = files.scan();
    fill(cleared);
    fill(patient.value, typedPatient(options.patient()));
  });

  async function inspect() {
    inspecting.abort();
    fill(patient.value, typedPatient(options.patient()));
    const { signal } = (inspecting = new AbortController());
    const uploads = files.uploads();
    const asked = typed;
    options.suit(files.has);
    options.mark([]);
    files.showAngles([]);
    fill(failures);
    start.disabled = typeof uploads === "string";
    if (typeof uploads === "string") return fill(understood, h("p", { class: "empty" }, uploads));
    fill(understood, loading("Reading the scan…"));
    try {
      /** @type {Inspection} */
      const inspection = await post(
        "/api/v1/inspections?showPatient=true",
        { ...uploads, options: options.read() },
        { signal },
      );
      if (inspection.patient && typed === asked) fill(patient.value, patientInWords(inspection.patient));
      fill(understood, ...findings(inspection));
      options.mark(inspection.problems);
      files.showAngles(inspection.flipAnglesByFile ?? []);
    } catch (error) {
      if (signal.aborted) return;
      fill(understood, notice("error", messageOf(error)));
      options.mark([messageOf(error)]);
    }
  }

  async function submit() {
    const uploads = /** @type {object} */ (files.uploads());
    await startJob("/api/v1/jobs", { ...uploads, options: options.read(), label: options.label() });
    inspecting.abort();
    files.discard();
    submitted();
  }

  inspect();
  return h(
    "div",
    {},
    h("div", { class: "title" }, h("h1", {}, "New job"), simulateButton(simulationFailures)),
    simulationFailures,
    h(
      "div",
      { class: "columns submit" },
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
