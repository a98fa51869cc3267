// Answers scenes with the page's own Python, asked as the page asks.
// Reads its request from standard input: see examples.py.

import { readFileSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { loadPyodide } from "pyodide";
import { jobText } from "../web/document/queries.js";
import { installFiles, readPack } from "../web/runtime/pack.js";

const { stdlib, packs, scenes, target } = /** @type {any} */ (await json(process.stdin));
const pyodide = await loadPyodide({ stdLibURL: stdlib });
for (const pack of packs) installFiles(pyodide, await readPack(new Response(readFileSync(pack))));

/** @type {(name: string, value: unknown) => void} */
function answer(name, value) {
  const text = jobText({ text: JSON.stringify(value), value, sceneId: 1 });
  const reply = pyodide.pyimport("quadrica.bridge").Session().run(text, "[]");
  writeFileSync(`${target}/${name}.header`, reply.get(0));
  writeFileSync(`${target}/${name}.payload`, reply.get(1).toJs());
}

try {
  for (const [name, value] of Object.entries(scenes)) answer(name, value);
  console.log("{}");
} catch (error) {
  // Left to Node, the report would begin with the megabyte-long line of Pyodide that threw it.
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
