"""In headless Chromium: the time to answer a plane move."""

import json
import math
import statistics
import tempfile
from pathlib import Path

from _site import START, expose_interpreter, prepare
from playwright.sync_api import Browser, sync_playwright

from tools.browser import launch_options
from tools.server import serving

MOVES = 200
ROUNDS = 10
WARM_UP = 20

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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        prepare(Path(folder))
        expose_interpreter(Path(folder))
        with serving(Path(folder)) as url, playwright.chromium.launch(**launch_options()) as browser:
            print(f"Chromium {browser.version}; r = 2 + sin z over [0, 4 pi] at 1e-4; {MOVES} moves of each kind")
            measure_moves(browser, f"{url}blank.html")


if __name__ == "__main__":
    main()
