// The fields for a job's options, when it is submitted and when it is run again.

import { h } from "../dom.js";
import { methodSelect } from "../methods.js";
import { field, messageOf, select, textInput } from "../widgets.js";
import { parseNames, parseNumber, parseNumbers, parseObject } from "./typed.js";

/** @type {[string, string][]} */
const B1_UNITS = [
  ["", "Not stated"],
  ["ratio", "Ratio (1 is nominal)"],
  ["percent", "Percent"],
  ["degrees", "Degrees"],
  ["degrees-x10", "Tenths of a degree"],
];

const CORRECTIONS = [
  ["", "On"],
  ["false", "Off"],
];

const HEADER_PATIENT = [
  ["", "False: keep it"],
  ["true", "True: replace it"],
];

/** The options beside `patient` that belong to one person. */
const OF_THE_PATIENT = ["study", "subject", "session"];

/**
 * @param {import("../types.js").Account} account
 * @param {() => void} changed
 * @param {Record<string, any>} [given] the options to start from
 * @param {string | null} [givenLabel]
 */
export function optionsForm(account, changed, given = {}, givenLabel = null) {
  /** @type {{name: string, control: HTMLElement & {value: string}, row: HTMLElement, read: () => any}[]} */
  const fields = [];
  /** Those of the given options that no field has taken. */
  const others = JSON.parse(JSON.stringify(given));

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
    take(name, control);
    return row;
  }

  /** Moves a given option into its field, if that can show it. @param {string} name @param {{value: string}} control */
  function take(name, control) {
    const [outer, inner] = name.split(".");
    const [holder, key] = inner ? [others[outer], inner] : [others, outer];
    if ((holder?.[key] ?? null) === null) return;
    const [usual, text] = [control.value, [holder[key]].flat().join(", ")];
    control.value = text;
    if (control.value !== text) return void (control.value = usual);
    delete holder[key];
    if (inner && !Object.keys(holder).length) delete others[outer];
  }

  /** @param {...HTMLElement} rows */
  const group = (...rows) => h("div", { class: "fields" }, ...rows);
  /** @param {string[]} names */
  const oneOf = (names) => textInput(names.length ? `Any of: ${names.join(", ")}` : "None is set up for you");

  const label = Object.assign(textInput("To know and find the job by"), { value: givenLabel ?? "", maxLength: 200 });
  const json = h("textarea", { rows: 3, spellcheck: "false", placeholder: '{"savePhase": true}' });
  const patientName = textInput("Family^Given");
  const patientId = textInput();
  const replacesHeader = select(HEADER_PATIENT);
  const b1Unit = select(B1_UNITS);
  const b1UnitRow = option("b1Unit", "Unit of the B1 map", b1Unit);
  const b1AngleRow = option("b1NominalAngleDeg", "Its nominal angle (°)", textInput(), parseNumber);
  const pairAngleRow = option("doubleAngleDeg", "The pair's angle α (°)", textInput(), parseNumber);
  const more = h(
    "details",
    {},
    h("summary", {}, "Patient, deliveries and other options"),
    group(
      option("patient.name", "Patient's name", patientName),
      option("patient.id", "Patient's ID", patientId),
      option("patient.replacesHeader", "The header's patient", replacesHeader, JSON.parse),
      option("destinations", "Send to archives", oneOf(account.destinations), parseNames),
      option("webhooks", "Call webhooks", oneOf(account.webhooks), parseNames),
      option("corrections", "Corrections for mishaps", select(CORRECTIONS), JSON.parse),
      option("maxIterations", "Iteration limit", textInput("The method's own"), parseNumber),
    ),
    option("", "Other options, as JSON", json, parseObject),
    h("p", { class: "hint" }, "An option that has no field goes here. A name with a dot is a member of an object."),
  );
  const element = h(
    "div",
    { onchange: changed },
    group(field("Label", label), option("method", "Method", methodSelect(account.methods, account.defaultMethod))),
    h("p", { class: "hint" }, "Fill in only what the header lacks or has wrong. Flip angles follow the files' order."),
    group(
      option("flipAnglesDeg", "Flip angles (°)", textInput("From the header"), parseNumbers),
      option("echoTimesMs", "Echo times (ms)", textInput("From the header"), parseNumbers),
      option("repetitionTimeMs", "Repetition time (ms)", textInput("From the header"), parseNumbers),
      b1UnitRow,
      b1AngleRow,
      pairAngleRow,
    ),
    more,
  );

  /** The JSON as it stands, even while it is half typed. @returns {Record<string, any>} */
  function typedSoFar() {
    try {
      return parseObject(json.value);
    } catch {
      return {};
    }
  }

  /** @param {Record<string, any>} options */
  const showJson = (options) =>
    (json.value = Object.keys(options).length ? JSON.stringify(options, null, 1).replace(/\n */g, " ") : "");

  /** All that the form says of one person, to tell when that changes. */
  const personal = () => {
    const typed = typedSoFar();
    const texts = [patientName.value, patientId.value, replacesHeader.value, label.value];
    return JSON.stringify([...texts, typed.patient, ...OF_THE_PATIENT.map((name) => typed[name])]);
  };

  showJson(others);
  // Nothing that will be passed on stays out of sight.
  more.open = fields.some(({ control }) => more.contains(control) && control.value);

  return {
    element,
    personal,

    /** The option `patient`, as far as it can be read. */
    patient() {
      const [name, id] = [patientName, patientId].map((input) => input.value.trim());
      return {
        ...typedSoFar().patient,
        ...(name && { name }),
        ...(id && { id }),
        ...(replacesHeader.value && { replacesHeader: true }),
      };
    },

    /** Clears all that the form says of one person, and returns whether there was any. */
    forgetPatient() {
      const before = personal();
      patientName.value = patientId.value = replacesHeader.value = label.value = "";
      const typed = typedSoFar();
      for (const name of ["patient", ...OF_THE_PATIENT]) delete typed[name];
      showJson(typed);
      return personal() !== before;
    },

    /** Removes what the given options said of their patient, unless it has been typed anew. Returns its names. */
    forgetGivenPatient() {
      const typed = typedSoFar();
      const names = ["patient.birthDate", "patient.sex", ...OF_THE_PATIENT].flatMap((name) =>
        name === "study" ? Object.keys(given.study ?? {}).map((member) => `study.${member}`) : name,
      );
      const stale = names.filter((name) => valueAt(given, name) && valueAt(typed, name) === valueAt(given, name));
      for (const [outer, inner] of stale.map((name) => name.split("."))) {
        if (inner) delete typed[outer][inner];
        if (!inner || !Object.keys(typed[outer]).length) delete typed[outer];
      }
      if (stale.length) showJson(typed);
      return stale;
    },

    /** What was typed in the fields that say nothing of a person, as another form takes it. */
    impersonal() {
      const kept = fields.filter(({ name, row, control }) => /^\w+$/.test(name) && !row.hidden && control.value);
      return Object.fromEntries(kept.map(({ name, control }) => [name, control.value]));
    },

    label: () => label.value.trim() || undefined,
    /** Shows the fields that the given files need. @param {(role: string) => boolean} has */
    suit(has) {
      b1UnitRow.hidden = !has("b1") && !given.b1Unit;
      b1AngleRow.hidden = !(has("b1") && b1Unit.value.startsWith("degrees")) && !given.b1NominalAngleDeg;
      pairAngleRow.hidden = !has("angle");
    },
    /** Marks the fields whose options the messages name, and the JSON for one that has none. @param {string[]} problems */
    mark(problems) {
      const text = problems.join("\n");
      const inJson = [...text.matchAll(/\b(?:option|set|give) "([\w.]+)"/gi)].some(
        ([, quoted]) => !fields.some(({ name }) => name === quoted),
      );
      for (const { name, control } of fields) {
        const named = name ? text.includes(name) : inJson;
        control.ariaInvalid = named ? "true" : null;
        if (named) control.closest("details")?.setAttribute("open", "");
      }
    },
    /** Throws if a field cannot be read, or is filled in and would be overruled by the JSON. */
    read() {
      const entries = fields.map(({ name, read }) => [name, read()]).filter(([, value]) => value !== undefined);
      const {
        "": typed,
        "patient.name": name,
        "patient.id": id,
        "patient.replacesHeader": replacesHeader,
        ...named
      } = Object.fromEntries(entries);
      // The method's field cannot be left empty.
      const [twice] = entries.find(([key]) => key !== "method" && valueAt(typed, key) !== undefined) ?? [];
      if (twice) throw new Error(`${twice} is given both in its field and in the JSON. Remove one of the two.`);
      return {
        ...named,
        ...typed,
        ...((name || id || replacesHeader) && { patient: { name, id, replacesHeader, ...typed?.patient } }),
      };
    },
  };
}

/** @param {any} options @param {string} name such as patient.id */
const valueAt = (options, name) => name.split(".").reduce((holder, key) => holder?.[key], options);
