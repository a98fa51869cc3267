// Runs pytest inside Pyodide and exits with its status. Reads its request from standard input: see pyodide_tests.py.

import { readFileSync, writeSync } from "node:fs";
import { json } from "node:stream/consumers";
import { loadPyodide } from "pyodide";
import { installFiles, readPack } from "../web/runtime/pack.js";

const { root, mountPoint, stdlib, packs, folders, args } = /** @type {any} */ (await json(process.stdin));
const pyodide = await loadPyodide({ stdLibURL: stdlib, env: { COLUMNS: String(process.stdout.columns ?? 80) } });
// Python holds the thread for the whole run, so output that waited for the event loop would come only at the end.
pyodide.setStdout({ write: (/** @type {Uint8Array} */ bytes) => writeBlocking(bytes), isatty: process.stdout.isTTY });
for (const pack of packs) installFiles(pyodide, await readPack(new Response(readFileSync(pack))));
pyodide.mountNodeFS(mountPoint, root);
pyodide.FS.chdir(mountPoint);
try {
  pyodide.runPython(readFileSync(new URL("pyodide_session.py", import.meta.url), "utf8"));
  process.exitCode = pyodide.globals.get("run_pytest")(pyodide.toPy(folders), pyodide.toPy(args));
} catch (error) {
  // Left to Node, the report would begin with the megabyte-long line of Pyodide that threw it.
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 3;
}

/** @param {Uint8Array} bytes */
function writeBlocking(bytes) {
  for (;;) {
    try {
      return writeSync(process.stdout.fd, bytes);
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
    }
  }
}
