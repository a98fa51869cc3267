/** The intersection's curves by themselves: in true shape if they lie in a plane, or else as the camera sees them. */

import { useMemo } from "preact/hooks";
import * as THREE from "three";

import { themed } from "../app/palette.js";
import { picture } from "../compute/answers.js";
import { dot, moved } from "../compute/extent.js";
import { Grid, Paper, ScaleBar } from "../controls/paper.jsx";
import { useSize } from "../controls/size.js";
import { USUAL_DIRECTION } from "../document/queries.js";
import { surfaceNames } from "../document/store.js";
import { cameraPose } from "../outline/viewpoint.js";
import { pointMark } from "../section/marks.js";
import { addPipe } from "../surfaces/list.js";
import { shownIntersection } from "./pair.js";
import { STROKES } from "./strokes.js";
import { intersectionInWords } from "./words.js";

/** @import { Intersection, BoundingBall, Triple } from "../compute/replies.js" */

const MARGIN = 26;

/** The camera's right and up. */
function cameraAxes() {
  const ahead = new THREE.Vector3().fromArray(cameraPose.value?.direction ?? USUAL_DIRECTION).normalize();
  const right = ahead.x || ahead.y ? new THREE.Vector3(ahead.y, -ahead.x, 0).normalize() : new THREE.Vector3(1, 0, 0);
  return [right.toArray(), right.clone().cross(ahead).toArray()];
}

/** @param {{intersection: Intersection, spread: BoundingBall, centre: Triple}} props */
function Curves({ intersection, spread, centre }) {
  const { ref, width, height } = useSize();
  const [right, up] = spread.plane ?? cameraAxes();
  const flat = useMemo(() => {
    const pairs = new Float32Array((2 * intersection.space.length) / 3);
    for (let i = 0; 2 * i < pairs.length; i++) {
      const sample = [0, 1, 2].map((j) => intersection.space[3 * i + j]);
      pairs.set([dot(sample, right), dot(sample, up)], 2 * i);
    }
    return pairs;
  }, [intersection, ...right, ...up]);
  // The frame holds the curves from every side, so that they keep their size as the camera turns.
  const [x, y, reach] = [dot(spread.middle, right), dot(spread.middle, up), spread.radius];
  const box = { left: x - reach, right: x + reach, bottom: y - reach, top: y + reach };
  const paper = new Paper(box, width, height, MARGIN);
  const marks = intersection.points.map(({ kind, at }) => {
    const point = moved(at, centre, -1);
    return pointMark(kind, paper.x(dot(point, right)), paper.y(dot(point, up)));
  });
  return (
    <div ref={ref} class={intersection.draft ? "section-drawing draft" : "section-drawing"}>
      <svg role="img" aria-label={`Curves of the intersection: ${intersectionInWords(intersection)}`}>
        {spread.plane && <Grid paper={paper} />}
        {STROKES.map(({ name, colour, dashes, has }) => (
          <path
            key={name}
            class="arcs"
            stroke={themed(colour)}
            stroke-dasharray={dashes ? `${7 / dashes - 3} ${5 / dashes + 3}` : undefined}
            d={paper.curves(flat, intersection.curves.filter(has))}
          />
        ))}
        <path class="singular" d={marks.join("")} />
        {reach > 0 && <ScaleBar paper={paper} />}
      </svg>
    </div>
  );
}

/** @param {{intersection: Intersection | null}} props */
function NoCurves({ intersection }) {
  const alone = surfaceNames.value.length === 1;
  return (
    <div class="section-drawing hint no-curves">
      {intersection && <p>{alone ? "This scene has only one surface." : "There are no curves."}</p>}
      {intersection && alone && (
        <button type="button" class="primary" onClick={addPipe}>
          Add a pipe through it
        </button>
      )}
    </div>
  );
}

export function IntersectionPane() {
  const [intersection, reply] = [shownIntersection.value, picture.value];
  const spread = intersection?.spread;
  return (
    <div class="stack section-pane intersection-pane">
      <div class="row">
        <h2>{!spread ? "Curves" : spread.plane ? "Curves in true shape" : "Curves as the camera sees them"}</h2>
      </div>
      {intersection && spread && reply ? (
        <Curves intersection={intersection} spread={spread} centre={reply.centre} />
      ) : (
        <NoCurves intersection={intersection} />
      )}
    </div>
  );
}
