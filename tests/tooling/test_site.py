"""What the built site holds, and how it replaces an earlier one."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from tools import pruning
from tools.node import ensure_node
from tools.packs import compiled, read_zip
from tools.project import ROOT, BuildError
from tools.site import build_site, publish


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def earlier_build(site_folder, tmp_path):
    return shutil.copytree(site_folder, tmp_path / "site")


def test_build_from_another_folder_replaces_an_earlier_one(earlier_build, site_folder, tmp_path):
    (earlier_build / "old").mkdir()
    (earlier_build / "old/stale.js").write_text("stale")
    (earlier_build / "worker.js").write_text("stale")
    subprocess.run([sys.executable, ROOT / "build.py", "--out", "site"], cwd=tmp_path, check=True)
    assert contents(earlier_build).keys() == contents(site_folder).keys()
    assert (earlier_build / "worker.js").read_bytes() != b"stale"
    assert not (earlier_build / "old").exists()


def test_failed_build_leaves_the_last_good_site(earlier_build, site_folder, tmp_path):
    (tmp_path / "main.jsx").write_text("const = broken;")
    with pytest.raises(BuildError, match=r"main\.jsx:1:"):
        build_site(earlier_build, web=tmp_path)
    assert contents(earlier_build) == contents(site_folder)


def test_folder_of_other_files_is_not_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("years of work")
    for out in (tmp_path, tmp_path / "thesis.tex"):
        with pytest.raises(BuildError, match="will not be replaced"):
            build_site(out)
    assert contents(tmp_path) == {"thesis.tex": b"years of work"}


def test_publishing_keeps_hidden_files(tmp_path):
    (tmp_path / ".git").mkdir()
    (tmp_path / ".git/HEAD").write_bytes(b"pages")
    publish({"index.html": b"page"}, tmp_path)
    assert contents(tmp_path) == {".git/HEAD": b"pages", "index.html": b"page"}


def test_site_has_the_licence_of_everything_in_it(site_folder):
    text = (site_folder / "licences.txt").read_text("utf-8")
    titles = "\n".join(re.findall(r"^={80}\n(.*)\n={80}$", text, re.MULTILINE))
    packages = json.loads((ROOT / "package.json").read_bytes())["dependencies"]
    python = "Quadrica CPython NumPy SciPy micropip ezdxf fonttools pyparsing svgelements typing_extensions".split()
    for title in [*python, *(f"{name} {version}" for name, version in packages.items())]:
        assert title.lower() in titles.lower()


def test_site_names_no_path_of_this_machine(site_folder):
    assert [name for name, data in contents(site_folder).items() if str(ROOT / "web").encode() in data] == []


def test_standard_library_is_bytecode_only(site_folder):
    names = read_zip(site_folder / "python/stdlib.zip")
    assert "json/decoder.pyc" in names
    assert all(name.endswith(".pyc") and not name.startswith("unittest/") for name in names)


def test_syntax_error_names_its_file_and_line(site_folder):
    with pytest.raises(BuildError, match=r'quadrica/bad\.py", line 2'):
        compiled(ensure_node(), {"quadrica/bad.py": b"x = 1\ndef (\n"}, site_folder / "python/stdlib.zip")


@pytest.mark.parametrize(
    "line", ["import xml.etree", "from numpy import fft", "from importlib.metadata import version", "np.random.rand()"]
)
def test_use_of_a_module_that_is_left_out_is_refused(line):
    with pytest.raises(BuildError, match=r"quadrica/new\.py:2 uses"):
        pruning.check_imports({"quadrica/new.py": f"import json\n{line}\n".encode()})


def test_modules_that_only_resemble_those_left_out_are_allowed():
    files = dict.fromkeys(["random.py", "numpy/linalg/_linalg.py", "numpy/_core/umath.py", "encodings/utf_8.py"], b"")
    dead = dict.fromkeys(["numpy/random/mtrand.cpython-314.so", "numpy/__init__.pyi", "encodings/big5.py"], b"")
    assert pruning.shipped(files | dead) == files
