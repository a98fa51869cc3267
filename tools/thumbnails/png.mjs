// Writes PNG files with transparency.

import { crc32, deflateSync } from "node:zlib";

/** @typedef {{width: number, height: number, bytes: Uint8Array}} Picture Rows of red, green, blue and alpha. */

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [BITS, TRUE_COLOUR_WITH_ALPHA, MINUS_THE_PIXEL_ABOVE] = [8, 6, 2];

/** @param {number} value */
function word(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** @type {(type: string, ...parts: Uint8Array[]) => Buffer} */
function chunk(type, ...parts) {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([word(body.length - 4), body, word(crc32(body))]);
}

/** @param {Picture} picture */
export function encodePng({ width, height, bytes }) {
  const row = 4 * width;
  const filtered = new Uint8Array((row + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    filtered[to++] = MINUS_THE_PIXEL_ABOVE;
    for (let x = 0; x < row; x++, from++) filtered[to++] = bytes[from] - (y ? bytes[from - row] : 0);
  }
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", word(width), word(height), Uint8Array.of(BITS, TRUE_COLOUR_WITH_ALPHA, 0, 0, 0)),
    chunk("IDAT", deflateSync(filtered)),
    chunk("IEND"),
  ]);
}
