/** The upright height slider, with the Reeb graph and the names of its levels on the same scale. */

import { useMemo } from "preact/hooks";

import { magnification } from "../app/look.js";
import { counted } from "../controls/numbers.js";
import { useSize } from "../controls/size.js";
import { beginDrag } from "../document/store.js";
import { height, heightInWords, jump, levels, nearbyLevels, setHeight, snapTo, span, step } from "./height.js";
import { ReebGraph } from "./ReebGraph.jsx";
import { kindsAmong } from "./transitionKinds.js";

/** @import { Level } from "./height.js" */

/** In pixels before magnification: the vertical margin, the track's x, a label's height, and the snapping distance. */
const [MARGIN, TRACK, LINE, SNAP] = [16, 18, 14, 5];

/** The fraction of the width that the names take. */
const NAMES = 0.45;

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowUp: () => step(1),
  ArrowRight: () => step(1),
  ArrowDown: () => step(-1),
  ArrowLeft: () => step(-1),
  PageUp: () => jump(1),
  PageDown: () => jump(-1),
  Home: () => setHeight(span.value.low),
  End: () => setHeight(span.value.high),
};

/** @param {Level} level */
const nameOf = ({ transitions }) =>
  kindsAmong(transitions)
    .map(({ label }) => label)
    .join(", ");

/**
 * Where the levels' names go. Crowded ones move apart if all then fit, and otherwise some are left out.
 * @param {number[]} ys The levels' pixels, from the top.
 * @param {number} room
 * @param {number} current The index of a level that is never left out, or -1.
 * @returns {(number | null)[]}
 */
function namePlaces(ys, room, current) {
  if (ys.length * LINE > 0.8 * room) {
    let last = -Infinity;
    return ys.map((y, i) => {
      const crowded = y - last < LINE || Math.abs(y - ys[current]) < LINE;
      return crowded && i !== current ? null : (last = y);
    });
  }
  const [down, up] = [[...ys], [...ys]];
  for (let i = 1; i < ys.length; i++) down[i] = Math.max(ys[i], down[i - 1] + LINE);
  for (let i = ys.length - 2; i >= 0; i--) up[i] = Math.min(ys[i], up[i + 1] - LINE);
  return ys.map((_, i) => {
    const [first, last] = [(i + 0.7) * LINE, room - (ys.length - i - 0.3) * LINE];
    return Math.min(last, Math.max(first, (down[i] + up[i]) / 2));
  });
}

/** @param {{stack: import("../compute/replies.js").Stack}} props */
export function HeightChart({ stack }) {
  const { ref, ...size } = useSize();
  const zoom = magnification.value;
  const [width, room] = [size.width / zoom, size.height / zoom];
  const { low, high, length } = span.value;
  const scale = Math.max(1, room - 2 * MARGIN) / length;
  /** @type {(value: number) => number} */
  const yOf = (value) => MARGIN + (high - value) * scale;
  const [all, { at }, edge] = [levels.value, nearbyLevels.value, (1 - NAMES) * width];
  const ys = all.map((level) => yOf(level.height));
  const places = namePlaces(ys, room, at ? all.indexOf(at) : -1);
  const thumb = Math.min(room - MARGIN / 2, Math.max(MARGIN / 2, yOf(height.value)));
  const graph = useMemo(
    () => <ReebGraph stack={stack} left={2 * TRACK} right={edge - 12} yOf={yOf} />,
    [stack, width, room],
  );

  /** @param {PointerEvent} down */
  function grab(down) {
    if (down.button !== 0) return;
    const slider = /** @type {HTMLElement} */ (down.currentTarget);
    /** @param {PointerEvent} event */
    const follow = ({ clientY }) =>
      snapTo(high - ((clientY - slider.getBoundingClientRect().top) / zoom - MARGIN) / scale, SNAP / scale);
    addEventListener("pointermove", follow, { signal: beginDrag() });
    follow(down);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    if (!Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key]();
  }

  const { nodes, edges } = stack.graph;
  return (
    <div ref={ref} class="height-chart">
      <svg
        role="img"
        aria-label={`Reeb graph: ${counted(nodes.length, "node")}, ${counted(edges.length, "edge")}`}
        viewBox={`0 0 ${width} ${room}`}
      >
        <path
          class="levels"
          d={ys.map((y, i) => (places[i] === null ? "" : `M${TRACK} ${y}H${edge - 10}L${edge} ${places[i]}`)).join("")}
        />
        <path class="track" d={`M${TRACK} ${MARGIN}V${room - MARGIN}`} />
        <path class="ticks" d={ys.map((y) => `M${TRACK - 5} ${y}h10`).join("")} />
        <path class="slice" d={`M${TRACK} ${thumb}H${edge - 10}`} />
        {graph}
        {all.map(
          (level, i) =>
            places[i] !== null && (
              <text key={i} class={level === at ? "current" : undefined} x={edge + 4} y={places[i]}>
                {nameOf(level)} <tspan>{heightInWords(level.height, 1e-2)}</tspan>
              </text>
            ),
        )}
        <circle class={at ? "thumb snapped" : "thumb"} cx={TRACK} cy={thumb} r="7" />
      </svg>
      <div
        role="slider"
        tabIndex={0}
        aria-label="Height"
        aria-orientation="vertical"
        aria-valuemin={low}
        aria-valuemax={high}
        aria-valuenow={height.value}
        aria-valuetext={[heightInWords(height.value), at && nameOf(at)].filter(Boolean).join(", ")}
        onPointerDown={grab}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
