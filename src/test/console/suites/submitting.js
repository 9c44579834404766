import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { assertUsable, button, drop, dropFolder, region, sees, tabTo } from "../support/browser.js";
import { convertedVisit, T1_SECONDS } from "../support/images.js";
import { scannerFolder } from "../support/scanner.js";
import { assertReadout, locator, plane, viewerReady, volumesOf } from "../support/viewer.js";

const MARKUP = `<img src=x onerror="alert(1)">&amp;<b>Zoë`;
const PATIENT = "<b>Zoë</b> &amp; <img src>";

async function start(page) {
  await button(page, "Start reconstruction").click();
  return jobShown(page);
}

async function jobShown(page) {
  await page.waitForURL(/#\/jobs\//);
  return page.url().split("/").pop();
}

async function chooseFolder(page, path) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Choose a folder").click();
  await (await chooser).setFiles(path);
}

async function rolesShown(page) {
  const shown = await page
    .locator(".files li")
    .evaluateAll((rows) =>
      rows.map((row) => [row.querySelector(".name").textContent.trim(), row.querySelector("select").value]),
    );
  return Object.fromEntries(shown);
}

export function submitting(world) {
  test("from dropped files to a voxel's values", async (t) => {
    const { page, client } = await world.signedIn(t);
    await page.getByRole("link", { name: "Upload a scan" }).click();
    assert.ok(await button(page, "Start reconstruction").isDisabled());
    await page.getByLabel("Label").fill("Pilot 3");
    await drop(page, [world.scan.b1, ...world.scan.kspace]);
    await sees(page, "This scan gives the maps T1, R2*, T2*, PD");
    await sees(region(page, "The protocol as understood"), "36 × 32 × 20, 3-D");
    await assertUsable(page);

    const id = await start(page);
    await viewerReady(page);
    const volumes = await volumesOf(client, id, ["T1map", "R2starmap", "T2starmap", "PDmap", "TB1map"]);
    const { shape } = volumes.T1map;
    const voxel = [Math.floor(shape[0] / 2) - 3, Math.floor(shape[1] / 2) + 4, Math.floor(shape[2] / 2)];
    const { x, y } = (await locator(page, "Axial", shape))(voxel);
    await page.mouse.click(x, y);
    await assertReadout(page, volumes, voxel);
    await sees(page, "Pilot 3");
    await assertUsable(page);
    assert.equal(await page.evaluate(() => localStorage.length), 0, "the uploads are forgotten");
  });

  for (const [way, give] of Object.entries({ dropped: dropFolder, chosen: chooseFolder })) {
    test(`a folder from the scanner is sorted before it is uploaded, when ${way}`, async (t) => {
      const { page, client } = await world.signedIn(t);
      const folder = await scannerFolder(t);
      await page.goto("/#/new");
      await give(page, folder.path);
      await sees(page, "This scan gives the maps T1, R2*, T2*, PD");

      assert.deepEqual(await rolesShown(page), {
        "meas_1.dat 40°": "none",
        "unused.seq": "none",
        "meas_7.dat 20°": "kspace",
        "meas_8.dat 5°": "kspace",
        "meas_9.dat": "none",
        "notes.txt": "none",
        "DICOM series 2, t1_mprage": "none",
        "DICOM series 3, transmit": "b1",
      });
      assert.equal((await client.json("/me")).usage.storedBytes, folder.wantedBytes);
      await assertUsable(page);

      const job = await client.json(`/jobs/${await start(page)}`);
      assert.deepEqual(
        job.inputs.map((input) => input.role),
        ["kspace", "kspace", "b1", "b1", "b1"],
      );
      await client.send(`/jobs/${job.id}`, { method: "DELETE" });
    });
  }

  test("images from dcm2niix are sorted, and give maps", async (t) => {
    const { page, client } = await world.signedIn(t);
    await page.goto("/#/new");
    await drop(page, convertedVisit());
    await sees(page, "This scan gives the maps T1, R2*");
    await sees(region(page, "The protocol as understood"), "Magnitude images");
    assert.deepEqual(await rolesShown(page), {
      "gre6_e1.nii.gz 6°": "kspace",
      "gre6_e1_ph.nii.gz": "none",
      "gre6_e2.nii.gz 6°": "kspace",
      "gre21_e1.nii.gz 21°": "kspace",
      "gre21_e2.nii.gz 21°": "kspace",
      "localizer.nii.gz": "none",
      "mprage.nii.gz": "none",
      "sub-1_TB1map.nii.gz": "b1",
    });

    const id = await start(page);
    await viewerReady(page);
    await sees(page, "image-fit");
    await sees(page, "Removing noise");
    const { T1map } = await volumesOf(client, id, ["T1map"]);
    assert.ok(Math.abs(T1map.value([8, 8, 8]) / (1000 * T1_SECONDS) - 1) < 0.002);
    await assertUsable(page);
  });

  test("what the header lacks is asked for, and used", async (t) => {
    const { page, client } = await world.signedIn(t);
    const blank = (element) => " ".repeat(element.length);
    const withoutAngles = world.scan.kspace.map(({ name, buffer }) => ({
      name,
      buffer: Buffer.from(buffer.toString("latin1").replace(/<flipAngle_deg>.*?<\/flipAngle_deg>/g, blank), "latin1"),
    }));
    await page.goto("/#/new");
    await drop(page, withoutAngles.toReversed());
    const angles = page.getByLabel("Flip angles");
    await angles.and(page.locator("[aria-invalid=true]")).waitFor();
    await sees(page.getByRole("alert"), "flip angle");

    await angles.fill("4,5 10 20");
    await angles.press("Enter");
    await sees(page, "write 4.5 for one number");
    const given = withoutAngles.map((_, index) => 4.5 + 10 * index);
    await angles.fill(given.join(", "));
    await angles.press("Enter");
    await sees(page, `${given.join(", ")}°`);
    await sees(page, `${withoutAngles[0].name} 4.5°`);

    const job = await client.json(`/jobs/${await start(page)}`);
    assert.deepEqual(job.options.flipAnglesDeg, given);
    assert.deepEqual(
      job.inputs.map((input) => input.name),
      withoutAngles.map((file) => file.name),
    );
    await client.send(`/jobs/${job.id}`, { method: "DELETE" });
  });

  test("a file that is no scan is explained, and can be removed", async (t) => {
    const { page, client } = await world.signedIn(t);
    await page.goto("/#/new");
    await drop(page, [{ name: "letter.pdf", buffer: Buffer.from("%PDF-1.7 and so on") }]);
    await sees(page, "Not uploaded");
    await page.getByLabel("Role of letter.pdf").selectOption("kspace");
    await sees(page.getByRole("alert"), "letter.pdf");
    assert.ok(await button(page, "Start reconstruction").isDisabled());
    const erased = page.waitForResponse((response) => response.request().method() === "DELETE");
    await button(page, "Remove letter.pdf").click();
    await sees(page, "Add the scan's raw files or its images.");
    await erased;
    assert.equal((await client.json("/me")).usage.storedBytes, 0);
  });

  test("a typed patient stands beside Start, and goes with its scan", async (t) => {
    const { page, client } = await world.signedIn(t);
    const [first, second] = world.scan.kspace;
    const patient = page.getByRole("status", { name: "Patient" });
    const section = page.getByText("Patient, deliveries");
    async function typePatient() {
      await section.click();
      await page
        .getByLabel("Other options")
        .fill(
          JSON.stringify({ patient: { replacesHeader: true }, study: { accessionNumber: "A1" }, maxIterations: 2 }),
        );
      await page.getByLabel("Patient's name").fill("Roe^Ada");
      await page.getByLabel("Patient's ID").fill("MRN-7");
      await sees(patient, "Roe, Ada · ID MRN-7");
      await section.click();
      await sees(page, "Ready.");
      await sees(patient, "Roe, Ada · ID MRN-7");
    }
    await page.goto("/#/new");
    await drop(page, [first]);
    await sees(patient, "Phantom, Head · ID RELAXMAP-PHANTOM");

    await typePatient();
    await button(page, `Remove ${first.name}`).click();
    await sees(page, "were cleared with their scan");
    await drop(page, [second]);
    await sees(patient, "ID RELAXMAP-PHANTOM");

    // The next scan may also come before the last one goes.
    await typePatient();
    await drop(page, [first]);
    await button(page, `Remove ${second.name}`).click();
    await sees(patient, "ID RELAXMAP-PHANTOM");
    await assertUsable(page);

    const job = await client.json(`/jobs/${await start(page)}`);
    assert.equal(job.patient.id, "RELAXMAP-PHANTOM");
    assert.deepEqual(Object.keys(job.options).sort(), ["maxIterations", "method"]);
    await client.send(`/jobs/${job.id}`, { method: "DELETE" });
  });

  test("a file that was dropped twice still serves when one of the two is removed", async (t) => {
    const { page, client } = await world.signedIn(t);
    const [file] = world.scan.kspace;
    await page.goto("/#/new");
    await drop(page, [file]);
    await sees(page, "Ready.");
    await drop(page, [file]);
    await page.getByText("Uploaded ·").nth(1).waitFor();
    const erased = page.waitForResponse((response) => response.request().method() === "DELETE");
    await button(page, `Remove ${file.name}`).last().click();
    await erased;
    assert.equal((await client.json("/me")).usage.storedBytes, file.buffer.length);
  });

  test("an upload goes on after a broken connection and a reload", async (t) => {
    const { page, client } = await world.signedIn(t);
    const [file] = (await world.service.simulate("--matrix=48x44x24", "--coils=4", "--rate=1")).kspace;
    const offsets = [];
    let broken = true;
    await page.route("**/uploads/*", (route) => {
      const offset = route.request().method() === "PATCH" && Number(route.request().headers()["upload-offset"]);
      if (offset && broken) return route.abort();
      if (offset !== false) offsets.push(offset);
      return route.continue();
    });
    await page.goto("/#/new");
    await drop(page, [file]);
    await sees(page, /16.8 MB of .* interrupted, trying again/);
    await page.reload();
    await drop(page, [file]);
    await sees(page, /16.8 MB of .* interrupted, trying again/);
    assert.doesNotMatch(await page.evaluate(() => JSON.stringify(localStorage)), /scan/);
    broken = false;
    await sees(page, "Ready.");

    assert.deepEqual(offsets, [0, 16 << 20]);
    await page.getByLabel("Method").selectOption("lsq");
    const job = await client.json(`/jobs/${await start(page)}`);
    assert.equal(job.inputs[0].sha256, createHash("sha256").update(file.buffer).digest("hex"));
    await client.send(`/jobs/${job.id}`, { method: "DELETE" });
  });

  test("a submission whose answer is lost makes one job", async (t) => {
    const { page, client } = await world.signedIn(t);
    await page.route("**/jobs/simulated", (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await button(page, "Run a simulated scan").click();
    await sees(page, "cannot be reached");
    await button(page, "Run a simulated scan").click();
    const id = await jobShown(page);
    assert.equal((await client.json("/jobs")).items.length, 1);
    await client.send(`/jobs/${id}`, { method: "DELETE" });
  });

  test("markup in a file's or a patient's name stays text", async (t) => {
    const { page } = await world.signedIn(t);
    const staysText = async (scope, text) => {
      await sees(scope, text);
      assert.equal(await page.locator("main img, main b").count(), 0);
    };
    await page.goto("/#/new");
    await drop(page, [{ name: `${MARKUP}.bad`, buffer: Buffer.from("not a scan") }]);
    await page.getByLabel(`Role of ${MARKUP}.bad`).selectOption("kspace");
    await staysText(page.getByRole("alert"), `<img src=x`);
    await button(page, `Remove ${MARKUP}.bad`).click();
    await drop(page, [{ ...world.scan.kspace[0], name: `${MARKUP}.h5` }]);
    await page.getByText("Patient, deliveries").click();
    await page.getByLabel("Patient's name").fill(PATIENT);
    await page.getByLabel("Other options").fill('{"method": "lsq", "patient": {"replacesHeader": true}}');
    await staysText(page, `${MARKUP}.h5`);

    await start(page);
    await viewerReady(page);
    await staysText(page.getByRole("heading"), PATIENT);
    await staysText(page, `${MARKUP}.h5`);
    assert.doesNotMatch(await page.title(), /Zoë/);
    await page.getByRole("link", { name: "Jobs", exact: true }).click();
    await staysText(page.getByRole("table"), PATIENT);
    await staysText(page.getByRole("table"), `${MARKUP}.h5`);
  });

  test("the keyboard alone leads from signing in to a voxel's value", async (t) => {
    const { page, client } = await world.visit(t);
    const press = async (target, ...keys) => {
      await tabTo(target);
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.locator("input:focus").waitFor();
    await page.keyboard.type(`${client.key}\n`);
    await press(page.getByRole("link", { name: "New job" }), "Enter");
    const chooser = page.waitForEvent("filechooser");
    await press(page.getByLabel("Drop files here"), "Space");
    await (await chooser).setFiles(world.scan.kspace);
    await press(page.getByLabel("Method"), "l", "s");
    await sees(page, "Ready.");
    await press(button(page, "Start reconstruction"), "Enter");
    const id = await jobShown(page);
    await viewerReady(page);

    const volumes = await volumesOf(client, id, ["T1map", "PDmap"]);
    const [x, y, z] = volumes.T1map.shape.map((size) => Math.floor(size / 2));
    await press(plane(page, "Axial"), "ArrowLeft", "ArrowLeft", "ArrowDown", "PageUp");
    await assertReadout(page, volumes, [x + 2, y - 1, z + 1]);
    await press(page.getByLabel("Coronal slice"), "ArrowLeft");
    await assertReadout(page, volumes, [x + 2, y - 2, z + 1]);
    await press(page.getByRole("radio", { checked: true }), "ArrowDown");
    await sees(page, "R2* (1/s)");
    await press(button(page, "Delete"), "Enter", "Escape", "Enter");
    await press(button(page, "Delete the job"), "Enter");
    await sees(page, "No jobs yet");
  });
}
