"""Every threshold in the library has a name and a reason. `python tests/test_thresholds.py FOLDER` lists the faults."""

import ast
import re
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "pysrc" / "quadrica"
#: Here numbers lay out pictures and name the codes of file formats. Only those that decide something are thresholds.
PRESENTATION = ("io", "lessons", "cli", "bridge")
#: Whole numbers up to this are indices, dimensions and the coefficients of formulas.
SMALL = 9
DEGREES = (90, 180, 360)
#: What a tolerance is called, so that a small whole multiple of one counts as a new threshold.
TOLERANCES = re.compile(r"(?i)touch|rounding|tolerance|error|epsilon|resolution|near_contact|level$|margin|error_band")


def _is_tolerance(node):
    name = node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""
    return bool(TOLERANCES.search(name))


def _is_threshold(value, parents, presentation):
    """Whether a number, under these nodes from the nearest outward, needs a name."""
    parent = parents[0]
    scales = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult | ast.Div) and value not in (0.5, 1, 2)
    if scales and (_is_tolerance(parent.left) or _is_tolerance(parent.right)):
        return True
    fine = value * 4 != round(value * 4)
    if presentation:
        compared = any(
            isinstance(node, ast.Compare) and not isinstance(node.ops[0], ast.Eq | ast.In) for node in parents
        )
        return 0 < value < 1e-2 or (compared and (fine or value > SMALL) and value not in DEGREES)
    return fine or (value > SMALL and value not in DEGREES)


def _inline(node, parents, presentation):
    is_number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
    if is_number and _is_threshold(node.value, parents, presentation):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from _inline(child, [node, *parents], presentation)


def faults_in(text, presentation=False):
    """The lines and the faults of a module: thresholds in functions, and named ones with no reason beside them."""
    lines = text.splitlines()

    def visit(body):
        explained = None  # the last line of a run of constants that a comment stands above
        for node in body:
            numbers = [] if isinstance(node, ast.ClassDef) else list(_inline(node, [], presentation))
            if isinstance(node, ast.ClassDef):
                yield from visit(node.body)
            elif not isinstance(node, ast.Assign | ast.AnnAssign):
                yield from ((number.lineno, f"{number.value} has no name") for number in numbers)
            elif lines[node.lineno - 2].lstrip().startswith("#") or "  # " in lines[node.lineno - 1]:
                explained = node.end_lineno
            elif numbers and explained != node.lineno - 1:
                yield node.lineno, "has no reason"

    return list(visit(ast.parse(text).body))


def faults_under(folder):
    return [
        f"{path.relative_to(PACKAGE)}:{line}: {fault}"
        for path in (sorted(folder.rglob("*.py")) if folder.is_dir() else [folder])
        for line, fault in faults_in(path.read_text("utf-8"), path.relative_to(PACKAGE).parts[0] in PRESENTATION)
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("def f(x):\n    return x < 1e-9", 1),
        ("def f(x, precision):\n    return x < 4 * precision.touch", 1),
        ("def f(x):\n    for _ in range(40):\n        x = 0.9 * x", 2),
        ("class A:\n    def f(self, x=1e-3): ...", 1),
        ("\nLIMIT = 1e-9", 1),
        ("#: Why.\nLIMIT = 1e-9", 0),
        ("def f(x):\n    return 3 * x[2] ** 2 / 4 - 0.5", 0),
    ],
)
def test_the_check_tells_thresholds_from_arithmetic(text, count):
    assert len(faults_in(text)) == count


def test_every_threshold_has_a_name_and_a_reason():
    assert faults_under(PACKAGE) == []


if __name__ == "__main__":
    print("\n".join(fault for name in sys.argv[1:] for fault in faults_under(PACKAGE / name)))
