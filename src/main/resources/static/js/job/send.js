// Sends a finished job's maps to archives, once the user has seen whose they are and what they are worth.

import { post } from "../api.js";
import { fill, h } from "../dom.js";
import { studyFacts } from "../job-summary.js";
import { patientInWords, whose } from "../patient.js";
import { ask, checkbox, dotted, facts, loading, messageOf, notice } from "../widgets.js";
import { verdictBadge, verdictInWords } from "./quality.js";
/** @import { OpenJob } from "../types.js" */

/** @param {OpenJob} open @param {string} [chosen] a destination's name */
export function askToSend(open, chosen) {
  const { path, job, account, reload } = open;
  const choices = account.destinations.map((name) => {
    const sent = job.deliveries.some((it) => it.kind === "destination" && it.name === name && it.deliveredAt);
    const checked = name === chosen || account.destinations.length === 1;
    return { name, ...checkbox(sent ? `${name} (has them already)` : name, checked) };
  });
  const confirmation =
    job.quality?.verdict === "unusable"
      ? checkbox("Send them although they are unusable. The audit trail records this.")
      : null;

  const summary = h("div", {}, loading("Looking up the patient…"));
  let shown = false;
  whose(open).then(
    ({ patient, study }) => {
      fill(
        summary,
        facts([
          ["Patient", patientInWords(patient)],
          ["Study", dotted(study?.description, ...studyFacts({ study }))],
          ["Verdict", h("span", {}, verdictBadge(job), " ", verdictInWords(job))],
        ]),
      );
      shown = true;
    },
    (error) => fill(summary, notice("error", messageOf(error))),
  );

  async function send() {
    if (!shown) throw new Error("The maps are sent only once their patient is shown.");
    const destinations = choices.filter(({ input }) => input.checked).map(({ name }) => name);
    if (!destinations.length) throw new Error("Choose an archive.");
    if (confirmation?.input.checked === false) throw new Error("Confirm that you want to send unusable maps.");
    await post(`${path}/deliveries`, { destinations, confirmUnusable: confirmation?.input.checked });
    reload();
  }

  const content = h(
    "div",
    {},
    summary,
    choices.length
      ? h("fieldset", {}, h("legend", {}, "To"), ...choices.map(({ element }) => element))
      : notice("info", "No archive is set up for you. Ask the operator to add one, or download the DICOM files."),
    confirmation && notice("warning", confirmation.element),
  );
  ask("Send the maps", content, { label: "Send the maps", style: confirmation ? "danger" : "primary", work: send });
}
