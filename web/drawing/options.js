/** Reading and changing the drawing that the right-hand pane shows. */

import { computed } from "@preact/signals";

import { answer, picture, resultsOf } from "../compute/answers.js";
import { roundAll } from "../controls/numbers.js";
import { getIn, setIn } from "../document/json.js";
import { drawingIn, pathOf } from "../document/queries.js";
import { activeSection, edit, read, scene } from "../document/store.js";

/** @import { Path } from "../document/json.js" */

export const shownDrawing = computed(() => resultsOf(picture.value, "drawing").at(0) ?? null);

/** @param {Path} keys */
export const optionPath = (...keys) => [...pathOf("drawing"), ...keys];

/** @param {Path} keys */
export const option = (...keys) => getIn(drawingIn(scene.value), keys);

/**
 * @param {Path} keys
 * @param {unknown} value
 */
export function setOption(keys, value) {
  edit(pathOf("drawing"), setIn(drawingIn(scene.value), keys, value));
}

/** The plane of the section that is edited, if there is one. */
export const scenePlane = computed(() =>
  activeSection.value === undefined ? undefined : read(["queries", activeSection.value, "plane"]),
);

/** The cut as it was last copied from the scene's plane. Once it is edited, it stops following that plane. */
let copied = /** @type {unknown} */ (null);

/** Cut by the scene's plane or, without one, by an upright plane through the middle that faces the viewer. */
export function cutByPlane() {
  const { centre, size } = answer.value ?? { centre: [0, 0, 0], size: 1 };
  const { eye, direction } = shownDrawing.value ?? {};
  const [x, y] = eye?.map((value, i) => value - centre[i]) ?? direction ?? [1, 0];
  const normal = Math.abs(x) >= Math.abs(y) ? [1, 0, 0] : [0, 1, 0];
  copied = scenePlane.value ?? { normal, point: roundAll(centre, size / 100) };
  setOption(["cut"], copied);
}

/** Bring a cut that was copied from the scene's plane up to date with it. */
export function followPlane() {
  if (option("cut") === copied && scenePlane.value !== undefined) cutByPlane();
}
