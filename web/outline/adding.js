import { edit } from "../document/store.js";
import { followPlane } from "../drawing/options.js";
import { presentViewpoint, withOutline } from "./viewpoint.js";

/** Give the scene contours and a drawing from where the camera is, if it has none. */
export function addOutline() {
  edit(["queries"], withOutline(presentViewpoint()));
  followPlane();
}
