import { FoldLabels, legend } from "./marks.jsx";
import { Schemes } from "./Schemes.jsx";
import { SpineEditor } from "./SpineEditor.jsx";
import { addPointAt, handlePoints, SpineOverlay } from "./SpineOverlay.jsx";
import { firstSpine } from "./starters.js";

/** @type {import("../kinds.js").SurfaceKind} */
export const canal = {
  type: "canal",
  label: "Canal",
  name: "Canal surface",
  plural: "canal surfaces",
  starter: () => ({ type: "canal", spine: firstSpine("points") }),
  Editor: SpineEditor,
  controlled: /\.(spine(\.([xyzrt]|points|arcs))?|axis|across|origin|caps|method)($|\[)/,
  chain: { Method: Schemes, example: "horn", invitation: "Compare the two schemes for a tube" },
  placement: ["origin", "axis", "across"],
  intersectable: true,
  hasCircles: true,
  legend,
  overlays: [FoldLabels, SpineOverlay],
  onDoubleClick: addPointAt,
  handlePoints,
};
