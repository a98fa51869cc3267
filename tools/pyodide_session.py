"""Runs inside Pyodide, called by pyodide_tests.mjs: one session of pytest over the folders that are portable."""

import sys
from pathlib import Path

import pytest


class PortableFolders:
    """A plugin that narrows the paths on pytest's command line to the given folders."""

    def __init__(self, folders: list[str]) -> None:
        self.folders = [Path(folder).resolve() for folder in folders if Path(folder).is_dir()]

    def pytest_configure(self, config: pytest.Config) -> None:
        narrowed = []
        for argument in config.args:
            path = Path(argument.partition("::")[0]).resolve()
            if any(path.is_relative_to(folder) for folder in self.folders):
                narrowed.append(argument)
            else:
                narrowed.extend(str(folder) for folder in self.folders if folder.is_relative_to(path))
        if not narrowed:
            pytest.exit("none of these tests runs in Pyodide", pytest.ExitCode.NO_TESTS_COLLECTED)
        config.args = narrowed


def run_pytest(folders: list[str], arguments: list[str]) -> int:
    # There are no file descriptors to duplicate here, and the checkout is no place for this interpreter's caches.
    sys.dont_write_bytecode = True
    options = ["--capture=sys", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
    status = pytest.main([*options, *arguments], plugins=[PortableFolders(folders)])
    sys.stdout.flush()
    return int(status)
