/** A section, said in words. */

import { countsInWords } from "../controls/numbers.js";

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
  const words = countsInWords([
    [cut.filter(({ closed }) => !closed).length, "branch", "branches"],
    [cut.filter(({ closed }) => closed).length, "loop"],
    [own.length - cut.length, "tangent curve"],
    [regions, regionName],
    [points.filter(({ kind }) => kind === "crossing").length, "crossing"],
    [points.filter(({ kind }) => kind === "isolated").length, "isolated point"],
  ]);
  return words || nothing;
}
