"""The package installs with pip into a clean environment, and runs there."""

import json
import math
import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

from tools.packs import package_sources
from tools.project import PACKAGE, ROOT

CYLINDER = {
    "version": 1,
    "surfaces": {"can": {"type": "revolution", "profile": {"r": "2", "z": "t", "t": [0, 3]}}},
    "queries": [{"type": "section", "surface": "can", "plane": {"normal": [0, 0, 1], "point": [0, 0, 1]}}],
}


def call(*command, cwd, stdin="", status=0):
    variables = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHONPATH", "GIT_"))}
    done = subprocess.run(command, cwd=cwd, env=variables, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the sources as they are now, committed or not. build.py is among them, as it could shadow a module."""
    folder = tmp_path_factory.mktemp("checkout")
    shutil.copytree(PACKAGE, folder / "pysrc/quadrica", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "tools", folder / "tools", ignore=shutil.ignore_patterns("__pycache__"))
    for path in [ROOT / "pyproject.toml", ROOT / "LICENSE", ROOT / "build.py", ROOT / "README.md"]:
        shutil.copy(path, folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    call("git", "init", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call("git", *identity, "commit", "--no-verify", "-m", "Sources", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ".", cwd=checkout)
    return next(folder.glob("quadrica-*-py3-none-any.whl"))


def test_wheel_holds_the_whole_package_and_nothing_else(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    assert {name for name in names if ".dist-info/" not in name} == {*package_sources(), "quadrica/py.typed"}
    assert any(name.endswith("/LICENSE") for name in names)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_installed_command_runs_outside_the_checkout(origin, wheel, checkout, tmp_path):
    venv.create(tmp_path / "env", symlinks=sys.platform != "win32")
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    python = shutil.which("python", path=scripts)
    install = ["install", "--no-compile", "--constraint", ROOT / "requirements/test.txt"]
    source = wheel if origin == "wheel" else f"git+{checkout.as_uri()}"
    call(sys.executable, "-m", "pip", "--python", python, *install, source, cwd=tmp_path)
    quadrica = shutil.which("quadrica", path=scripts)

    (tmp_path / "scene.json").write_text(json.dumps(CYLINDER))
    result = json.loads(call(quadrica, "run", "scene.json", cwd=tmp_path).stdout)
    [circle] = result["results"][0]["curves"]
    assert circle["closed"]
    for arc in circle["arcs"]:
        x, y, z = arc["points"][0]
        assert (math.hypot(x, y), z) == pytest.approx((2, 1))

    piped = call(python, "-m", "quadrica", "run", "-", stdin=json.dumps(CYLINDER), cwd=tmp_path)
    assert json.loads(piped.stdout) == result
    refusal = call(quadrica, "run", "-", stdin=json.dumps({**CYLINDER, "version": 99}), cwd=tmp_path, status=2)
    [line] = refusal.stderr.splitlines()
    assert "version" in line
