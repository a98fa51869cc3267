import { useRef } from "preact/hooks";

import { formatNumber, roundStep, tidy } from "../controls/numbers.js";
import { beginDrag } from "../document/store.js";
import { distance, pixelOf, pointAt } from "../controls/pointer.js";

/** @import { Pair } from "../compute/replies.js" */
/** @import { Paper } from "../controls/paper.jsx" */
/** @import { Handle } from "./handles.js" */

/** @type {Record<string, Pair>} */
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** A click that wobbles by less than this only selects. */
const WOBBLE_PIXELS = 3;

/**
 * One point of a profile, moved by pointer or arrow keys. Corners are square, and smooth points round.
 * @param {object} props
 * @param {Paper} props.paper
 * @param {Handle} props.handle
 * @param {number} props.reach How near the pointer must be to grab it, in pixels.
 * @param {boolean} props.selected
 * @param {() => void} props.onSelect
 * @param {(to: Pair) => void} props.onMove
 */
export function PointHandle({ paper, handle, reach, selected, onSelect, onMove }) {
  const grip = useRef(/** @type {{start: Pair, centre: Pair, moved: boolean} | null} */ (null));
  const [r, z] = handle.at;
  const [x, y] = [paper.x(r), paper.y(z)];
  const radius = Math.min(4.2, 1.6 + reach / 4);

  /** @param {PointerEvent} event */
  function follow(event) {
    if (!grip.current) return;
    const { start, centre } = grip.current;
    const pixel = pixelOf(event);
    grip.current.moved ||= distance(pixel, start) >= WOBBLE_PIXELS;
    if (grip.current.moved) onMove(pointAt(paper, [centre[0] + pixel[0] - start[0], centre[1] + pixel[1] - start[1]]));
  }

  /** @param {KeyboardEvent} event */
  function nudge(event) {
    if (!Object.hasOwn(NUDGES, event.key)) return;
    event.preventDefault();
    const step = roundStep(2 / paper.scale) * (event.shiftKey ? 10 : 1);
    const [dr, dz] = NUDGES[event.key];
    const crossesAxis = r * (r + dr * step) < 0;
    onMove([crossesAxis ? 0 : dr ? tidy(r + dr * step, step / 1000) : r, dz ? tidy(z + dz * step, step / 1000) : z]);
  }

  return (
    <g
      class={`handle ${handle.role}`}
      role="button"
      tabindex={0}
      aria-label={handle.label}
      aria-description={`${handle.role} at r ${formatNumber(r)}, z ${formatNumber(z)}`}
      aria-pressed={selected}
      transform={`translate(${x} ${y})`}
      onFocus={onSelect}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = { start: pixelOf(event), centre: [x, y], moved: false };
        beginDrag();
        onSelect();
      }}
      onPointerMove={follow}
      onLostPointerCapture={() => (grip.current = null)}
      onKeyDown={nudge}
    >
      <circle class="reach" r={reach} />
      {handle.role === "corner" ? (
        <rect class="dot" x={-0.9 * radius} y={-0.9 * radius} width={1.8 * radius} height={1.8 * radius} />
      ) : (
        <circle class="dot" r={radius} />
      )}
    </g>
  );
}
