// A finished job's maps in three planes.

import { request } from "../api.js";
import { fill, h } from "../dom.js";
import { fileOf, IMAGE, mapsOf } from "../maps.js";
import { loading, messageOf, notice } from "../widgets.js";
import { planeFrame, PLANES } from "./planes.js";
import { readout } from "./readout.js";
import { decode, gridOf, Scene } from "./scene.js";
import { windowControl } from "./window.js";
/** @import { NVImage } from "../../vendor/niivue.js" */
/** @import { Job } from "../types.js" */
/** @import { Layer, Voxel } from "./scene.js" */

const HELP =
  "Click or use the arrow keys to move the crosshair. Scroll or use Page Up and Page Down to change the slice. " +
  "Drag with the right button to window. The patient's right is on your left.";

/** @param {Job} job @param {AbortSignal} signal */
export function viewer(job, signal) {
  const element = h("section", { class: "card flush", "aria-label": "Maps" });
  /** @param {string} name */
  const result = async (name) => (await request(`/api/v1/jobs/${job.id}/results/${name}`, { signal })).blob();
  /** @param {{name: string}} kind */
  const volume = async (kind) => decode(fileOf(kind), await result(fileOf(kind)));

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
      const maps = mapsOf(job);
      const [mask, ...layers] = await Promise.all([
        maps.length ? volume({ name: "mask" }) : undefined,
        ...(maps.length ? maps : [IMAGE]).map(async (kind) => ({ kind, image: await volume(kind) })),
      ]);
      const stage = h("div", { class: "planes" }, canvas);
      const panel = h("div", { class: "panel" });
      const help = h("p", { id: "viewer-help", class: "hint" }, HELP);
      fill(element, h("div", { class: "viewer" }, stage, panel, help));
      connect(await Scene.on(canvas, signal), layers, mask, stage, panel);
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
 * Joins the scene to its controls.
 * @param {Scene} scene @param {Layer[]} layers @param {NVImage | undefined} mask
 * @param {HTMLElement} stage @param {HTMLElement} panel
 */
function connect(scene, layers, mask, stage, panel) {
  const grid = gridOf(layers[0].image);
  let crosshair = grid.shape.map((size) => Math.floor(size / 2));
  const colours = windowControl((layer, range) => scene.show(layer, range));
  /** @param {Layer} layer */
  const choose = (layer) => colours.show(layer, scene.coloursOf(layer.kind));
  const values = readout(layers, mask, choose);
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

  /** @param {Voxel | null} hovered */
  function read(hovered) {
    const voxel = hovered ?? crosshair;
    values.show(voxel, scene.positionOf(voxel), hovered !== null);
  }

  /** @param {Voxel} voxel */
  function moveTo(voxel) {
    crosshair = voxel;
    scene.cut(crosshair);
    frames.forEach((frame) => frame.show(crosshair));
    read(null);
  }

  stage.append(...frames.map((frame) => frame.element));
  fill(panel, values.element, colours.element);
  arrange();
  choose(layers[0]);
  moveTo(crosshair);
  new ResizeObserver(arrange).observe(stage);
}
