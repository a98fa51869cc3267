/** A section, said in words. */

import { counted } from "../controls/numbers.js";

/** @import { Section } from "../compute/replies.js" */

const MISSED = "The plane misses the surface";

/**
 * What there is, such as "1 branch, 2 loops".
 * @param {Pick<Section, "curves" | "regions"> & {points: {kind: string}[]}} section
 * @param {string} [regionName]
 * @param {string} [nothing]
 */
export function topologyInWords({ curves, points, regions }, regionName = "flat region", nothing = MISSED) {
  const own = curves.filter(({ region }) => region === null);
  const cut = own.filter(({ touching }) => !touching);
  /** @type {[number, string, string?][]} */
  const counts = [
    [cut.filter(({ closed }) => !closed).length, "branch", "branches"],
    [cut.filter(({ closed }) => closed).length, "loop"],
    [own.length - cut.length, "tangent curve"],
    [regions, regionName],
    [points.filter(({ kind }) => kind === "crossing").length, "crossing"],
    [points.filter(({ kind }) => kind === "isolated").length, "isolated point"],
  ];
  const parts = counts.filter(([count]) => count > 0).map((count) => counted(...count));
  return parts.join(", ") || nothing;
}
