/** Drawing a new profile, by clicks or by one freehand stroke. The scene changes only when it is finished. */

import { useState } from "preact/hooks";

import { distance, pixelOf, pointAt, simplified } from "../../controls/pointer.js";

/** @import { Pair } from "../../compute/replies.js" */
/** @import { Paper } from "../../controls/paper.jsx" */

/** Nearer than this, two pixels count as one place. */
const REACH_PIXELS = 9;
const STROKE_SLACK_PIXELS = 2;

/**
 * @param {object} props
 * @param {Paper} props.paper
 * @param {Pair[]} props.points Those placed so far.
 * @param {(points: Pair[]) => void} props.onChange
 * @param {(points: Pair[]) => void} props.onFinish
 */
export function Sketch({ paper, points, onChange, onFinish }) {
  const [stroke, setStroke] = useState(/** @type {Pair[]} */ ([]));
  const [cursor, setCursor] = useState(/** @type {Pair | null} */ (null));
  /** @type {(a: Pair, b: Pair) => boolean} */
  const near = (a, b) => distance(a, b) * paper.scale < REACH_PIXELS;

  /** @param {PointerEvent} event */
  function release(event) {
    if (stroke.length === 0) return;
    const pixels = [...stroke, pixelOf(event)];
    setStroke([]);
    const freehand = pixels.some((pixel) => distance(pixel, pixels[0]) > 2 * REACH_PIXELS);
    const added = (freehand ? simplified(pixels, STROKE_SLACK_PIXELS) : [pixels[0]]).map((at) => pointAt(paper, at));
    const all = [...points];
    // Points that crowd together come from an unsteady hand, and would make a spline loop.
    for (const point of added) if (all.length === 0 || !near(point, all[all.length - 1])) all.push(point);
    if (all.length > 3 && near(all[0], all[all.length - 1])) onFinish(all.with(-1, all[0]));
    else if (all.length > 1 && (all.length === points.length || (freehand && points.length === 0))) onFinish(all);
    else onChange(all);
  }

  const ahead = stroke.length > 0 ? stroke.flatMap(([x, y]) => paper.at(x, y)) : (cursor ?? []);
  return (
    <g class="sketch">
      <path class="ink" d={paper.path([...points.flat(), ...ahead])} />
      {points.map(([r, z], i) => (
        <circle key={i} cx={paper.x(r)} cy={paper.y(z)} r={4} />
      ))}
      <rect
        width={paper.width}
        height={paper.height}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setStroke([pixelOf(event)]);
        }}
        onPointerMove={(event) => {
          const pixel = pixelOf(event);
          setStroke((pixels) => (pixels.length > 0 ? [...pixels, pixel] : pixels));
          setCursor(pointAt(paper, pixel));
        }}
        onPointerUp={release}
        onPointerCancel={() => setStroke([])}
        onPointerLeave={() => setCursor(null)}
      />
    </g>
  );
}
