// Draws thumbnails of prepared answers. Reads pairs of paths from standard input: see examples.py.

import { readFileSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { readPrepared } from "../../web/runtime/prepared.js";
import { encodePng } from "./png.mjs";
import { renderThumbnail } from "./render.mjs";

for (const [source, target] of /** @type {[string, string][]} */ (await json(process.stdin))) {
  writeFileSync(target, encodePng(renderThumbnail(await readPrepared(new Response(readFileSync(source))))));
}
console.log("{}");
