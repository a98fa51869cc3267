import { useRef } from "preact/hooks";

import { distance } from "../controls/pointer.js";
import { beginDrag } from "../document/store.js";

/** @import { Pair } from "../compute/replies.js" */

/** A press that moves by less than this only selects. */
const DRAG_START_PIXELS = 3;

/**
 * A point's look: corners are square, and other points round.
 * @param {{role: import("./handles.js").Handle["role"], radius: number}} props
 */
export function Dot({ role, radius }) {
  if (role !== "corner") return <circle class="dot" r={radius} />;
  return <rect class="dot" x={-0.9 * radius} y={-0.9 * radius} width={1.8 * radius} height={1.8 * radius} />;
}

/**
 * Something in an SVG drawing that can be dragged and focused.
 * @param {object} props
 * @param {Pair} props.pixel
 * @param {string} props.label
 * @param {string} props.description
 * @param {number} props.hitRadius How near the pointer must be to grab it, in pixels.
 * @param {boolean} [props.selected]
 * @param {() => void} [props.onSelect]
 * @param {(by: Pair) => void} props.onDrag Takes the pixels since the grab. It is fixed when the drag begins.
 * @param {(event: KeyboardEvent) => void} props.onKeyDown
 * @param {import("preact").ComponentChildren} props.children
 */
export function DragHandle({ pixel, label, description, hitRadius, selected, onSelect, onDrag, onKeyDown, children }) {
  const grab = useRef(/** @type {{start: Pair, onDrag: typeof onDrag, moved: boolean} | null} */ (null));

  /** @param {PointerEvent} event */
  function follow({ clientX, clientY }) {
    if (!grab.current) return;
    const { start } = grab.current;
    grab.current.moved ||= distance([clientX, clientY], start) >= DRAG_START_PIXELS;
    if (grab.current.moved) grab.current.onDrag([clientX - start[0], clientY - start[1]]);
  }

  return (
    <g
      class="handle"
      role="button"
      tabindex={0}
      aria-label={label}
      aria-description={description}
      aria-pressed={selected}
      transform={`translate(${pixel[0]} ${pixel[1]})`}
      onFocus={onSelect}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        grab.current = { start: [event.clientX, event.clientY], onDrag, moved: false };
        beginDrag();
        onSelect?.();
      }}
      onPointerMove={follow}
      onLostPointerCapture={() => (grab.current = null)}
      onKeyDown={onKeyDown}
    >
      <circle class="hit-area" r={hitRadius} />
      {children}
    </g>
  );
}
