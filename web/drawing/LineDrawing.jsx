/** The line drawing, in the weights of technical drawing. */

import { useMemo, useRef } from "preact/hooks";

import { Paper } from "../controls/paper.jsx";
import { useSize } from "../controls/size.js";
import { dragging } from "../document/store.js";
import { linesInWords } from "./words.js";

/** @import { Drawing } from "../compute/replies.js" */

const MARGIN = 18;

/** From the bottom layer to the top. */
const KINDS = ["hatch", "parallel", "meridian", "axis", "isophote", "section", "crease", "rim", "silhouette"];

/**
 * One path for each kind of line, the hidden ones first.
 * @param {Drawing} drawing
 * @param {Paper} paper
 */
function layersOf({ curves, flat }, paper) {
  const layers = [false, true].flatMap((seen) =>
    KINDS.map((name) => ({
      name: `${name} ${seen ? "visible" : "hidden"}`,
      data: paper.curves(flat, curves.filter(({ kind, visible }) => kind === name && visible === seen)),
    })),
  );
  return layers.filter(({ data }) => data);
}

/** @param {{drawing: Drawing}} props */
export function LineDrawing({ drawing }) {
  const { ref, width, height } = useSize();
  const [[left, bottom], [right, top]] = drawing.bounds;
  // During a drag the frame only grows, or the drawing would swell and shrink as it turns.
  const frame = useRef([0, 0]);
  const least = dragging.value ? frame.current : [0, 0];
  const [across, up] = (frame.current = [Math.max(least[0], right - left), Math.max(least[1], top - bottom)]);
  const layers = useMemo(() => {
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const box = { left: x - across / 2, right: x + across / 2, bottom: y - up / 2, top: y + up / 2 };
    return layersOf(drawing, new Paper(box, width, height, Math.max(MARGIN, width / 18)));
  }, [drawing, across, up, width, height]);
  return (
    <div ref={ref} class="section-drawing line-drawing">
      <svg role="img" aria-label={`Line drawing: ${linesInWords(drawing)}`}>
        {layers.map(({ name, data }) => (
          <path key={name} class={name} d={data} />
        ))}
      </svg>
    </div>
  );
}
