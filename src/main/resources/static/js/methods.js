import { select } from "./widgets.js";

/** @type {Record<string, string | undefined>} */
const SUMMARIES = {
  "amp-pe": "message passing that tunes itself",
  joint: "all contrasts together",
  l1: "compressed sensing",
  lsq: "least squares, with no prior",
  grasp: "gradient support pursuit",
};

/** @param {string[]} methods @param {string} [chosen] */
export function methodSelect(methods, chosen) {
  return select(
    methods.map((method) => [method, SUMMARIES[method] ? `${method}: ${SUMMARIES[method]}` : method]),
    chosen,
  );
}
