"""The project's own virtual environment, filled from the pinned lists in requirements/."""

import os
import sys
from pathlib import Path

from tools.project import ROOT, BuildError, Stamp, run, say

VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if sys.platform == "win32" else VENV / "bin" / "python"
REQUIREMENTS = ROOT / "requirements"


def ensure_venv() -> Path:
    """Make .venv unless a working one is there, and return its interpreter."""
    stamp = Stamp(VENV / "created.stamp", str(VENV))
    if stamp.fresh and PYTHON.exists():
        return PYTHON
    if Path(sys.prefix).resolve() == VENV.resolve():
        raise BuildError(".venv was moved or not made by build.py. Run build.py with a Python outside it.")
    say("Making .venv")
    with stamp.renewing():
        run(
            [sys.executable, "-m", "venv", "--clear", VENV],
            failure="Could not make a virtual environment. On Debian and Ubuntu: apt-get install python3-venv",
        )
    return PYTHON


def pip(*arguments: str | Path, failure: str) -> None:
    run([ensure_venv(), "-m", "pip", "--disable-pip-version-check", "--no-input", *arguments], failure=failure)


def install(group: str) -> None:
    """Install requirements/GROUP.txt. The lists are complete, so pip is never left to choose a version."""
    ensure_venv()
    listing = REQUIREMENTS / f"{group}.txt"
    stamp = Stamp(VENV / f"{group}.stamp", listing)
    if stamp.fresh:
        return
    say(f"Installing requirements/{listing.name}")
    with stamp.renewing():
        failure = f"Could not install requirements/{listing.name} from PyPI."
        pip("install", "--no-deps", "--only-binary=:all:", "--requirement", listing, failure=failure)


def site_packages() -> Path:
    code = "import sysconfig; print(sysconfig.get_path('purelib'))"
    return Path(run([PYTHON, "-X", "utf8", "-c", code], failure=".venv is broken. Delete it.").strip())


def source_variables() -> dict[str, str]:
    """Environment variables with which .venv's Python imports quadrica and tools from this checkout."""
    return {"PYTHONPATH": os.pathsep.join([str(ROOT / "pysrc"), str(ROOT)])}
