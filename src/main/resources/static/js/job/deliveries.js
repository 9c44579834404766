import { post } from "../api.js";
import { h } from "../dom.js";
import { moment } from "../format.js";
import { badge } from "../job-summary.js";
import { actionButton, card, table } from "../widgets.js";
/** @import { Delivery } from "../types.js" */

/**
 * @param {string} path the job's
 * @param {Delivery[]} deliveries
 * @param {Element} failures
 * @param {() => Promise<unknown>} reload
 */
export function deliveryTable(path, deliveries, failures, reload) {
  const rows = deliveries.map((delivery) => {
    const { id, kind, name, state } = delivery;
    const retry = () => post(`${path}/deliveries/${id}/retry`, {}).then(reload);
    const canRetry = state === "failed" || (state === "pending" && delivery.error !== null);
    return h(
      "tr",
      {},
      h("td", {}, name, h("small", {}, kind === "webhook" ? "Webhook" : "Archive")),
      h("td", {}, badge(state)),
      h("td", {}, account(delivery)),
      h("td", {}, canRetry && actionButton("Try now", failures, retry)),
    );
  });
  return card("Deliveries", table(["To", "State", "Details", "Action"], h("tbody", {}, ...rows)));
}

/** @param {Delivery} delivery */
function account({ state, error, deliveredAt, nextAttemptAt }) {
  if (deliveredAt) return moment(deliveredAt);
  if (state === "skipped") return error ?? "There were no maps to send.";
  if (!error) return "Being sent";
  return nextAttemptAt ? `${error} Next attempt: ${moment(nextAttemptAt)}.` : error;
}
