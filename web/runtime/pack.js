// Reads the packs that tools/packs.py writes. The browser inflates one while Python is still starting,
// which a wheel, unzipped by Python itself, would not allow.

/** @typedef {[path: string, contents: Uint8Array][]} Files */

/**
 * A pack is gzip of: the index's length (u32, little-endian), the index (JSON, [path, length] pairs), the files.
 * @param {Response} response
 * @returns {Promise<Files>}
 */
export async function readPack(response) {
  const inflated = response.body?.pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(inflated).arrayBuffer();
  let offset = 4;
  const take = (/** @type {number} */ length) => new Uint8Array(buffer, (offset += length) - length, length);
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(take(new DataView(buffer).getUint32(0, true))));
  return index.map(([path, length]) => [path, take(length)]);
}

/**
 * Puts files where Python imports from.
 * @param {import("pyodide").PyodideAPI} pyodide
 * @param {Files} files
 */
export function installFiles(pyodide, files) {
  const sitePackages = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const [path, contents] of files) {
    const target = `${sitePackages}/${path}`;
    pyodide.FS.mkdirTree(target.slice(0, target.lastIndexOf("/")));
    pyodide.FS.writeFile(target, contents, { canOwn: true });
  }
  // importlib.invalidate_caches() would do, but imports the large importlib.metadata.
  pyodide.runPython("import sys; sys.path_importer_cache.clear()");
}
