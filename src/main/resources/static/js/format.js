// Numbers and times as people read them.

const DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, useGrouping: false });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });

/** @param {number} value */
export function number(value) {
  return value !== 0 && Math.abs(Math.log10(Math.abs(value))) > 6 ? value.toExponential(3) : DIGITS.format(value);
}

/** A measured value, to three digits or the nearest whole number. @param {number} value */
export const threeDigits = (value) => (Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3));

/** An error, to two digits or the nearest whole number. @param {number} value */
export const twoDigits = (value) => (value >= 9.95 ? value.toFixed(0) : value.toPrecision(2));

/** @param {number} count */
export function bytes(count) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(count, 1)) / 3));
  return `${number(Number((count / 1000 ** power).toPrecision(3)))} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(seconds);
  if (whole < 1) return "under 1 s";
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 86_400) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return `${Math.floor(whole / 86_400)} d ${Math.floor(whole / 3600) % 24} h`;
}

/** @param {string} instant */
export const moment = (instant) => MOMENT.format(new Date(instant));

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A date without a time, which is the same in every time zone. @param {string} date */
export const day = (date) => (Number.isNaN(Date.parse(date)) ? date : DAY.format(new Date(date)));

/** @param {string} name such as white-matter */
export const inWords = (name) =>
  capitalised(name.replaceAll("-", " ").replace(/\b(?:[bt][012]|r2|rf|snr|pd)\b/g, (term) => term.toUpperCase()));
