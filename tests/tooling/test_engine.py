"""The worker and its client in Chromium, with a scripted session in place of the geometry, to hang or fail."""

import shutil

import pytest

from tools.packs import to_pack
from tools.project import ROOT
from tools.server import serving

SESSION = b"""
import json, sys
import numpy as np

class Session:
    def __init__(self):
        self.calls = 0
        self.last = None

    def run(self, scene, have):
        self.calls += 1
        while scene == "hang":
            pass
        if scene == "raise":
            raise ValueError("no good")
        if scene == "exhaust":
            raise MemoryError
        # References to the last answer, apart from this object's own and the argument of the call.
        held = self.last and [sys.getrefcount(self.last) - 2, sys.getrefcount(self.last[1]) - 2]
        arrays = [{"$array": "f32", "offset": 0, "length": 2}, {"$array": "u32", "offset": 8, "length": 1},
                  {"$array": "u8", "offset": 12, "length": 1}]
        header = {"scene": scene, "have": json.loads(have), "calls": self.calls, "held": held, "arrays": arrays,
                  "surfaces": {"$array": {"count": 1}}}
        self.last = json.dumps(header), np.float32([1.5, -2]).tobytes() + np.uint32(70000).tobytes() + bytes([7])
        return self.last

    def snap(self, scene, index):
        return json.dumps({"offset": index + 0.5}), b""
"""
POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"
START = """async () => {
    const { createEngine } = await import("./engine.js");
    window.progress = [];
    window.engine = createEngine({ onProgress: (step) => progress.push(step) });
}"""


@pytest.fixture(scope="module")
def url(site_folder, tmp_path_factory):
    folder = shutil.copytree(site_folder, tmp_path_factory.mktemp("engine") / "site")
    shutil.copy(ROOT / "web/runtime/engine.js", folder)
    (folder / "index.html").write_text("<!doctype html><title>Engine</title>")
    (folder / "python/quadrica.pack").write_bytes(to_pack({"quadrica/bridge.py": SESSION}))
    with serving(folder, "/sub/") as address:
        yield address


def under_policy(route):
    response = route.fetch()
    route.fulfill(response=response, headers={**response.headers, "content-security-policy": POLICY})


@pytest.fixture(scope="module")
def page(browser, url):
    """One running engine. A worker obeys only the policy that comes with its own script."""
    with browser.new_context() as context:
        context.route("**/worker.js", under_policy)
        page = context.new_page()
        page.goto(url)
        page.evaluate(START)
        page.evaluate("engine.ready")
        yield page


def test_progress_rises_from_nothing_to_all(page):
    fractions = [step["fraction"] for step in page.evaluate("progress")]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert len(set(fractions)) > 6  # More than the stages alone would give.


def test_reply_has_typed_arrays_over_one_buffer(page):
    reply = page.evaluate("""async () => {
        const { scene, have, arrays, surfaces } = await engine.run("π − 𝑡", () => ["key"]);
        const buffers = new Set(arrays.map((array) => array.buffer)).size;
        return { scene, have, surfaces, buffers, arrays: arrays.map((array) => [array.constructor.name, ...array]) };
    }""")
    assert reply == {
        "scene": "π − 𝑡",
        "have": ["key"],
        "surfaces": {"$array": {"count": 1}},
        "buffers": 1,
        "arrays": [["Float32Array", 1.5, -2], ["Uint32Array", 70000], ["Uint8Array", 7]],
    }
    assert page.evaluate("engine.snap('', 2)") == {"offset": 2.5}


def test_only_the_newest_job_waits_and_it_sees_the_reply_before_it(page):
    first, second, third = page.evaluate("""() => {
        const held = [];
        const run = async (scene) => {
            const reply = await engine.run(scene, () => held);
            await Promise.resolve();
            if (reply) held.push(reply.scene);
            return reply;
        };
        return Promise.all(["a", "b", "c"].map(run));
    }""")
    assert second is None
    assert (third["scene"], third["have"], third["calls"]) == ("c", ["a"], first["calls"] + 1)


def test_no_proxy_outlives_its_job(page):
    assert page.evaluate("engine.run('a').then(() => engine.run('b'))")["held"] == [0, 0]


def test_exception_rejects_and_keeps_the_session(page):
    before = page.evaluate("engine.run('a')")["calls"]
    assert "ValueError: no good" in page.evaluate("engine.run('raise').catch((error) => error.message)")
    assert page.evaluate("engine.run('a')")["calls"] == before + 2


def test_crash_rejects_and_the_waiting_job_gets_a_new_worker(page):
    message, reply = page.evaluate("Promise.all([engine.run('exhaust').catch((e) => e.message), engine.run('a')])")
    assert "MemoryError" in message
    assert reply["calls"] == 1


def test_cancel_stops_a_job_that_never_ends(page):
    hung, waiting, reply, progress = page.evaluate("""async () => {
        const jobs = [engine.run("hang"), engine.run("waiting")];
        await new Promise((resolve) => setTimeout(resolve, 100));
        progress.length = 0;
        engine.cancel();
        const ready = engine.ready;
        engine.cancel();
        return [...await Promise.all([...jobs, engine.run("after")]), await ready.then(() => progress)];
    }""")
    assert (hung, waiting, reply["scene"], reply["calls"]) == (None, None, "after", 1)
    assert progress[-1]["fraction"] == 1


def test_failed_starts_are_explained_and_the_next_job_tries_again(browser, url, site_folder):
    wasm = next(site_folder.glob("pyodide-*/pyodide.asm.wasm"))
    faults = [
        ("**/worker.js", lambda route: route.abort(), "could not be downloaded"),
        ("**/numpy.pack*", lambda route: route.fulfill(status=404), "numpy.pack could not be downloaded"),
        ("**/stdlib.zip*", lambda route: route.abort(), "stdlib.zip could not be downloaded"),
        ("**/pyodide.asm.mjs", lambda route: route.abort(), "pyodide.asm.mjs could not be downloaded"),
        ("**/*.wasm", lambda route: route.fulfill(body="<html>Sign in to the network"), "could not start"),
    ]
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(url)
        for number, (pattern, fault, message) in enumerate(faults):
            context.route(pattern, fault)
            if number == 0:
                page.evaluate(START)
            assert message in page.evaluate("engine.run('a').catch((error) => error.message)")
            assert message in page.evaluate("engine.ready.catch((error) => error.message)")
            context.unroute(pattern)
        # A host that does not know WebAssembly's media type is no fault.
        context.route("**/*.wasm", lambda route: route.fulfill(path=wasm, content_type="application/octet-stream"))
        assert page.evaluate("engine.run('a')")["scene"] == "a"
