/** An intersection, said in words. */

import { topologyInWords } from "../section/words.js";

/** @param {import("../compute/replies.js").Meeting} meeting */
export function meetingInWords(meeting) {
  const nothing = meeting.surfaces.length > 1 ? "The surfaces do not meet" : "No self-intersection";
  return topologyInWords(meeting, "common region", meeting.collides ? "The surfaces touch" : nothing);
}
