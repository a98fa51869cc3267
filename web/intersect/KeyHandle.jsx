/** The handles' counterpart for the keyboard. It shows only when it has the focus. */

import * as THREE from "three";

import { UNMOVED } from "../compute/pose.js";
import { activeSurface } from "../document/store.js";
import { Surroundings } from "../view/screenFrame.js";
import { handling, movable, pivotOf, placing } from "./placing.js";

/** @type {Map<string, [number, number]>} The axis that a key turns about (right, up, or towards you), and which way. */
const TURNS = new Map([
  ["ArrowDown", [0, 1]],
  ["ArrowUp", [0, -1]],
  ["ArrowRight", [1, 1]],
  ["ArrowLeft", [1, -1]],
  ["PageUp", [2, 1]],
  ["PageDown", [2, -1]],
]);

/**
 * A turn about the model's axis that looks most like the key's.
 * @param {KeyboardEvent} event
 * @param {Surroundings} around
 */
function turnFor({ key, shiftKey }, around) {
  const [way, sense] = TURNS.get(key) ?? [];
  if (way === undefined || !sense) return null;
  const { axis, sign } = around.axisLike(way);
  const angle = THREE.MathUtils.degToRad(sense * sign * (shiftKey ? 15 : 1));
  return new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3().setComponent(axis, 1), angle);
}

/** @param {{model: import("../view/model.js").Model}} props */
export function KeyHandle({ model: { stage, frames } }) {
  const surface = movable.value;
  if (!surface || frames.value === 0) return null;
  const [pivot, turning] = [pivotOf(surface), handling.value === "rotate"];
  const around = new Surroundings(stage, [...pivot, 0], UNMOVED);

  /** @param {KeyboardEvent} event */
  const onKeyDown = (event) => {
    const to = around.keyed(event);
    const turn = turnFor(event, around);
    if (!to || !turn) return;
    event.preventDefault();
    const place = placing(surface, 0.3 / around.scale);
    if (turning) place(new THREE.Vector3(), turn);
    else place(new THREE.Vector3().fromArray(to).sub(new THREE.Vector3(...pivot)), new THREE.Quaternion());
  };

  return (
    <button
      type="button"
      class="plane-handle key-handle"
      aria-label={`${turning ? "Turn" : "Move"} ${activeSurface.value}`}
      aria-description="With the arrow keys, Page Up and Page Down"
      style={{ transform: `translate(${around.pixel[0]}px, ${around.pixel[1]}px)` }}
      onKeyDown={onKeyDown}
    />
  );
}
