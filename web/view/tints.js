/** One colour for each kind of patch. Neighbours of one kind alternate between it and a lighter tint. */

export const [JOINT_NAME, CAP_NAME, PARAMETRIC_NAME] = ["joint sphere", "cap", "parametric surface"];

/** @type {[RegExp, string][]} */
const TINTS = [
  [/^(joint sphere|cap)$/, "#e0e4ed"],
  [/^(parametric surface|Bézier patch)$/, "#8db6e2"],
  [/ellipsoid/, "#6fa3dc"],
  [/sphere/, "#7cc4ec"],
  [/two sheets/, "#9ccb7c"],
  [/hyperboloid/, "#edb363"],
  [/paraboloid/, "#b196d8"],
  [/cone/, "#5fbfb6"],
  [/cylinder/, "#d9a3b8"],
];
const OTHER = "#b4bfcd";

/** The surfaces' own colours, which they have wherever their patches are not shown. */
const SURFACES = ["#a9c6ea", "#f0cb8a", "#a8d8b4", "#cdb9e8", "#f2b5a7", "#9fd8d8", "#d6d69a", "#c5cad3"];

/** @param {number} index Its place in the scene. */
export const surfaceColour = (index) => SURFACES[index % SURFACES.length];

/** @param {string} kind */
export function patchColour(kind) {
  return TINTS.find(([pattern]) => pattern.test(kind))?.[1] ?? OTHER;
}
