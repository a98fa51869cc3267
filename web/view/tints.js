/**
 * One colour for each kind of patch. Neighbours of one kind alternate between it and a lighter tint.
 * They differ in lightness too, so that they are distinct under every kind of colour blindness.
 */

export const [JOINT_NAME, CAP_NAME, PARAMETRIC_NAME] = ["joint sphere", "cap", "parametric surface"];

/** @type {[RegExp, string][]} */
const TINTS = [
  [/^(joint sphere|cap)$/, "#dde8f7"],
  [/^(parametric surface|Bézier patch)$/, "#8db6e2"],
  [/ellipsoid/, "#6f94e8"],
  [/sphere/, "#87c2fb"],
  [/two sheets/, "#a7bb79"],
  [/hyperboloid/, "#eeb764"],
  [/paraboloid/, "#ae8fca"],
  [/cone/, "#58dfc0"],
  [/cylinder/, "#e79098"],
];
const OTHER = "#a1bfd2";

/** The surfaces' own colours, which they have wherever their patches are not shown. */
const SURFACES = ["#a4b9f3", "#f1cc8a", "#a6dcb2", "#d3c0e0", "#f2b5a7", "#9fd8d8", "#d6d69a", "#c5cad3"];

/** @param {number} index Its place in the scene. */
export const surfaceColour = (index) => SURFACES[index % SURFACES.length];

/** @param {string} colour Such as "#8db6e2". */
export const bytesOf = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** @param {string} kind */
export function patchColour(kind) {
  return TINTS.find(([pattern]) => pattern.test(kind))?.[1] ?? OTHER;
}
