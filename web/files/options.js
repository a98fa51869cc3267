/** The options of a reading, as the dialog holds them: typed ones are text until they are sent. */

import { numberOrFormula } from "../controls/numbers.js";

/** @import { Reading, ParsedTable } from "./replies.js" */

/** @typedef {Record<string, unknown>} Options */

/**
 * What the parts of the dialog share.
 * @typedef {object} Form
 * @property {Reading} reading
 * @property {Options} options
 * @property {(changes: Options) => void} set
 */

const NUMBERS = ["radius", "deviation", "skip"];

/** For each option, the others that are cleared when it changes. */
const DEPENDENTS = /** @type {Record<string, string[]>} */ ({
  kind: ["columns", "radius", "axis"],
  skip: ["columns"],
  path: ["axis"],
});

/** @type {(options: Options, changes: Options) => Options} */
export function changed(options, changes) {
  const stale = Object.keys(changes).flatMap((name) => DEPENDENTS[name] ?? []);
  return { ...options, ...Object.fromEntries(stale.map((name) => [name, undefined])), ...changes };
}

/** @param {Options} options */
export function forPython(options) {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && String(value).trim() !== "");
  return Object.fromEntries(
    given.map(([name, value]) => [name, NUMBERS.includes(name) ? numberOrFormula(String(value)) : value]),
  );
}

/**
 * The column of each role, counted from 1. The user's picks override Python's last reply.
 * @type {(table: ParsedTable | undefined, options: Options) => Record<string, number>}
 */
export function rolesOf(table, options) {
  const picked = /** @type {Record<string, number>} */ (options.columns ?? {});
  const free = (/** @type {string} */ role) => ![...("rd".includes(role) ? "rd" : role)].some((own) => own in picked);
  const found = (table?.columns ?? []).flatMap(({ role }, i) =>
    role && free(role) && !Object.values(picked).includes(i + 1) ? [[role, i + 1]] : [],
  );
  return { ...Object.fromEntries(found), ...picked };
}

/** @param {Form} form */
export function readsAsSpine({ reading, options }) {
  if (options.kind) return options.kind === "spine";
  const asked = reading.choice?.choices.some(({ value }) => Object.hasOwn(Object(value), "x"));
  const tube = reading.choice?.option === "radius" || Boolean(options.radius);
  return tube || Boolean(asked) || "x" in rolesOf(reading.table, options);
}

/**
 * What Python says of an option, for `Labelled`.
 * @type {(reading: Reading, name: string) => {fault?: string, question?: string}}
 */
export function saidOf({ error, choice }, name) {
  return {
    fault: error?.field.split(".")[0] === name ? error.cause : undefined,
    question: choice?.option === name ? choice.cause : undefined,
  };
}
