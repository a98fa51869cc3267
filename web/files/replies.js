/** The shapes of Python's replies about files. */

/** @import { Pair } from "../compute/replies.js" */

/** @typedef {{field: string, cause: string}} Fault */

/**
 * @typedef {object} ParsedTable
 * @property {{name: string, role: string | null, numeric: boolean}[]} columns
 * @property {string[][]} rows The first few.
 * @property {number} count
 */

/** @typedef {{value: string, meaning: string, point: Pair, direction: Pair}} Axis */

/**
 * @typedef {object} Paths A drawing, in the file's own coordinates.
 * @property {number} up -1 if y runs down.
 * @property {{number: number, name: string, meaning: string, points: Pair[]}[]} paths
 * @property {number} [path] The chosen one's number.
 * @property {Axis[]} [axes]
 * @property {Axis} [axis]
 */

/** @typedef {{option: string, cause: string, choices: {value: unknown, meaning: string}[]}} Question */

/**
 * @typedef {object} Reading What is known of a file, with the options given so far.
 * @property {"table" | "svg" | "dxf" | "swc" | "patches" | "scene" | null} [format]
 * @property {ParsedTable} [table]
 * @property {Paths} [drawing]
 * @property {string[]} [notes]
 * @property {string[]} [unitNames] All the units that a file may be in.
 * @property {string} [text] The scene, if there is neither a choice nor an error.
 * @property {string} [summary]
 * @property {string | null} [units]
 * @property {Question | null} [choice]
 * @property {Fault | null} [error]
 */

/** @typedef {{name: string, words: string}} Format */
/** @typedef {{name: string, mediaType: string, data: Uint8Array<ArrayBuffer>, notes: string[]}} Written */
/** @typedef {{parts: number, count: number, size: Pair, svg: string, formats: Format[], notes: string[]}} Layout */

export {};
