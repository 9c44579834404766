import { post } from "../api.js";
import { h } from "../dom.js";
import { moment } from "../format.js";
import { badge } from "../job-summary.js";
import { hasMaps } from "../maps.js";
import { actionButton, card, table } from "../widgets.js";
import { askToSend } from "./send.js";
/** @import { Delivery, OpenJob } from "../types.js" */

/** @param {OpenJob} open @param {Element} failures */
export function deliveryTable(open, failures) {
  /** @param {Delivery} delivery */
  function action({ id, kind, name, state, error }) {
    if (state === "pending" ? error !== null : state === "failed") {
      return actionButton("Try now", failures, () => post(`${open.path}/deliveries/${id}/retry`, {}).then(open.reload));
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
      h("td", {}, account(delivery)),
      h("td", {}, action(delivery)),
    );
  });
  const element = card("Deliveries", table(["To", "State", "Details", "Action"], h("tbody", {}, ...rows)));
  element.classList.add("listing");
  return element;
}

/** @param {Delivery} delivery */
function account({ state, error, deliveredAt, nextAttemptAt }) {
  if (deliveredAt) return moment(deliveredAt);
  if (state === "skipped") return error ?? "There were no maps to send.";
  if (!error) return "Being sent";
  return nextAttemptAt ? `${error} Next attempt: ${moment(nextAttemptAt)}.` : error;
}
