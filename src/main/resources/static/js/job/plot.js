// The convergence plot, on a logarithmic axis.

import { h, svg } from "../dom.js";
/** @import { Iteration } from "../types.js" */

const AREA = { left: 62, right: 386, top: 10, bottom: 182 };
const SERIES = /** @type {const} */ ([
  ["relativeChange", "Change per iteration"],
  ["residual", "Misfit to the data"],
]);

/** @param {Iteration[]} iterations at least one */
export function convergencePlot(iterations) {
  const last = iterations[iterations.length - 1];
  const powers = iterations.flatMap((it) => [it.relativeChange, it.residual].filter((v) => v > 0).map(Math.log10));
  const top = Math.ceil(powers.reduce((a, b) => Math.max(a, b), -1));
  const bottom = Math.floor(powers.reduce((a, b) => Math.min(a, b), top - 1));
  const end = Math.max(last.number, 5);
  /** @param {number} iteration */
  const x = (iteration) => AREA.left + ((AREA.right - AREA.left) * (iteration - 1)) / (end - 1);
  /** @param {number} power */
  const y = (power) => AREA.top + ((AREA.bottom - AREA.top) * (top - power)) / (top - bottom);

  const grid = ticks(bottom, top, Math.ceil((top - bottom) / 6)).flatMap((power) => [
    svg("line", { x1: AREA.left, x2: AREA.right, y1: y(power), y2: y(power) }),
    svg("text", { x: AREA.left - 6, y: y(power) + 4, "text-anchor": "end" }, percent(10 ** power, 1)),
  ]);
  const decade = 10 ** Math.floor(Math.log10(end / 5));
  const step = decade * ([1, 2, 5].find((factor) => end / (decade * factor) <= 7) ?? 10);
  const numbers = ticks(step, end, step).map((iteration) =>
    svg("text", { x: x(iteration), y: AREA.bottom + 16, "text-anchor": "middle" }, String(iteration)),
  );
  const curves = SERIES.map(([name]) => {
    const points = iterations.filter((it) => it[name] > 0).map((it) => `${x(it.number)},${y(Math.log10(it[name]))}`);
    // The last point twice, so that a single one shows as a dot.
    return svg("polyline", { class: name, points: [...points, ...points.slice(-1)].join(" ") });
  });
  return h(
    "figure",
    { class: "plot" },
    svg(
      "svg",
      { viewBox: "0 0 400 222", role: "img", "aria-label": `Convergence up to iteration ${last.number}` },
      ...grid,
      ...numbers,
      svg("text", { x: (AREA.left + AREA.right) / 2, y: 219, "text-anchor": "middle" }, "Iteration"),
      ...curves,
    ),
    h(
      "figcaption",
      {},
      ...SERIES.map(([name, label]) => h("span", { class: name }, `${label}: ${percent(last[name], 2)}`)),
    ),
  );
}

/** @param {number} from @param {number} to @param {number} step */
function ticks(from, to, step) {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
}

/** @param {number} share @param {number} digits */
function percent(share, digits) {
  const value = Number((100 * share).toPrecision(digits));
  return `${value > 0 && value < 0.001 ? value.toExponential() : value} %`;
}
