/** The intersection in words and numbers. */

import { FactSheet, measure } from "../controls/FactSheet.jsx";
import { counted, formatNumber, sumOf, tidy } from "../controls/numbers.js";
import { shownMeeting } from "./pair.js";
import { meetingInWords } from "./words.js";

/**
 * A share, with as many nines as it has, so that only all is 100%.
 * @param {number} left Of `all`, which the share is without.
 * @param {number} all
 */
function percentWithout(left, all) {
  const rest = (100 * Math.min(left, all)) / all;
  return `${tidy(100 - rest, Math.min(0.1, rest || 1))}%`;
}

export function MeetingFacts() {
  const meeting = shownMeeting.value;
  if (!meeting) return <div class="facts" />;
  const { gap, draft, length, pairs, candidates, tolerance } = meeting;
  const arcs = sumOf(meeting.curves, (curve) => curve.arcs);
  /** @type {(at: number[]) => string} */
  const place = (at) => at.map((value) => formatNumber(tidy(value, tolerance), 4)).join(", ");
  const rows = [
    length > 0 && ["Length", measure(length, draft ? 3 : 6)],
    gap && ["Least distance", measure(gap.distance, draft ? 3 : 6)],
    ...(gap?.ends.map((at, i) => [`Nearest on ${meeting.surfaces[i]}`, `(${place(at)})`]) ?? []),
    !gap && ["Pairs of quadrics", pairs.toLocaleString("en")],
    !gap && ["Left to intersect", candidates.toLocaleString("en")],
    pairs > 0 && ["Ruled out by clipping", percentWithout(candidates, pairs)],
  ].filter((row) => Array.isArray(row));
  const exact = arcs ? `${counted(arcs, "arc")}, within ${measure(tolerance, 3)}` : "";
  return (
    <FactSheet
      headline={meetingInWords(meeting)}
      detail={draft ? "A coarse answer, until you let go" : exact}
      rows={rows}
      warnings={draft ? [] : meeting.warnings}
    />
  );
}
