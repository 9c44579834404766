import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { after, before, test } from "node:test";
import {
  button,
  coloursAt,
  DESKTOP,
  drop,
  launchFirefox,
  region,
  sees,
  signIn,
  watchedPage,
} from "../support/browser.js";
import { assertReadout, locator, viewerReady, volumesOf } from "../support/viewer.js";

export function inFirefox(world) {
  let firefox, downloads;
  before(async (t) => {
    downloads = await mkdtemp(join(tmpdir(), "relaxmap-downloads-"));
    firefox = await launchFirefox(t, downloads);
  });
  after(async () => {
    await firefox?.close();
    await rm(downloads, { recursive: true });
  });

  test(
    "Firefox leads from signing in, through an upload, to a voxel's values and a download",
    { timeout: 600_000 },
    async (t) => {
      const client = await world.service.newClient();
      const { page, stopWatching } = await watchedPage(t, firefox.browser, world.service.origin, client.key, DESKTOP);
      await page.goto("/");
      await signIn(page, client.key);
      await page.getByRole("link", { name: "New job" }).click();
      await page.getByLabel("Method").selectOption("lsq");
      await page.getByLabel("Label").fill("In Firefox");
      await drop(page, [world.scan.b1, ...world.scan.kspace]);
      await sees(page, "This scan gives the maps T1, R2*, T2*, PD");
      await button(page, "Start reconstruction").click();
      await page.waitForURL(/#\/jobs\//);
      await page.getByRole("link", { name: "Jobs", exact: true }).click();
      await sees(page.getByRole("table"), "In Firefox");
      await page.getByRole("table").getByRole("link").click();
      await viewerReady(page);
      await region(page, "Verdict").waitFor();

      const [{ id }] = (await client.json("/jobs")).items;
      const volumes = await volumesOf(client, id, ["T1map", "R2starmap", "PDmap"]);
      const { shape } = volumes.T1map;
      const [x, y, z] = shape.map((size) => Math.floor(size / 2));
      const voxel = [x - 3, y + 4, z];
      const at = await locator(page, "Axial", shape);
      await page.mouse.click(at(voxel).x, at(voxel).y);
      await assertReadout(page, volumes, voxel);

      // Firefox tells its driver nothing of a download from memory.
      await button(page, "T1map.nii.gz").click();
      const file = join(downloads, `${id.slice(0, 8)}-T1map.nii.gz`);
      const map = await client.result(id, "T1map.nii.gz");
      while (!existsSync(file) || !map.equals(await readFile(file))) await setTimeout(100, null, { signal: t.signal });

      // For a screenshot in Firefox, the driver adds a style of its own, which the policy refuses.
      stopWatching();
      const [tissue, air] = await coloursAt(
        page,
        [
          [x + 3, y - 4, z],
          [0, 0, z],
        ].map(await locator(page, "Axial", shape)),
      );
      assert.ok(Math.max(...tissue) > 40 && Math.max(...air) === 0, `Tissue is drawn as ${tissue}, and air as ${air}`);
    },
  );
}
