// Reads the answers that the build has computed for the examples. tools/examples.py writes them.

import { decode } from "./engine.js";
import { readPack } from "./pack.js";

/**
 * @param {Response} response A pack of the two parts of one of Python's replies.
 * @returns {Promise<import("./engine.js").DecodedReply>}
 */
export async function readPrepared(response) {
  const { header, payload } = Object.fromEntries(await readPack(response));
  // The copy starts at a multiple of four, as typed arrays must.
  return decode(new TextDecoder().decode(header), payload.slice().buffer);
}
