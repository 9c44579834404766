import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUsable, button, coloursAt, DESKTOP, sees, TABLET } from "../support/browser.js";
import { assertReadout, locator, plane, PLANES, viewerReady, volumesOf } from "../support/viewer.js";

const BLACK = [0, 0, 0];
const centreOf = (shape) => shape.map((size) => Math.floor(size / 2));

/** Every voxel of the plane, bar those under the crosshair, has the colour that the bar gives its value. */
async function assertDrawn(page, name, volume, crosshair) {
  const [across, up] = PLANES[name];
  const [low, high] = await page.getByRole("spinbutton").evaluateAll((inputs) => inputs.map((i) => i.valueAsNumber));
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
  async function open(t, kspace, names, device) {
    const { page, client } = await world.signedIn(t, device);
    const id = await client.ended(await client.submit(kspace, { method: "lsq" }));
    await page.goto(`/#/jobs/${id}`);
    await viewerReady(page);
    const volumes = await volumesOf(client, id, names);
    const { shape } = volumes[names[0]];
    return { page, volumes, shape, centre: centreOf(shape) };
  }

  for (const [label, device] of Object.entries({ desktop: DESKTOP, tablet: TABLET })) {
    test(`each plane of an oblique scan is drawn and labelled as radiologists view it, on a ${label}`, async (t) => {
      const { page, volumes, centre } = await open(t, world.scan.kspace, ["T1map"], device);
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
    const titles = { T1map: "T1 (s)", R2starmap: "R2* (1/s)", T2starmap: "T2* (s)", PDmap: "PD (a.u.)" };
    const { page, volumes, centre } = await open(t, world.scan.kspace, Object.keys(titles));
    const [low, high] = await page.getByRole("spinbutton").all();
    const usual = await high.inputValue();
    await low.fill("0.8");
    await high.fill("1.6");
    await high.press("Enter");
    for (const [name, title] of Object.entries(titles).toReversed()) {
      await page.locator(`[data-map=${name}]`).click();
      await sees(page, title);
      await assertDrawn(page, "Axial", volumes[name], centre);
      const steps = (await barColours(page)).filter((_, step) => step % 17 === 0).map(lightness);
      assert.ok(
        steps.every((value, step) => step === 0 || value > steps[step - 1] + 1),
        `${name}: ${steps}`,
      );
    }
    await page.getByRole("img", { name: "Colours from 0.8 to 1.6 s" }).waitFor();

    await low.fill("2");
    await low.press("Enter");
    assert.equal(await low.inputValue(), "0.8", "a reversed window is not taken");
    await plane(page, "Axial").hover();
    await page.mouse.down({ button: "right" });
    await plane(page, "Coronal").hover();
    await page.mouse.up({ button: "right" });
    assert.ok((await high.inputValue()) - (await low.inputValue()) > 1, "dragging to the right widens it");
    await button(page, "Reset").click();
    assert.equal(await high.inputValue(), usual);
  });

  test("the values follow the pointer and the wheel, also in an enlarged plane", async (t) => {
    const { page, volumes, shape, centre } = await open(t, world.scan.kspace, ["T1map", "R2starmap"]);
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

  test("a tap moves the crosshair", async (t) => {
    const { page, volumes, shape, centre } = await open(t, world.scan.kspace, ["T1map"], TABLET);
    const voxel = [centre[0] + 3, centre[1], centre[2] - 2];
    const { x, y } = (await locator(page, "Coronal", shape))(voxel);
    await page.touchscreen.tap(x, y);
    await assertReadout(page, volumes, voxel);
    await assertDrawn(page, "Axial", volumes.T1map, voxel);
  });

  test("a 2-D scan with one flip angle shows one plane, and no T1", async (t) => {
    const { kspace } = await world.service.simulate("--matrix=36x32x1", "--coils=4", "--rate=1", "--per-flip");
    const { page, volumes, centre } = await open(t, kspace.slice(0, 1), ["R2starmap"]);
    assert.equal(await page.getByRole("application").count(), 1);
    assert.equal(await page.locator("[data-map=T1map]").count(), 0);
    await assertDrawn(page, "Axial", volumes.R2starmap, centre);
  });

  test("without WebGL the preview is shown", async (t) => {
    const { page, client } = await world.signedIn(t);
    await page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await page.goto(`/#/jobs/${await client.submit(world.scan.kspace, { method: "lsq" })}`);
    await sees(page, "no WebGL 2");
    await page.waitForFunction(() => document.querySelector(".preview").naturalWidth > 0);
  });
}
