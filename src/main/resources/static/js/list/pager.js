// A table of one of the API's paged lists. It is kept up to date, and yet holds still: what arrives is only offered.

import { isPassing, pause } from "../api.js";
import { fill, h, refresh } from "../dom.js";
import { loading, messageOf, notice, table } from "../widgets.js";
import { arrivalsIn, PAGE_SIZE, update } from "./held-page.js";
/** @import { Child } from "../dom.js" */
/** @import { Page } from "./held-page.js" */

/**
 * @template {{id: string}} Item
 * @typedef {object} Listing
 * @property {string} noun what one row is
 * @property {string[]} headings
 * @property {(query: URLSearchParams, signal: AbortSignal) => Promise<Page<Item>>} load
 * @property {(item: Item) => Child[][]} cells the content of each
 * @property {() => Child} empty
 * @property {(item: Item) => boolean} [changesOften]
 * @property {string[]} [turns] the labels of the buttons that lead back and on
 * @property {Place} [place] where an earlier table of this list was left; this one keeps it up to date
 */

/** @typedef {{pages: Page<any>[], index: number, scrollY: number, focusedId?: string}} Place */

/** @returns {Place} */
export const topOfList = () => ({ pages: [], index: 0, scrollY: 0 });

/** @template {{id: string}} Item @param {Listing<Item>} listing @param {AbortSignal} signal */
export function pagedTable(listing, signal) {
  const { noun, headings, load, cells, changesOften, turns = ["Newer", "Older"], place = topOfList() } = listing;
  const status = h("div", { class: "muted" });
  const offer = h("button", { type: "button", class: "primary", hidden: true, onclick: showArrivals });
  const content = h("div", { class: "card flush listing", tabindex: -1 }, loading("Loading…"));
  const body = h("tbody");
  const rows = table(headings, body);
  const back = h("button", { type: "button", hidden: true, onclick: () => turn(-1) }, turns[0]);
  const on = h("button", { type: "button", hidden: true, onclick: () => turn(1) }, turns[1]);
  const bar = h("div", { class: "list-bar", "aria-live": "polite" }, status, offer);
  const element = h("div", { class: "paged" }, bar, content, h("div", { class: "buttons" }, back, on));
  let watching = new AbortController();

  /** @param {number} index @param {() => void} [shown] called once its rows are there */
  async function open(index, shown) {
    watching.abort();
    watching = new AbortController();
    const until = AbortSignal.any([signal, watching.signal]);
    for (let opening = true; !until.aborted;) {
      let busy = false;
      try {
        const { page, gone, arrivals } = await read(index, opening, until);
        if (until.aborted) return;
        place.index = index;
        place.pages[index] = page;
        busy = page.items.some((item) => changesOften?.(item));
        show(page, gone, arrivals);
        if (opening) shown?.();
        opening = false;
      } catch (error) {
        if (until.aborted) return;
        if (opening) clear();
        refresh(status, notice("error", messageOf(error), isPassing(error) && " Trying again…"));
      }
      await pause(busy && !document.hidden ? 1000 : 3000, until);
    }
  }

  /** @param {number} index @param {boolean} opening @param {AbortSignal} until */
  async function read(index, opening, until) {
    /** @param {string | null | undefined} cursor @param {number} limit */
    const from = (cursor, limit) => load(new URLSearchParams({ limit: `${limit}`, ...(cursor && { cursor }) }), until);
    if (!place.pages[index]?.items.length) {
      const page = await from(place.pages[index - 1]?.nextCursor, PAGE_SIZE);
      until.throwIfAborted();
      place.pages.length = index;
      return { page, gone: new Set(), arrivals: "" };
    }
    const page = { ...place.pages[index] };
    // More than a page, since a job that comes to match a search takes its place among the others.
    const top = await from(null, 2 * PAGE_SIZE);
    const answers = [top];
    if (top.nextCursor && update(page, answers).size) answers.push(await from(page.startCursor, 2 * PAGE_SIZE));
    const gone = update(page, answers);
    if (opening) page.items = page.items.filter(({ id }) => !gone.has(id));
    const arrived = new Set(answers.flatMap((answer) => arrivalsIn(answer, place.pages)).map(({ id }) => id));
    const amount = counted(arrived.size, `new ${noun}`) + (arrived.size >= 2 * PAGE_SIZE ? " or more" : "");
    return { page, gone, arrivals: arrived.size ? `Show ${amount}` : "" };
  }

  /** @param {Page<Item>} page @param {Set<string>} gone @param {string} arrivals */
  function show({ items, nextCursor }, gone, arrivals) {
    // Each row is kept, so that the keyboard's focus survives every update.
    const kept = new Map([...body.rows].map((row) => [row.dataset.id, row]));
    const wanted = items.map((item) => {
      const row = kept.get(item.id) ?? h("tr", { "data-id": item.id }, ...headings.map(() => h("td")));
      for (const [column, children] of cells(item).entries()) refresh(row.cells[column], ...children);
      row.inert = gone.has(item.id);
      return row;
    });
    if (wanted.length !== kept.size || wanted.some((row, at) => row !== body.rows[at])) fill(body, ...wanted);
    back.hidden = place.index === 0;
    on.hidden = !nextCursor;
    offer.hidden = !arrivals;
    refresh(offer, arrivals);
    refresh(status, (place.index > 0 || nextCursor) && `Page ${place.index + 1}`);
    if (!items.length)
      refresh(
        content,
        back.hidden && on.hidden ? listing.empty() : h("p", { class: "empty" }, "Nothing is left on this page."),
      );
    else if (rows.parentNode !== content) fill(content, rows);
  }

  /** @param {number} step */
  function turn(step) {
    open(place.index + step, lookAtTop);
  }

  function showArrivals() {
    Object.assign(place, topOfList());
    open(0, lookAtTop);
  }

  function lookAtTop() {
    content.focus({ preventScroll: true });
    if (element.getBoundingClientRect().top < 0) element.scrollIntoView();
  }

  /** @param {Child} [instead] */
  function clear(instead) {
    fill(status);
    fill(content, instead);
    back.hidden = on.hidden = offer.hidden = true;
  }

  /** The rows of an earlier search would pass for the answer to the next, so they go as soon as the question changes. */
  function suspend(/** @type {Child} */ instead = loading("Loading…")) {
    watching.abort();
    Object.assign(place, topOfList());
    clear(instead);
  }

  signal.addEventListener("abort", () => {
    if (!rows.isConnected) return;
    place.scrollY = window.scrollY;
    place.focusedId = document.activeElement?.closest("tr")?.dataset.id;
  });
  // Someone who was at the very top has no place to lose, and expects the newest there.
  if (place.index === 0 && place.scrollY === 0) place.pages = [];
  open(place.index, () => {
    if (place.scrollY) window.scrollTo(0, place.scrollY);
    const row = [...body.rows].find(({ dataset }) => dataset.id === place.focusedId);
    row?.querySelector("a")?.focus({ preventScroll: true });
  });
  return {
    element,
    suspend,
    /** Reads the same page again at once, after the user has changed something on it. */
    reload: () => void open(place.index),
    /** Loads the first page afresh. */
    restart() {
      suspend();
      open(0);
    },
  };
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} title @param {string} explanation */
export const nothingListed = (title, explanation) =>
  h("div", { class: "empty" }, h("h2", {}, title), h("p", {}, explanation));
