// Starts Pyodide with NumPy and quadrica, from the site's own files.

import { Downloads } from "./download.js";
import { installFiles, readPack } from "./pack.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { Progress } from "./engine.js" */

/** The fraction of the progress bar that each stage ends at. */
const DOWNLOADED = 0.7;
const STARTED = 0.8;
const NUMPY_IMPORTED = 0.95;

/**
 * @param {(progress: Progress) => void} onProgress
 * @returns {Promise<PyodideAPI>}
 */
export async function startPython(onProgress) {
  const { files, lock } = PYTHON_RUNTIME;
  onProgress({ stage: "Downloading Python", fraction: 0 });
  const downloads = new Downloads((fraction) =>
    onProgress({ stage: fraction < 1 ? "Downloading Python" : "Starting Python", fraction: fraction * DOWNLOADED }),
  );
  const interpreter = startInterpreter(downloads, files, lock);
  const packs = Promise.all([files.numpy, files.quadrica].map((file) => downloads.fetch(file).then(readPack)));
  const started = Promise.all([interpreter, packs]);
  // A broken download also breaks what reads it, but has the better message, so it is awaited first.
  started.catch(() => {});
  await downloads.finished();
  const [pyodide, contents] = await started;

  onProgress({ stage: "Loading NumPy", fraction: STARTED });
  installFiles(pyodide, contents.flat());
  pyodide.pyimport("numpy").destroy();
  onProgress({ stage: "Loading Quadrica", fraction: NUMPY_IMPORTED });
  return pyodide;
}

/**
 * Pyodide fetches its two large files itself, with no progress, and waits for ever if its WebAssembly fails.
 * It has no option for either, so the two globals it calls are wrapped while it starts.
 * @param {Downloads} downloads
 * @param {typeof PYTHON_RUNTIME.files} files
 * @param {typeof PYTHON_RUNTIME.lock} lock
 * @returns {Promise<PyodideAPI>}
 */
async function startInterpreter(downloads, files, lock) {
  const address = (/** @type {string} */ url) => new URL(url, import.meta.url).href;
  const responses = new Map([
    [address(files.wasm.url), downloads.fetch(files.wasm).then(asWebAssembly)],
    [address(files.stdlib.url), downloads.fetch(files.stdlib)],
  ]);
  const [loader, glue] = await Promise.all([downloads.import(files.loader), downloads.import(files.glue)]);

  const { fetch } = self;
  const { instantiateStreaming } = WebAssembly;
  try {
    return await new Promise((resolve, reject) => {
      self.fetch = (url, options) => responses.get(String(url)) ?? fetch(url, options);
      WebAssembly.instantiateStreaming = (source, imports) => {
        const instance = instantiateStreaming(source, imports);
        instance.catch((cause) => reject(new Error(`this browser could not run it (${cause.message}).`, { cause })));
        return instance;
      };
      loader
        .loadPyodide({
          indexURL: new URL(".", address(files.wasm.url)).href,
          stdLibURL: address(files.stdlib.url),
          lockFileContents: lock,
          createPyodideModule: glue.default,
        })
        .then(resolve, reject);
    });
  } finally {
    self.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}

/**
 * Streaming compilation insists on a media type that some hosts do not send.
 * @param {Response} response
 */
function asWebAssembly(response) {
  if (response.headers.get("Content-Type") === "application/wasm") return response;
  return new Response(response.body, { headers: { "Content-Type": "application/wasm" } });
}
