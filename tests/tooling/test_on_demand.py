"""The on-demand packages in a worker in Chromium, with nothing but the site's files."""

import json
import re
import shutil
import tomllib

import pytest

from tools import wheels
from tools.node import ensure_node
from tools.project import ROOT, BuildError
from tools.server import serving
from tools.site import bundle

POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"
WORKER = """
import { startPython } from "WEB/runtime/python.js";
import { packageLoader } from "WEB/runtime/packages.js";

const started = startPython(() => {}).then((pyodide) => ({ pyodide, load: packageLoader(pyodide) }));
self.onmessage = async ({ data: { names, code, file } }) => {
  const { pyodide, load } = await started;
  const fractions = [];
  try {
    await Promise.all([load(names, ({ fraction }) => fractions.push(fraction)), load(names)]);
    pyodide.globals.set("data", new TextEncoder().encode(file));
    self.postMessage({ value: pyodide.runPython(code), fractions });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
"""
ASK = """(request) => new Promise((resolve) => {
    window.worker ??= new Worker("probe.js", { type: "module" });
    worker.onmessage = (event) => resolve(event.data);
    worker.postMessage(request);
})"""
SVG = '<svg width="9mm" height="9mm" viewBox="0 0 9 9"><path d="M0 1 A4 4 0 0 1 0 9"/></svg>'
WRITE_DXF = """
import io, ezdxf
document, text = ezdxf.new(units=4), io.StringIO()
document.modelspace().add_arc((0, 0), 3, -90, 90)
document.write(text)
text.getvalue()
"""


@pytest.fixture(scope="module")
def probe(browser, site_folder, tmp_path_factory):
    """A page with a worker that loads what it is told to and runs Python; and the addresses asked for so far."""
    folder = shutil.copytree(site_folder, tmp_path_factory.mktemp("on-demand") / "site")
    (folder / "index.html").write_text("<!doctype html><title>Probe</title>")
    (folder / "source.js").write_text(WORKER.replace("WEB", (ROOT / "web").as_posix()))
    [runtime] = folder.glob("pyodide-*")
    paths = {"loader": "pyodide.mjs", "glue": "pyodide.asm.mjs", "wasm": "pyodide.asm.wasm"}
    urls = {role: f"{runtime.name}/{name}" for role, name in paths.items()}
    urls |= {path.stem: f"python/{path.name}" for path in (folder / "python").iterdir()}
    constants = {
        "files": {role: {"url": url, "bytes": 1} for role, url in urls.items()},
        "lock": {"info": wheels.pyodide_lock()["info"], "packages": {}},
    }
    script = bundle(ensure_node(), {"probe": folder / "source.js"}, {"PYTHON_RUNTIME": constants})[0]["probe.js"]
    headers = {"content-type": "text/javascript", "content-security-policy": POLICY}
    with serving(folder, "/sub/") as url, browser.new_context() as context:
        requests = []
        context.on("request", lambda request: requests.append(request.url.removeprefix(url)))
        context.route("**/probe.js", lambda route: route.fulfill(body=script, headers=headers))
        page = context.new_page()
        page.goto(url)
        yield page, requests
        assert [request for request in requests if "://" in request] == []
        fetched = [request for request in requests if "scipy" in request or "ezdxf" in request]
        assert len(fetched) == len(set(fetched))


def ask(probe, code, names=(), file=""):
    return probe[0].evaluate(ASK, {"names": list(names), "code": code, "file": file})


def read(probe, file, name, **options):
    """As the page does: ask what the file needs, load that, and read."""

    def code(function):
        call = f"r.{function}(data.to_bytes(), {name!r}, {options!r})"
        return f"import json, quadrica.bridge.reading as r; json.dumps({call})"

    needs = json.loads(ask(probe, code("packages_for"), file=file)["value"])
    reply = ask(probe, code("read_file"), needs, file)
    assert "error" not in reply, reply["error"]
    assert reply["fractions"] == sorted(reply["fractions"])
    result = json.loads(reply["value"])
    assert result["scene"], result
    return needs, result["scene"]


def test_table_needs_nothing_more(probe):
    before = len([request for request in probe[1] if "packages/" in request])
    needs, scene = read(probe, "r;z\n1,5;0\n2;3\n", "cone.csv")
    assert (needs, scene["surfaces"]["cone"]["profile"]["points"]) == ([], [[1.5, 0], [2, 3]])
    assert len([request for request in probe[1] if "packages/" in request]) == before


def test_svg_is_read_after_a_failed_download(probe):
    probe[0].context.route("**/svgelements-*", lambda route: route.abort(), times=1)
    assert re.match(r"svgelements-.* could not be downloaded", ask(probe, "1", ["svgelements"])["error"])
    needs, scene = read(probe, SVG, "ball.svg")
    assert (needs, scene["units"]) == (["svgelements"], "mm")
    assert scene["surfaces"]["ball"]["profile"]["arcs"][0]["points"][-1] == pytest.approx([4, 4])


def test_dxf_is_written_and_read(probe):
    reply = ask(probe, WRITE_DXF, ["ezdxf"])
    assert "error" not in reply, reply["error"]
    needs, scene = read(probe, reply["value"], "ball.dxf")
    assert (needs, scene["units"]) == (["ezdxf"], "mm")
    assert scene["surfaces"]["ball"]["profile"]["arcs"][0]["points"][-1] == pytest.approx([3, 0])


def test_points_are_smoothed(probe):
    table = "r,z\n" + "\n".join(f"{2 + (z / 40) ** 2:.2f},{z / 10}" for z in range(80))
    needs, scene = read(probe, table, "horn.csv", deviation=0.01)
    assert needs == ["scipy"]
    assert len(scene["surfaces"]["horn"]["profile"]["arcs"]) < 8


def test_unknown_package_is_refused(probe):
    assert "no package named" in ask(probe, "1", ["constructor"])["error"]


def test_page_and_tests_use_the_same_versions():
    pinned = re.findall(r"^\w+==\S+", wheels.PURE.read_text(), re.MULTILINE)
    assert set(pinned) <= set((ROOT / "requirements/test.txt").read_text().split())
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {name.partition(">")[0] for name in declared} - {pin.partition("=")[0] for pin in pinned} == {"numpy"}


def test_pure_wheel_with_another_sum_is_refused(tmp_path, monkeypatch):
    (tmp_path / "page.txt").write_text(f"tiny==1.0 --hash=sha256:{'0' * 64}\n")
    (tmp_path / "tiny-1.0-py3-none-any.whl").write_bytes(b"another wheel")
    monkeypatch.setattr(wheels.environment, "pip", lambda *arguments, failure: None)
    with pytest.raises(BuildError, match="SHA-256"):
        wheels.fetch_pure(tmp_path / "page.txt", tmp_path)
