"""The fixtures of tests/browser notice what they promise to, in the page and in its workers."""

import os
import re
import shutil
import subprocess
import sys

from tools.project import ROOT
from tools.server import serving

TESTS = """
import os
import pytest

SCRIPTS = {
    "quiet": "console.log('fine')",
    "console": "console.error('bad')",
    "exception": "setTimeout(() => { throw new Error('bad') })",
    "request": "await fetch('" + os.environ["OTHER_SITE"] + "', {mode: 'no-cors'})",
}

@pytest.mark.parametrize("place", ["page", "worker"])
@pytest.mark.parametrize("name", SCRIPTS)
def test(page, site_url, site_folder, name, place):
    page.goto(site_url)
    script = f"{name}-{place}.js"
    (site_folder / script).write_text(SCRIPTS[name] + "; setTimeout(() => postMessage('done'))")
    start = "onmessage = done; import(script)" if place == "page" else (
        "new Worker(script, {type: 'module'}).onmessage = done"
    )
    page.evaluate("(script) => new Promise((done) => {" + start + "})", f"./{script}")
"""


def test_errors_and_outside_requests_fail_a_test(tmp_path):
    (tmp_path / "tests/browser").mkdir(parents=True)
    for name in ("pyproject.toml", "tests/conftest.py", "tests/browser/conftest.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "tests/browser/test_it.py").write_text(TESTS)
    (tmp_path / "index.html").write_text('<!doctype html><link rel="icon" href="data:,">')
    with serving(tmp_path) as other_site:
        variables = {**os.environ, "PYTHONPATH": str(ROOT), "QUADRICA_SITE": str(tmp_path), "OTHER_SITE": other_site}
        done = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, env=variables, capture_output=True)
    output = done.stdout.decode(errors="replace")
    caught = set(re.findall(r"^ERROR \S+::test\[(.*?)\]", output, re.MULTILINE))
    expected = {f"{name}-{place}" for name in ("console", "exception", "request") for place in ("page", "worker")}
    assert caught == expected, output
    assert "8 passed, 6 errors" in output
