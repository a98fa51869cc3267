"""The layers import one way, and the manual's examples print what it says."""

import ast
import contextlib
import io
import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "pysrc" / "quadrica"
LAYERS = "errors limits numerics curves surfaces decomposition operations formats api scene cli bridge".split()


def imported_layers(path):
    package = path.relative_to(PACKAGE.parent).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = [*package[: len(package) + 1 - node.level]] if node.level else []
            module += node.module.split(".") if node.module else []
            if module[0] == "quadrica":
                yield from module[1:2] or (name.name for name in node.names)


def test_layers_import_one_way():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            assert set(imported_layers(path)) <= set(LAYERS[: LAYERS.index(layer) + 1]), path


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples_print_what_the_manual_says(page, tmp_path):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL))
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()) as output:
        runpy.run_path(str(tmp_path / "example.py"))
    assert output.getvalue().splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []
