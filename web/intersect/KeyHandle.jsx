/** The handles' counterpart for the keyboard. It shows only when it has the focus. */

import * as THREE from "three";

import { IDENTITY_POSE } from "../compute/pose.js";
import { activeSurface } from "../document/store.js";
import { ScreenFrame } from "../view/screenFrame.js";
import { handleMode, movable, pivotOf, placing } from "./placing.js";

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
 * @param {ScreenFrame} frame
 */
function turnFor({ key, shiftKey }, frame) {
  const [way, sense] = TURNS.get(key) ?? [];
  if (way === undefined || !sense) return null;
  const { axis, sign } = frame.axisLike(way);
  const angle = THREE.MathUtils.degToRad(sense * sign * (shiftKey ? 15 : 1));
  return new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3().setComponent(axis, 1), angle);
}

/** @param {{model: import("../view/model.js").Model}} props */
export function KeyHandle({ model: { viewport, frames } }) {
  const surface = movable.value;
  if (!surface || frames.value === 0) return null;
  const [pivot, turning] = [pivotOf(surface), handleMode.value === "rotate"];
  const frame = new ScreenFrame(viewport, [...pivot, 0], IDENTITY_POSE);

  /** @param {KeyboardEvent} event */
  const onKeyDown = (event) => {
    const to = frame.keyed(event);
    const turn = turnFor(event, frame);
    if (!to || !turn) return;
    event.preventDefault();
    const place = placing(surface, 0.3 / frame.scale);
    if (turning) place(new THREE.Vector3(), turn);
    else place(new THREE.Vector3().fromArray(to).sub(new THREE.Vector3(...pivot)), new THREE.Quaternion());
  };

  return (
    <button
      type="button"
      class="view-handle key-handle"
      aria-label={`${turning ? "Turn" : "Move"} ${activeSurface.value}`}
      aria-description="With the arrow keys, Page Up and Page Down"
      style={{ transform: `translate(${frame.pixel[0]}px, ${frame.pixel[1]}px)` }}
      onKeyDown={onKeyDown}
    />
  );
}
