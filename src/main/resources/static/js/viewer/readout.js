// Every map's value at one voxel, with its expected error. Its rows also choose the map that is shown.

import { h } from "../dom.js";
import { twoDigits } from "../format.js";
/** @import { Layer } from "./scene.js" */

/** @param {Layer[]} layers @param {(layer: Layer) => void} chosen */
export function readout(layers, chosen) {
  const values = layers.map(() => h("span", { class: "value" }));
  const errors = layers.map(() => h("span", { class: "error-bar", title: "One standard deviation" }));
  const where = h("h2");
  const position = h("p", { class: "position" });
  const spoken = h("p", { class: "unseen", role: "status" });
  const rows = layers.map((layer, index) =>
    h(
      "label",
      { "data-map": layer.kind.name },
      h("input", { type: "radio", name: "map", checked: index === 0, onchange: () => chosen(layer) }),
      h("span", {}, layer.kind.label),
      h("span", { class: "reading" }, values[index], errors[index]),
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
    /**
     * @param {number} at the voxel's index
     * @param {number[]} mm towards right, anterior and superior
     * @param {boolean} hovered
     * @param {(layer: Layer) => string | null} lack why a map has no value there
     */
    show(at, mm, hovered, lack) {
      const texts = layers.map((layer) => (lack(layer) ? "–" : fourDigits(layer.values[at])));
      const bars = layers.map((layer) =>
        layer.errors && !lack(layer) ? ` ± ${twoDigits(layer.errors.values[at])}` : "",
      );
      texts.forEach((text, index) => (values[index].textContent = text));
      bars.forEach((text, index) => (errors[index].textContent = text));
      const reason = lack(layers[0]);
      where.textContent = (hovered ? "Under the pointer" : "At the crosshair") + (reason ? `: ${reason}` : "");
      const parts = mm.map((value, axis) => `${(value < 0 ? "LPI" : "RAS")[axis]} ${Math.abs(value).toFixed(1)}`);
      position.textContent = `${parts.join(" · ")} mm`;
      if (!hovered)
        spoken.textContent = layers.map(({ kind }, i) => `${kind.label} ${texts[i]}${bars[i]} ${kind.unit}`).join(", ");
    },
  };
}

/** @param {number} value */
function fourDigits(value) {
  return value >= 999.95 && value < 1e6 ? value.toFixed(0) : value.toPrecision(4);
}
