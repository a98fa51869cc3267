"""In headless Chromium: how soon the page shows an example and has Python, what it downloads, and whether it leaks."""

import gzip
import statistics
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from _line import serving_slowly
from _measure import print_table
from _site import START, START_STOCK, expose_interpreter, prepare
from playwright.sync_api import Browser, BrowserContext, sync_playwright

from tools.browser import launch_options
from tools.server import serving

STARTS = 5
MOVES = 2000
WARM_UP = 200
#: A school's shared line.
BITS_PER_SECOND = 20e6

# Times are from the start of the navigation. The picture counts once its frame is finished, not merely ordered.
WATCH_START = """
window.times = {};
const gl = WebGL2RenderingContext.prototype;
const draw = gl.drawElementsInstanced;
gl.drawElementsInstanced = function (...args) {
    gl.drawElementsInstanced = draw;
    queueMicrotask(() => {
        this.readPixels(0, 0, 1, 1, this.RGBA, this.UNSIGNED_BYTE, new Uint8Array(4));
        times.picture = performance.now();
    });
    return draw.apply(this, args);
};
window.Worker = class extends Worker {
    constructor(...args) {
        super(...args);
        this.addEventListener("message", ({ data }) => data.type === "ready" && (times.python = performance.now()));
    }
};
"""
BOTH_TIMES = "new Promise((done) => setInterval(() => times.picture && times.python && done(times), 250))"
COUNT_BUFFERS = """
window.buffers = 0;
const gl = WebGL2RenderingContext.prototype;
for (const [name, change] of [["createBuffer", 1], ["deleteBuffer", -1]]) {
    const original = gl[name];
    gl[name] = function (...args) { buffers += change; return original.apply(this, args); };
}
"""
# Each move is answered and drawn before the next. The last is always to the same place.
MOVE_PLANE = """async (slider, [first, count]) => {
    const [low, high] = [Number(slider.min), Number(slider.max)];
    for (let move = first; move <= first + count; move++) {
        const share = move < first + count ? 0.5 + (-1) ** move * (0.25 + 0.2 * Math.sin(move)) : 0.5;
        slider.value = low + share * (high - low);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        if (document.body.dataset.state === "ready") throw new Error("the plane did not move");
        do await new Promise(requestAnimationFrame); while (document.body.dataset.state === "busy");
        if (document.body.dataset.state !== "ready") throw new Error("a move failed");
    }
    await new Promise(requestAnimationFrame);
}"""
MEMORY = """() => [
    pyodide._module.HEAPU8.length,
    pyodide.runPython("import gc; gc.collect(); len(gc.get_objects())"),
]"""


def first_visit(browser: Browser, width: int = 1280, height: int = 800) -> BrowserContext:
    context = browser.new_context(viewport={"width": width, "height": height}, service_workers="block")
    context.set_default_timeout(120_000)
    return context


def visit(browser: Browser, url: str) -> tuple[float, float, set[str]]:
    """Milliseconds to the first 3D picture and to Python, and the paths that were asked for."""
    paths = set()
    with first_visit(browser) as context:
        context.on("request", lambda request: paths.add(urlsplit(request.url).path))
        page = context.new_page()
        page.add_init_script(WATCH_START)
        page.goto(url, wait_until="commit")
        times = page.evaluate(BOTH_TIMES)
    return times["picture"], times["python"], paths


def alone(browser: Browser, url: str, script: str) -> float:
    with first_visit(browser) as context:
        page = context.new_page()
        page.goto(f"{url}blank.html")
        return float(page.evaluate(script))


def measure_start(browser: Browser, site: Path, url: str, slow_url: str) -> None:
    *_, paths = visit(browser, url)  # This also starts the browser's graphics process, which any tab would have.
    files = [site / (path.lstrip("/") or "index.html") for path in paths]
    megabytes = sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) / 1e6
    # In turns, so that a change in the machine's load touches all alike.
    rounds = [
        (
            *visit(browser, url)[:2],
            *visit(browser, slow_url)[:2],
            alone(browser, url, START),
            alone(browser, url, START_STOCK),
        )
        for _ in range(STARTS)
    ]
    picture, python, slow_picture, slow_python, ours, stock = map(statistics.median, zip(*rounds, strict=True))

    def ratio(name: str, part: float, whole: float) -> list[str]:
        return [name, f"{part / 1000:.2f} s / {whole / 1000:.2f} s", f"{part / whole:.2f}"]

    rows = [
        ratio("first 3D picture / Python ready, on loopback", picture, python),
        ratio(f"the same at {BITS_PER_SECOND / 1e6:g} Mbit/s", slow_picture, slow_python),
        ratio("Python / stock Pyodide with NumPy, each on a blank page", ours, stock),
        ratio("the same, with ours in the whole page", python, stock),
        ["download until Python is ready, gzip", f"{len(files)} files", f"{megabytes:.2f} MB"],
    ]
    print_table(f"A first visit; medians of {STARTS}", ["what", "measured", "figure"], rows)


def measure_growth(browser: Browser, url: str) -> None:
    with first_visit(browser, 480, 360) as context:  # Small, since every move is drawn in software.
        page = context.new_page()
        page.add_init_script(COUNT_BUFFERS)
        page.goto(f"{url}#example=chalice")
        page.wait_for_selector("body[data-state=ready]", state="attached")
        slider = page.get_by_role("slider", name="Plane offset", exact=True)
        counts = []
        for moves in ([0, WARM_UP], [WARM_UP, MOVES]):
            slider.evaluate(MOVE_PLANE, moves)
            counts.append([*page.workers[0].evaluate(MEMORY), page.evaluate("buffers")])
    names = ("worker's memory, bytes", "Python's containers", "GPU buffers")
    rows = [[name, f"{a:,}", f"{b:,}", f"{b - a:+,}"] for name, a, b in zip(names, *counts, strict=True)]
    print_table("Plane moves on the chalice", ["what", f"after {WARM_UP}", f"after {MOVES:,} more", "growth"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Path(folder)
        prepare(site)
        with serving(site) as url, playwright.chromium.launch(**launch_options()) as browser:
            print(f"Chromium {browser.version}, drawing in software")
            with serving_slowly(site, BITS_PER_SECOND) as slow_url:
                measure_start(browser, site, url, slow_url)
            expose_interpreter(site)
            measure_growth(browser, url)


if __name__ == "__main__":
    main()
