/** How the kinds of curve in an intersection are told apart, in both views. */

/** @import { Intersection } from "../compute/replies.js" */

/**
 * `dashes` is their frequency relative to the usual one; 0 for a solid line.
 * @type {{name: string, colour: string, dashes: number, has: (curve: Intersection["curves"][number]) => boolean}[]}
 */
export const STROKES = [
  { name: "cut", colour: "#b3123c", dashes: 0, has: ({ touching, region }) => !touching && region === null },
  { name: "tangent curve", colour: "#0b6e4f", dashes: 0.7, has: ({ touching, region }) => touching && region === null },
  { name: "edge of a common region", colour: "#6a2fb0", dashes: 1.8, has: ({ region }) => region !== null },
];
