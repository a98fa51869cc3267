import { arrowOf } from "../../controls/keys.js";
import { addSteps, formatNumber, roundStep } from "../../controls/numbers.js";
import { pointAt } from "../../controls/pointer.js";
import { Dot, DragHandle } from "../../curve/DragHandle.jsx";
import { select, selected } from "../../curve/selection.js";

/**
 * One point of a profile, moved by pointer or arrow keys.
 * @param {object} props
 * @param {import("../../controls/paper.jsx").Paper} props.paper
 * @param {import("../../curve/handles.js").Handle} props.handle
 * @param {number} props.hitRadius How near the pointer must be to grab it, in pixels.
 * @param {(to: number[]) => void} props.onMove
 */
export function PointHandle({ paper, handle, hitRadius, onMove }) {
  const [r, z] = handle.at;
  const [x, y] = [paper.x(r), paper.y(z)];

  /** @param {KeyboardEvent} event */
  function nudge(event) {
    const arrow = arrowOf(event);
    if (!arrow) return;
    event.preventDefault();
    const step = roundStep(2 / paper.scale) * (event.shiftKey ? 10 : 1);
    const [dr, dz] = arrow;
    const crossesAxis = r * (r + dr * step) < 0;
    onMove([crossesAxis ? 0 : dr ? addSteps(r, dr, step) : r, dz ? addSteps(z, dz, step) : z]);
  }

  return (
    <DragHandle
      pixel={[x, y]}
      label={handle.label}
      description={`${handle.role} at r ${formatNumber(r)}, z ${formatNumber(z)}`}
      hitRadius={hitRadius}
      selected={handle.index === selected.value}
      onSelect={() => select(handle.index)}
      onDrag={([dx, dy]) => onMove(pointAt(paper, [x + dx, y + dy]))}
      onKeyDown={nudge}
    >
      <Dot role={handle.role} radius={Math.min(4.2, 1.6 + hitRadius / 4)} />
    </DragHandle>
  );
}
