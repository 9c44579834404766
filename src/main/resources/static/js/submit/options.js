// The fields for a new job's options.

import { h } from "../dom.js";
import { methodSelect } from "../methods.js";
import { field, messageOf, select } from "../widgets.js";
import { parseNames, parseNumber, parseNumbers, parseObject } from "./typed.js";

/** @type {[string, string][]} */
const B1_UNITS = [
  ["", "Not stated"],
  ["ratio", "Ratio (1 is nominal)"],
  ["percent", "Percent"],
  ["degrees", "Degrees"],
  ["degrees-x10", "Tenths of a degree"],
];

/** @param {import("../types.js").Account} account @param {() => void} changed */
export function optionsForm(account, changed) {
  /** @type {{name: string, control: HTMLElement, row: HTMLElement, read: () => any}[]} */
  const fields = [];

  /**
   * @param {string} name the option's, which the service's messages use
   * @param {string} label
   * @param {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} control
   * @param {(text: string) => unknown} [parse]
   */
  function option(name, label, control, parse = String) {
    const row = field(h("span", {}, label, " ", name !== "method" && name && h("code", {}, name)), control);
    const read = () => {
      try {
        return row.hidden || !control.value.trim() ? undefined : parse(control.value.trim());
      } catch (error) {
        throw new Error(`${label}: ${messageOf(error)}`, { cause: error });
      }
    };
    fields.push({ name, control, row, read });
    return row;
  }

  /** @param {string} [placeholder] */
  const text = (placeholder) => h("input", { type: "text", placeholder, autocomplete: "off", spellcheck: "false" });
  /** @param {...HTMLElement} rows */
  const group = (...rows) => h("div", { class: "fields" }, ...rows);

  const json = option("", "Other options, as JSON", h("textarea", { rows: 2, spellcheck: "false" }), parseObject);
  const b1Unit = select(B1_UNITS);
  const b1UnitRow = option("b1Unit", "Unit of the B1 map", b1Unit);
  const b1AngleRow = option("b1NominalAngleDeg", "Its nominal angle (°)", text(), parseNumber);
  const pairAngleRow = option("doubleAngleDeg", "The pair's angle α (°)", text(), parseNumber);
  const element = h(
    "div",
    { onchange: changed },
    group(option("method", "Method", methodSelect(account.methods, account.defaultMethod))),
    h("p", { class: "hint" }, "Fill in only what the header lacks or has wrong. Flip angles follow the files' order."),
    group(
      option("flipAnglesDeg", "Flip angles (°)", text("From the header"), parseNumbers),
      option("echoTimesMs", "Echo times (ms)", text("From the header"), parseNumbers),
      option("repetitionTimeMs", "Repetition time (ms)", text("From the header"), parseNumbers),
      b1UnitRow,
      b1AngleRow,
      pairAngleRow,
    ),
    h(
      "details",
      {},
      h("summary", {}, "Patient, deliveries and other options"),
      group(
        option("patient.name", "Patient's name", text("Family^Given")),
        option("patient.id", "Patient's ID", text()),
        option("destinations", "Send to archives", text("Names that the operator set up"), parseNames),
        option("webhooks", "Call webhooks", text("Names that the operator set up"), parseNames),
      ),
      json,
    ),
  );

  return {
    element,
    /** Shows the fields that the given files need. @param {(role: string) => boolean} has */
    suit(has) {
      b1UnitRow.hidden = !has("b1");
      b1AngleRow.hidden = !has("b1") || !b1Unit.value.startsWith("degrees");
      pairAngleRow.hidden = !has("angle");
    },
    /** Marks the fields whose options the messages name. @param {string[]} problems */
    mark(problems) {
      for (const { name, control } of fields) {
        const named = name !== "" && problems.some((problem) => problem.includes(name));
        control.ariaInvalid = named ? "true" : null;
        if (named) control.closest("details")?.setAttribute("open", "");
      }
    },
    /** The JSON field has the last word. Throws if a field cannot be read. */
    read() {
      const { "": others, ...values } = Object.fromEntries(fields.map(({ name, read }) => [name, read()]));
      const { "patient.name": name, "patient.id": id, ...named } = values;
      return { ...named, ...others, ...((name || id) && { patient: { name, id, ...others?.patient } }) };
    },
  };
}
