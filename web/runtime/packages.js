// Loads Python packages on demand, with micropip, from the site's own files. tools/on_demand.py lists what each takes.

import { BUILD } from "./deployment.js";
import { Downloads, nameOf } from "./download.js";
import { installFiles, readPack } from "./pack.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { SiteFile } from "./download.js" */
/** @import { Progress } from "./engine.js" */

const MANIFEST = `packages/manifest.json?v=${BUILD}`;

/** The fraction of the progress bar that each stage ends at. */
const DOWNLOADED = 0.5;
const INSTALLED = 0.7;

/** What is imported ahead, so that the wait for it is part of the progress shown. */
const MODULES = /** @type {Record<string, string>} */ ({ scipy: "scipy.interpolate" });

// The standard library is a zip file, in which these packages lack some modules. The first pack has them.
const COMPLETE_STANDARD_LIBRARY = `
import encodings, importlib, site, urllib
for package in (encodings, importlib, urllib):
    if (folder := f"{site.getsitepackages()[0]}/{package.__name__}") not in package.__path__:
        package.__path__.append(folder)
encodings._cache.clear()
`;

/**
 * Makes `load(names, onProgress)` for one interpreter. Names are "ezdxf", "svgelements" and "scipy". Nothing is fetched
 * before the first call or twice; calls take turns; and after a failure, the same call can be tried again.
 * @param {PyodideAPI} pyodide
 * @returns {(names: Iterable<string>, onProgress?: (progress: Progress) => void) => Promise<void>}
 */
export function packageLoader(pyodide) {
  /** @type {Record<string, SiteFile[]> | undefined} */
  let manifest;
  /** The names of packages and the addresses of files that are in place. */
  const present = new Set();
  let turn = Promise.resolve();

  /**
   * @param {string} name
   * @param {(progress: Progress) => void} onProgress
   */
  async function loadOne(name, onProgress) {
    if (present.has(name)) return;
    onProgress({ stage: `Downloading ${name}`, fraction: 0 });
    manifest ??= await fetchManifest();
    if (!Object.hasOwn(manifest, name)) throw new Error(`This site has no package named ${name}.`);
    const files = manifest[name].filter((file) => !present.has(file.url));
    const downloads = new Downloads((part) => onProgress({ stage: `Downloading ${name}`, fraction: part * DOWNLOADED }));
    const responses = files.map((file) => downloads.fetch(file));
    await downloads.finished();

    onProgress({ stage: `Installing ${name}`, fraction: DOWNLOADED });
    for (const [index, file] of files.entries()) {
      await install(pyodide, nameOf(file), await responses[index]);
      present.add(file.url);
    }
    onProgress({ stage: `Loading ${name}`, fraction: INSTALLED });
    pyodide.pyimport(MODULES[name] ?? name).destroy();
    present.add(name);
    onProgress({ stage: `Loading ${name}`, fraction: 1 });
  }

  return (names, onProgress = () => {}) => {
    const wanted = [...names];
    const loaded = turn.then(async () => {
      for (const name of wanted) await loadOne(name, onProgress);
    });
    turn = loaded.catch(() => {});
    return loaded;
  };
}

/** @returns {Promise<Record<string, SiteFile[]>>} */
async function fetchManifest() {
  try {
    const response = await fetch(new URL(MANIFEST, import.meta.url), { cache: "no-cache" });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return await response.json();
  } catch (cause) {
    throw new Error("The list of packages could not be downloaded. Check the connection and try again.", { cause });
  }
}

/**
 * Installs a pack or a wheel. micropip is given a local file and no dependencies to find, so it asks no index.
 * @param {PyodideAPI} pyodide
 * @param {string} fileName
 * @param {Response} response
 */
async function install(pyodide, fileName, response) {
  if (fileName.endsWith(".pack")) {
    installFiles(pyodide, await readPack(response));
    pyodide.runPython(COMPLETE_STANDARD_LIBRARY);
    return;
  }
  const path = `/tmp/${fileName}`;
  pyodide.FS.writeFile(path, new Uint8Array(await response.arrayBuffer()), { canOwn: true });
  const micropip = pyodide.pyimport("micropip");
  try {
    await micropip.install.callKwargs(`emfs:${path}`, { deps: false });
  } finally {
    micropip.destroy();
    pyodide.FS.unlink(path);
  }
}
