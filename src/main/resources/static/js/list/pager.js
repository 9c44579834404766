// A table of one of the API's paged lists, kept up to date.

import { isPassing, pause } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { loading, messageOf, notice, table } from "../widgets.js";
/** @import { Child } from "../dom.js" */

const PAGE_SIZE = 25;

/**
 * @template {{id: string}} Item
 * @typedef {object} Listing
 * @property {string[]} headings
 * @property {(query: URLSearchParams, signal: AbortSignal) => Promise<{items: Item[], nextCursor: string | null}>} load
 * @property {(item: Item) => Child[][]} cells the content of each
 * @property {() => Child} empty
 * @property {(item: Item) => boolean} [changesOften]
 * @property {string[]} [turns] the labels of the buttons that lead back and on
 */

/** @template {{id: string}} Item @param {Listing<Item>} listing @param {AbortSignal} signal */
export function pagedTable({ headings, load, cells, empty, changesOften, turns = ["Newer", "Older"] }, signal) {
  const outage = h("div");
  const content = h("div", { class: "card flush listing" }, loading("Loading…"));
  const body = h("tbody");
  const rows = table(headings, body);
  const back = h("button", { type: "button", hidden: true, onclick: () => open(cursors.slice(0, -1)) }, turns[0]);
  const on = h("button", { type: "button", hidden: true, onclick: () => open([...cursors, next]) }, turns[1]);
  /** @type {string[]} Those that led to the page that is shown. */
  let cursors = [];
  let next = "";
  let watching = new AbortController();

  /** @param {string[]} path */
  async function open(path) {
    watching.abort();
    watching = new AbortController();
    const until = AbortSignal.any([signal, watching.signal]);
    let answered = false;
    while (!until.aborted) {
      let busy = false;
      try {
        const query = new URLSearchParams({ limit: String(PAGE_SIZE) });
        if (path.length) query.set("cursor", path[path.length - 1]);
        const { items, nextCursor } = await load(query, until);
        if (until.aborted) return;
        answered = true;
        busy = items.some((item) => changesOften?.(item));
        cursors = path;
        next = nextCursor ?? "";
        back.hidden = !cursors.length;
        on.hidden = !next;
        showRows(items);
        fill(outage);
      } catch (error) {
        if (until.aborted) return;
        if (!answered) fill(content);
        if (!answered) back.hidden = on.hidden = true;
        refresh(outage, notice("error", messageOf(error), isPassing(error) && " Trying again…"));
      }
      await pause(busy && !document.hidden ? 1000 : 3000, until);
    }
  }

  /** Keeps the rows that stay, so that the keyboard's focus survives every update. @param {Item[]} items */
  function showRows(items) {
    for (const row of [...body.rows]) {
      if (!items.some((item) => item.id === row.dataset.id)) row.remove();
    }
    items.forEach((item, index) => {
      let row = [...body.rows].find((candidate) => candidate.dataset.id === item.id);
      row ??= h("tr", { "data-id": item.id }, ...headings.map(() => h("td")));
      if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
      for (const [column, children] of cells(item).entries()) refresh(row.cells[column], ...children);
    });
    if (!items.length && !cursors.length) refresh(content, empty());
    else if (rows.parentNode !== content) fill(content, rows);
  }

  /** The rows of an earlier search would pass for the answer to the next, so they go as soon as the question changes. */
  function suspend() {
    watching.abort();
    fill(outage);
    fill(content, loading("Loading…"));
    back.hidden = on.hidden = true;
  }

  open([]);
  return {
    element: h("div", {}, outage, content, h("div", { class: "buttons" }, back, on)),
    suspend,
    /** Loads the first page afresh. */
    restart() {
      suspend();
      open([]);
    },
  };
}

/** @param {string} title @param {string} explanation */
export const nothingListed = (title, explanation) =>
  h("div", { class: "empty" }, h("h2", {}, title), h("p", {}, explanation));
