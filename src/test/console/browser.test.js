// The console in Chromium. All the suites share one service, and each test is a client of its own.

import { after, before, describe } from "node:test";
import { access } from "./suites/access.js";
import { jobs } from "./suites/jobs.js";
import { submitting } from "./suites/submitting.js";
import { viewing } from "./suites/viewing.js";
import { DESKTOP, launch, signIn, watchedPage } from "./support/browser.js";
import { startService } from "./support/service.js";

const world = {
  /** A new client's page, at the sign-in form. */
  async visit(test, device = DESKTOP) {
    const client = await world.service.newClient();
    const watched = await watchedPage(test, world.browser, world.service.origin, client.key, device);
    await watched.page.goto("/");
    return { client, ...watched };
  },
  async signedIn(test, device) {
    const visit = await world.visit(test, device);
    await signIn(visit.page, visit.client.key);
    return visit;
  },
};

describe("the console", { timeout: 1_800_000 }, () => {
  before(async () => {
    world.service = await startService();
    world.browser = await launch();
    world.scan = await world.service.simulate("--matrix=36x32x20", "--coils=4", "--rate=1", "--oblique", "--per-flip");
  });
  after(() => Promise.all([world.browser?.close(), world.service?.stop()]));

  for (const suite of [access, submitting, jobs, viewing]) describe(suite.name, () => suite(world));
});
