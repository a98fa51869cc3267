"""What all tests share. This file is also loaded inside Pyodide, where only the fixtures used are set up."""

import os
import sys
from pathlib import Path

import pytest

# Tests import the plain modules beside them, which pytest's importlib mode does not arrange.
sys.path.extend(str(folder) for folder in sorted(Path(__file__).parent.glob("[!_.]*")) if folder.is_dir())


def pytest_runtest_setup(item):
    if sys.platform == "emscripten" and item.get_closest_marker("native"):
        pytest.skip("cannot run inside Pyodide")


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    """The built site: the one that `build.py test` has just made, or else a fresh one of this run's own."""
    if "QUADRICA_SITE" in os.environ:
        return Path(os.environ["QUADRICA_SITE"])
    from tools.site import build_site

    folder = tmp_path_factory.mktemp("site")
    build_site(folder)
    return folder


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium with software WebGL."""
    from playwright.sync_api import sync_playwright

    from tools.browser import launch_options

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(**launch_options())
        yield chromium
        chromium.close()
