/** The shapes of what quadrica.lessons sends. */

/** @typedef {"given" | "faint" | "guide" | "first" | "second" | "third" | "result"} Role It picks a layer's look. */

/**
 * @typedef {object} Layer
 * @property {Role} role
 * @property {string} label Empty if it has no place in the legend.
 * @property {"lines" | "areas" | "dots" | "balls"} kind
 * @property {Float32Array} points A row of NaN breaks the line. In a figure, rows of x and y as fractions of its frame;
 *   in space, rows of x, y and z about the scene's centre, and for balls the radius too.
 */

/** @typedef {{label: string, log: boolean, low: number, high: number}} Scale If `log`, its ends are logarithms. */

/**
 * @typedef {object} Figure
 * @property {string} title
 * @property {boolean} chart If not, it is a drawing with equal scales.
 * @property {Scale} x
 * @property {Scale} y
 * @property {Layer[]} layers
 */

/**
 * @typedef {object} Step
 * @property {string} surface
 * @property {string[]} titles Of all the lesson's steps.
 * @property {number} index
 * @property {string} text
 * @property {string[]} formula
 * @property {{label: string, count: number, place: number} | null} slider
 * @property {number | null} coarse A tolerance at which its patches would be easier to see.
 * @property {Figure[]} figures
 * @property {Layer[]} space
 * @property {("tints" | "curves" | "plane" | "layers")[]} hides
 */

/**
 * @typedef {object} Offer A lesson. If it is not ready, `why` says why; if that is empty, it only needs its mode.
 * @property {string} name
 * @property {string} title
 * @property {boolean} ready
 * @property {string} why
 * @property {import("../document/queries.js").Mode | ""} mode
 * @property {string} example
 */

/** @typedef {{offers: Offer[], lesson: string, centre: [number, number, number], step: Step | null}} Explanation */

export {};
