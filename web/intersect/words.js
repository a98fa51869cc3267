/** An intersection, said in words. */

import { topologyInWords } from "../section/words.js";

/** @param {import("../compute/replies.js").Intersection} intersection */
export function intersectionInWords(intersection) {
  const nothing = intersection.surfaces.length > 1 ? "The surfaces do not meet" : "No self-intersection";
  const touch = intersection.undecided ? "Too close to tell: they may touch" : "The surfaces touch";
  return topologyInWords(intersection, "common region", intersection.collides ? touch : nothing);
}
