"""What the benchmarks of the page share: a copy of the site that can be looked into, with stock Pyodide beside it."""

import shutil
from pathlib import Path

from tools import wheels
from tools.packs import package_sources, to_zip
from tools.project import PYODIDE, ROOT
from tools.site import build_site

# The worker keeps its interpreter to itself. In this copy of the site, Pyodide's loader gives it away.
_SPY = """import { loadPyodide as load } from "./loader.mjs";
export const loadPyodide = async (options) => (self.pyodide = await load(options));
"""
_STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const sources = fetch("quadrica.zip").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide({ packages: ["numpy"] });
pyodide.unpackArchive(await sources, "zip");
pyodide.runPython("from quadrica.bridge import Session; Session()");
postMessage("ready");
"""

#: For blank.html. Each gives the milliseconds until Python has imported NumPy and quadrica.
START = """async () => {
    const { createEngine } = await import("./engine.js");
    const start = performance.now();
    await (window.engine = createEngine()).ready;
    return performance.now() - start;
}"""
START_STOCK = """async () => {
    const start = performance.now();
    const worker = new Worker("stock/worker.js", { type: "module" });
    await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
    return performance.now() - start;
}"""


def prepare(site: Path) -> None:
    """The built site, with a blank page that can import the engine, and stock Pyodide beside it."""
    build_site(site)
    (site / "blank.html").write_text("<!doctype html><title>Benchmark</title>")
    shutil.copy(ROOT / "web/runtime/engine.js", site)
    stock = shutil.copytree(PYODIDE, site / "stock")
    shutil.copy(wheels.fetch(wheels.locked("numpy")), stock)
    (stock / "quadrica.zip").write_bytes(to_zip(package_sources()))
    (stock / "worker.js").write_text(_STOCK_WORKER)


def expose_interpreter(site: Path) -> None:
    """From now on, each worker has `pyodide` as a global."""
    loader = next(site.glob("pyodide-*/pyodide.mjs"))
    loader.rename(loader.with_name("loader.mjs"))
    loader.write_text(_SPY)
