// One page of a list as it was first shown. Its rows are brought up to date, but none comes, goes or moves.

export const PAGE_SIZE = 25;

/**
 * @template Item
 * @typedef {{items: Item[], startCursor: string | null, nextCursor: string | null}} Page
 */

/**
 * What the list has gained among or before the rows that are known.
 * @template {{id: string}} Item
 * @param {Page<Item>} answer
 * @param {Page<Item>[]} held from the first page on
 */
export function arrivalsIn(answer, held) {
  const known = new Set(held.flatMap(({ items }) => items.map(({ id }) => id)));
  const lastKnown = answer.items.findLastIndex(({ id }) => known.has(id));
  // What follows the last known row belongs to a page that has not been opened, if there is one.
  const mayFollow = lastKnown >= 0 && held.at(-1)?.nextCursor;
  return answer.items.slice(0, mayFollow ? lastKnown : undefined).filter(({ id }) => !known.has(id));
}

/**
 * Gives the page's items their latest values.
 * @template {{id: string}} Item
 * @param {Page<Item>} page
 * @param {Page<Item>[]} answers
 * @returns {Set<string>} the ids of those that are no longer listed
 */
export function update(page, answers) {
  const latest = new Map(answers.flatMap(({ items }) => items.map((item) => [item.id, item])));
  page.items = page.items.map((item) => latest.get(item.id) ?? item);
  return new Set(page.items.map(({ id }) => id).filter((id) => !latest.has(id)));
}
