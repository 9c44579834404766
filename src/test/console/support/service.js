// The packaged service, a PACS and a webhook for it to deliver to, and simulated scans to give it.

import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readFile, rename, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { startOrthanc } from "./orthanc.js";

const LAUNCHER = join(import.meta.dirname, "../../../../bin/relaxmap");

export async function startService() {
  const folder = await mkdtemp(join(tmpdir(), "relaxmap-console-"));
  const adminKey = randomBytes(24).toString("hex");
  // A promise in place of the status holds the answer back.
  const webhook = { status: 204 };
  const receiver = createServer(async (_, response) => response.writeHead(await webhook.status).end()).listen(
    0,
    "127.0.0.1",
  );
  await once(receiver, "listening");
  const pacs = await startOrthanc(folder);
  const child = spawn(LAUNCHER, ["serve", "--port", "0", "--data", join(folder, "data")], {
    stdio: ["ignore", "pipe", "inherit"],
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("RELAXMAP_"))),
      RELAXMAP_API_KEY: adminKey,
      RELAXMAP_WORKER_JOBS: "1",
      RELAXMAP_DELIVERY_WEBHOOKS_RIS_URL: `http://127.0.0.1:${receiver.address().port}/`,
      RELAXMAP_DELIVERY_WEBHOOKS_RIS_SECRET: `whsec_${randomBytes(32).toString("base64")}`,
      RELAXMAP_DELIVERY_WEBHOOKS_RIS_CLIENTS: "*",
      RELAXMAP_DELIVERY_DESTINATIONS_PACS_URL: pacs.url,
      RELAXMAP_DELIVERY_DESTINATIONS_PACS_CLIENTS: "*",
      RELAXMAP_DELIVERY_FIRST_RETRY: "10m",
    },
  });
  const exited = once(child, "exit").then(() => Promise.all([receiver.close(), pacs.stop()]));
  const origin = await new Promise((resolve, reject) => {
    const log = [];
    createInterface(child.stdout).on("line", (line) => {
      log.push(line);
      const address = /is ready at (http:\S+)/.exec(line)?.[1];
      if (address) resolve(new URL(address).origin);
    });
    exited.then(() => reject(new Error(`The service did not start:\n${log.join("\n")}`)));
  });
  const admin = api(origin, adminKey);

  return {
    origin,
    adminKey,
    webhook,
    pacs,
    /** A client with no jobs yet. */
    async newClient() {
      const { id, key } = await admin.json("/keys", { client: `lab-${randomBytes(3).toString("hex")}` });
      return { ...api(origin, key), key, revoke: () => admin.send(`/keys/${id}`, { method: "DELETE" }) };
    },
    /** Gives the files as Playwright takes them. */
    async simulate(...options) {
      const out = await mkdtemp(join(folder, "scan-"));
      const { stdout } = await promisify(execFile)(LAUNCHER, ["simulate", "--quiet", "--out", out, ...options]);
      const paths = stdout.split("\n").map((line) => line.trim());
      const load = async (path) => ({ name: basename(path), mimeType: "", buffer: await readFile(path) });
      return {
        kspace: await Promise.all(paths.filter((path) => path.endsWith(".h5")).map(load)),
        b1: await load(join(out, "b1.nii.gz")),
      };
    },
    async withStorageAway(work) {
      await rename(join(folder, "data/files"), join(folder, "away"));
      try {
        await work();
      } finally {
        await rename(join(folder, "away"), join(folder, "data/files"));
      }
    },
    async stop() {
      child.kill();
      await exited;
      await rm(folder, { recursive: true });
    },
  };
}

function api(origin, key) {
  async function send(path, init = {}) {
    const headers = { ...init.headers, Authorization: `Bearer ${key}` };
    const response = await fetch(`${origin}/api/v1${path}`, { ...init, headers });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response;
  }

  async function json(path, body) {
    const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    return (await send(path, body && post)).json();
  }

  return {
    send,
    json,
    result: async (id, name) => Buffer.from(await (await send(`/jobs/${id}/results/${name}`)).arrayBuffer()),
    async submit(kspace, options, label) {
      const body = new FormData();
      if (label) body.append("label", label);
      body.append("options", JSON.stringify(options));
      for (const { name, buffer } of kspace) body.append("kspace", new Blob([buffer]), name);
      return (await (await send("/jobs", { method: "POST", body })).json()).id;
    },
    async ended(id) {
      while (!(await json(`/jobs/${id}`)).finishedAt) await setTimeout(200);
      return id;
    },
  };
}
