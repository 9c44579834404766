import { startJob } from "../api.js";
import { actionButton } from "../widgets.js";

/** @param {Element} failures */
export function simulateButton(failures) {
  return actionButton("Run a simulated scan", failures, () => startJob("/api/v1/jobs/simulated", {}));
}
