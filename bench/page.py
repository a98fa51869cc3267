"""In headless Chromium: the time to answer a plane move, and the time to start against stock Pyodide."""

import json
import math
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from tools import wheels
from tools.browser import launch_options
from tools.packs import package_sources, to_zip
from tools.project import PYODIDE, ROOT
from tools.server import serving
from tools.site import build_site

MOVES = 200
ROUNDS = 10
WARM_UP = 20
STARTS = 3

# The worker keeps its interpreter to itself. In this copy of the site, Pyodide's loader gives it away.
SPY = """import { loadPyodide as load } from "./loader.mjs";
export const loadPyodide = async (options) => (self.pyodide = await load(options));
"""
STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const sources = fetch("quadrica.zip").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide({ packages: ["numpy"] });
pyodide.unpackArchive(await sources, "zip");
pyodide.runPython("from quadrica.bridge import Session; Session()");
postMessage("ready");
"""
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
RUN_SCENES = """async (scenes) => {
    const times = [];
    for (const scene of scenes) {
        const start = performance.now();
        const reply = await engine.run(scene, () => window.keys ?? []);
        times.push(performance.now() - start);
        if (reply.error) throw new Error(JSON.stringify(reply.error));
        if (!reply.results[0].curves.length) throw new Error("the plane misses the surface");
        window.keys = [reply.surfaces.vase.key];
    }
    return times;
}"""
NUMPY_CALLS = """
import time
import numpy as np

def numpy_calls():
    a, b = np.linspace(0, 1, 100), np.linspace(1, 2, 100)
    start = time.perf_counter()
    for _ in range(1500):
        a + b
    return 1000 * (time.perf_counter() - start)

numpy_calls()
"""


def scene(slope: float = 0.3, x: float = 2.5) -> str:
    vase = {"type": "revolution", "profile": {"r": "2 + sin(t)", "z": "t", "t": [0, "4*pi"]}}
    section = {"type": "section", "surface": "vase", "plane": {"normal": [1, 0, slope], "point": [x, 0, 0]}}
    return json.dumps({"version": 1, "tolerance": 1e-4, "surfaces": {"vase": vase}, "queries": [section]})


def prepare(site: Path) -> None:
    """The built site, with a blank page that can import the engine, and stock Pyodide beside it."""
    build_site(site)
    (site / "blank.html").write_text("<!doctype html><title>Benchmark</title>")
    shutil.copy(ROOT / "web/runtime/engine.js", site)
    loader = next(site.glob("pyodide-*/pyodide.mjs"))
    loader.rename(loader.with_name("loader.mjs"))
    loader.write_text(SPY)

    stock = shutil.copytree(PYODIDE, site / "stock")
    shutil.copy(wheels.fetch(wheels.locked("numpy")), stock)
    (stock / "quadrica.zip").write_bytes(to_zip(package_sources()))
    (stock / "worker.js").write_text(STOCK_WORKER)


def measure_moves(browser: Browser, url: str) -> None:
    # No two planes are alike, so that no cache of answers can help.
    sway = [math.sin(step) for step in range(1, WARM_UP + MOVES + 1)]
    moves = {"slide": [scene(x=2.5 + 0.5 * s) for s in sway], "tilt": [scene(slope=0.3 + 0.1 * s) for s in sway]}
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(url)
        page.evaluate(START)
        [worker] = page.workers

        def yardstick() -> float:
            return float(worker.evaluate("(code) => pyodide.runPython(code)", NUMPY_CALLS))

        # The browser optimises WebAssembly only once it is hot, which speeds up a bare NumPy call far more than it
        # does a move. So a new worker and a warm one are reported apart, each against its own yardstick.
        fresh = yardstick()
        print(f"first answer, with the fit: {page.evaluate(RUN_SCENES, [scene()])[0]:.0f} ms")
        report("first moves", page.evaluate(RUN_SCENES, moves["slide"][:WARM_UP]), fresh)
        page.evaluate(RUN_SCENES, moves["tilt"][:WARM_UP])
        for name, scenes in moves.items():
            times, yardsticks = [], []
            for index in range(ROUNDS):  # In turns, so that a change in the machine's load touches both alike.
                times += page.evaluate(RUN_SCENES, scenes[WARM_UP + index :: ROUNDS])
                yardsticks += [yardstick() for _ in range(3)]
            report(f"{name}s, warm", times, statistics.median(yardsticks))


def report(name: str, times: list[float], yardstick: float) -> None:
    median, slow = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]
    print(
        f"{name}: median {median:.1f} ms ({median / yardstick:.2f}x), "
        f"95th percentile {slow:.1f} ms ({slow / yardstick:.2f}x); 1x = 1,500 NumPy calls = {yardstick:.1f} ms"
    )


def cold(browser: Browser, url: str, script: str) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(url)
        return float(page.evaluate(script))


def measure_start(browser: Browser, url: str) -> None:
    pairs = [(cold(browser, url, START), cold(browser, url, START_STOCK)) for _ in range(STARTS)]
    ours, stock = (statistics.median(times) / 1000 for times in zip(*pairs, strict=True))
    print(f"start with an empty cache: {ours:.1f} s; stock Pyodide {stock:.1f} s ({stock / ours:.1f} times as long)")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        prepare(Path(folder))
        with serving(Path(folder)) as url, playwright.chromium.launch(**launch_options()) as browser:
            print(f"Chromium {browser.version}; r = 2 + sin z over [0, 4 pi] at 1e-4; {MOVES} moves of each kind")
            measure_moves(browser, f"{url}blank.html")
            measure_start(browser, f"{url}blank.html")


if __name__ == "__main__":
    main()
