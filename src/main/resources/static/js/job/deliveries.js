import { post } from "../api.js";
import { h } from "../dom.js";
import { moment } from "../format.js";
import { badge } from "../job-summary.js";
import { hasMaps } from "../maps.js";
import { actionButton, card, table } from "../widgets.js";
import { askToSend } from "./send.js";
/** @import { Delivery, OpenJob } from "../types.js" */

/** @type {Map<string, number>} The deliveries that were tried by hand, and how many attempts each had had by then. */
const tried = new Map();

/** @param {OpenJob} open @param {Element} failures */
export function deliveryTable(open, failures) {
  /** @param {string} id @param {number} attempts */
  async function tryNow(id, attempts) {
    await post(`${open.path}/deliveries/${id}/retry`, {});
    tried.set(id, attempts);
    open.reload();
  }

  /** @param {Delivery} delivery */
  function action({ id, kind, name, state, error, attempts }) {
    if (tried.get(id) !== attempts) tried.delete(id);
    else if (state === "pending") return h("button", { type: "button", "aria-busy": "true" }, "Trying…");
    if (state === "pending" ? error !== null : state === "failed") {
      return actionButton("Try now", failures, () => tryNow(id, attempts));
    }
    if (kind !== "destination" || state === "pending" || !hasMaps(open.job)) return null;
    const label = state === "delivered" ? "Send again" : "Review and send";
    return h("button", { type: "button", onclick: () => askToSend(open, name) }, label);
  }

  /** @param {Delivery} delivery */
  function stateBadge({ state, error }) {
    if (state === "skipped" && open.job.awaitsReview) return badge("warning", "Awaits review");
    return state === "pending" && error ? badge("failed", "Failing") : badge(state);
  }

  const rows = open.job.deliveries.map((delivery) => {
    const { kind, name } = delivery;
    return h(
      "tr",
      {},
      h("td", {}, name, h("small", {}, kind === "webhook" ? "Webhook" : "Archive")),
      h("td", {}, stateBadge(delivery)),
      h("td", {}, ...account(delivery)),
      h("td", {}, action(delivery)),
    );
  });
  const element = card("Deliveries", table(["To", "State", "Details", "Action"], h("tbody", {}, ...rows)));
  element.classList.add("listing");
  return element;
}

/** @param {Delivery} delivery */
function account({ state, error, attempts, deliveredAt, nextAttemptAt }) {
  if (state === "skipped") return [error ?? "There were no maps to send."];
  if (state === "delivered") return [deliveredAt && moment(deliveredAt)];
  return [
    error ? `Attempt ${attempts}: ${error}` : "Being sent",
    error && nextAttemptAt && ` Next attempt: ${moment(nextAttemptAt)}.`,
    deliveredAt && h("small", {}, `The archive already has these maps, from ${moment(deliveredAt)}.`),
  ];
}
