// A scan as the service understood it, before a job and after.

import { h } from "./dom.js";
import { number } from "./format.js";
import { facts } from "./widgets.js";

/** @param {import("./types.js").Understanding} understanding */
export function protocolView({ scanner, protocol, interpretations = [] }) {
  if (!protocol) return null;
  const { flipAnglesDeg, echoTimesMs, contrasts, matrix, voxelSizeMm, dimensions, coils, samplingRate } = protocol;
  const repetitionTimesMs = [...new Set(contrasts.flatMap((contrast) => contrast.repetitionTimeMs ?? []))];
  const mtRun = contrasts.some((contrast) => contrast.mtPulse) ? ", and a run with an MT pulse" : "";
  const field = scanner?.fieldStrengthT && `${number(scanner.fieldStrengthT)} T`;
  /** @type {[string, string][]} */
  const acquired = coils
    ? [
        ["Coils", String(coils)],
        ["Sampled", `${number(Math.round(1000 * samplingRate) / 10)} % of k-space`],
      ]
    : [["Input", "Magnitude images"]];
  return h(
    "div",
    {},
    facts([
      ["Scanner", [scanner?.vendor, scanner?.model, field].filter(Boolean).join(" · ")],
      ["Flip angles", listed(flipAnglesDeg, "°") + mtRun],
      ["Echo times", listed(echoTimesMs, " ms")],
      ["Repetition time", listed(repetitionTimesMs, " ms")],
      ["Matrix", `${matrix.join(" × ")}, ${dimensions}-D`],
      ["Voxel", `${voxelSizeMm.map((size) => number(Number(size.toFixed(2)))).join(" × ")} mm`],
      ...acquired,
    ]),
    interpretations.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, "How the files were read"),
        h("ul", {}, ...interpretations.map((text) => h("li", {}, text))),
      ),
  );
}

/** @param {number[]} values @param {string} unit */
function listed(values, unit) {
  return values.length ? values.map(number).join(", ") + unit : "Not stated";
}
