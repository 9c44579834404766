// Every map's value at one voxel. Its rows also choose the map that is shown.

import { h } from "../dom.js";
/** @import { NVImage } from "../../vendor/niivue.js" */
/** @import { Layer, Voxel } from "./scene.js" */

/** @param {Layer[]} layers @param {NVImage | undefined} mask @param {(layer: Layer) => void} chosen */
export function readout(layers, mask, chosen) {
  const values = layers.map(() => h("span", { class: "value" }));
  const where = h("h2");
  const position = h("p", { class: "position" });
  const spoken = h("p", { class: "unseen", role: "status" });
  const rows = layers.map((layer, index) =>
    h(
      "label",
      { "data-map": layer.kind.name },
      h("input", { type: "radio", name: "map", checked: index === 0, onchange: () => chosen(layer) }),
      h("span", {}, layer.kind.label),
      values[index],
      h("small", {}, layer.kind.unit),
    ),
  );
  return {
    element: h(
      "div",
      { class: "readout" },
      where,
      h("div", { role: "radiogroup", "aria-label": "Map" }, ...rows),
      position,
      spoken,
    ),
    /** @param {Voxel} voxel @param {number[]} mm towards right, anterior and superior @param {boolean} hovered */
    show([x, y, z], mm, hovered) {
      // The zeros outside the mask are not measurements.
      const outside = mask?.getValue(x, y, z) === 0;
      const texts = layers.map(({ image }) => (outside ? "–" : fourDigits(image.getValue(x, y, z))));
      texts.forEach((text, index) => (values[index].textContent = text));
      where.textContent = (hovered ? "Under the pointer" : "At the crosshair") + (outside ? ": no signal" : "");
      const parts = mm.map((value, axis) => `${(value < 0 ? "LPI" : "RAS")[axis]} ${Math.abs(value).toFixed(1)}`);
      position.textContent = `${parts.join(" · ")} mm`;
      if (!hovered)
        spoken.textContent = layers.map(({ kind }, i) => `${kind.label} ${texts[i]} ${kind.unit}`).join(", ");
    },
  };
}

/** @param {number} value */
function fourDigits(value) {
  return value >= 1000 && value < 1e6 ? value.toFixed(0) : value.toPrecision(4);
}
