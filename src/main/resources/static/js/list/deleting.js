// Deleting a job or an upload, and saying that it was done.

import { hasStatus } from "../api.js";
import { h } from "../dom.js";

const SHOWN_MS = 10_000;

/** It lies over the page, so that it moves no row and outlasts a change of page. */
const message = document.body.appendChild(h("div", { class: "toast", role: "status" }));
let hiding = 0;

/** What is gone already counts as deleted. @param {string} what @param {Promise<unknown>} deletion */
export async function confirmDeletion(what, deletion) {
  try {
    await deletion;
    message.textContent = `${what} was deleted.`;
  } catch (error) {
    if (!hasStatus(error, 404)) throw error;
    message.textContent = `${what} had already been deleted.`;
  }
  clearTimeout(hiding);
  hiding = setTimeout(() => message.replaceChildren(), SHOWN_MS);
}
