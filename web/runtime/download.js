// Parallel downloads with one progress figure for all their bytes.

/** @typedef {{url: string, bytes: number}} SiteFile */

export class Downloads {
  #expected = 0;
  #received = 0;
  #percent = -1;
  #onProgress;
  /** @type {Promise<unknown>[]} */
  #transfers = [];

  /** @param {(fraction: number) => void} onProgress Called at most once for each percent. */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /**
   * Starts a download, and gives its response as soon as the headers are in, so that it can be streamed.
   * @param {SiteFile} file
   * @returns {Promise<Response>}
   */
  fetch(file) {
    const response = fetch(new URL(file.url, import.meta.url)).then((reply) => {
      if (!reply.ok) throw new Error(`HTTP ${reply.status}`);
      return reply;
    });
    // Counting a clone leaves the original its address, by which the browser caches compiled WebAssembly.
    const counted = response.then((reply) => this.#count(reply.clone()));
    this.#track(file, counted);
    return untilFailure(response);
  }

  /**
   * Starts importing a script. The browser does not tell how far that is, so its bytes count when it has arrived.
   * @param {SiteFile} file
   * @returns {Promise<any>}
   */
  import(file) {
    const module = import(new URL(file.url, import.meta.url).href);
    const counted = module.then(() => this.#advance(file.bytes));
    this.#track(file, counted);
    return untilFailure(module);
  }

  /** Resolves when every download so far is complete. It alone reports their failures. */
  finished() {
    return Promise.all(this.#transfers);
  }

  /**
   * @param {SiteFile} file
   * @param {Promise<void>} transfer
   */
  #track(file, transfer) {
    // Sizes come from the build: Content-Length is absent, or counts other bytes, when the host compresses.
    this.#expected += file.bytes;
    this.#transfers.push(
      transfer.catch((cause) => {
        throw new Error(`${nameOf(file)} could not be downloaded. Check the connection and try again.`, { cause });
      }),
    );
  }

  /** @param {Response} response */
  async #count(response) {
    const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) this.#advance(chunk.value.length);
  }

  /** @param {number} bytes */
  #advance(bytes) {
    this.#received += bytes;
    const percent = Math.min(100, Math.floor((100 * this.#received) / this.#expected));
    if (percent > this.#percent) this.#onProgress(percent / 100);
    this.#percent = percent;
  }
}

/**
 * The same promise, except that it stays pending instead of rejecting.
 * @template T
 * @param {Promise<T>} promise
 * @returns {Promise<T>}
 */
function untilFailure(promise) {
  return new Promise((resolve) => promise.then(resolve, () => {}));
}

/** @param {SiteFile} file */
export function nameOf(file) {
  return file.url.replace(/^.*\/|\?.*$/g, "");
}
