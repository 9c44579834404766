import { request } from "../api.js";
import { h } from "../dom.js";
import { bytes } from "../format.js";
import { hasMaps } from "../maps.js";
import { actionButton, card } from "../widgets.js";

/** @param {string} path the job's @param {import("../types.js").Job} job one that has succeeded */
export function downloads(path, job) {
  const failures = h("div");
  /** @param {string} label @param {string} href @param {string} [style] */
  const button = (label, href, style) => actionButton(label, failures, () => save(href), style);
  /** @param {string} label @param {string} name */
  const zip = (label, name) => button(label, `${path}/exports/${name}`);
  return card(
    "Downloads",
    hasMaps(job) && h("div", { class: "buttons" }, zip("DICOM (zip)", "dicom.zip"), zip("BIDS (zip)", "bids.zip")),
    h(
      "ul",
      { class: "downloads" },
      ...job.results.map(({ name, href, size }) =>
        h("li", {}, button(name, href, "link"), h("small", {}, bytes(size))),
      ),
    ),
    failures,
  );
}

/** Through memory, since a link cannot carry the key. @param {string} href */
async function save(href) {
  const response = await request(href);
  const name = response.headers.get("Content-Disposition")?.split('"')[1];
  const url = URL.createObjectURL(await response.blob());
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
