"""In headless Chromium: the works of the comparison, and for each example a move and a change of shape."""

import copy
import json
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from _measure import milliseconds, print_table
from _site import START, expose_interpreter, prepare
from _truth import CANALS, WAVE
from playwright.sync_api import Page, sync_playwright

from quadrica.scene import Runner
from tools.browser import launch_options
from tools.project import ROOT
from tools.server import serving

MOVES, CHANGES = 15, 5

RUN_SCENES = """async (scenes) => {
    const times = [];
    for (const scene of scenes) {
        const start = performance.now();
        const reply = await engine.run(scene, () => window.keys ?? []);
        times.push((performance.now() - start) / 1000);
        if (reply.error) throw new Error(JSON.stringify(reply.error));
        window.keys = [...Object.values(reply.surfaces), ...reply.results].flatMap(({ key }) => key ?? []);
    }
    return times;
}"""

#: No two runs have quite the same direction, since a surface keeps its last answer.
IN_WORKER = f"""
import time
import numpy as np
from quadrica import Canal, Plane, Revolution, draw

a, b = np.linspace(0, 1, 100), np.linspace(1, 2, 100)
wave, canals = Revolution(**{WAVE}), [Canal(arcs=[dict(points=own)]) for own in {CANALS}]

def yardstick(_):
    for _ in range(1500):
        a + b

def median(work, count):
    times = []
    for run in range(count):
        start = time.perf_counter()
        work(1e-12 * run)
        times.append(time.perf_counter() - start)
    return sorted(times)[count // 2]
"""
WORKS = {
    "wave, one section": ("wave.section(Plane((1, 0, 0.3), (2.5, 0, 0)), 1e-4)", 300),
    "wave, 200 slices": ("wave.slices((1, nudge, 0.3), count=200, tolerance=1e-4)", 20),
    "wave, hidden-line drawing": (
        "draw(wave, dict(type='orthographic', direction=(-1, 0.3 + nudge, -1.4)), tolerance=1e-4)",
        20,
    ),
    "canal, one section": ("canals[0].section(Plane((0.05, 0.1, 1), (0, 0, 0.2)), 1e-4)", 100),
    "canal with canal": ("canals[0].intersection(canals[1], 1e-4)", 10),
}


def in_worker(page: Page, code: str) -> float:
    return page.workers[0].evaluate("(code) => pyodide.runPython(code)", code)


def moves(example: dict) -> Iterator[dict]:
    """The example with its camera or its plane moved a little, again and again. Slices move their height slider."""
    scene = Runner().load(example)
    first = scene.queries[0]
    if first.type == "slices":
        middle = {"normal": first.normal, "point": scene.centre}
        example = example | {
            "queries": [example["queries"][0], {"type": "section", "surface": first.surface, "plane": middle}]
        }
        scene = Runner().load(example)
    for step in range(1, MOVES + 1) if "intersection" not in first.type else ():
        moved, direction = copy.deepcopy(example), None
        for entry, query in zip(moved["queries"], scene.queries, strict=True):
            if query.type == "section":
                normal, point = query.plane.normal, query.plane.point
                entry["plane"] = {
                    "normal": normal,
                    "point": (point + 7e-4 * step * scene.size * np.array(normal)).tolist(),
                }
            elif query.type == "contour":
                direction = entry["direction"] = np.add(query.sight.direction, 3e-3 * step).tolist()
            elif query.type == "drawing":
                entry["projection"] = {"type": "orthographic", "direction": direction}
        yield moved


def changes(example: dict) -> Iterator[dict]:
    """The example with its last slider moved a little, again and again."""
    *_, (name, slider) = Runner().load(example).parameters.items()
    for step in range(1, CHANGES + 1):
        value = slider.value + 3e-3 * step * (slider.max - slider.min)
        yield example | {"parameters": example["parameters"] | {name: value}}


def timed(page: Page, scenes: list[dict]) -> tuple[float, float] | None:
    """The median time of all scenes but the first, and its ratio to the yardstick just before and after."""
    if len(scenes) < 2:
        return None
    before = in_worker(page, "median(yardstick, 15)")
    time = statistics.median(page.evaluate(RUN_SCENES, [json.dumps(scene) for scene in scenes])[1:])
    return time, 2 * time / (before + in_worker(page, "median(yardstick, 15)"))


def misses() -> Iterator[dict]:
    """Moves of a plane that misses a cylinder, which show what a request costs in itself."""
    surfaces = {"pipe": {"type": "revolution", "profile": {"points": [[1, 0], [1, 1]]}}}
    for step in range(200):
        plane = {"normal": [0, 0, 1], "point": [0, 0, 2 + step]}
        yield {"version": 1, "surfaces": surfaces, "queries": [{"type": "section", "surface": "pipe", "plane": plane}]}


def summary(results: list[tuple[float, float] | None]) -> tuple[str, str]:
    if not (measured := [result for result in results if result]):
        return "", ""
    (least, low), (most, high) = np.min(measured, axis=0), np.max(measured, axis=0)
    if len(measured) == 1:
        return f"{1e3 * least:.1f} ms", f"{low:.1f}"
    return f"{1e3 * least:.0f} to {1e3 * most:.0f} ms", f"{low:.1f} to {high:.1f}"


def report(page: Page) -> None:
    in_worker(page, IN_WORKER + "0")
    # These also warm the worker: a browser optimises WebAssembly only once it is hot.
    rows = [(name, in_worker(page, f"median(lambda nudge: {code}, {runs})")) for name, (code, runs) in WORKS.items()]
    rows.append(("the yardstick", in_worker(page, "median(yardstick, 500)")))
    print_table("In the worker, the median of many runs.", ("work", "time"), [(n, milliseconds(t)) for n, t in rows])

    kinds: dict[str, list] = {"a plane that misses": [[timed(page, list(misses())), None]]}
    for path in sorted((ROOT / "examples").glob("*.json")):
        example = json.loads(path.read_text(encoding="utf-8"))
        results = [timed(page, [example, *steps(example)]) for steps in (moves, changes)]
        print(path.stem, *(f"{milliseconds(own[0])} ({own[1]:.1f})" if own else "-" for own in results), sep=", ")
        kind = example["queries"][0]["type"].removeprefix("self-").replace("isophote", "contour")
        surface = next(iter(example["surfaces"].values()))["type"]
        kinds.setdefault(f"{kind}, {surface}" if kind == "section" else kind, []).append(results)
    print_table(
        "From the page's request to its reply, and in yardsticks of 1,500 additions of 100 numbers.",
        ("examples", "number", "a move", "yardsticks", "a change of shape", "yardsticks"),
        [
            (kind, len(own), *(cell for column in zip(*own, strict=True) for cell in summary(column)))
            for kind, own in sorted(kinds.items())
        ],
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        prepare(Path(folder))
        expose_interpreter(Path(folder))
        with serving(Path(folder)) as url, playwright.chromium.launch(**launch_options()) as browser:
            print(f"Chromium {browser.version}")
            page = browser.new_page()
            page.goto(f"{url}blank.html")
            page.evaluate(START)
            report(page)


if __name__ == "__main__":
    main()
