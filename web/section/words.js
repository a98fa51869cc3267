/** A section, said in words. */

import { counted } from "../controls/numbers.js";

/** @import { Section } from "../compute/replies.js" */

/**
 * What there is, such as "1 branch, 2 loops".
 * @param {Section} section
 */
export function topologyInWords({ curves, points, regions }) {
  const own = curves.filter(({ region }) => region === null);
  const cut = own.filter(({ touching }) => !touching);
  /** @type {[number, string, string?][]} */
  const counts = [
    [cut.filter(({ closed }) => !closed).length, "branch", "branches"],
    [cut.filter(({ closed }) => closed).length, "loop"],
    [own.length - cut.length, "tangent curve"],
    [regions, "flat region"],
    [points.filter(({ kind }) => kind === "crossing").length, "crossing"],
    [points.filter(({ kind }) => kind === "isolated").length, "isolated point"],
  ];
  const parts = counts.filter(([count]) => count > 0).map((count) => counted(...count));
  return parts.join(", ") || "The plane misses the surface";
}
