// The form of a new job, when something goes wrong beside it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUsable, button, drop, PHONE, region, sees, signIn } from "../support/browser.js";

const startButton = (page) => button(page, "Start reconstruction");

async function eraseUploads(client) {
  for (const { id } of (await client.json("/uploads")).items) {
    await client.send(`/uploads/${id}`, { method: "DELETE", headers: { "Tus-Resumable": "1.0.0" } });
  }
}

export function recovering(world) {
  async function ready(t, files = world.scan.kspace.slice(0, 1), device = undefined) {
    const visit = await world.signedIn(t, device);
    await visit.page.goto("/#/new");
    await drop(visit.page, files);
    await sees(visit.page, "Ready.");
    return visit;
  }

  test("a file whose upload has gone is named, however that comes to light", async (t) => {
    const { page, client } = await ready(t);
    const ways = [
      () => startButton(page).click(),
      () => page.getByLabel("Method").selectOption("lsq"),
      () => page.evaluate(() => window.dispatchEvent(new Event("focus"))),
      () =>
        page
          .goto("/#/uploads")
          .then(() => sees(page, "No uploads"))
          .then(() => page.goBack()),
    ];
    for (const notice of ways) {
      await eraseUploads(client);
      await notice();
      await sees(page, `“${world.scan.kspace[0].name}” is not uploaded`);
      assert.equal(await page.getByText(/Uploaded ·|Ready\./).count(), 0);
      assert.ok(await startButton(page).isDisabled());
      await button(page, "Upload again").click();
      await sees(page, "Ready.");
    }
  });

  test("a file that comes while a job is being started waits for the next, without the patient", async (t) => {
    const { page, client } = await ready(t);
    const [first, late] = world.scan.kspace;
    await page.getByLabel("Label", { exact: true }).fill("The first");
    let hold;
    const held = new Promise((resolve) => (hold = resolve));
    await page.route("**/api/v1/jobs", (route) => hold(route));
    await startButton(page).click();
    const route = await held;
    await drop(page, [late]);
    await sees(page, late.name);
    await route.continue();

    await sees(page, "was started without the files below");
    await sees(page, "Ready.");
    assert.equal(await page.getByText(first.name).count(), 0);
    assert.equal(await page.getByLabel("Label", { exact: true }).inputValue(), "");
    const [job] = (await client.json("/jobs")).items;
    assert.deepEqual([job.label, ...job.inputs.map(({ name }) => name)], ["The first", first.name]);
    assert.equal(await page.getByRole("link", { name: "The job" }).getAttribute("href"), `#/jobs/${job.id}`);
    await client.send(`/jobs/${job.id}`, { method: "DELETE" });
  });

  test("on a phone, names have the whole width, a reload spares the options, and all files can be removed", async (t) => {
    const files = [world.scan.b1, ...world.scan.kspace];
    const { page, client } = await ready(t, files, PHONE);
    assert.ok((await page.locator(".files .name").first().boundingBox()).width > 300);
    await page.getByLabel("Method").selectOption("l1");
    await page.getByLabel("Repetition time").fill("36");
    await page.getByLabel("Label", { exact: true }).fill("Roe");
    await page.getByText("Patient, deliveries").click();
    await page.getByLabel("Patient's name").fill("Roe^Ada");
    await page.getByLabel("Other options").fill('{"subject": "Roe"}');
    assert.doesNotMatch(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage])), /Roe|\.h5/);

    await page.reload();
    await sees(page, "their uploads go on where they stopped");
    assert.equal(await page.getByLabel("Method").inputValue(), "l1");
    assert.equal(await page.getByLabel("Repetition time").inputValue(), "36");
    await drop(page, files);
    await sees(page, "Ready.");
    await assertUsable(page);
    assert.equal((await client.json("/uploads")).items.length, files.length);

    await button(page, "Remove all").click();
    await sees(page, "Add the scan's raw files");
    while ((await client.json("/uploads")).items.length) await page.waitForTimeout(50);
    await button(page, "Sign out").click();
    await button(page, "Sign in").waitFor();
    assert.equal(await page.evaluate(() => sessionStorage.length + localStorage.length), 0);
  });

  test("the check outlasts an outage, and it and an upload outlast a refused key", async (t) => {
    const { page, client } = await ready(t);
    await page.route("**/inspections?*", (route) => route.abort());
    await page.getByLabel("Method").selectOption("lsq");
    await sees(region(page, "The protocol as understood"), "cannot be reached. Trying again");
    await page.unrouteAll();
    await sees(page, "Ready.");

    const refuse = (route) => (route.request().method() === "HEAD" ? route.continue() : route.fulfill({ status: 401 }));
    const causes = {
      "**/inspections?*": () => page.getByLabel("Method").selectOption("l1"),
      "**/uploads/*": () => drop(page, [world.scan.kspace[1]]),
    };
    for (const [url, cause] of Object.entries(causes)) {
      await page.route(url, refuse);
      await cause();
      await sees(page, "no longer accepted");
      await page.unrouteAll();
      await signIn(page, client.key);
      await sees(page, "Ready.");
    }
  });

  test("Start waits while the scan is refused, and the refusal leads to a field", async (t) => {
    const { page } = await ready(t);
    const marked = (label) => page.getByLabel(label).and(page.locator("[aria-invalid=true]")).waitFor();
    await page.getByText("Patient, deliveries").click();
    await page.getByLabel("Patient's ID").fill("MRN-7");
    await page.keyboard.press("Enter");
    await marked("The header's patient");
    assert.ok(await startButton(page).isDisabled());
    await page.getByLabel("The header's patient").selectOption("true");
    await sees(page, "Ready.");
    assert.ok(await startButton(page).isEnabled());

    await page.getByLabel("Other options").fill('{"study": {"date": "yesterday"}}');
    await page.keyboard.press("Tab");
    await marked("Other options");
    assert.ok(await startButton(page).isDisabled());

    // A refusal that arrives while its cause is being mended must leave Start to be clicked.
    let hold;
    const held = new Promise((resolve) => (hold = resolve));
    await page.route("**/inspections?*", (route) => hold(route));
    await page.getByLabel("Method").selectOption("lsq");
    const route = await held;
    await page.getByLabel("Other options").fill("");
    await route.continue();
    await marked("Other options");
    assert.ok(await startButton(page).isEnabled());
  });
}
