import { ParametricEditor } from "./ParametricEditor.jsx";
import { firstParametric } from "./starters.js";

/** @type {import("../kinds.js").SurfaceKind} */
export const parametric = {
  type: "parametric",
  label: "Parametric",
  name: "Parametric surface",
  plural: "parametric surfaces",
  starter: firstParametric,
  Editor: ParametricEditor,
  controlled: /^surfaces\.[^.]+\.[xyzuv]($|\[)/,
  singlePatch: true,
};
