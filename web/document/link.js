/** A scene as the text of a link: UTF-8, raw deflate, base64url. */

const SCENE_BYTES = 20_000_000;

/** Chromium opens no longer address. */
const LONGEST_LINK = 2 * 1024 * 1024;

/** Deflate shrinks by at most 1032 to 1, so one such slice inflates to about 4 MB at most. */
const SLICE_BYTES = 4096;

/** A link that cannot be opened; the message is fit to show. */
export class LinkError extends Error {}

/**
 * Whether a link will open.
 * @param {string} link
 * @param {string} text The scene in it.
 */
export function fitsInLink(link, text) {
  // A character takes at most three bytes.
  return link.length <= LONGEST_LINK && (3 * text.length <= SCENE_BYTES || new Blob([text]).size <= SCENE_BYTES);
}

/** @param {string} text */
export async function encodeScene(text) {
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  let binary = "";
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    binary += String.fromCharCode(...bytes.subarray(start, start + SLICE_BYTES));
  }
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} code
 * @returns {Promise<string>}
 * @throws {LinkError}
 */
export async function decodeScene(code) {
  try {
    return await inflate(atob(code.replaceAll("-", "+").replaceAll("_", "/")));
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError("This link is damaged: its scene can't be unpacked. It may have been cut short when copied.");
  }
}

/**
 * Inflate slice by slice, to stop as soon as the limit is passed.
 * @param {string} binary One byte a character.
 */
async function inflate(binary) {
  let start = 0;
  const slices = new ReadableStream({
    pull(controller) {
      const slice = binary.slice(start, (start += SLICE_BYTES));
      if (slice) controller.enqueue(Uint8Array.from(slice, (character) => character.charCodeAt(0)));
      else controller.close();
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > SCENE_BYTES) {
      await reader.cancel();
      throw new LinkError("This link's scene is too large: it unpacks to more than the limit of 20 MB.");
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}
