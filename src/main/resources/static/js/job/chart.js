// A line chart, over bands that mark the parts of its horizontal axis.

import { h, svg } from "../dom.js";

const AREA = { left: 62, right: 386, top: 20, bottom: 172 };
const LETTER_WIDTH = 6.6;
const MAX_TICKS = 6;

/**
 * @typedef {object} Axis
 * @property {number} from
 * @property {number} to
 * @property {number} [step] between ticks; a round one if it is left out
 * @property {(value: number) => string} label
 */
/** @typedef {{style: string, legend: string, lines: number[][][]}} Curve Each line is a list of [x, y]. */
/** @typedef {{name: string, from: number, to: number}} Band */

/** @param {{description: string, x: Axis, xTitle: string, y: Axis, curves: Curve[], bands: Band[]}} chart */
export function lineChart({ description, x, xTitle, y, curves, bands }) {
  const across = scale(x, AREA.left, AREA.right);
  const up = scale(y, AREA.bottom, AREA.top);
  const stripes = bands.flatMap(({ name, from, to }, index) => {
    const [left, right] = [across(Math.max(from, x.from)), across(Math.min(to, x.to))];
    const place = { x: left, y: 0, width: right - left, height: AREA.bottom };
    return [
      svg("rect", { ...place, class: index % 2 ? "odd" : "even" }, svg("title", {}, name)),
      name.length * LETTER_WIDTH < right - left &&
        svg("text", { class: "band", x: (left + right) / 2, y: 14, "text-anchor": "middle" }, name),
    ];
  });
  const grid = ticks(y).flatMap((value) => [
    svg("line", { x1: AREA.left, x2: AREA.right, y1: up(value), y2: up(value) }),
    svg("text", { x: AREA.left - 6, y: up(value) + 4, "text-anchor": "end" }, y.label(value)),
  ]);
  const numbers = ticks(x).map((value) =>
    svg("text", { x: across(value), y: AREA.bottom + 16, "text-anchor": "middle" }, x.label(value)),
  );
  const lines = curves.flatMap(({ style, lines }) =>
    lines.map((line) => {
      const points = line.map(([a, b]) => `${across(a)},${up(b)}`);
      // The last point twice, so that a single one shows as a dot.
      return svg("polyline", { class: style, points: [...points, ...points.slice(-1)].join(" ") });
    }),
  );
  return h(
    "figure",
    { class: "plot" },
    svg(
      "svg",
      { viewBox: "0 0 400 212", role: "img", "aria-label": description },
      ...stripes,
      ...grid,
      ...numbers,
      svg("text", { x: (AREA.left + AREA.right) / 2, y: 207, "text-anchor": "middle" }, xTitle),
      ...lines,
    ),
    h("figcaption", {}, ...curves.map(({ style, legend }) => h("span", { class: style }, legend))),
  );
}

/** @param {Axis} axis @param {number} start @param {number} end @returns {(value: number) => number} */
function scale({ from, to }, start, end) {
  return (value) => start + ((end - start) * (value - from)) / (to - from);
}

/** @param {Axis} axis */
function ticks({ from, to, step = roundStep((to - from) / MAX_TICKS) }) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** The next of 1, 2, 5, 10 and so on. @param {number} least */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => decade * factor >= least) ?? 10);
}
