import { Method } from "./Method.jsx";
import { ProfileEditor } from "./ProfileEditor.jsx";
import { firstRevolution } from "./starters.js";

/** @type {import("../kinds.js").SurfaceKind} */
export const revolution = {
  type: "revolution",
  label: "Revolution",
  name: "Surface of revolution",
  plural: "surfaces of revolution",
  starter: firstRevolution,
  Editor: ProfileEditor,
  controlled: /\.(profile(\.([xyzrt]|points|arcs))?|axis|origin|method)($|\[)/,
  chain: { Method, example: "chalice", invitation: "Compare the four fits of a profile" },
  placement: ["origin", "axis"],
  intersectable: true,
  hasCircles: true,
};
