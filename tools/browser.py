"""Finds a Chromium, and says how Playwright is to launch it."""

import os
import shutil
import sys
from pathlib import Path
from typing import Any

from tools.project import BuildError

SETTING = "QUADRICA_BROWSER"

_COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge")
_INSTALL_HINTS = {"darwin": "brew install --cask google-chrome", "win32": "winget install Google.Chrome"}
_FLAGS = [
    # WebGL in software: the same picture on every machine, with or without a graphics card.
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    # Only WebGL, though: the rest of the page takes several times as long to draw on an emulated card.
    "--disable-gpu-compositing",
    "--disable-gpu-rasterization",
    # The browser's own traffic is of no use to a test.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


def find_browser() -> str:
    chosen = os.environ.get(SETTING)
    for candidate in [chosen] if chosen else [*_COMMANDS, *_usual_places()]:
        if found := shutil.which(candidate):
            return found
    if chosen:
        raise BuildError(f"{SETTING} is {chosen}, which is not a program.")
    hint = _INSTALL_HINTS.get(sys.platform, "on Debian, apt-get install chromium")
    raise BuildError(f"No Chromium, Chrome or Edge was found. Install one ({hint}), or set {SETTING} to its path.")


def launch_options() -> dict[str, Any]:
    """Keyword arguments for `playwright.chromium.launch`."""
    return {"executable_path": find_browser(), "headless": True, "args": _FLAGS}


def _usual_places() -> list[str]:
    """On macOS and Windows, browsers are not put on PATH."""
    places = [
        f"/Applications/{app}.app/Contents/MacOS/{app}" for app in ("Chromium", "Google Chrome", "Microsoft Edge")
    ]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if base := os.environ.get(variable):
            places.append(str(Path(base, "Google/Chrome/Application/chrome.exe")))
            places.append(str(Path(base, "Microsoft/Edge/Application/msedge.exe")))
    return places
