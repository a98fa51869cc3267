import { lookOf } from "./transitionKinds.js";

/**
 * A transition's mark, inside a drawing.
 * @param {{kind: string, x?: number, y?: number, scale?: number, current?: boolean, hidden?: boolean}} props
 */
export function Mark({ kind, x = 0, y = 0, scale = 1, current = false, hidden = false }) {
  const { path, hollow } = lookOf(kind);
  return (
    <g class={hidden ? "transition hidden" : "transition"} transform={`translate(${x} ${y}) scale(${scale})`}>
      {current && <circle r="12.5" />}
      <path class="halo" d={path} />
      <path class={hollow ? "hollow" : undefined} d={path} />
    </g>
  );
}

/**
 * The same mark in a line of text.
 * @param {{kind: string}} props
 */
export function MarkIcon({ kind }) {
  return (
    <svg class="mark-icon" viewBox="-10 -10 20 20" aria-hidden="true">
      <Mark kind={kind} />
    </svg>
  );
}
