/** The light's handle. It moves on a ball round the middle of the 3D view. */

import * as THREE from "three";

import { Icon } from "../controls/Icon.jsx";
import { arrowOf } from "../controls/keys.js";
import { beginDrag } from "../document/store.js";
import { bearing, light, moveLight, turnLight } from "./light.js";

/** @import { Model } from "../view/model.js" */

const KEY_DEGREES = 5;

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  const arrow = arrowOf(event);
  if (!arrow) return;
  event.preventDefault();
  const [around, up] = arrow.map((sign) => sign * KEY_DEGREES);
  turnLight({ azimuth: bearing.value.azimuth + around, elevation: bearing.value.elevation + up });
}

/** @param {{model: Model}} props */
export function Sun({ model: { viewport, frames } }) {
  if (frames.value === 0) return null;
  const toWorld = viewport.camera.quaternion.clone();
  const seen = new THREE.Vector3().fromArray(light.value).applyQuaternion(toWorld.clone().invert());
  const radius = 0.42 * Math.min(viewport.width, viewport.height);
  const [x, y] = [viewport.width / 2 + radius * seen.x, viewport.height / 2 - radius * seen.y];
  const side = seen.z < 0 ? -1 : 1;

  /** @param {PointerEvent} down */
  function grab(down) {
    if (down.button !== 0) return;
    /** @param {PointerEvent} event */
    function follow({ clientX, clientY, pointerId }) {
      if (pointerId !== down.pointerId) return;
      const at = new THREE.Vector2(clientX - down.clientX, down.clientY - clientY).divideScalar(radius).add(seen);
      // Dragged past the ball's outline, the light moves round to the other side.
      const beyond = at.length() > 1;
      if (beyond) at.setLength(Math.max(0, 2 - at.length()));
      const depth = (beyond ? -side : side) * Math.sqrt(Math.max(0, 1 - at.lengthSq()));
      moveLight(new THREE.Vector3(at.x, at.y, depth).applyQuaternion(toWorld).toArray());
    }
    /** @type {HTMLElement} */ (down.currentTarget).setPointerCapture(down.pointerId);
    addEventListener("pointermove", follow, { signal: beginDrag() });
  }

  const beam = 24 + 34 * Math.hypot(seen.x, seen.y);
  return (
    <>
      <svg class="marks" aria-hidden="true">
        <path
          class="sunbeam"
          d={`M0 0H${beam}m-7-4.5l7 4.5-7 4.5`}
          transform={`translate(${x} ${y}) rotate(${(Math.atan2(seen.y, -seen.x) * 180) / Math.PI})`}
        />
      </svg>
      <button
        type="button"
        class={side < 0 ? "view-handle sun behind" : "view-handle sun"}
        aria-label="Move the light"
        title="Move the light"
        style={{ transform: `translate(${x}px, ${y}px)` }}
        onPointerDown={grab}
        onKeyDown={onKeyDown}
      >
        <Icon name="sun" />
      </button>
    </>
  );
}
