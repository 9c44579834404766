import { ApiError, request, storeKey } from "./api.js";
import { h } from "./dom.js";
import { actionButton, field, notice } from "./widgets.js";

/** @param {() => unknown} done @param {string} [reason] */
export function signIn(done, reason) {
  const input = h("input", { type: "password", autocomplete: "off" });
  const failures = h("div", {}, reason && notice("warning", reason));
  const button = actionButton("Sign in", failures, () => tryKey(input.value).then(() => done()), "primary");
  button.type = "submit";
  return h(
    "form",
    { class: "card sign-in", onsubmit: (event) => event.preventDefault() },
    h("h1", {}, "Sign in"),
    h("p", { class: "muted" }, "T1, R2* and proton-density maps from undersampled MRI."),
    field("API key or access token", input),
    failures,
    button,
    h(
      "p",
      { class: "hint" },
      "On a new installation the key is in ",
      h("code", {}, "admin.key"),
      " in the data folder. It is kept only in this tab.",
    ),
  );
}

/** @param {string} pasted */
async function tryKey(pasted) {
  const key = pasted.trim().replace(/^Bearer\s+/i, "");
  const refused = new Error("That key or token was not accepted. Check that all of it was copied.");
  if (!key) throw new Error("Enter a key or a token.");
  if (/[^ -~]/.test(key)) throw refused;
  try {
    await request("/api/v1/me", { key });
  } catch (error) {
    throw error instanceof ApiError && error.status === 401 ? refused : error;
  }
  storeKey(key);
}
