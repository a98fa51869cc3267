/** One colour for each kind of patch. Neighbours of one kind alternate between it and a lighter tint. */

/** @type {[RegExp, string][]} */
const TINTS = [
  [/ellipsoid|spheroid/, "#6fa3dc"],
  [/sphere/, "#6cc0dc"],
  [/two sheets/, "#6dbb9f"],
  [/hyperboloid/, "#edb363"],
  [/paraboloid/, "#b196d8"],
  [/cone/, "#a9c47a"],
  [/cylinder/, "#d9a3b8"],
];
const OTHER = "#a7b0bb";

/** @param {string} kind */
export function patchColour(kind) {
  return TINTS.find(([pattern]) => pattern.test(kind))?.[1] ?? OTHER;
}
