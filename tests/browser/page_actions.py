"""What the browser tests do to the page, and read from it."""

import base64
import json
import zlib
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"

# Playwright's own waiting looks only twice a second after its first few tries.
SETTLED = """async () => {
    const { body } = document;
    await new Promise((done, fail) => {
        const timer = setTimeout(() => fail(new Error(`The page is still ${body.dataset.state}`)), 60_000);
        const observer = new MutationObserver(look);
        function look() {
            if (!["ready", "error"].includes(body.dataset.state)) return;
            clearTimeout(timer);
            observer.disconnect();
            done();
        }
        observer.observe(body, { attributeFilter: ["data-state"] });
        look();
    });
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return body.dataset.state;
}"""

# In one call, where real clicks would take six. The editor is left folded.
SCENE_TEXT = """async () => {
    const fold = document.querySelector(".inputs > .fold > button");
    const flip = () => new Promise((done) => (fold.click(), setTimeout(done)));
    if (fold.ariaExpanded === "false") await flip();
    const { value } = document.querySelector("textarea[aria-label='Scene as JSON']");
    await flip();
    return value;
}"""

AUDIT = """async ([within, options]) => {
    const report = await axe.run(within ?? document, { preload: false, resultTypes: ["violations"], ...options });
    const faults = report.violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    return [
        faults.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        report.passes.map(({ id }) => id),
    ];
}"""

HOLD_REQUESTS = """() => {
    const post = Worker.prototype.postMessage;
    window.heldRequests = [];
    Worker.prototype.postMessage = function (request) { heldRequests.push([this, request]); };
    window.releaseRequests = () => {
        Worker.prototype.postMessage = post;
        for (const [worker, request] of heldRequests) worker.postMessage(request);
    };
}"""


def example(name):
    return json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))


def examples_of(kind):
    """The names of the examples that open on a type of query."""
    names = sorted(path.stem for path in EXAMPLES.glob("*.json"))
    return [name for name in names if example(name)["queries"][0]["type"] == kind]


def scene_of(profile, normal=(1, 0, 0.3), point=(0.5, 0, 2), **others):
    """One surface named vase, and one section of it."""
    return {
        "version": 1,
        "surfaces": {"vase": {"type": "revolution", "profile": profile}},
        "queries": [{"type": "section", "surface": "vase", "plane": {"normal": list(normal), "point": list(point)}}],
        **others,
    }


def wavy(**others):
    return scene_of({"r": "2 + sin(t)", "z": "t", "t": [0, 6]}, **others)


def ball(**radius):
    """A sphere with a slider R, cut through its centre."""
    profile = {"r": "R sin t", "z": "-R cos t", "t": [0, "pi"]}
    return scene_of(profile, (0, 0, 1), (0, 0, 0), parameters={"R": radius or {"value": 2, "min": 1, "max": 3}})


def tube_of(spine, normal=(1, 0, 0), point=(0, 0, 0), tolerance=0.01, **options):
    """One canal surface named tube, and one section of it."""
    return {
        "version": 1,
        "tolerance": tolerance,
        "surfaces": {"tube": {"type": "canal", "spine": spine, **options}},
        "queries": [{"type": "section", "surface": "tube", "plane": {"normal": list(normal), "point": list(point)}}],
    }


def link(scene):
    """A fragment made with Python's zlib, from a scene or from raw text."""
    text = scene if isinstance(scene, str) else json.dumps(scene)
    return "#s=" + base64.urlsafe_b64encode(zlib.compress(text.encode(), wbits=-15)).decode().rstrip("=")


def unlink(address):
    code = address.partition("#s=")[2].partition("&")[0]
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(code + "=" * (-len(code) % 4)), wbits=-15))


def settle(page, state="ready"):
    """Wait for Python's answer, check how it went, and wait for the frame that draws it."""
    assert page.evaluate(SETTLED) == state, page.get_by_role("alert").all_inner_texts()


@contextmanager
def python_held(page):
    """Python hears nothing from the page until the block ends."""
    page.evaluate(HOLD_REQUESTS)
    try:
        yield
    finally:
        page.evaluate("releaseRequests()")


def follow(page, fragment):
    """Change the address as a link does, and return once the page has heard of it."""
    page.evaluate(
        """(fragment) => new Promise((heard) => {
            history.replaceState(null, "", "#");
            addEventListener("hashchange", () => heard(), { once: true });
            location.hash = fragment;
        })""",
        fragment,
    )


def show(page, scene, state="ready"):
    follow(page, scene if isinstance(scene, str) else link(scene))
    settle(page, state)
    return page


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, name):
    return page.get_by_role("textbox", name=name, exact=True)


def slider(page, name):
    return page.get_by_role("slider", name=name, exact=True)


def radio(page, name):
    return page.get_by_role("radio", name=name, exact=True)


def switch(page, name):
    return page.get_by_role("switch", name=name, exact=True)


def click(page, locator):
    locator.click()
    settle(page)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settle(page)


def enter(page, name, text, state="ready"):
    field(page, name).fill(text)
    settle(page, state)


def unfold(page, name):
    fold = page.get_by_role("button", name=name)
    if fold.get_attribute("aria-expanded") == "false":
        fold.click()


def current_scene(page):
    """The scene, as the JSON editor shows it."""
    return json.loads(page.evaluate(SCENE_TEXT))


def current_surface(page):
    return next(iter(current_scene(page)["surfaces"].values()))


def current_profile(page):
    return current_surface(page)["profile"]


def current_plane(page):
    return current_scene(page)["queries"][0]["plane"]


def current_query(page, kind):
    return next(query for query in current_scene(page)["queries"] if query["type"] == kind)


def summary(page):
    return page.get_by_role("status", name="Summary")


def fact(page, name):
    """The number in one row of the facts."""
    return float(page.get_by_role("row", name=name).get_by_role("cell").inner_text().split()[0].replace(",", ""))


def section_drawing(page):
    return page.get_by_role("img", name="Section in true shape")


def drawn_curves(page):
    return (
        section_drawing(page).locator(".arcs").evaluate_all("(paths) => paths.map((p) => p.getAttribute('d')).join('')")
    )


def line_drawing(page):
    return page.get_by_role("img", name="Line drawing")


def drawn_lines(page):
    """The line drawing's path data, by kind and visibility: "rim hidden"."""
    paths = line_drawing(page).locator("path")
    return dict(paths.evaluate_all("(paths) => paths.map((p) => [p.getAttribute('class'), p.getAttribute('d')])"))


def view(page):
    return page.get_by_role("img", name="3D view")


def spot(locator, across=0.5, down=0.5):
    """A pixel inside an element, by fractions of its width and height."""
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def drag(page, start, by, steps=3):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(start[0] + by[0], start[1] + by[1], steps=steps)
    page.mouse.up()
    settle(page)


def orbit(page, by=(-60, 30)):
    drag(page, spot(view(page), 0.9, 0.3), by)


def expect_alert(page, *words):
    for word in words:
        expect(page.get_by_role("alert")).to_contain_text(word)


def run_package(page, path):
    """Run a script of node_modules in the page, whose policy would refuse a script tag."""
    page.evaluate("() => {" + (ROOT / "node_modules" / path).read_text(encoding="utf-8") + "\n}")


def run_axe(page, within=None, **options):
    """axe-core's serious and critical faults, in words, and the names of the rules that passed."""
    if not page.evaluate("'axe' in window"):
        run_package(page, "axe-core/axe.min.js")
    return page.evaluate(AUDIT, [within, options])
