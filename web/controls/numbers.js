/** Numbers as people read and type them. */

const DECIMAL = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;
/** Numbers outside this range are written with an exponent. */
const [LEAST_PLAIN, MOST_PLAIN] = [1e-4, 1e7];
/** The logarithm of a power of ten may come out just below its integer. */
const LOG_ROUNDING = 1e-9;
/** A pointer is no more accurate than this. */
export const DRAG_PIXELS = 1.5;
/** Unit vectors are written into the scene to 0.06° for a direction, and ten times finer for a surface's axes. */
export const [DIRECTION_PRECISION, AXIS_PRECISION] = [1e-3, 1e-4];

/**
 * What a field's text means in the scene: a number if it is plainly one, and otherwise a formula.
 * @param {string} text
 */
export function numberOrFormula(text) {
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/**
 * A value of the scene as a field's text.
 * @param {unknown} value
 */
export function asText(value) {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/**
 * @param {number} value
 * @param {number} [digits] Significant digits.
 */
export function formatNumber(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= LEAST_PLAIN && Math.abs(rounded) < MOST_PLAIN);
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(/^-/, "−");
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * Such as "1 branch, 2 loops". Counts of zero are left out.
 * @param {[number, string, string?][]} counts Each as `counted` takes it.
 */
export function countsInWords(counts) {
  const present = counts.filter(([count]) => count > 0);
  return present.map((count) => counted(...count)).join(", ");
}

/** @type {<T>(items: readonly T[], amountOf: (item: T) => number) => number} */
export const sumOf = (items, amountOf) => items.reduce((sum, item) => sum + amountOf(item), 0);

/**
 * The greatest of 1, 2, 5, 10, 20… (or 0.5, 0.2, 0.1…) that is at most `limit`.
 * @param {number} limit
 */
export function roundStep(limit) {
  const [mantissa, exponent] = limit.toExponential(9).split("e").map(Number);
  return Number(`${mantissa >= 5 ? 5 : mantissa >= 2 ? 2 : 1}e${exponent}`);
}

/**
 * Round to the decimal place of `precision`, so that a drag writes 1.25 and not 1.2499999731.
 * @param {number} value
 * @param {number} precision
 */
export function roundTo(value, precision) {
  const exponent = Math.floor(Math.log10(precision) + LOG_ROUNDING);
  const rounded = Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
  return Number.isFinite(rounded) ? rounded : value;
}

/** @type {(vector: readonly number[], precision: number) => number[]} */
export const roundAll = (vector, precision) => vector.map((value) => roundTo(value, precision));

/** @type {(value: number, pixelsPerUnit: number) => number} */
export const roundDragged = (value, pixelsPerUnit) => roundTo(value, DRAG_PIXELS / pixelsPerUnit);

/** @type {(value: number, count: number, step: number) => number} The sum, without floating-point noise. */
export const addSteps = (value, count, step) => roundTo(value + count * step, step / 1000);
