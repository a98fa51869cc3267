// The module worker: starts Python, then answers each request with one call of quadrica.bridge.

import { BUILD, OUTDATED } from "./deployment.js";
import { packageLoader } from "./packages.js";
import { startPython } from "./python.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { Progress, Request, WorkerMessage } from "./engine.js" */
/** @import { PyBuffer, PyCallable, PyProxy } from "pyodide/ffi" */

/**
 * @param {WorkerMessage} message
 * @param {Transferable[]} [transfer]
 */
function send(message, transfer = []) {
  self.postMessage(message, { transfer });
}

/**
 * Copies a Python `bytes` out of the interpreter's memory. This is the payload's only copy: it is then transferred.
 * @param {PyBuffer} bytes
 * @returns {ArrayBuffer}
 */
function takeBytes(bytes) {
  const view = bytes.getBuffer("u8");
  try {
    return /** @type {Uint8Array} */ (view.data).slice().buffer;
  } finally {
    view.release();
    bytes.destroy();
  }
}

/**
 * @param {PyCallable} method
 * @param {Request["args"]} args
 */
function answer(method, args) {
  const pair = method(...args);
  try {
    const payload = takeBytes(pair.get(1));
    send({ type: "reply", header: pair.get(0), payload }, [payload]);
  } finally {
    pair.destroy();
  }
}

/**
 * The last line of a Python traceback says what happened; the rest is for the console.
 * @param {unknown} error
 */
function summary(error) {
  const text = error instanceof Error ? error.message : String(error);
  return text.trim().split("\n").at(-1) ?? "";
}

/** @param {Progress} progress */
function sendProgress(progress) {
  send({ type: "progress", progress });
}

/**
 * Answers tasks about files. Their Python is imported by the first one, and each gets the packages that it needs.
 * @param {PyodideAPI} pyodide
 * @param {PyProxy} session
 * @returns {(args: Request["args"]) => Promise<void>}
 */
function fileServer(pyodide, session) {
  const load = packageLoader(pyodide);
  /** @type {(stage: string, fraction: number) => void} */
  const report = (stage, fraction) => sendProgress({ stage, fraction });
  /** @type {{packages: PyCallable, answer: PyCallable} | undefined} */
  let methods;
  return async (args) => {
    if (!methods) {
      const files = pyodide.pyimport("quadrica.bridge.files").Files(session.runner, report);
      methods = { packages: files.packages, answer: files.answer };
    }
    try {
      await load(JSON.parse(methods.packages(...args)), sendProgress);
    } catch (error) {
      // A failed download leaves the interpreter sound, and can be tried again.
      if (error instanceof pyodide.ffi.PythonError) throw error;
      return send({ type: "failure", message: summary(error), fatal: false });
    }
    answer(methods.answer, args);
  };
}

async function serve() {
  // A page that has been open since before a deployment must not be answered by another version's Python.
  const wanted = new URL(import.meta.url).searchParams.get("v") ?? BUILD;
  if (wanted !== BUILD) return send({ type: "failure", message: OUTDATED, fatal: true });
  const pyodide = await startPython(sendProgress);
  /** @type {PyProxy} */
  const session = pyodide.pyimport("quadrica.bridge").Session();
  /** @type {(done: number, total: number) => void} */
  const report = (done, total) => send({ type: "work", work: { done, total } });
  session.on_progress = report;
  /** @type {Record<string, PyCallable>} Each attribute access makes a proxy, so a method is looked up once. */
  const methods = {};
  const answerFile = fileServer(pyodide, session);

  self.onmessage = async (/** @type {MessageEvent<Request>} */ { data: { method, args } }) => {
    try {
      if (method === "file") await answerFile(args);
      else answer((methods[method] ??= session[method]), args);
    } catch (error) {
      console.error(error);
      // The interpreter survives an ordinary exception. Its memory never shrinks, so a full one is replaced.
      const fatal = !(error instanceof pyodide.ffi.PythonError) || error.type.endsWith("MemoryError");
      const subject = method === "file" ? "file" : "scene";
      send({ type: "failure", message: `Python failed on this ${subject} (${summary(error)}).`, fatal });
    }
  };
  sendProgress({ stage: "Ready", fraction: 1 });
  send({ type: "ready" });
}

serve().catch((error) => {
  console.error(error);
  send({ type: "failure", message: `Python could not start: ${summary(error)}`, fatal: true });
});
