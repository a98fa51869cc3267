/** The section in true shape. */

import { useMemo, useRef, useState } from "preact/hooks";

import { boxOf, dot, moved, shadowBox } from "../compute/extent.js";
import { formatNumber } from "../controls/numbers.js";
import { Grid, MOST_JOINTS, Paper, ScaleBar, Tooltip } from "../controls/paper.jsx";
import { distanceToSegment, pixelOf } from "../controls/pointer.js";
import { useSize } from "../controls/size.js";
import { dragging } from "../document/store.js";
import { arcColour, pointMark } from "./marks.js";
import { topologyInWords } from "./words.js";

/** @import { Box } from "../compute/extent.js" */
/** @import { Pair, Section, Surface } from "../compute/replies.js" */

const MARGIN = 32;
const JOINT_SPACING_PIXELS = 6;
const FEW_ARCS = 40;
const HOVER_PIXELS = 12;

/**
 * The part of the plane to show. It can only grow during a drag, so that the drawing holds still.
 * @param {Section} section
 * @param {Surface} surface
 * @param {boolean} zoomed To the curves; otherwise to every section that sliding the plane can give.
 * @returns {Box}
 */
function useFrame({ plane, flat }, surface, zoomed) {
  const curves = zoomed ? boxOf(flat) : null;
  const box = curves && (curves.right > curves.left || curves.top > curves.bottom) ? curves : shadowBox(surface, plane);
  // The 2D origin may shift with the plane, so the last box is kept relative to the surface.
  const anchor = moved(surface.origin, plane.origin, -1);
  const [x, y] = [dot(anchor, plane.u), dot(anchor, plane.v)];
  const last = useRef(/** @type {Box | null} */ (null));
  if (dragging.value && last.current) {
    box.left = Math.min(box.left, last.current.left + x);
    box.right = Math.max(box.right, last.current.right + x);
    box.bottom = Math.min(box.bottom, last.current.bottom + y);
    box.top = Math.max(box.top, last.current.top + y);
  }
  last.current = { left: box.left - x, right: box.right - x, bottom: box.bottom - y, top: box.top - y };
  return box;
}

/**
 * Each arc's first and last sample.
 * @param {Section} section
 * @returns {Pair[]}
 */
function arcSpans({ curves, arcStarts }) {
  let arc = 0;
  return curves.flatMap(({ arcs, start, count }) =>
    Array.from({ length: arcs }, (_, i) => [arcStarts[arc++], i + 1 < arcs ? arcStarts[arc] : start + count - 1]),
  );
}

/**
 * Path data for everything that is drawn.
 * @param {Section} section
 * @param {Pair[]} spans
 * @param {Paper} paper
 */
function trace({ flat, curves, arcKinds, arcKindNames, points, filling }, spans, paper) {
  const strokes = arcKindNames.map(() => "");
  let runStart = 0;
  spans.forEach(([, last], arc) => {
    if (arcKinds[arc + 1] === arcKinds[arc] && spans[arc + 1][0] === last) return;
    strokes[arcKinds[arc]] += paper.path(flat, spans[runStart][0], last);
    runStart = arc + 1;
  });
  let joints = "";
  let [lastX, lastY] = [Infinity, Infinity];
  for (const sample of spans.length > MOST_JOINTS ? [] : spans.flat()) {
    const [x, y] = [paper.x(flat[2 * sample]), paper.y(flat[2 * sample + 1])];
    if (Math.hypot(x - lastX, y - lastY) < JOINT_SPACING_PIXELS) continue;
    joints += `M${x.toFixed(2)} ${y.toFixed(2)}h0`;
    [lastX, lastY] = [x, y];
  }
  return {
    strokes,
    joints,
    areas: filling.length
      ? filling.map((loops) => paper.curves(loops.flat, loops.curves))
      : [paper.curves(flat, curves.filter(({ closed, touching }) => closed && !touching))],
    regions: [...new Set(curves.map(({ region }) => region))]
      .filter((region) => region !== null)
      .map((index) => paper.curves(flat, curves.filter(({ region }) => region === index))),
    points: points.map(({ kind, flat: [x, y] }) => pointMark(kind, paper.x(x), paper.y(y))).join(""),
  };
}

/**
 * The singular point or the arc under the pointer.
 * @param {Section} section
 * @param {Pair[]} spans
 * @param {Paper} paper
 * @param {Pair} pixel
 */
function pick({ flat, points, arcKinds, arcKindNames }, spans, paper, pixel) {
  const target = paper.at(...pixel);
  let gap = HOVER_PIXELS / paper.scale;
  const point = points.find(({ flat: at }) => distanceToSegment(target, at, at) < gap);
  if (point) {
    const place = point.at.map((value) => formatNumber(value, 4)).join(", ");
    return { name: point.kind === "crossing" ? "crossing" : "isolated point", detail: `at (${place})`, path: "" };
  }
  let nearest = -1;
  spans.forEach(([first, last], arc) => {
    for (let i = 2 * first; i < 2 * last; i += 2) {
      const distance = distanceToSegment(target, [flat[i], flat[i + 1]], [flat[i + 2], flat[i + 3]]);
      if (distance < gap) [gap, nearest] = [distance, arc];
    }
  });
  if (nearest < 0) return null;
  const detail = `arc ${nearest + 1} of ${spans.length}`;
  return { name: arcKindNames[arcKinds[nearest]], detail, path: paper.path(flat, ...spans[nearest]) };
}

/** @param {{section: Section, surface: Surface, zoomed?: boolean, highlighted?: string}} props */
export function SectionDrawing({ section, surface, zoomed = false, highlighted = "" }) {
  const { ref, width, height } = useSize();
  const [pointer, setPointer] = useState(/** @type {Pair | null} */ (null));
  const { left, right, bottom, top } = useFrame(section, surface, zoomed);
  const { paper, spans, paths } = useMemo(() => {
    const paper = new Paper({ left, right, bottom, top }, width, height, Math.max(MARGIN, width / 10));
    const spans = arcSpans(section);
    return { paper, spans, paths: trace(section, spans, paper) };
  }, [section, left, right, bottom, top, width, height]);
  const hit = pointer && pick(section, spans, paper, pointer);
  return (
    <div ref={ref} class="section-drawing">
      <svg
        role="img"
        aria-label={`Section in true shape: ${topologyInWords(section)}`}
        onPointerMove={(event) => setPointer(pixelOf(event))}
        onPointerDown={(event) => setPointer(pixelOf(event))}
        onPointerLeave={(event) => event.pointerType !== "touch" && setPointer(null)}
      >
        <pattern id="hatching" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
          <path d="M3.5 0v7" />
        </pattern>
        <Grid paper={paper} />
        <g class="shading">
          {paths.areas.map((area, i) => (
            <path key={`area ${i}`} class="area" d={area} />
          ))}
          {paths.regions.map((region, i) => (
            <path key={i} d={region} />
          ))}
        </g>
        {paths.regions.map((region, i) => (
          <path key={i} class="region" d={region} fill="url(#hatching)" />
        ))}
        <path class="hovered" d={hit?.path ?? ""} />
        {section.arcKindNames.map((kind, i) => (
          <path
            key={kind}
            class="arcs"
            d={paths.strokes[i]}
            stroke={arcColour(kind)}
            opacity={highlighted && highlighted !== kind ? 0.15 : 1}
          />
        ))}
        <path class={spans.length > FEW_ARCS ? "arc-joints small" : "arc-joints"} d={paths.joints} />
        {spans.length <= FEW_ARCS && <path class="arc-joints eye" d={paths.joints} />}
        <path class="singular" d={paths.points} />
        <ScaleBar paper={paper} />
      </svg>
      {pointer && hit && <Tooltip x={pointer[0]} y={pointer[1]} width={width} name={hit.name} detail={hit.detail} />}
    </div>
  );
}
