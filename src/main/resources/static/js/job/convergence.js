// The convergence plot, on a logarithmic axis.

import { h } from "../dom.js";
import { lineChart } from "./chart.js";
/** @import { Iteration } from "../types.js" */

const SERIES = /** @type {const} */ ([
  ["relativeChange", "Change per iteration"],
  ["residual", "Misfit to the data"],
]);
const MAX_STAGES_LISTED = 6;

/** @param {Iteration[]} iterations at least one */
export function convergencePlot(iterations) {
  const last = iterations[iterations.length - 1];
  const curves = SERIES.map(([name, label]) => ({
    style: name,
    legend: `${label}: ${percent(last[name], 2)}`,
    lines: [iterations.filter((it) => it[name] > 0).map((it) => [it.number, Math.log10(it[name])])],
  }));
  const powers = curves.flatMap(({ lines }) => lines[0].map(([, power]) => power));
  const top = Math.ceil(powers.reduce((a, b) => Math.max(a, b), -1));
  const bottom = Math.floor(powers.reduce((a, b) => Math.min(a, b), top - 1));
  const stages = stagesOf(iterations);
  const chart = lineChart({
    description: `Convergence up to iteration ${last.number}`,
    x: { from: 1, to: Math.max(last.number, 5), label: String },
    xTitle: "Iteration",
    y: { from: bottom, to: top, step: Math.ceil((top - bottom) / 6), label: (power) => percent(10 ** power, 1) },
    curves,
    bands: stages.map(({ name, first, last }) => ({ name, from: first - 0.5, to: last + 0.5 })),
  });
  // Each slice of a 2-D scan goes through all the stages again.
  const listed =
    stages.length > MAX_STAGES_LISTED
      ? `${[...new Set(stages.map(({ name }) => name))].join(", ")}, in turn`
      : stages.map(({ name, first, last }) => `${name} (${first === last ? first : `${first}–${last}`})`).join(", ");
  return h("div", {}, chart, h("p", { class: "hint" }, `${stages.length > 1 ? "Stages" : "Stage"}: ${listed}.`));
}

/** The spans of iterations that share a stage. @param {Iteration[]} iterations */
function stagesOf(iterations) {
  const starts = iterations.filter(({ stage }, index) => stage !== iterations[index - 1]?.stage);
  const end = iterations[iterations.length - 1].number + 1;
  return starts.map(({ stage, number }, i) => ({
    name: stage,
    first: number,
    last: (starts[i + 1]?.number ?? end) - 1,
  }));
}

/** @param {number} share @param {number} digits */
function percent(share, digits) {
  const value = Number((100 * share).toPrecision(digits));
  return `${value > 0 && value < 0.001 ? value.toExponential() : value} %`;
}
