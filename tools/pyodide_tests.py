"""Runs the portable tests inside Pyodide, on the very bytecode of the standard library and NumPy that the page gets."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tools import environment, pruning, wheels
from tools.node import ensure_node
from tools.packs import STOCK_STDLIB, Files, build_packs, read_zip, to_pack, to_zip
from tools.project import ROOT, TOOLS, exclusive

PORTABLE_FOLDERS = ("tests/geometry", "tests/formula", "tests/scene")
_PYTEST_PACKAGES = ("pytest", "_pytest", "pluggy", "iniconfig", "packaging", "pygments")
_MOUNT_POINT = "/project"


def run_in_pyodide(arguments: Sequence[str] = (), root: Path = ROOT) -> int:
    """Run pytest with these arguments on the checkout at `root`, and return its exit status."""
    with tempfile.TemporaryDirectory() as name:
        stdlib, numpy, extras = (Path(name, file) for file in ("stdlib.zip", "numpy.pack", "extras.pack"))
        with exclusive():
            environment.install("test")
            node = ensure_node()
            wheel = wheels.fetch(wheels.locked("numpy"))
            packs = build_packs(node, wheel)
            # pytest and the tests may use what the page does without, such as unittest and numpy.random.
            stdlib.write_bytes(to_zip(read_zip(packs.stdlib) | _left_out(STOCK_STDLIB)))
            numpy.write_bytes(packs.numpy.read_bytes())
            extras.write_bytes(to_pack(_left_out(wheel) | _pytest_sources(), level=1))
        request = {
            "root": str(root),
            "mountPoint": _MOUNT_POINT,
            "stdlib": str(stdlib),
            "packs": [str(numpy), str(extras)],
            "folders": PORTABLE_FOLDERS,
            "args": [_as_mounted(argument, root) for argument in arguments],
        }
        command = [node.executable, TOOLS / "pyodide_tests.mjs"]
        return subprocess.run(command, input=json.dumps(request).encode(), cwd=ROOT).returncode


def _left_out(archive: Path) -> Files:
    files = read_zip(archive)
    shipped = pruning.shipped(files)
    return {name: data for name, data in files.items() if name not in shipped}


def _pytest_sources() -> Files:
    """pytest is pure Python, so the one in .venv serves."""
    folder = environment.site_packages()
    patterns = ["py.py", "pluggy-*.dist-info/METADATA", *(f"{name}/**/*.py" for name in _PYTEST_PACKAGES)]
    paths = [path for pattern in patterns for path in folder.glob(pattern)]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _as_mounted(argument: str, root: Path) -> str:
    """A path into tests/, absolute or with backslashes, as Pyodide can find it. Other arguments stay as they are."""
    path, separator, test = argument.partition("::")
    target = root / path
    if target.is_relative_to(root / "tests"):
        return f"{target.relative_to(root).as_posix()}{separator}{test}"
    return argument


if __name__ == "__main__":
    sys.exit(run_in_pyodide(sys.argv[1:]))
