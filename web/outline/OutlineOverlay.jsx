/** What is laid over the canvas for contours: their cusps, the frozen viewpoint, and the legend. */

import * as THREE from "three";

import { magnification } from "../app/look.js";
import { themed } from "../app/palette.js";
import { picture, resultsOf } from "../compute/answers.js";
import { Legend } from "../controls/Legend.jsx";
import { mode } from "../document/queries.js";
import { isophoteLegend, shownIsophotes } from "../isophote/light.js";
import { circleAt } from "../section/marks.js";
import { SingularPoints } from "../view/SingularPoints.jsx";
import { OFF_SCREEN } from "../view/viewport.js";
import { chosenCircle, constructed, contourPoints } from "./circles.js";
import { COLOURS } from "./construction.js";
import { rayThrough } from "./outlines.js";

/** @import { Pair } from "../compute/replies.js" */
/** @import { Model } from "../view/model.js" */

/** The frozen viewpoint's mark stays this many pixels inside the view. */
const [SIDE_INSET, TOP_INSET] = [64, 96];
/** The step in world units that projects the line of sight, and the foreshortening at which its arrow is left out. */
const [PROBE, LEAST_SEEN] = [0.1, 0.12];

/** @type {(pixel: Pair) => string} An open ring, so that the cusp itself still shows. */
const cuspMark = ([x, y]) => circleAt(x, y, 7 * magnification.value);

/**
 * An arrow along the frozen line of sight to the model's middle, unless that line is seen end on.
 * @param {{model: Model, eye: boolean}} props
 */
function Viewer({ model: { viewport, outlines }, eye }) {
  const [start] = rayThrough(new THREE.Vector3()).map((point) => outlines.localToWorld(point));
  const middle = outlines.localToWorld(new THREE.Vector3());
  const along = start.clone().sub(middle).normalize();
  const [x0, y0] = viewport.toPixel(middle);
  const [x1, y1] = viewport.toPixel(middle.clone().addScaledVector(along, PROBE));
  const seen = Math.hypot(x1 - x0, y1 - y0) / (PROBE * viewport.pixelsPerUnit(middle));
  const label = eye ? "eye" : "viewing direction";
  if (!(seen > LEAST_SEEN)) return null;
  const far = viewport.toPixel(eye ? start : middle.clone().addScaledVector(along, 0.62));
  const [dx, dy] = far[0] === OFF_SCREEN ? [1e3 * (x1 - x0), 1e3 * (y1 - y0)] : [far[0] - x0, far[1] - y0];
  const room = [(viewport.width / 2 - SIDE_INSET) / Math.abs(dx), (viewport.height / 2 - TOP_INSET) / Math.abs(dy)];
  const fraction = Math.min(1, ...room);
  const length = 18 + 42 * Math.min(1, seen);
  return (
    <g class="viewer" transform={`translate(${x0 + fraction * dx} ${y0 + fraction * dy})`}>
      <g transform={`rotate(${(Math.atan2(-dy, -dx) * 180) / Math.PI})`}>
        <path d={`M0 0H${length}l-9-4v8l9-4`} />
        {eye && fraction === 1 && <circle r="5" />}
      </g>
      <text y={dy > 0 ? 22 : -12}>{eye && fraction < 1 ? "from the eye" : label}</text>
    </g>
  );
}

/** @param {{model: Model}} props */
export function OutlineOverlay({ model }) {
  const { viewport, outlines } = model;
  if (model.frames.value === 0) return null;
  const contours = resultsOf(picture.peek(), "contour");
  const [contour, circle] = [constructed.peek(), chosenCircle.peek()];
  const sets = [...contours, ...shownIsophotes.peek().flatMap((result) => result.sets)];
  const cusps = mode.peek() === "outline" ? contours.flatMap((result) => result.cusps) : [];
  const dots = (circle ? contourPoints(circle) : []).map((point) => viewport.toPixel(outlines.localToWorld(point)));
  return (
    <svg class="marks" aria-hidden="true">
      <SingularPoints model={model} sets={sets} />
      <path class="cusps" d={cusps.map((at) => cuspMark(viewport.pixelAt(at))).join("")} />
      {dots.map(([x, y], i) => (
        <circle key={i} class="contour-point" cx={x} cy={y} r={6 * magnification.value} />
      ))}
      {contour && <Viewer model={model} eye={contour.eye !== null} />}
    </svg>
  );
}

/** @param {{model: Model}} props */
export function OutlineLegend({ model }) {
  if (mode.value === "isophotes") {
    const highlight = (/** @type {string} */ name) => (model.highlighted.value = name);
    return <Legend label="Isophotes" entries={isophoteLegend.value} onHighlight={highlight} />;
  }
  const contours = resultsOf(picture.value, "contour");
  const curves = contours.flatMap((contour) => contour.curves);
  const counted = [
    { name: "visible", mark: "line", count: curves.filter(({ visible }) => visible).length },
    { name: "hidden", mark: "line dashed", count: curves.filter(({ visible }) => !visible).length },
    { name: "cusp", mark: "ball cusp", count: contours.flatMap(({ cusps }) => cusps).length },
  ].filter(({ count }) => count > 0);
  const construction = [
    { name: "polar cylinder", colour: COLOURS.cylinder },
    { name: "polar line", mark: "line", colour: themed(COLOURS.polar) },
    { name: "touching sphere", mark: "ball", colour: COLOURS.sphere },
    { name: "its parallel", mark: "line", colour: themed(COLOURS.parallel) },
    { name: "contour point", mark: "ball dot" },
  ];
  return <Legend label="Contour" entries={constructed.value ? [...counted, ...construction] : counted} />;
}
