// Shows the page that the address names, once there is a key.

import { get, session, storedKey, storeKey } from "./api.js";
import { fill, h } from "./dom.js";
import { jobPage } from "./job/page.js";
import { allClientsJobs } from "./list/clients.js";
import { jobList } from "./list/jobs.js";
import { uploadList } from "./list/uploads.js";
import { signIn } from "./sign-in.js";
import { submitPage } from "./submit/page.js";
import { loading, messageOf, notice } from "./widgets.js";
/** @import { Account } from "./types.js" */

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const nav = /** @type {HTMLElement} */ (document.querySelector("nav"));
const user = /** @type {HTMLElement} */ (document.querySelector(".user"));

/** @type {Account | null} */
let account = null;
/** Aborted when the page is left. */
let visit = new AbortController();
/** @type {Map<string, ReturnType<typeof submitPage>>} A client's submission form outlives a visit to other pages, and a token. */
const drafts = new Map();

/** @param {string} title never a patient's or a file's name, since browsers keep titles @param {Node} page */
function show(title, page) {
  document.title = `${title} · Relaxmap`;
  fill(main, page);
  window.scrollTo(0, 0);
  /** @type {HTMLElement} */ (main.querySelector(".sign-in input") ?? main).focus({ preventScroll: true });
}

/** @param {string} [reason] why a key is asked for again @returns {Promise<void>} */
async function route(reason) {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  fill(nav);
  fill(user);
  if (!storedKey()) return show("Sign in", signIn(route, reason));
  try {
    if (!account) show("Signing in", loading("Signing in…"));
    account ??= await loadAccount(signal);
  } catch (error) {
    if (signal.aborted) return;
    const again = h("button", { type: "button", onclick: () => route() }, "Try again");
    return show("Not available", h("div", {}, notice("error", messageOf(error)), again));
  }
  const path = location.hash.slice(1).replace(/\/$/, "");
  const jobId = /^\/jobs\/([0-9a-f-]{36})$/i.exec(path)?.[1];
  const isList = path === "" || path === "/jobs";
  /** @param {string} to @param {string} label */
  const link = (to, label, current = path === to) =>
    h("a", { href: `#${to}`, "aria-current": current && "page" }, label);
  fill(
    nav,
    link("/", "Jobs", isList),
    link("/new", "New job"),
    link("/uploads", "Uploads"),
    account.admin && link("/clients", "All clients"),
  );
  fill(
    user,
    h("span", { class: "client" }, account.client),
    h("button", { type: "button", class: "quiet", onclick: signOut }, "Sign out"),
  );
  if (isList) show("Jobs", jobList(account, signal));
  else if (jobId) show(`Job ${jobId.slice(0, 8)}`, jobPage(jobId, account, signal));
  else if (path === "/new") show("New job", draftOf(account, signal));
  else if (path === "/uploads") show("Uploads", uploadList(signal));
  else if (path === "/clients" && account.admin) show("All clients", allClientsJobs(signal));
  else show("Not found", notice("error", "There is no such page. ", h("a", { href: "#/" }, "Show the jobs")));
}

/** @param {AbortSignal} signal @returns {Promise<Account>} */
async function loadAccount(signal) {
  const [me, { items, webhooks }] = await Promise.all([get("/api/v1/me", signal), get("/api/v1/destinations", signal)]);
  return { ...me, webhooks, destinations: items.map((/** @type {{name: string}} */ { name }) => name) };
}

/** @param {Account} owner @param {AbortSignal} signal */
function draftOf(owner, signal) {
  const draft = drafts.get(owner.client) ?? submitPage(owner, () => drafts.delete(owner.client));
  drafts.set(owner.client, draft);
  draft.resume();
  window.addEventListener("focus", draft.resume, { signal });
  return draft.element;
}

function signOut() {
  sessionStorage.clear();
  // Ends the uploads, and leaves no patient's data in memory.
  location.replace("/");
}

session.addEventListener("refused", () => {
  storeKey(null);
  account = null;
  route("Your key or token is no longer accepted. It may have expired or been revoked.");
});
// A list finds its own place again, once its rows are there.
history.scrollRestoration = "manual";
window.addEventListener("hashchange", () => route());
// A file that misses the drop zone would otherwise replace the console.
for (const type of ["dragover", "drop"]) window.addEventListener(type, (event) => event.preventDefault());
route();
