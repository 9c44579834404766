// What a reload spares of the form. Nothing that may name a patient is stored, and so no file's name.

import { notice } from "../widgets.js";

/** @typedef {{options: Record<string, string>, hadFiles: boolean}} Saved */

/** @param {string} client */
export function savedForm(client) {
  const item = `relaxmap.form.${client}`;
  /** @type {Saved | null} */
  const found = JSON.parse(sessionStorage.getItem(item) ?? "null");
  return {
    options: found?.options,
    notice:
      found &&
      notice(
        "info",
        "The form is as it was before the reload, but for the patient, the label and the JSON, which are never stored.",
        found.hadFiles && " Give the same files again, and their uploads go on where they stopped.",
      ),
    /** @param {Saved} form */
    save: (form) => sessionStorage.setItem(item, JSON.stringify(form)),
    forget: () => sessionStorage.removeItem(item),
  };
}
