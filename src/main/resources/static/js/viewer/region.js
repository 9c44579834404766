// A sphere around the crosshair, and the values of the shown map in it.

import { fill, h } from "../dom.js";
import { number, threeDigits } from "../format.js";
import { checkbox, facts, field } from "../widgets.js";
import { spread, voxelsWithin } from "./sphere.js";
/** @import { Grid, Layer, Voxel } from "./scene.js" */

const RADIUS_MM = { min: 0.5, max: 40 };

/** @param {Grid} grid @param {() => void} changed */
export function regionControl(grid, changed) {
  const flat = grid.shape.includes(1);
  const wanted = checkbox("Measure a region");
  const usualMm = Math.ceil(Math.max(5, 1.5 * Math.min(...grid.voxelMm)));
  const radius = h("input", { type: "number", step: "any", value: usualMm, ...RADIUS_MM });
  const figures = h("div", { role: "status" });
  const details = h("div", { hidden: true }, field("Radius around the crosshair (mm)", radius), figures);
  let radiusMm = usualMm;

  wanted.input.addEventListener("change", () => {
    details.hidden = !wanted.input.checked;
    changed();
  });
  // What is half typed may be out of range, and is put right only when the field is left.
  radius.addEventListener("input", () => {
    if (!radius.value || !radius.validity.valid) return;
    radiusMm = radius.valueAsNumber;
    changed();
  });
  radius.addEventListener("change", () => {
    radiusMm = Math.max(RADIUS_MM.min, Math.min(radius.valueAsNumber || radiusMm, RADIUS_MM.max));
    radius.valueAsNumber = radiusMm;
    changed();
  });

  return {
    element: h("div", { class: "region", role: "group", "aria-label": "Region" }, wanted.element, details),
    /** Zero without a region. */
    radiusMm: () => (wanted.input.checked ? radiusMm : 0),
    /** @param {Layer} layer @param {Voxel} centre @param {(index: number) => boolean} counts */
    show({ kind, values }, centre, counts) {
      if (!wanted.input.checked) return;
      const all = voxelsWithin(grid, centre, radiusMm).map(grid.indexOf);
      const measured = all.filter(counts).map((index) => values[index]);
      if (!measured.length) return fill(figures, h("p", { class: "hint" }, "Nothing is mapped in this region."));
      const { mean, deviation } = spread(measured);
      const voxelSize = grid.voxelMm.reduce((size, mm, axis) => (grid.shape[axis] > 1 ? size * mm : size), 1);
      const size = measured.length * voxelSize;
      fill(
        figures,
        facts([
          [`Mean ${kind.label}`, `${number(mean)} ${kind.unit}`],
          ["Deviation", measured.length > 1 ? `${threeDigits(deviation)} ${kind.unit}` : "–"],
          ["Size", flat ? `${threeDigits(size)} mm²` : `${threeDigits(size / 1000)} mL`],
          ["Voxels", String(measured.length)],
        ]),
        measured.length < all.length &&
          h("p", { class: "hint" }, `${all.length - measured.length} more are empty or hidden, and do not count.`),
      );
    },
  };
}
