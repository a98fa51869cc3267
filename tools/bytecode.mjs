// Compiles a zip file of Python sources with Pyodide. Reads its request from standard input: see packs.py.

import { readFileSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { loadPyodide } from "pyodide";

const { source, target, optimize, stdlib } = /** @type {any} */ (await json(process.stdin));
const pyodide = await loadPyodide({ stdLibURL: stdlib });
pyodide.runPython(readFileSync(new URL("bytecode.py", import.meta.url), "utf8"));
pyodide.FS.writeFile("/tmp/source.zip", readFileSync(source));
const error = pyodide.globals.get("compile_archive")("/tmp/source.zip", "/tmp/target.zip", optimize);
writeFileSync(target, pyodide.FS.readFile("/tmp/target.zip"));
console.log(JSON.stringify({ error }));
