import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { assertUsable, button, region, sees, signIn, tabTo } from "../support/browser.js";

/** The slowest method, on a scan that it cannot settle in the seconds before it is cancelled. */
const ENDLESS = { method: "grasp", maxIterations: 10_000 };

export function jobs(world) {
  test("jobs are live in the list and on their page, and can be cancelled and run again", async (t) => {
    const { page, client } = await world.signedIn(t);
    const { kspace } = await world.service.simulate("--matrix=48x48x32", "--coils=4", "--rate=0.3");
    const running = await client.submit(kspace, ENDLESS);
    t.after(() => client.send(`/jobs/${running}`, { method: "DELETE" }));
    await sees(page.getByRole("table"), /\d+ % · .* · /);
    const link = page.locator(`a[href$="${running}"]`);
    await client.submit(world.scan.kspace, { method: "lsq" });
    await button(page, "Show 1 new job").click();
    await sees(page, "Next to start");
    await tabTo(link);
    await assertUsable(page);
    await page.keyboard.press("Enter");

    const curve = region(page, "Convergence").locator("polyline.residual");
    const points = (await curve.getAttribute("points")).split(" ").length;
    await page.waitForFunction((count) => document.querySelector("polyline.residual").points.length > count, points);
    await sees(page.locator("[aria-current=step]"), "Reconstructing");
    await assertUsable(page);
    await button(page, "Cancel").click();
    await button(page, "Cancel the job").click();
    await sees(page, "Cancelled");
    await sees(page, "stopped here");

    await button(page, "Run again").click();
    await page.getByLabel("Method").selectOption("lsq");
    await button(page, "Start").click();
    await sees(page, "Succeeded");
    const [newest] = (await client.json("/jobs")).items;
    assert.ok(page.url().endsWith(newest.id));
    assert.equal(newest.options.method, "lsq");
  });

  test("the administrator cancels one of a client's jobs, and then the rest", async (t) => {
    const client = await world.service.newClient();
    const { kspace } = await world.service.simulate("--matrix=48x48x32", "--coils=4", "--rate=0.3");
    const { page } = await world.visit(t);
    await signIn(page, world.service.adminKey);
    const ids = [await client.submit(kspace, ENDLESS)];
    for (let count = 0; count < 2; count++) ids.push((await client.json(`/jobs/${ids[0]}/rerun`, {})).id);
    t.after(() => Promise.all(ids.map((id) => client.send(`/jobs/${id}`, { method: "DELETE" }))));
    async function cancel(id, scope) {
      await button(page, `Cancel job ${id.slice(0, 8)}`).click();
      await page.getByLabel("Which jobs").selectOption(scope);
      await button(page, "Cancel the jobs").click();
      await page.getByRole("dialog").waitFor({ state: "detached" });
      return (await client.json("/jobs")).items.map(({ state }) => state === "cancelled");
    }
    await page.getByRole("link", { name: "All clients" }).click();

    assert.deepEqual(await cancel(ids[1], "one"), [false, true, false]);
    assert.deepEqual(await cancel(ids[2], "all"), [true, true, true]);
  });

  test("a broken event stream resumes without losing or repeating an iteration", async (t) => {
    const { page, client } = await world.signedIn(t);
    const id = await client.ended(await client.submit(world.scan.kspace, { method: "l1" }));
    const firstEventOnly = async (route) => {
      const [first] = (await (await route.fetch()).text()).split("\n\n");
      await route.fulfill({ contentType: "text/event-stream", body: `${first}\n\nevent:itera` });
    };
    await page.route("**/events", firstEventOnly, { times: 1 });
    await page.goto(`/#/jobs/${id}`);
    const iterations = await client.json(`/jobs/${id}/iterations`);
    const { length } = iterations;
    assert.ok(length > 1);
    await page.getByRole("img", { name: `Convergence up to iteration ${length}` }).waitFor();
    assert.equal(new Set((await page.locator("polyline.residual").getAttribute("points")).split(" ")).size, length);
    await sees(region(page, "Convergence"), `${iterations[0].stage} (1`);
  });

  test("a failure is told in words", async (t) => {
    const { page, client } = await world.signedIn(t);
    const [{ name, buffer }] = world.scan.kspace;
    const middle = buffer.length >> 1;
    const id = await client.submit([{ name, buffer: Buffer.from(buffer).fill(0xff, middle, middle + 16) }], {});
    await page.goto(`/#/jobs/${id}`);
    await sees(page, "The job failed.");
    await sees(page.getByRole("alert"), (await client.json(`/jobs/${id}`)).error.detail);
  });

  test("warnings, downloads and deliveries are on the page, and a delivery can be tried again", async (t) => {
    const { page, client } = await world.signedIn(t);
    world.service.webhook.status = 503;
    const id = await client.submit(world.scan.kspace, { method: "lsq", webhooks: ["ris"] });
    await page.goto(`/#/jobs/${id}`);
    await sees(region(page, "Deliveries"), /status step failed.*503.*Next attempt/);
    await sees(page, (await client.json(`/jobs/${id}`)).warnings[0]);
    await assertUsable(page);
    await page.goBack();
    await sees(page.getByRole("table"), "Delivery failing");
    await page.goForward();
    let answer;
    world.service.webhook.status = new Promise((resolve) => (answer = resolve));
    await button(page, "Try now").click();
    await button(page, "Trying…").waitFor();
    answer(503);
    await sees(region(page, "Deliveries"), "Attempt 2: The status step failed");
    world.service.webhook.status = 204;
    await button(page, "Try now").click();
    await sees(region(page, "Deliveries"), "Delivered");

    const download = async (label) => {
      const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
      assert.match(file.suggestedFilename(), new RegExp(`^${id.slice(0, 8)}-\\w+\\.(zip|nii\\.gz)$`));
      return readFile(await file.path());
    };
    assert.deepEqual(await download("T1map.nii.gz"), await client.result(id, "T1map.nii.gz"));
    assert.ok((await download("DICOM (zip)")).includes(".dcm"));
    assert.ok((await download("BIDS (zip)")).includes("dataset_description.json"));

    for (const width of [1280, 800]) {
      await page.setViewportSize({ width, height: 800 });
      const [verdict, ...lastInRow] = await Promise.all(
        ["Verdict", "Downloads", "Scan"].map((name) => region(page, name).boundingBox()),
      );
      for (const box of lastInRow) assert.ok(Math.abs(box.x + box.width - verdict.x - verdict.width) < 1);
    }
  });

  test("the list says when the service is away, and recovers", async (t) => {
    const { page } = await world.signedIn(t);
    await page.context().setOffline(true);
    await sees(page, "The service cannot be reached. Trying again");
    await page.context().setOffline(false);
    await page.getByRole("alert").waitFor({ state: "detached" });
  });
}
