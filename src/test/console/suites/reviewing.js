import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUsable, button, PHONE, region, sees, signIn } from "../support/browser.js";

const MARKUP = "<b>left</b> <img src=x>";

/** Changes the service's answers, to give what no quick scan does. */
function amend(page, url, change) {
  return page.route(url, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: change(await response.json()) });
  });
}

/** The final event repeats the job, and would undo the change. */
async function amendJob(page, id, changes) {
  await page.route(`**/jobs/${id}/events`, (route) => route.fulfill({ contentType: "text/event-stream", body: "" }));
  await amend(page, `**/jobs/${id}`, (job) => ({ ...job, ...changes }));
}

const withoutViewer = (page) => page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));

export function reviewing(world) {
  test("from finding a patient, through reading a finding, to the series in a PACS", async (t) => {
    const { page, client } = await world.signedIn(t);
    const addresses = [];
    page.on("request", (request) => addresses.push(request.url(), page.url()));
    const submit = (name, id, label) =>
      client.submit(
        world.scan.kspace,
        { method: "l1", maxIterations: 1, patient: { name, id, birthDate: "1970-02-03", replacesHeader: true } },
        label,
      );
    const id = await submit("Müller^Anna", "MRN-4711", MARKUP);
    await client.ended(await submit("Miller^Anne", "MRN-4712"));
    const rows = page.locator("tbody tr");
    await page.reload();
    await rows.nth(1).waitFor();

    await page.getByLabel("Patient's ID").fill("MRN-471");
    await sees(page, "No job matches");
    await button(page, "Clear the search").click();
    await page.getByLabel("Patient's name").fill("anna mull");
    await sees(page.locator("tbody tr:only-child"), "ID MRN-4711 · born 3 Feb 1970");
    await sees(rows, MARKUP);
    const { quality, study } = await client.json(`/jobs/${id}`);
    await sees(rows.locator(".badge"), new RegExp(quality.verdict, "i"));
    await assertUsable(page);
    await page.getByRole("link", { name: "Müller, Anna" }).click();

    const finding = quality.findings.find(({ kind }) => kind === "not-converged");
    await sees(region(page, "Verdict"), `Not converged. ${finding.detail}`);
    assert.equal(await page.getByText(finding.detail).count(), 1, "a finding is not repeated as a warning");
    await sees(page, MARKUP);
    assert.deepEqual(await world.service.pacs.get("/series"), []);
    for (const opener of ["Send", "Send again"]) {
      await button(page, opener).click();
      await sees(page.getByRole("dialog"), "Müller, Anna · ID MRN-4711");
      if (quality.verdict === "unusable") await page.getByLabel("although they are unusable").check();
      const queued = page.waitForResponse("**/deliveries");
      await button(page, "Send the maps").click();
      assert.equal((await queued).status(), 202);
      await page.getByRole("dialog").waitFor({ state: "detached" });
      await sees(region(page, "Deliveries"), "Delivered");
    }

    const [stored, ...others] = await world.service.pacs.get("/studies?expand");
    assert.deepEqual(others, []);
    assert.equal(stored.PatientMainDicomTags.PatientID, "MRN-4711");
    assert.equal(stored.MainDicomTags.StudyInstanceUID, study.instanceUid);
    const series = await world.service.pacs.get("/series?expand");
    const t1 = series.filter(({ MainDicomTags }) => /\bT1\b/.test(MainDicomTags.SeriesDescription));
    assert.deepEqual(
      t1.map(({ Instances }) => Instances.length),
      [20],
    );

    await page.goBack();
    assert.equal(await page.getByLabel("Patient's name").inputValue(), "anna mull");
    await sees(page.locator("tbody tr:only-child"), "Müller, Anna");
    assert.equal(await page.locator("main img, main b").count(), 0);
    const kept = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage, document.title]));
    assert.doesNotMatch(addresses + kept, /anna|MRN-/i);
  });

  test("while a search is unanswered, no other patient's rows stand under it", async (t) => {
    const { page } = await world.atFinishedJob(t, { path: "/" });
    const id = page.getByLabel("Patient's ID");
    const answered = page.waitForResponse("**/jobs/search?*");
    await id.fill("RELAXMAP-PHANTOM");
    await answered;
    await page.locator("tbody tr").waitFor();
    await page.route("**/jobs/search?*", () => {});

    const asked = page.waitForRequest((request) => request.postData()?.includes("someone else"));
    await id.fill("someone else");
    assert.equal(await page.locator("tbody tr").count(), 0);
    await asked;
    await sees(page, "Loading");
    assert.equal(await page.locator("tbody tr").count(), 0);
  });

  test("a job that is not good awaits review, and Send names its patient even where jobs do not", async (t) => {
    const { page, client } = await world.signedIn(t);
    await withoutViewer(page);
    const patient = { id: "MRN-9", name: "Poe^Eva", replacesHeader: true };
    const options = { method: "l1", maxIterations: 1, patient, destinations: ["pacs"] };
    const id = await client.ended(await client.submit(world.scan.kspace, options));
    await sees(page.getByRole("table"), "Awaits review");

    await amendJob(page, id, { patient: null, study: null });
    await page.goto(`/#/jobs/${id}`);
    await sees(region(page, "Deliveries"), "Awaits review");
    await button(page, "Review and send").click();
    await sees(page.getByRole("dialog"), "Poe, Eva · ID MRN-9");
    const patients = await world.service.pacs.get("/patients?expand");
    assert.ok(patients.every(({ MainDicomTags }) => MainDicomTags.PatientID !== patient.id));
  });

  test("running again for another patient keeps nothing of the former one", async (t) => {
    const { page, client } = await world.signedIn(t);
    await withoutViewer(page);
    const patient = { id: "7", name: "Roe^Ada", birthDate: "1970-02-03", sex: "F", replacesHeader: true };
    const study = { instanceUid: "1.2.3", accessionNumber: "ACC-7" };
    const id = await client.submit(world.scan.kspace, {
      method: "lsq",
      maxIterations: 1,
      patient,
      study,
      subject: "07",
    });
    await page.goto(`/#/jobs/${id}`);
    await button(page, "Run again").click();
    const shown = page.getByRole("status", { name: "Patient" });
    await sees(shown, "Roe, Ada · ID 7 · born 3 Feb 1970 · F");

    await page.getByLabel("Patient's name").fill("Doe^Ben");
    await page.getByLabel("Patient's ID").fill("8");
    await sees(shown, /^Doe, Ben · ID 8$/);
    await sees(page, "were removed: patient.birthDate, patient.sex, study.instanceUid, study.accessionNumber, subject");
    await button(page, "Start").click();
    await page.waitForURL((url) => !url.hash.endsWith(id));

    const again = await client.json(`/jobs/${page.url().split("/").pop()}`);
    assert.deepEqual(again.patient, { id: "8", name: "Doe^Ben", birthDate: null, sex: null });
    assert.deepEqual(Object.keys(again.options).sort(), ["maxIterations", "method", "patient"]);
    await client.send(`/jobs/${again.id}`, { method: "DELETE" });
  });

  test("a search that fails leaves no rows that could pass for its answer", async (t) => {
    const { page } = await world.atFinishedJob(t, { path: "/" });
    await page.locator("tbody tr").waitFor();
    await page.route("**/jobs/search?*", (route) => route.abort());
    await page.getByLabel("Patient's ID").fill("someone else");
    await sees(page, "cannot be reached");
    assert.equal(await page.locator("tbody tr").count(), 0);
  });

  test("on a phone, an unusable job shows its traces and is sent only when that is confirmed", async (t) => {
    const { page, id } = await world.atFinishedJob(t, { path: "/#/new", device: PHONE });
    const findings = [
      { kind: "motion-within-run", severity: "unusable", detail: `It moved. ${MARKUP}`, corrected: false },
      { kind: "spikes", severity: "note", detail: "Three were removed.", corrected: true },
    ];
    const run = (number, shiftMm, turnDeg) => ({
      run: number,
      flipAngleDeg: 5 * number,
      startSeconds: 60 * (number - 1),
      endSeconds: 60 * number,
      poses: [{ fromSeconds: 60 * (number - 1), shiftMm, turnDeg, shiftRasMm: shiftMm, turnRasDeg: turnDeg }],
      seconds: [60 * number - 40, 60 * number - 20],
      frequencyHz: [1, -1.25 * number],
    });
    const runs = [run(1, [0, 0, 0], [0, 0, 0]), run(2, [3, 0, -4], [0, 2, 0])];
    await amendJob(page, id, { quality: { verdict: "unusable", findings } });
    await amend(page, "**/report.json", (report) => ({ ...report, runs }));
    const sent = [];
    await page.route("**/deliveries", (route) => {
      sent.push(route.request().postDataJSON());
      return route.fulfill({ status: 202, json: { deliveries: [] } });
    });
    await page.goto(`/#/jobs/${id}`);
    await sees(region(page, "Verdict"), "Do not use these maps");
    await sees(region(page, "Verdict"), `Motion within run. It moved. ${MARKUP}`);
    await sees(region(page, "Verdict").getByRole("listitem").filter({ hasText: "Spikes" }), "Corrected");
    await sees(region(page, "Motion"), "Shift: up to 5.0 mm");
    await sees(region(page, "Motion"), "Turn: up to 2.0°");
    await sees(region(page, "Motion").locator(".shift.axis-2"), "Superior (mm)");
    const heights = await page.locator("polyline.shift").evaluateAll((lines) => lines.map(({ points }) => points[0].y));
    const [, right, , anterior, , superior] = heights;
    assert.ok(Math.abs((right - anterior) / (superior - anterior) + 3 / 4) < 1e-3 && right < anterior, `${heights}`);
    await sees(region(page, "Frequency"), "up to 2.5 Hz");
    await sees(page, "At the crosshair");
    for (const caption of await page.locator(".plane .caption").all()) {
      assert.ok(await caption.evaluate((it) => it.clientHeight < 45 && it.scrollWidth <= it.clientWidth));
    }
    await assertUsable(page);

    await button(page, "Send").click();
    await button(page, "Send the maps").click();
    await sees(page, "Confirm that you want to send");
    await page.getByLabel("although they are unusable").check();
    await button(page, "Send the maps").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    assert.deepEqual(sent, [{ destinations: ["pacs"], confirmUnusable: true }]);
  });

  test("a failing repeat says that the archive has the maps", async (t) => {
    const { page, id } = await world.atFinishedJob(t, { path: "/#/new" });
    await withoutViewer(page);
    const failed = { state: "failed", attempts: 1, error: "It is away.", deliveredAt: "2026-03-04T12:00:00Z" };
    await amendJob(page, id, { deliveries: [{ id, kind: "destination", name: "pacs", ...failed }] });
    await page.goto(`/#/jobs/${id}`);
    await sees(region(page, "Deliveries"), /It is away.*already has these maps, from \d Mar 2026/);
    await button(page, "Send").click();
    await sees(page, "pacs (has them already)");
  });

  test("a job from before there were verdicts says so, and still shows its maps", async (t) => {
    const { page, id } = await world.atFinishedJob(t, { path: "/#/new" });
    await amendJob(page, id, { quality: { verdict: null, findings: [] }, warnings: ["An old warning."] });
    await amend(page, "**/report.json", ({ results }) => ({
      timings: { stageSeconds: { opening: 1 } },
      results: results.map(({ name, unit }) => ({ name, unit })),
    }));
    await page.goto(`/#/jobs/${id}`);
    await sees(region(page, "Verdict"), /No verdict.*does not mean that they are good/);
    await sees(region(page, "Verdict"), "An old warning.");
    await sees(page, "T1 (ms)");
    await sees(page, "Not measured in this scan: motion, frequency, tissues.");
    assert.doesNotMatch(await region(page, "Stages").textContent(), /Checking/);
  });

  test("running again starts from the job's options, and can change, add and remove any", async (t) => {
    const { page, client } = await world.signedIn(t, PHONE);
    await withoutViewer(page);
    const given = { method: "lsq", repetitionTimeMs: [40], virtualCoils: 2, corrections: { motion: false } };
    const patient = { id: "7", name: "Roe^Ada", replacesHeader: true };
    const id = await client.submit(world.scan.kspace, { ...given, patient, maxIterations: 2 }, "first");
    await page.goto(`/#/jobs/${id}`);
    await button(page, "Run again").click();
    const others = page.getByLabel("Other options");
    const unshown = { corrections: given.corrections };
    assert.deepEqual(JSON.parse(await others.inputValue()), { ...unshown, virtualCoils: 2 });
    assert.equal(await page.getByLabel("The header's patient").inputValue(), "true");
    await assertUsable(page);
    await page.getByLabel("Corrections for mishaps").selectOption("Off");
    await button(page, "Start").click();
    await sees(page, "corrections is given both in its field and in the JSON");
    await page.getByLabel("Corrections for mishaps").selectOption("On");
    await others.fill(JSON.stringify({ ...unshown, saveImages: true }));
    await page.getByLabel("Iteration limit").fill("");
    await page.getByLabel("Repetition time").fill("36");
    await page.getByLabel("Label").fill("second");
    await button(page, "Start").click();
    await page.waitForURL((url) => !url.hash.endsWith(id));

    const { id: again, options, label } = await client.json(`/jobs/${page.url().split("/").pop()}`);
    const { method, corrections } = given;
    assert.deepEqual(options, { method, corrections, patient, repetitionTimeMs: [36], saveImages: true });
    assert.equal(label, "second");
    await client.send(`/jobs/${again}`, { method: "DELETE" });
  });

  test("an unfinished upload is listed and can be deleted", async (t) => {
    const { page, client } = await world.signedIn(t, PHONE);
    const metadata = `filename ${btoa(`${MARKUP}.h5`)}`;
    const headers = { "Tus-Resumable": "1.0.0", "Upload-Length": "5000", "Upload-Metadata": metadata };
    await client.send("/uploads", { method: "POST", headers });
    const [{ filename }] = (await client.json("/uploads")).items;
    await page.getByRole("link", { name: "Uploads" }).click();
    await sees(page, "0 B of 5 kB");
    await assertUsable(page);
    await button(page, `Delete ${filename}`).click();
    assert.equal(await page.locator("main img, main b").count(), 0);
    await button(page, "Delete the upload").click();
    await sees(page, "The upload was deleted.");
    await sees(page, "No uploads");
    assert.deepEqual((await client.json("/uploads")).items, []);
    assert.equal(await page.getByRole("link", { name: "All clients" }).count(), 0);
  });

  test("the administrator sees every client's jobs, and nothing of their patients", async (t) => {
    const { client, id } = await world.finishedJob();
    const { page } = await world.visit(t, PHONE);
    await signIn(page, world.service.adminKey);
    await page.getByRole("link", { name: "All clients" }).click();
    await page.getByLabel("Client", { exact: true }).fill((await client.json("/me")).client);
    await page.keyboard.press("Enter");
    await sees(region(page, "Their jobs").locator("tbody tr:only-child"), id);
    await sees(page.getByRole("list", { name: "Totals" }), /Succeeded1 job · [\d.]+ MB/);
    await assertUsable(page);
    const { patient, inputs } = await client.json(`/jobs/${id}`);
    const text = await page.locator("main").textContent();
    for (const detail of [patient.id, inputs[0].name]) assert.ok(!text.includes(detail), detail);
    await page.getByLabel("State").selectOption("failed");
    await sees(page, "No client has such a job");
  });
}
