// Every client, with what it has running and stored.

import { get } from "../api.js";
import { h } from "../dom.js";
import { bytes, moment } from "../format.js";
import { dotted } from "../widgets.js";
import { counted, nothingListed, pagedTable } from "./pager.js";

/**
 * @typedef {{client: string, lastJobAt: string | null} & Record<"keys" | "jobs" | "queuedJobs" | "runningJobs" |
 *   "uploads" | "uploadBytes" | "storedBytes", number>} ClientOutline
 */

/** @param {(client: string) => void} choose @param {AbortSignal} signal */
export function clientTable(choose, signal) {
  /** @param {ClientOutline & {id: string}} outline */
  const cells = ({ client, keys, jobs, queuedJobs, runningJobs, uploads, uploadBytes, storedBytes, lastJobAt }) => [
    [
      h("button", { type: "button", class: "link", title: "Show its jobs", onclick: () => choose(client) }, client),
      h("small", {}, client.startsWith("oidc:") ? "Signs in by token" : client !== "admin" && counted(keys, "key")),
    ],
    [
      counted(jobs, "job"),
      h("small", {}, dotted(runningJobs > 0 && `${runningJobs} running`, queuedJobs > 0 && `${queuedJobs} waiting`)),
    ],
    [counted(uploads, "upload"), uploads > 0 && h("small", {}, bytes(uploadBytes))],
    [`${bytes(storedBytes)} in all`],
    [lastJobAt && moment(lastJobAt)],
  ];

  return pagedTable(
    {
      noun: "client",
      headings: ["Client", "Jobs", "Uploads", "Stored", "Latest job"],
      async load(query, until) {
        /** @type {import("./held-page.js").Page<ClientOutline>} */
        const page = await get(`/api/v1/admin/clients?${query}`, until);
        return { ...page, items: page.items.map((outline) => ({ ...outline, id: outline.client })) };
      },
      cells,
      empty: () => nothingListed("No clients yet", "A client appears once it has a key, a job or an upload."),
      turns: ["Previous clients", "Next clients"],
    },
    signal,
  );
}
