import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUsable, button, PHONE, region, sees, signIn } from "../support/browser.js";

const rowsOf = (page) => page.locator("tbody tr");
const idsOn = (page) => rowsOf(page).evaluateAll((rows) => rows.map((row) => row.dataset.id));
const topsOn = (page) => rowsOf(page).evaluateAll((rows) => rows.map((row) => row.getBoundingClientRect().top));

/** Makes jobs that never run, and gives their ids as the list has them. */
async function cancelledCopies(client, original, count) {
  const ids = [];
  while (ids.length < count) {
    ids.unshift((await client.json(`/jobs/${original}/rerun`, {})).id);
    await client.json(`/jobs/${ids[0]}/cancel`, {}).catch(() => {});
  }
  return ids;
}

async function turn(page, label, number) {
  await button(page, label).click();
  await sees(page, `Page ${number}`);
}

export function listing(world) {
  const quick = { method: "lsq", maxIterations: 1 };

  test("the list holds still, misses and repeats nothing, keeps its place, and offers what arrives", async (t) => {
    const { page, client } = await world.visit(t);
    const oldest = await client.submit(world.scan.kspace.slice(0, 1), quick);
    const ids = [...(await cancelledCopies(client, oldest, 64)), oldest];
    await signIn(page, client.key);
    await sees(page, "Page 1");
    const tops = await topsOn(page);

    const arrived = await cancelledCopies(client, oldest, 2);
    await client.send(`/jobs/${ids[3]}`, { method: "DELETE" });
    await button(page, "Show 2 new jobs").waitFor();
    await page.locator(`tr[inert][data-id="${ids[3]}"]`).waitFor();
    assert.deepEqual(await idsOn(page), ids.slice(0, 25));
    assert.deepEqual(await topsOn(page), tops);
    await assertUsable(page);

    await turn(page, "Older", 2);
    assert.deepEqual(await idsOn(page), ids.slice(25, 50));
    const [first] = await topsOn(page);
    assert.ok(first > 0 && first < 200, `The first row is at ${first}`);
    await turn(page, "Older", 3);
    assert.deepEqual(await idsOn(page), ids.slice(50));

    const link = page.locator(`a[href$="${ids[62]}"]`);
    await link.scrollIntoViewIfNeeded();
    const before = await topsOn(page);
    await link.click();
    await button(page, "Run again").waitFor();
    await page.goBack();
    await sees(page, "Page 3");
    assert.deepEqual(await topsOn(page), before);
    assert.ok(await link.evaluate((it) => it === document.activeElement));

    await link.click();
    await button(page, "Delete").click();
    await button(page, "Delete the job").click();
    await sees(page, `Job ${ids[62].slice(0, 8)} was deleted.`);
    await sees(page, "Page 3");
    assert.deepEqual(await idsOn(page), ids.slice(50).toSpliced(12, 1));

    await turn(page, "Newer", 2);
    assert.deepEqual(await idsOn(page), ids.slice(25, 50));
    await turn(page, "Newer", 1);
    assert.deepEqual(await idsOn(page), ids.slice(0, 25).toSpliced(3, 1));
    await button(page, "Show 2 new jobs").click();
    await page.locator(`a[href$="${arrived[0]}"]`).waitFor();
    assert.deepEqual(await idsOn(page), [...arrived, ...ids.toSpliced(3, 1)].slice(0, 25));
  });

  test("a study is found by its date, and a day that does not exist is not passed over", async (t) => {
    const { page, client } = await world.visit(t);
    const submit = (name, date) =>
      client.submit(world.scan.kspace, {
        ...quick,
        patient: { id: "P0077", name, replacesHeader: true },
        study: { date },
      });
    await submit("O'Brien^Seán", "2026-11-30");
    await submit("김^민준", "2026-12-01");
    await signIn(page, client.key);
    await page.getByText("State, verdict and date").click();

    // The order of a date's parts is the system's, whatever the page's locale.
    const until = page.getByLabel("Study date until");
    for (const keys of ["11312026", "31112026"]) {
      await until.blur();
      await until.pressSequentially(keys);
      if (await until.evaluate(({ validity }) => validity.badInput)) break;
    }
    await sees(page, '"Study date until" is not a whole date, or there is no such day');
    assert.equal(await rowsOf(page).count(), 0);
    await assertUsable(page);
    await until.fill("2026-11-30");
    await sees(page.locator("tbody tr:only-child"), "O'Brien");
    await page.getByLabel("Study date from").fill("2026-12-01");
    await sees(page, "is later than");

    await button(page, "Clear the search").click();
    await rowsOf(page).nth(1).waitFor();
    await page.getByLabel("Patient's ID").fill("p0077");
    await page.getByLabel("Patient's name").fill("김민준");
    await sees(page.locator("tbody tr:only-child"), "김, 민준");
  });

  test("deleting what is already gone is no error", async (t) => {
    const { page, client } = await world.signedIn(t);
    const id = await client.ended(await client.submit(world.scan.kspace, quick));
    await page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await page.goto(`/#/jobs/${id}`);
    await button(page, "Delete").click();
    await client.send(`/jobs/${id}`, { method: "DELETE" });
    await button(page, "Delete the job").click();
    await sees(page, "had already been deleted.");
    await sees(page, "No jobs yet");
    await assertUsable(page);
  });

  test("the administrator picks a client from a table, and its totals count its uploads", async (t) => {
    const { client, id } = await world.finishedJob();
    const headers = { "Tus-Resumable": "1.0.0", "Upload-Length": "7000000" };
    const upload = (await client.send("/uploads", { method: "POST", headers })).headers.get("Location");
    t.after(() => client.send(upload.replace("/api/v1", ""), { method: "DELETE", headers }));
    const { client: name, usage } = await client.json("/me");
    const stored = `${Number((usage.storedBytes / 1e6).toPrecision(3))} MB`;
    const { page } = await world.visit(t, PHONE);
    await signIn(page, world.service.adminKey);
    await page.getByRole("link", { name: "All clients" }).click();

    const clients = region(page, "Clients");
    await rowsOf(clients).first().waitFor();
    for (let number = 2; !(await button(clients, name).count()); number++) await turn(clients, "Next clients", number);
    await sees(rowsOf(clients).filter({ hasText: name }), `${stored} in all`);
    await button(clients, name).click();
    await sees(region(page, "Their jobs").locator("tbody tr:only-child"), id);
    await sees(page.getByRole("list", { name: "Totals" }), "1 file · 7 MB");
    await sees(page.getByRole("list", { name: "Totals" }), `Stored${stored}`);
    await assertUsable(page);
  });
}
