// Whose maps they are, shown wherever a click starts or sends a job.

import { get } from "./api.js";
import { h } from "./dom.js";
import { patientFacts, patientName } from "./job-summary.js";
import { dotted } from "./widgets.js";
/** @import { Job, OpenJob, Patient } from "./types.js" */

/** A service that keeps no patient details leaves them out of the job. @param {OpenJob} open */
export async function whose({ path, job }) {
  return /** @type {Pick<Job, "patient" | "study">} */ (job.patient ? job : await get(`${path}/patient`));
}

/** @param {Patient | null} patient */
export function patientInWords(patient) {
  return dotted(patientName(patient), ...patientFacts({ patient }), !patient?.id && "No patient ID");
}

/** What the options say of the patient, until the service has joined that to the header. @param {any} typed */
export function typedPatient(typed) {
  const given = [typed?.name, typed?.id && `ID ${typed.id}`].map((text) => text && String(text));
  if (!given.some(Boolean)) return typed?.replacesHeader ? "None" : "As in the scan's header";
  return dotted(given[0] && patientName({ name: given[0] }), given[1]);
}

/** The line that stands beside a button. */
export function patientLine() {
  const value = h("span");
  return { value, element: h("p", { role: "status", "aria-label": "Patient" }, h("strong", {}, "Patient: "), value) };
}
