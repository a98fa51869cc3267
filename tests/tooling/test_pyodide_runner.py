"""The runner really is in Pyodide, runs only the portable folders, and reports a failure."""

import shutil

from tools.project import ROOT
from tools.pyodide_tests import run_in_pyodide

PORTABLE = """
import numpy as np
import pytest
from helper import INDEX_BYTES

def test_indices_are_32_bits():
    assert np.dtype(np.intp).itemsize == INDEX_BYTES

def test_has_what_the_page_leaves_out():
    np.testing.assert_array_less(np.random.default_rng(1).random(3), 1)

def test_fails():
    assert np.arange(3).sum() == 4

@pytest.mark.native
def test_is_skipped():
    raise AssertionError
"""


def test_failure_inside_pyodide_fails_the_run(tmp_path, capfd):
    files = {
        "tests/geometry/helper.py": "INDEX_BYTES = 4",
        "tests/geometry/test_same_name.py": PORTABLE,
        "tests/scene/test_same_name.py": "import sys\ndef test_platform(): assert sys.platform == 'emscripten'",
        "tests/browser/test_not_portable.py": "import playwright",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    for name in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / name, tmp_path / name)

    assert run_in_pyodide([str(tmp_path / "tests")], root=tmp_path) == 1
    output = capfd.readouterr().out
    assert "FAILED tests/geometry/test_same_name.py::test_fails" in output
    assert "1 failed, 3 passed, 1 skipped" in output
