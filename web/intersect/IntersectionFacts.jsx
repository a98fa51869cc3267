/** The intersection in words and numbers. */

import { FactsPanel, measure } from "../controls/FactsPanel.jsx";
import { counted, formatNumber, roundTo, sumOf } from "../controls/numbers.js";
import { shownIntersection } from "./pair.js";
import { intersectionInWords } from "./words.js";

/**
 * The percentage that is not left, with enough digits that only the whole reads as 100%.
 * @param {number} left Out of `all`.
 * @param {number} all
 */
function percentWithout(left, all) {
  const rest = (100 * Math.min(left, all)) / all;
  return `${roundTo(100 - rest, Math.min(0.1, rest || 1))}%`;
}

export function IntersectionFacts() {
  const intersection = shownIntersection.value;
  if (!intersection) return <div class="facts" />;
  const { gap, draft, length, pairs, candidates, tolerance } = intersection;
  const arcs = sumOf(intersection.curves, (curve) => curve.arcs);
  /** @type {(at: number[]) => string} */
  const place = (at) => at.map((value) => formatNumber(roundTo(value, tolerance), 4)).join(", ");
  const rows = [
    length > 0 && ["Length", measure(length, draft ? 3 : 6)],
    gap && ["Least distance", measure(gap.distance, draft ? 3 : 6)],
    ...(gap?.ends.map((at, i) => [`Nearest on ${intersection.surfaces[i]}`, `(${place(at)})`]) ?? []),
    !gap && ["Pairs of quadrics", pairs.toLocaleString("en")],
    !gap && ["Left to intersect", candidates.toLocaleString("en")],
    pairs > 0 && ["Ruled out by clipping", percentWithout(candidates, pairs)],
  ].filter((row) => Array.isArray(row));
  const exact = arcs ? `${counted(arcs, "arc")}, within ${measure(tolerance, 3)}` : "";
  return (
    <FactsPanel
      headline={intersectionInWords(intersection)}
      detail={draft ? "A coarse answer, until you let go" : exact}
      rows={rows}
      warnings={draft ? [] : intersection.warnings}
    />
  );
}
