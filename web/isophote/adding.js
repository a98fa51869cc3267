import * as THREE from "three";

import { roundAll } from "../controls/numbers.js";
import { firstOf, queries, USUAL_DIRECTION } from "../document/queries.js";
import { edit, scene, surfaceNames } from "../document/store.js";
import { option, setOption } from "../drawing/options.js";
import { addOutline } from "../outline/adding.js";
import { cameraPose } from "../outline/viewpoint.js";

const ANGLES = [15, 30, 45, 60, 75, 90];

/** The light starts over the viewer's left shoulder. */
function addLight() {
  const towardsViewer = new THREE.Vector3().fromArray(cameraPose.value?.direction ?? USUAL_DIRECTION).negate();
  const up = new THREE.Vector3(0, 0, 1);
  const light = towardsViewer.applyAxisAngle(up, -0.8).addScaledVector(up, 0.4).normalize().toArray();
  const common = { light: roundAll(light, 0.01), angles: ANGLES };
  const added = surfaceNames.value.map((surface) => ({ type: "isophote", surface, ...common }));
  edit(["queries"], [...queries.value, ...added]);
}

/** Give the scene an outline and isophotes, if it has none, and have the drawing show them. */
export function addIsophotes() {
  addOutline();
  if (!firstOf(scene.value, "isophote")) addLight();
  if (option("isophotes") === false) setOption(["isophotes"], undefined);
}
