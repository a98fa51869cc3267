/** The profile in its half plane: r to the right, z up, with the patch joints ticked. */

import { useMemo, useRef } from "preact/hooks";

import { boxOf } from "../../compute/extent.js";
import { formatNumber } from "../../controls/numbers.js";
import { Grid, MOST_JOINTS, Paper } from "../../controls/paper.jsx";
import { useSize } from "../../controls/size.js";
import { dragging } from "../../document/store.js";

/** @import { Box } from "../../compute/extent.js" */
/** @import { Lathe } from "../../compute/replies.js" */
/** @import { Handle } from "../../curve/handles.js" */

const MARGIN = 20;
const TICK_SPACING_PIXELS = 4;
/** The drawing is framed again when the profile comes this near to an edge, or could be this many times larger. */
const [LEAST_GAP_PIXELS, MOST_ZOOM] = [6, 1.4];

/**
 * Room for the profile and the axis, and for the mirror image as far as it fits at the same scale.
 * @param {Box} box
 * @param {number} width
 * @param {number} height
 */
function paperFor(box, width, height) {
  const [left, right] = [Math.min(0, box.left), Math.max(0, box.right)];
  const { scale } = new Paper({ ...box, left, right }, width, height, MARGIN);
  const mirrored = Math.min(left, Math.max(-right, right - (width - 2 * MARGIN) / scale));
  return new Paper({ ...box, left: mirrored, right }, width, height, MARGIN);
}

/**
 * Keeps the last paper while it still suits, so that the drawing does not shift during an edit.
 * @param {Box | null} box
 * @param {number} width
 * @param {number} height
 * @param {boolean} frozen
 */
function useSteadyPaper(box, width, height, frozen) {
  const kept = useRef(/** @type {Paper | null} */ (null));
  if (!box) return kept.current ?? paperFor({ left: 0, right: 2, bottom: 0, top: 4 }, width, height);
  const [old, fresh] = [kept.current, paperFor(box, width, height)];
  if (old?.width === width && old.height === height) {
    const gaps = [old.x(Math.min(0, box.left)), width - old.x(box.right), old.y(box.top), height - old.y(box.bottom)];
    if (frozen || (Math.min(...gaps) > LEAST_GAP_PIXELS && fresh.scale < MOST_ZOOM * old.scale)) return old;
  }
  return (kept.current = fresh);
}

/**
 * Ticks across the profile at the joints, leaving out those that would overlap.
 * @param {Paper} paper
 * @param {Float32Array} joints
 */
function jointTicks(paper, joints) {
  if (joints.length / 2 > MOST_JOINTS) return "";
  let data = "";
  let [lastX, lastY] = [Infinity, Infinity];
  for (let i = 0; i < joints.length; i += 2) {
    const [x, y] = [paper.x(-Math.abs(joints[i])), paper.y(joints[i + 1])];
    if (Math.hypot(x - lastX, y - lastY) < TICK_SPACING_PIXELS) continue;
    [lastX, lastY] = [x, y];
    const [before, after] = [Math.max(0, i - 2), Math.min(joints.length - 2, i + 2)];
    const angle = Math.atan2(joints[after + 1] - joints[before + 1], joints[after] - joints[before]);
    const [dx, dy] = [4 * Math.sin(angle), 4 * Math.cos(angle)];
    data += `M${(paper.x(joints[i]) - dx).toFixed(1)} ${(y - dy).toFixed(1)}l${(2 * dx).toFixed(1)} ${(2 * dy).toFixed(1)}`;
  }
  return data;
}

/** @param {{paper: Paper, shape: Lathe}} props */
function Outline({ paper, shape }) {
  const [curve, ticks] = useMemo(() => [paper.path(shape.profile), jointTicks(paper, shape.joints)], [paper, shape]);
  const axis = paper.x(0);
  const body = `${curve}H${axis}V${paper.y(shape.profile[1])}Z`;
  const mirror = `matrix(-1 0 0 1 ${2 * axis} 0)`;
  return (
    <g class="outline">
      <path class="body" d={body} />
      <path class="body" d={body} transform={mirror} />
      <path class="mirror" d={curve} transform={mirror} />
      <path class="joints" d={ticks} />
      <path class="curve" d={curve} />
    </g>
  );
}

/** @param {{paper: Paper}} props */
function Axes({ paper }) {
  const { xs, ys } = paper.rulings();
  const labelledR = xs.filter((r) => r > 0 && paper.x(r) > 110 && paper.x(r) < paper.width - 36);
  const labelledZ = ys.filter((z) => paper.y(z) > 12 && paper.y(z) < paper.height - 14);
  const stride = Math.ceil(44 / (paper.square * paper.scale));
  return (
    <g class="axes" aria-hidden="true">
      <path d={`M${Math.round(paper.x(0)) + 0.5} 0V${paper.height}`} />
      {labelledR
        .filter((_, i) => i % stride === stride - 1)
        .map((r) => (
          <text key={r} x={paper.x(r)} y={paper.height - 4} text-anchor="middle">
            {formatNumber(r, 9)}
          </text>
        ))}
      {labelledZ.map((z) => (
        <text key={`z${z}`} x={5} y={paper.y(z) - 3}>
          {formatNumber(z, 9)}
        </text>
      ))}
      <text class="variable" x={paper.x(0) + 6} y={12}>
        z
      </text>
      <text class="variable" x={paper.width - 11} y={paper.height - 4}>
        r
      </text>
    </g>
  );
}

/**
 * @param {object} props
 * @param {Lathe | undefined} props.shape
 * @param {Handle[]} props.handles Only to leave room for them.
 * @param {boolean} props.sketching
 * @param {(event: MouseEvent, paper: Paper) => void} props.onDoubleClick
 * @param {(paper: Paper) => import("preact").ComponentChildren} props.overlay
 */
export function ProfileDrawing({ shape, handles, sketching, onDoubleClick, overlay }) {
  const { ref, width, height } = useSize();
  const outline = useMemo(() => boxOf(shape?.profile ?? []), [shape]);
  const corners = outline ? [outline.left, outline.bottom, outline.right, outline.top] : [];
  const box = boxOf([...corners, ...handles.flatMap(({ at }) => at)]);
  const paper = useSteadyPaper(box, width, height, sketching || (dragging.value && handles.length > 0));
  return (
    <div ref={ref} class={sketching ? "profile-drawing sketching" : "profile-drawing"}>
      <svg role="group" aria-label="Profile drawing" onDblClick={(event) => onDoubleClick(event, paper)}>
        <Grid paper={paper} />
        <Axes paper={paper} />
        {shape && <Outline paper={paper} shape={shape} />}
        {overlay(paper)}
      </svg>
    </div>
  );
}
