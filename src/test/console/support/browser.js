// The browsers, and pages that note everything that the console must never do.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium, firefox } from "playwright-core";

export const DESKTOP = { viewport: { width: 1440, height: 900 } };
export const TABLET = { viewport: { width: 768, height: 1024 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

function program(name, variable) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const path = process.env[variable] ?? onPath.find(existsSync);
  assert.ok(path, `Install ${name}, or name it with ${variable}.`);
  return path;
}

/** An ordinary Firefox, driven by WebDriver BiDi. It has no WebGL without a display, so it gets one of its own. */
export async function launchFirefox(test, downloadsPath) {
  const display = spawn(program("Xvfb", "XVFB"), ["-displayfd", "1", "-screen", "0", "1600x1200x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const [number] = await once(display.stdout, "data", { signal: test.signal });
    const browser = await firefox.launch({
      channel: "moz-firefox",
      executablePath: program("firefox-esr", "FIREFOX"),
      headless: false,
      downloadsPath,
      env: { ...process.env, DISPLAY: `:${parseInt(number)}`, MOZ_ENABLE_WAYLAND: "0" },
      firefoxUserPrefs: { "webgl.force-enabled": true },
    });
    return { browser, close: () => browser.close().finally(() => display.kill()) };
  } catch (error) {
    display.kill();
    throw error;
  }
}

export function launch() {
  const executablePath = program("chromium", "CHROMIUM");
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  // WebGL is drawn in software, so that it is the same on every machine.
  return chromium.launch({
    executablePath,
    args: [...quiet, "--no-first-run", "--disable-gpu", "--enable-unsafe-swiftshader"],
  });
}

/** The test fails if the page asks another origin, breaks its policy, throws, or puts the key in a URL. */
export async function watchedPage(test, browser, origin, key, device) {
  const context = await browser.newContext({ ...device, baseURL: origin, locale: "en-GB" });
  const page = await context.newPage();
  const offences = [];
  let judged = offences;
  context.setDefaultTimeout(90_000);
  context.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol !== "data:" && url.origin !== origin) offences.push(`Request to ${url}`);
    if (url.href.includes(key)) offences.push("The key is in a request's URL");
  });
  page.on("framenavigated", (frame) => frame.url().includes(key) && offences.push("The key is in the address"));
  page.on("pageerror", (error) => offences.push(error.stack));
  await page.exposeFunction("offend", (offence) => offences.push(offence));
  await page.addInitScript(() =>
    document.addEventListener("securitypolicyviolation", (event) =>
      window.offend(`Violation of ${event.effectiveDirective} by ${event.blockedURI}`),
    ),
  );
  test.after(async () => {
    // A page may still be polling through a route, whose failure would end the whole run.
    await Promise.all(context.pages().map((page) => page.unrouteAll({ behavior: "ignoreErrors" })));
    await context.close();
    assert.deepEqual(judged, []);
  });
  return { page, offences, stopWatching: () => void (judged = [...offences]) };
}

export async function signIn(page, key) {
  await page.getByLabel("API key or access token").fill(key);
  await page.keyboard.press("Enter");
  await button(page, "Sign out").waitFor();
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const region = (page, name) => page.getByRole("region", { name, exact: true });

/** Waits for the text to be visible. */
export const sees = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (encoded) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of encoded) {
        transfer.items.add(new File([Uint8Array.fromBase64(base64)], name, { lastModified: 0 }));
      }
      return transfer;
    },
    files.map(({ name, buffer }) => [name, buffer.toString("base64")]),
  );
  await page.getByText("Drop files here").dispatchEvent("drop", { dataTransfer });
}

/** Only the browser itself can put a folder into a drop. */
export async function dropFolder(page, path) {
  const { x, y } = await page.getByText("Drop files here").boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: x + 5, y: y + 5, data });
  }
}

/** Presses Tab until the element has the focus. */
export async function tabTo(locator) {
  await locator.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await locator.evaluate((element) => element === document.activeElement)) return;
    await locator.page().keyboard.press("Tab");
  }
  assert.fail(`Tab never reaches ${locator}`);
}

/** Axe finds no fault, and nothing needs scrolling sideways. */
export async function assertUsable(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    [],
  );
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= page.viewportSize().width);
}

/** The red, green and blue that are on the screen at each point. */
export async function coloursAt(page, points) {
  return page.evaluate(
    async ([png, wanted]) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
      const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d", { willReadFrequently: true });
      canvas.drawImage(picture, 0, 0);
      const pixel = (at) => Math.floor(at * devicePixelRatio);
      return wanted.map(({ x, y }) => [...canvas.getImageData(pixel(x), pixel(y), 1, 1).data.slice(0, 3)]);
    },
    [(await page.screenshot()).toString("base64"), points],
  );
}
