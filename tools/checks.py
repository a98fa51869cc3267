"""`build.py test`: every check is run, whether or not those before it passed."""

import time
from collections.abc import Callable, Collection, Iterator
from functools import partial
from pathlib import Path

from tools import environment
from tools.browser import find_browser
from tools.node import ensure_node
from tools.project import NODE_MODULES, Command, exclusive, run_aloud, say
from tools.pyodide_tests import run_in_pyodide
from tools.site import build_site

GROUPS = ("lint", "pytest", "pyodide")
_NO_TESTS_COLLECTED = 5

Check = tuple[str, Callable[[], int]]


def run_checks(groups: Collection[str], pytest_arguments: list[str], out: Path) -> bool:
    """Set up and run the named groups of checks. True if all passed."""
    if "pytest" in groups and not pytest_arguments:
        find_browser()  # Better to hear of it now than from every browser test.
    with exclusive():
        environment.install("test")
    checks = list(_linters()) if "lint" in groups else []
    if "pytest" in groups:
        build_site(out)
        variables = {**environment.source_variables(), "QUADRICA_SITE": str(out)}
        command: Command = [environment.PYTHON, "-m", "pytest", *pytest_arguments]
        checks.append(("pytest", partial(run_aloud, command, variables)))
    if "pyodide" in groups:
        # Arguments may select only tests that cannot run there. The native run still fails if they select none at all.
        may_be_empty = "pytest" in groups and bool(pytest_arguments)
        checks.append(("pytest in Pyodide", partial(_pyodide, pytest_arguments, may_be_empty)))
    return report(checks)


def report(checks: list[Check]) -> bool:
    lines, passed = [], True
    for name, check in checks:
        say(f"\n--- {name}")
        start = time.monotonic()
        status = check()
        lines.append(f"{'FAILED' if status else 'ok':8}{name} ({time.monotonic() - start:.0f} s)")
        passed = passed and not status
    say("\n" + "\n".join(lines))
    return passed


def _linters() -> Iterator[Check]:
    with exclusive():
        node = ensure_node().executable
    python = environment.PYTHON
    yield "ruff check", partial(run_aloud, [python, "-m", "ruff", "check"])
    yield "ruff format", partial(run_aloud, [python, "-m", "ruff", "format", "--check"])
    yield "mypy", partial(run_aloud, [python, "-m", "mypy"])
    yield "eslint", partial(run_aloud, [node, NODE_MODULES / "eslint/bin/eslint.js", "--max-warnings=0"])
    yield "tsc", partial(run_aloud, [node, NODE_MODULES / "typescript/bin/tsc"])


def _pyodide(arguments: list[str], may_be_empty: bool) -> int:
    status = run_in_pyodide(arguments)
    return 0 if may_be_empty and status == _NO_TESTS_COLLECTED else status
