"""The layers import one way."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "pysrc" / "quadrica"
LAYERS = (
    "errors limits recent numerics curves algorithms fabrication io results surfaces scene lessons cli bridge".split()
)


def imported_layers(path):
    package = path.relative_to(PACKAGE.parent).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (name.name.split(".")[1] for name in node.names if name.name.startswith("quadrica."))
        elif isinstance(node, ast.ImportFrom):
            module = [*package[: len(package) + 1 - node.level]] if node.level else []
            module += node.module.split(".") if node.module else []
            if module[0] == "quadrica":
                yield from module[1:2] or (name.name for name in node.names)


def test_layers_import_one_way():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            assert set(imported_layers(path)) <= set(LAYERS[: LAYERS.index(layer) + 1]), path
