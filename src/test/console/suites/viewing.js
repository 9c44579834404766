import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUsable, button, coloursAt, DESKTOP, region, sees, TABLET } from "../support/browser.js";
import { assertReadout, locator, plane, PLANES, viewerReady, volumesOf } from "../support/viewer.js";

const BLACK = [0, 0, 0];
const windowFields = (page) => page.getByRole("spinbutton", { name: /^(Low|High)$/ });
const centreOf = (shape) => shape.map((size) => Math.floor(size / 2));

/** Every voxel of the plane, bar those under the crosshair, has the colour that the bar gives its value. */
async function assertDrawn(page, name, volume, crosshair) {
  const [across, up] = PLANES[name];
  const [low, high] = await windowFields(page).evaluateAll((inputs) => inputs.map((i) => i.valueAsNumber));
  const bar = await barColours(page);
  const voxels = [];
  for (let a = 0; a < volume.shape[across]; a++) {
    for (let u = 0; u < volume.shape[up]; u++) {
      if (a !== crosshair[across] && u !== crosshair[up]) voxels.push(crosshair.with(across, a).with(up, u));
    }
  }
  const colours = await coloursAt(page, voxels.map(await locator(page, name, volume.shape)));
  voxels.forEach((voxel, index) => {
    const value = volume.value(voxel);
    const step = Math.max(0, Math.min(255, Math.round((255 * (value - low)) / (high - low))));
    const expected = value <= low ? BLACK : bar[step];
    const is = (colour) => colour.every((channel, c) => Math.abs(channel - colours[index][c]) <= 4);
    const close = is(expected) || (step <= 1 && is(BLACK));
    assert.ok(close, `${name} ${voxel} holds ${value}, so it should be ${expected}, not ${colours[index]}`);
  });
}

async function barColours(page) {
  const rgba = await page
    .getByRole("img", { name: "Colours from" })
    .evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 0, 256, 1).data]);
  return Array.from({ length: 256 }, (_, step) => rgba.slice(4 * step, 4 * step + 3));
}

/** CIE L*. */
function lightness(rgb) {
  const [r, g, b] = rgb.map((c) => (c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4));
  const luminance = 0.2126 * r + 0.7152 * g + 0.0722 * b;
  return luminance > 0.008856 ? 116 * Math.cbrt(luminance) - 16 : 903.3 * luminance;
}

export function viewing(world) {
  async function open(t, names, device) {
    return opened(await world.atFinishedJob(t, { device }), names);
  }

  async function opened({ page, client, id }, names) {
    await viewerReady(page);
    const volumes = await volumesOf(client, id, names);
    const { shape } = volumes[names[0]];
    return { page, volumes, shape, centre: centreOf(shape) };
  }

  for (const [label, device] of Object.entries({ desktop: DESKTOP, tablet: TABLET })) {
    test(`each plane of an oblique scan is drawn and labelled as radiologists view it, on a ${label}`, async (t) => {
      const { page, volumes, centre } = await open(t, ["T1map"], device);
      for (const [name, labels] of Object.entries({ Axial: "RLAP", Coronal: "RLSI", Sagittal: "APSI" })) {
        await assertDrawn(page, name, volumes.T1map, centre);
        const [left, right, top, bottom] = await Promise.all(
          [...labels].map((letter) => plane(page, name).getByText(letter, { exact: true }).boundingBox()),
        );
        assert.ok(left.x < top.x && top.x < right.x && top.y < left.y && left.y < bottom.y, name);
      }
      await assertUsable(page);
    });
  }

  test("each map has its unit, a window of its own, and colours that lighten all the way", async (t) => {
    const titles = {
      T1map: "T1 (ms)",
      R2starmap: "R2* (1/s)",
      T2starmap: "T2* (ms)",
      PDmap: "PD (a.u.)",
      R1map: "R1 (1/s)",
    };
    const { page, volumes, centre } = await open(t, Object.keys(titles));
    const [low, high] = await windowFields(page).all();
    const usual = await high.inputValue();
    await low.fill("800");
    await high.fill("1600");
    await high.press("Enter");
    for (const [name, title] of Object.entries(titles).toReversed()) {
      await page.locator(`[data-map=${name}]`).click();
      await page.getByRole("heading", { name: title }).waitFor();
      await assertDrawn(page, "Axial", volumes[name], centre);
      const steps = (await barColours(page)).filter((_, step) => step % 17 === 0).map(lightness);
      assert.ok(
        steps.every((value, step) => step === 0 || value > steps[step - 1] + 1),
        `${name}: ${steps}`,
      );
    }
    await page.getByRole("img", { name: "Colours from 800 to 1600 ms" }).waitFor();

    await low.fill("2000");
    await low.press("Enter");
    assert.equal(await low.inputValue(), "800", "a reversed window is not taken");
    await plane(page, "Axial").hover();
    await page.mouse.down({ button: "right" });
    await plane(page, "Coronal").hover();
    await page.mouse.up({ button: "right" });
    assert.ok((await high.inputValue()) - (await low.inputValue()) > 1000, "dragging to the right widens it");
    await button(page, "Reset").click();
    assert.equal(await high.inputValue(), usual);
  });

  test("the values follow the pointer and the wheel, also in an enlarged plane", async (t) => {
    const { page, volumes, shape, centre } = await open(t, ["T1map", "R2starmap"]);
    await button(page, "Enlarge Sagittal").click();
    await assertDrawn(page, "Sagittal", volumes.T1map, centre);
    const at = await locator(page, "Sagittal", shape);
    const hover = (voxel) => page.mouse.move(at(voxel).x, at(voxel).y);
    const voxel = [centre[0], centre[1] - 4, centre[2] + 2];
    await hover(voxel);
    await sees(page, "Under the pointer");
    await assertReadout(page, volumes, voxel);
    await hover([centre[0], 0, shape[2] - 1]);
    await sees(page, "no signal");

    await page.mouse.wheel(0, 100);
    await sees(page, "At the crosshair");
    await assertReadout(page, volumes, centre.with(0, centre[0] - 1));
  });

  test("a region gives the mean, deviation and size of the fitted voxels in it", async (t) => {
    const { page, volumes, shape, centre } = await open(t, ["T1map", "mask"]);
    const { T1map, mask } = volumes;
    let edge = centre;
    while (mask.value(edge.with(0, edge[0] + 1))) edge = edge.with(0, edge[0] + 1);
    await page.getByLabel("Measure a region").check();
    await sees(page.getByRole("group", { name: "Region" }), "Mean T1");
    await page.getByLabel("Radius").fill("0.5");
    await sees(page.getByRole("group", { name: "Region" }).locator("dd").last(), /^1$/);
    await page.getByLabel("Radius").fill("17");
    const { x, y } = (await locator(page, "Axial", shape))(edge);
    await page.mouse.click(x, y);

    const values = [];
    for (let index = 0; index < shape[0] * shape[1] * shape[2]; index++) {
      const voxel = [
        index % shape[0],
        Math.floor(index / shape[0]) % shape[1],
        Math.floor(index / shape[0] / shape[1]),
      ];
      const distanceMm = Math.hypot(...T1map.positionMm(voxel).map((mm, axis) => mm - T1map.positionMm(edge)[axis]));
      if (distanceMm <= 17 && mask.value(voxel)) values.push(T1map.value(voxel));
    }
    const sum = (terms) => terms.reduce((a, b) => a + b);
    const mean = sum(values) / values.length;
    const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
    const figures = page.getByRole("group", { name: "Region" });
    await sees(figures.locator("dd").last(), new RegExp(`^${values.length}$`));
    await sees(figures, "do not count");
    const shown = (await figures.locator("dd").allTextContents()).map(parseFloat);
    [mean, deviation, (values.length * T1map.voxelMm.reduce((a, b) => a * b)) / 1000].forEach((value, index) =>
      assert.ok(Math.abs(shown[index] / value - 1) < 6e-3, `${value} is shown as ${shown[index]}`),
    );
    const [circle, area] = await Promise.all([".circle", ".area"].map((it) => page.locator(it).first().boundingBox()));
    assert.ok(Math.abs(circle.width - (area.width * 34) / (shape[0] * T1map.voxelMm[0])) < 1);
    assert.ok(Math.hypot(circle.x + circle.width / 2 - x, circle.y + circle.height / 2 - y) < 1);
  });

  test("a simulated head has its tissues and percent maps, error bars, and a brain that can be shown alone", async (t) => {
    const { page, client } = await world.signedIn(t);
    await button(page, "Run a simulated scan").click();
    await page.waitForURL(/#\/jobs\//);
    const id = page.url().split("/").pop();
    await client.ended(id);
    const { volumes, centre } = await opened({ page, client, id }, ["T1map", "PDpercent", "RB1map", "brainmask"]);
    const { brainmask, ...maps } = volumes;
    await assertReadout(page, maps, centre);
    const { tissues } = JSON.parse(await client.result(id, "report.json"));
    const row = region(page, "Tissues").getByRole("row", { name: "T1 (ms)" });
    const medians = await row.getByRole("cell").evaluateAll((cells) => cells.map((it) => +it.firstChild.textContent));
    assert.equal(medians.length, 3);
    tissues.forEach(({ maps }, index) => assert.ok(Math.abs(medians[index] - 1000 * maps.T1map.median) <= 0.51));

    await page.getByLabel("Hide what is not brain").check();
    const brainOnly = { shape: brainmask.shape, value: (voxel) => brainmask.value(voxel) * maps.T1map.value(voxel) };
    await assertDrawn(page, "Axial", brainOnly, centre);
    await page.getByLabel("Hide what is not brain").uncheck();
    await assertDrawn(page, "Axial", maps.T1map, centre);

    const { T1map_sd: errors } = await volumesOf(client, id, ["T1map_sd"]);
    await page.getByLabel("Show the expected error").check();
    await page.getByRole("heading", { name: "Error of T1 (ms)" }).waitFor();
    await assertDrawn(page, "Axial", errors, centre);
    const [, bar] = (await page.locator("[data-map=T1map]").textContent()).match(/^T1[\d.]+ ± ([\d.]+)ms$/);
    assert.ok(Math.abs(bar / errors.value(centre) - 1) < 0.05, `${bar} is not ${errors.value(centre)}`);
    const [, typical] = (await row.getByRole("cell").first().textContent()).match(/± ([\d.]+)$/);
    assert.ok(Math.abs(typical - 1000 * tissues[0].maps.T1map.typicalError) <= 0.51);
    await assertUsable(page);
  });

  test("a tap moves the crosshair", async (t) => {
    const { page, volumes, shape, centre } = await open(t, ["T1map"], TABLET);
    const voxel = [centre[0] + 3, centre[1], centre[2] - 2];
    const { x, y } = (await locator(page, "Coronal", shape))(voxel);
    await page.touchscreen.tap(x, y);
    await assertReadout(page, volumes, voxel);
    await assertDrawn(page, "Axial", volumes.T1map, voxel);
  });

  test("a 2-D scan with one flip angle shows one plane, and no T1", async (t) => {
    const { kspace } = await world.service.simulate("--matrix=36x32x1", "--coils=4", "--rate=1", "--per-flip");
    const { page, client } = await world.signedIn(t);
    const id = await client.submit(kspace.slice(0, 1), { method: "lsq" });
    await page.goto(`/#/jobs/${id}`);
    const { volumes, centre } = await opened({ page, client, id }, ["R2starmap"]);
    assert.equal(await page.getByRole("application").count(), 1);
    assert.equal(await page.locator("[data-map=T1map]").count(), 0);
    await assertDrawn(page, "Axial", volumes.R2starmap, centre);
  });

  test("without WebGL the preview is shown", async (t) => {
    const { page, id } = await world.atFinishedJob(t, { path: "/#/new" });
    await page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await page.goto(`/#/jobs/${id}`);
    await sees(page, "no WebGL 2");
    await page.waitForFunction(() => document.querySelector(".preview").naturalWidth > 0);
  });
}
