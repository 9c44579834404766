// The console in Chromium, and its main path in Firefox. All the suites share one service, and each test that changes something is a client of its own.

import { after, before, describe } from "node:test";
import { access } from "./suites/access.js";
import { erasing } from "./suites/erasing.js";
import { inFirefox } from "./suites/firefox.js";
import { jobs } from "./suites/jobs.js";
import { listing } from "./suites/listing.js";
import { recovering } from "./suites/recovering.js";
import { reviewing } from "./suites/reviewing.js";
import { submitting } from "./suites/submitting.js";
import { viewing } from "./suites/viewing.js";
import { DESKTOP, launch, signIn, watchedPage } from "./support/browser.js";
import { startService } from "./support/service.js";

const world = {
  /** A new client's page, at the sign-in form. */
  async visit(test, device = DESKTOP, known = null) {
    const client = known ?? (await world.service.newClient());
    const watched = await watchedPage(test, world.browser, world.service.origin, client.key, device);
    await watched.page.goto("/");
    return { client, ...watched };
  },
  async signedIn(test, device) {
    const visit = await world.visit(test, device);
    await signIn(visit.page, visit.client.key);
    return visit;
  },
  /** One job of the scan, for the tests that only look at it. */
  finishedJob() {
    return (world.finished ??= world.service.newClient().then(async (client) => {
      return { client, id: await client.ended(await client.submit(world.scan.kspace, { method: "lsq" })) };
    }));
  },
  /** That job's owner, signed in, at its page or at another. */
  async atFinishedJob(test, { path, device } = {}) {
    const { client, id } = await world.finishedJob();
    const { page } = await world.visit(test, device, client);
    await page.goto(path ?? `/#/jobs/${id}`);
    await signIn(page, client.key);
    return { page, client, id };
  },
};

describe("the console", { timeout: 1_800_000 }, () => {
  before(async () => {
    world.service = await startService();
    world.browser = await launch();
    world.scan = await world.service.simulate("--matrix=36x32x20", "--coils=4", "--rate=1", "--oblique", "--per-flip");
  });
  after(() => Promise.all([world.browser?.close(), world.service?.stop()]));

  for (const suite of [access, submitting, recovering, jobs, listing, reviewing, viewing, inFirefox, erasing])
    describe(suite.name, () => suite(world));
});
