import { test } from "node:test";
import { assertUsable, button, sees } from "../support/browser.js";

export function erasing(world) {
  test("a job that is deleted while the storage is away is shown as not erased, until it is", async (t) => {
    const { page, client } = await world.signedIn(t);
    const id = await client.ended(await client.submit(world.scan.kspace, { method: "lsq" }));
    await page.goto(`/#/jobs/${id}`);
    await button(page, "Delete").click();

    await world.service.withStorageAway(async () => {
      await button(page, "Delete the job").click();
      await sees(page, "Not erased yet.");
      await sees(page, `The files of job ${id.slice(0, 8)}`);
      await assertUsable(page);
    });

    await page.getByText("Not erased yet.").waitFor({ state: "detached" });
  });
}
