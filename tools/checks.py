"""`build.py test`: every check is run, whether or not the others pass."""

import sys
from collections.abc import Collection
from pathlib import Path

from tools import environment
from tools.browser import find_browser
from tools.lanes import Check, run_lanes
from tools.node import ensure_node
from tools.project import NODE_MODULES, exclusive
from tools.site import build_site

GROUPS = ("lint", "pytest", "pyodide")
_NO_TESTS_COLLECTED = 5
_BROWSER_TESTS = "tests/browser"


def run_checks(groups: Collection[str], pytest_arguments: list[str], out: Path) -> bool:
    """Set up and run the named groups of checks, side by side. True if all passed."""
    if "pytest" in groups and not pytest_arguments:
        find_browser()  # Better to hear of it now than from every browser test.
    with exclusive():
        environment.install("test")
    colour = {"PY_COLORS": "1"} if sys.stdout.isatty() else {}
    lanes = [_linters()] if "lint" in groups else []
    if "pytest" in groups:
        build_site(out)
        # The lanes fill the cores already, and threads of BLAS would only spin.
        variables = {**environment.source_variables(), "QUADRICA_SITE": str(out), "OPENBLAS_NUM_THREADS": "1"}
        lanes += [[check] for check in _pytest(pytest_arguments, variables | colour)]
    if "pyodide" in groups:
        # Arguments may select only tests that cannot run there. The native run still fails if they select none at all.
        passing = (0, _NO_TESTS_COLLECTED) if "pytest" in groups and pytest_arguments else (0,)
        command = [sys.executable, "-m", "tools.pyodide_tests", *pytest_arguments]
        lanes.append([Check("pytest in Pyodide", command, passing=passing)])
    return run_lanes(lanes)


def _linters() -> list[Check]:
    with exclusive():
        node = ensure_node().executable
    python = environment.PYTHON
    return [
        Check("ruff check", [python, "-m", "ruff", "check"]),
        Check("ruff format", [python, "-m", "ruff", "format", "--check"]),
        Check("mypy", [python, "-m", "mypy"]),
        Check("eslint", [node, NODE_MODULES / "eslint/bin/eslint.js", "--max-warnings=0"]),
        Check("tsc", [node, NODE_MODULES / "typescript/bin/tsc"]),
    ]


def _pytest(arguments: list[str], variables: dict[str, str]) -> list[Check]:
    pytest = [str(environment.PYTHON), "-m", "pytest"]
    if arguments:
        return [Check("pytest", [*pytest, *arguments], variables, yielding=False)]
    return [
        Check("pytest", [*pytest, f"--ignore={_BROWSER_TESTS}"], variables),
        Check("pytest in the browser", [*pytest, _BROWSER_TESTS], variables, yielding=False),
    ]
