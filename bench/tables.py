"""The tables of the papers, measured on the examples; and the share of pairs that clipping rules out."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
from _measure import best_time, milliseconds, print_table

from quadrica.scene import Runner, Scene

NAMES = ("dumbbell", "bottle", "chalice")
CANALS = ("spring", "trefoil", "shell", "bezier-tube", "horn")
PAIRS = ("two-canals", "two-tori", "vase-handle")
METHODS = ("cone", "conic", "biconic", "spline")
TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
TOLERANCE = 1e-4


def load(name: str, method: str | None = None) -> Scene:
    """A fresh copy of an example, with nothing fitted yet."""
    scene = json.loads((Path(__file__).parents[1] / "examples" / f"{name}.json").read_text(encoding="utf-8"))
    for surface in scene["surfaces"].values() if method else ():
        surface["method"] = method
    return Runner().load(scene)


def fitting(name: str, method: str) -> str:
    """The memory that a fit keeps, and its time."""
    surfaces = [load(name, method).surfaces[name] for _ in range(4)]
    surface = surfaces.pop()
    tracemalloc.start()
    surface.decompose(TOLERANCE)
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return f"{kept / 1e3:.0f} kB, {milliseconds(best_time(lambda: surfaces.pop().decompose(TOLERANCE), 0))}"


def cutting(name: str, method: str) -> str:
    """The arcs in each curve of the example's section, and its time."""
    scene = load(name, method)
    surface, plane = scene.surfaces[name], scene.queries[0].plane
    arcs = " + ".join(str(len(curve.arcs)) for curve in surface.section(plane, TOLERANCE).curves)
    return f"{arcs}, {milliseconds(best_time(lambda: surface.section(plane, TOLERANCE), 0.5))}"


def schemes(name: str) -> list[str]:
    """At two tolerances, the pieces and the overlaps of both schemes, and their ratio."""
    (cones,), (quadrics,) = (load(name, method).surfaces.values() for method in ("cone-sphere", "rq-sphere"))
    cells = []
    for tolerance in (5e-4, 5e-5):
        one, other = chains = cones.decompose(tolerance), quadrics.decompose(tolerance)
        cells += [*(f"{chain.count:,} ({chain.overlaps:,})" for chain in chains), f"{other.count / one.count:.2f}"]
    return cells


def clipping(name: str) -> tuple[str, str]:
    one, other = load(name).surfaces.values()
    pairs = one.intersection(other, TOLERANCE)._solution.pairs
    every = int(np.prod(np.diff(pairs.chains.first)))
    return f"{every:,}", f"{1 - (pairs.edge < 0).sum() / every:.1%}"


def main() -> None:
    counts = []
    for name in NAMES:
        for method in METHODS:
            surface = load(name, method).surfaces[name]
            counts.append((name, method, *(f"{surface.decompose(tolerance).count:,}" for tolerance in TOLERANCES)))
    print_table("Table 1. Patches against tolerance.", ("", "method", *(f"{t:.0e}" for t in TOLERANCES)), counts)
    for title, measure in (
        ("Table 2. The memory that the fit keeps, and its time, at 1e-4.", fitting),
        ("Table 3. The arcs in each curve of the section, and its time, at 1e-4.", cutting),
    ):
        print_table(title, ("", *METHODS), [(name, *(measure(name, method) for method in METHODS)) for name in NAMES])
    print_table(
        "Canal surfaces. Pieces, with the overlapping joints in brackets.",
        ("", *(f"{column} {tolerance}" for tolerance in ("5e-4", "5e-5") for column in ("cones", "RQs", "ratio"))),
        [(name, *schemes(name)) for name in CANALS],
    )
    print_table(
        "Intersections at 1e-4.", ("", "pairs of patches", "ruled out"), [(name, *clipping(name)) for name in PAIRS]
    )


if __name__ == "__main__":
    main()
