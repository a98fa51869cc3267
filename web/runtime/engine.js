// The page's side of the Python worker: one job in flight, and only the newest waiting.

/** @typedef {{stage: string, fraction: number}} Progress */
/** @typedef {{done: number, total: number}} Work How far a job has come. */
/**
 * A header from quadrica.bridge, with typed arrays in place of its array references.
 * @typedef {any} DecodedReply
 */
/**
 * @typedef {string | number | boolean} Argument
 * @typedef {{method: string, args: Argument[]} | {method: "file", args: [string, Uint8Array?]}} Request
 */
/**
 * @typedef {{type: "progress", progress: Progress}
 *   | {type: "work", work: Work}
 *   | {type: "ready"}
 *   | {type: "reply", header: string, payload: ArrayBuffer}
 *   | {type: "failure", message: string, fatal: boolean}} WorkerMessage
 */
/**
 * A superseded or cancelled job resolves null. A failed download or a crash rejects with a message fit to show.
 * @typedef {object} Engine
 * @property {Promise<void>} ready Settles when the current worker has loaded Python, or has failed to.
 * @property {() => Promise<void>} wake Starts a worker if there is none, and gives its `ready`.
 * @property {(sceneText: string, haveKeys?: () => string[], idle?: number[], draft?: boolean) =>
 *   Promise<DecodedReply | null>} run
 *   `haveKeys` is asked when the job starts, after the reply before it has been handed over.
 *   `idle` are the indices of queries to leave unanswered. With `draft`, intersections may be coarse.
 * @property {(sceneText: string, queryIndex: number) => Promise<DecodedReply | null>} snap
 * @property {(method: string, ...args: Argument[]) => Promise<DecodedReply | null>} ask
 *   Calls any other method of quadrica.bridge.Session. It takes its turn as a file's task does.
 * @property {(task: object, data?: Uint8Array, onProgress?: (step: Progress) => void) =>
 *   Promise<DecodedReply | null>} file
 *   A task of quadrica.bridge.files. These take turns, ahead of the waiting job, and none supersedes another.
 * @property {() => void} cancel Drops all jobs and replaces the worker.
 */
/**
 * @template T
 * @typedef {{promise: Promise<T>, resolve: (value: T) => void, reject: (error: unknown) => void}} Deferred
 */
/** @typedef {Deferred<DecodedReply | null> & {request: () => Request, onProgress?: (step: Progress) => void}} Job */

const ARRAY_TYPES = { f32: Float32Array, u32: Uint32Array, u8: Uint8Array };

/**
 * Starts Python in a worker, at once unless it is `asleep`: then `wake` or the first job does.
 * @param {object} [options]
 * @param {string} [options.script] The worker's address.
 * @param {boolean} [options.asleep]
 * @param {(progress: Progress) => void} [options.onProgress]
 * @param {(work: Work) => void} [options.onWork]
 * @param {(message: string) => void} [options.onIdleCrash] For a crash that no job is there to report.
 * @returns {Engine}
 */
export function createEngine({ script = "./worker.js", asleep, onProgress, onWork, onIdleCrash } = {}) {
  /** @type {Worker | null} */
  let worker = null;
  let loaded = false;
  /** @type {Deferred<void>} */
  let ready = defer();
  /** @type {Job | null} */
  let running = null;
  /** @type {Job | null} */
  let waiting = null;
  /** @type {Job[]} */
  const queued = [];

  function start() {
    // Whoever awaits a load that is cancelled goes on to await its replacement.
    if (loaded || !worker) ready = defer();
    ready.promise.catch(() => {}); // The jobs report a failure too, so this promise may have no handler.
    stop();
    worker = new Worker(new URL(script, import.meta.url), { type: "module", name: "python" });
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      crash(
        event.message
          ? `Python stopped unexpectedly (${event.message}).`
          : "Python could not be downloaded. Check the connection and try again.",
      );
    };
  }

  function stop() {
    if (worker) {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    }
    worker = null;
    loaded = false;
  }

  /** @param {string} message */
  function crash(message) {
    const error = new Error(message);
    const [duringLoad, idle] = [!loaded, !running];
    stop();
    ready.reject(error);
    running?.reject(error);
    running = null;
    if (duringLoad) {
      for (const job of [waiting, ...queued.splice(0)]) job?.reject(error);
      waiting = null;
    } else if (waiting || queued.length) {
      start(); // The waiting jobs did not cause the crash, so they still run.
    } else if (idle) {
      onIdleCrash?.(message);
    }
  }

  /** @param {WorkerMessage} message */
  function receive(message) {
    if (message.type === "progress") {
      (running?.onProgress ?? onProgress)?.(message.progress);
    } else if (message.type === "work") {
      onWork?.(message.work);
    } else if (message.type === "ready") {
      loaded = true;
      ready.resolve();
      dispatch();
    } else if (message.type === "failure" && message.fatal) {
      crash(message.message);
    } else {
      try {
        if (message.type === "failure") throw new Error(message.message);
        running?.resolve(decode(message.header, message.payload));
      } catch (error) {
        running?.reject(error);
      }
      running = null;
      // A task later, so that the page has stored this reply's surfaces when it is asked which it holds.
      if (waiting || queued.length) setTimeout(dispatch);
    }
  }

  function dispatch() {
    if (!worker || !loaded || running) return;
    const job = queued.shift() ?? waiting;
    if (!job) return;
    if (job === waiting) waiting = null;
    try {
      worker.postMessage(job.request());
      running = job;
    } catch (error) {
      job.reject(error);
    }
  }

  /** @param {() => Request} request */
  function submit(request) {
    /** @type {Job} */
    const job = { ...defer(), request };
    waiting?.resolve(null);
    waiting = job;
    return begin(job);
  }

  /**
   * @param {Request} request
   * @param {Job["onProgress"]} [onProgress]
   */
  function enqueue(request, onProgress) {
    /** @type {Job} */
    const job = { ...defer(), request: () => request, onProgress };
    queued.push(job);
    return begin(job);
  }

  /** @param {Job} job It is already queued. */
  function begin(job) {
    if (!worker) start();
    dispatch();
    return job.promise;
  }

  if (!asleep) start();
  return {
    get ready() {
      return ready.promise;
    },
    wake() {
      if (!worker) start();
      return ready.promise;
    },
    run: (sceneText, haveKeys = () => [], idle = [], draft = false) =>
      submit(() => ({
        method: "run",
        args: [sceneText, JSON.stringify(haveKeys()), ...(idle.length || draft ? [JSON.stringify(idle), draft] : [])],
      })),
    snap: (sceneText, queryIndex) => submit(() => ({ method: "snap", args: [sceneText, queryIndex] })),
    ask: (method, ...args) => enqueue({ method, args }),
    file: (task, data, onProgress = () => {}) =>
      enqueue({ method: "file", args: [JSON.stringify(task), data] }, onProgress),
    cancel() {
      for (const job of [running, waiting, ...queued.splice(0)]) job?.resolve(null);
      running = waiting = null;
      // Static hosts allow no SharedArrayBuffer, so running Python cannot be interrupted, only replaced.
      start();
    },
  };
}

/**
 * Parses a header, turning each array reference into a view of the payload.
 * @param {string} header
 * @param {ArrayBuffer} payload
 * @returns {DecodedReply}
 */
export function decode(header, payload) {
  return JSON.parse(header, (_key, value) => {
    if (typeof value?.$array !== "string") return value;
    const View = ARRAY_TYPES[/** @type {keyof typeof ARRAY_TYPES} */ (value.$array)];
    return new View(payload, value.offset, value.length);
  });
}

/**
 * @template T
 * @returns {Deferred<T>}
 */
function defer() {
  const deferred = /** @type {Deferred<T>} */ ({});
  deferred.promise = new Promise((resolve, reject) => Object.assign(deferred, { resolve, reject }));
  return deferred;
}
