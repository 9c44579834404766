// A finished job's maps in three planes.

import { request } from "../api.js";
import { fill, h } from "../dom.js";
import { fileOf, hasVolume, IMAGE, mapsIn } from "../maps.js";
import { checkbox, loading, messageOf, notice } from "../widgets.js";
import { planeFrame, PLANES } from "./planes.js";
import { readout } from "./readout.js";
import { regionControl } from "./region.js";
import { decode, gridOf, Scene } from "./scene.js";
import { windowControl } from "./window.js";
/** @import { Job, Report } from "../types.js" */
/** @import { Layer, Voxel } from "./scene.js" */

const HELP =
  "Click or use the arrow keys to move the crosshair. Scroll or use Page Up and Page Down to change the slice. " +
  "Drag with the right button to window. The patient's right is on your left.";

/** @param {Job} job @param {Report} report @param {AbortSignal} signal */
export function viewer(job, report, signal) {
  const element = h("section", { class: "card flush", "aria-label": "Maps" });
  /** @param {string} name */
  const result = async (name) => (await request(`/api/v1/jobs/${job.id}/results/${name}`, { signal })).blob();
  /** @param {string} name */
  const volume = async (name, factor = 1) => decode(fileOf(name), await result(fileOf(name)), factor);
  /** @param {string} name */
  const maskNamed = async (name) => (hasVolume(job, name) ? (await volume(name)).values : undefined);

  /** @param {Layer} layer */
  async function addErrors(layer) {
    const kind = { ...layer.kind, name: `${layer.kind.name}_sd`, label: `Error of ${layer.kind.label}` };
    if (hasVolume(job, kind.name)) layer.errors = { kind, ...(await volume(kind.name, kind.factor)) };
  }

  /** @param {string} reason */
  function failed(reason) {
    if (signal.aborted) return;
    fill(element, notice("error", reason, " ", h("button", { type: "button", onclick: open }, "Try again")));
  }

  async function showPreview() {
    const src = URL.createObjectURL(await result("preview.png"));
    fill(
      element,
      notice("info", "This browser has no WebGL 2, which the viewer needs. Here is a fixed picture instead."),
      h("img", { class: "preview", src, alt: "Sections through the maps", onload: () => URL.revokeObjectURL(src) }),
    );
  }

  async function open() {
    fill(element, loading("Loading the maps…"));
    try {
      const canvas = h("canvas", { onwebglcontextlost: () => failed("The browser took the graphics memory back.") });
      if (!hasWebGl2()) return await showPreview();
      const maps = mapsIn(report);
      const [fitted, brain, ...layers] = await Promise.all([
        maskNamed("mask"),
        maskNamed("brainmask"),
        ...(maps.length ? maps : [IMAGE]).map(async (kind) => ({ kind, ...(await volume(kind.name, kind.factor)) })),
      ]);
      const stage = h("div", { class: "planes" }, canvas);
      const panel = h("div", { class: "panel" });
      const help = h("p", { id: "viewer-help", class: "hint" }, HELP);
      fill(element, h("div", { class: "viewer" }, stage, panel, help));
      const hasErrors = maps.some(({ name }) => hasVolume(job, `${name}_sd`));
      const errorsArrived = connect(await Scene.on(canvas, signal), layers, { fitted, brain }, hasErrors, stage, panel);
      // The maps are not kept waiting for them.
      await Promise.all(layers.map(addErrors));
      errorsArrived();
    } catch (error) {
      failed(`The maps could not be shown. ${messageOf(error)}`);
    }
  }

  open();
  return element;
}

function hasWebGl2() {
  const context = h("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

/**
 * Joins the scene to its controls. Returns what to call when the layers have got their errors.
 * @param {Scene} scene @param {Layer[]} layers @param {{fitted?: Float32Array, brain?: Float32Array}} masks
 * @param {boolean} hasErrors @param {HTMLElement} stage @param {HTMLElement} panel
 */
function connect(scene, layers, { fitted, brain }, hasErrors, stage, panel) {
  const grid = gridOf(layers[0].image);
  let crosshair = grid.shape.map((size) => Math.floor(size / 2));
  let chosen = layers[0];
  let shown = chosen;
  let drawn = shown.values;
  const colours = windowControl(brain, (layer, range) => scene.show(layer, drawn, range));
  const values = readout(layers, choose);
  const region = regionControl(grid, () => moveTo(crosshair));
  const brainOnly = checkbox("Hide what is not brain");
  const errorsOnly = checkbox("Show the expected error");
  const arrange = () => stage.isConnected && scene.arrange(frames);
  // A single slice has nothing to show from its sides.
  const frames = PLANES.filter(({ axes: [across, up] }) => grid.shape[across] > 1 && grid.shape[up] > 1).map((plane) =>
    planeFrame(plane, grid, {
      pick: (event) => moveTo(scene.voxelAt(event) ?? crosshair),
      hover: (event) => read(event && scene.voxelAt(event)),
      step: (axis, by) =>
        moveTo(crosshair.with(axis, Math.max(0, Math.min(crosshair[axis] + by, grid.shape[axis] - 1)))),
      dragWindow: colours.drag,
      resized: arrange,
    }),
  );

  /** Why a map has no value at a voxel: its zero there is no measurement. @param {Layer} layer @param {number} at */
  function lack(layer, at) {
    if (fitted?.[at] === 0) return "no signal";
    // Some maps are made for the brain alone.
    return brain?.[at] === 0 && (brainOnly.input.checked || layer.values[at] === 0) ? "not brain" : null;
  }

  /** @param {Layer} layer */
  function choose(layer) {
    shown.image.img = shown.values;
    chosen = layer;
    shown = (errorsOnly.input.checked && layer.errors) || layer;
    errorsOnly.input.disabled = !layer.errors;
    drawn = brain && brainOnly.input.checked ? shown.values.map((value, at) => value * brain[at]) : shown.values;
    colours.show(shown, scene.coloursOf(shown.kind));
    moveTo(crosshair);
  }

  /** @param {Voxel | null} hovered */
  function read(hovered) {
    const voxel = hovered ?? crosshair;
    const at = grid.indexOf(voxel);
    values.show(at, scene.positionOf(voxel), hovered !== null, (layer) => lack(layer, at));
  }

  /** @param {Voxel} voxel */
  function moveTo(voxel) {
    crosshair = voxel;
    scene.cut(crosshair);
    frames.forEach((frame) => frame.show(crosshair, region.radiusMm()));
    region.show(shown, crosshair, (at) => !lack(shown, at));
    read(null);
  }

  for (const { input } of [brainOnly, errorsOnly]) input.addEventListener("change", () => choose(chosen));
  stage.append(...frames.map((frame) => frame.element));
  const switches = h("div", {}, brain && brainOnly.element, hasErrors && errorsOnly.element, region.element);
  fill(panel, values.element, switches, colours.element);
  arrange();
  choose(chosen);
  new ResizeObserver(arrange).observe(stage);
  return () => {
    errorsOnly.input.disabled = !chosen.errors;
    read(null);
  };
}
