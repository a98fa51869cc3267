"""The shape of the source: layers import one way, private names stay private, and a class name has one meaning."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "pysrc" / "quadrica"
LAYERS = (
    "errors limits recent numerics curves algorithms fabrication io results surfaces scene lessons cli bridge".split()
)
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}


def imports(tree):
    """The library's modules that a module imports anywhere, also inside functions and for type checking."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (name.name for name in node.names if name.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            for name in node.names if node.module in MODULES else ():
                yield inner if (inner := f"{node.module}.{name.name}") in MODULES else node.module


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in ("_replace", "_asdict", "_make", "_fields")


def test_layers_import_one_way():
    for name, tree in MODULES.items():
        layer = name.partition(".")[2].partition(".")[0]
        if layer in LAYERS:
            used = {module.split(".")[1] for module in imports(tree) if module != "quadrica"}
            assert used <= set(LAYERS[: LAYERS.index(layer) + 1]), name


def test_no_modules_import_each_other_in_a_circle():
    order = TopologicalSorter({name: set(imports(tree)) - {name} for name, tree in MODULES.items()}).static_order()
    assert set(order) == set(MODULES)


def test_no_module_uses_private_names_of_another():
    faults = []
    for name, tree in MODULES.items():
        nodes = list(ast.walk(tree))
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.attr for node in nodes if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)}
        own |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module in MODULES:
                faults += [f"{name}: {item.name}" for item in node.names if is_private(item.name)]
            elif isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in own:
                faults += [] if ast.unparse(node.value) in ("self", "cls", "super()") else [f"{name}: {node.attr}"]
    assert faults == []


def test_no_class_name_is_defined_twice():
    names = Counter(node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_algorithms_never_ask_a_surface_for_its_kind():
    for name, tree in MODULES.items():
        if name.startswith("quadrica.algorithms"):
            words = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
            assert not words & {"revolution", "canal", "parametric", "nurbs"}, name
