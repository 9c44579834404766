// Finds voxels on the screen, and holds what the viewer says against the files.

import assert from "node:assert/strict";
import { sees } from "./browser.js";
import { readVolume } from "./volume.js";

/** The axes across, up and through each plane. Radiologists have right, or else anterior, on their left. */
export const PLANES = { Axial: [0, 1, 2], Coronal: [0, 2, 1], Sagittal: [1, 2, 0] };

/** Times are shown in milliseconds. */
export const FACTORS = { T1map: 1000, T1map_sd: 1000, T2starmap: 1000 };

export const plane = (page, name) => page.getByRole("application", { name: `${name} plane` });

export async function viewerReady(page) {
  await sees(page, "At the crosshair");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/** Gives the function that finds a voxel's centre on the screen. */
export async function locator(page, name, shape) {
  const [across, up] = PLANES[name];
  await plane(page, name).evaluate((element) => element.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await plane(page, name).locator(".area").boundingBox();
  return (voxel) => ({
    x: x + width * (1 - (voxel[across] + 0.5) / shape[across]),
    y: y + height * (1 - (voxel[up] + 0.5) / shape[up]),
  });
}

export async function volumesOf(client, id, names) {
  const entries = names.map(async (name) => [
    name,
    readVolume(await client.result(id, `${name}.nii.gz`), FACTORS[name]),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

export async function assertReadout(page, volumes, voxel) {
  for (const [name, volume] of Object.entries(volumes)) {
    const shown = Number(await page.locator(`[data-map=${name}] .value`).textContent());
    const value = volume.value(voxel);
    assert.ok(value > 0 && Math.abs(shown / value - 1) < 6e-4, `${name} at ${voxel} is ${value}, not ${shown}`);
  }
  const position = await page.locator(".position").textContent();
  const shownMm = [...position.matchAll(/([RLAPSI]) ([\d.]+)/g)].map(([, side, mm]) =>
    "RAS".includes(side) ? +mm : -mm,
  );
  const trueMm = Object.values(volumes)[0].positionMm(voxel);
  assert.ok(
    trueMm.every((mm, axis) => Math.abs(mm - shownMm[axis]) < 0.06),
    `${voxel} is at ${trueMm}, not ${position}`,
  );
}
