// Each tissue's volume, and the maps' values in it.

import { h } from "../dom.js";
import { inWords, threeDigits, twoDigits } from "../format.js";
import { mapsIn } from "../maps.js";
import { card, table } from "../widgets.js";
/** @import { Child } from "../dom.js" */

/** Null unless a brain was recognised. @param {import("../types.js").Report} report */
export function tissueCard(report) {
  const { tissues = [] } = report;
  if (!tissues.length) return null;
  /** @param {string} title @param {Child[][]} cells */
  const row = (title, cells) =>
    h("tr", {}, h("th", { scope: "row" }, title), ...cells.map((cell) => h("td", {}, ...cell)));
  // Values in arbitrary units mean nothing from one scan to the next.
  const maps = mapsIn(report).filter(({ name, unit }) => unit !== "a.u." && tissues.some(({ maps }) => maps[name]));
  const rows = maps.map(({ name, label, unit, factor }) =>
    row(
      `${label} (${unit})`,
      tissues.map(({ maps }) => {
        if (!maps[name]) return ["–"];
        const { median, lowerQuartile, upperQuartile, typicalError } = maps[name];
        const [middle, low, high] = [median, lowerQuartile, upperQuartile].map((value) => threeDigits(factor * value));
        const error = typicalError && `± ${twoDigits(factor * typicalError)}`;
        return [middle, h("small", {}, `${low}–${high}`), error ? h("small", {}, error) : null];
      }),
    ),
  );
  const volumes = tissues.map(({ volumeMl }) => [threeDigits(volumeMl)]);
  const headings = ["Median, quartiles", ...tissues.map(({ name }) => inWords(name))];
  const hasErrors = tissues.some(({ maps }) => Object.values(maps).some(({ typicalError }) => typicalError));
  const element = card(
    "Tissues",
    table(headings, h("tbody", {}, ...rows, row("Volume (mL)", volumes))),
    hasErrors && h("small", {}, "± is the typical error of one voxel."),
  );
  element.classList.add("tissues");
  return element;
}
