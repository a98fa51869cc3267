"""How time and peak memory grow when the number of points, patches or layers is ten times the usual."""

import itertools
import math
import tracemalloc
from collections.abc import Callable

import numpy as np
from _measure import mean_times, milliseconds, print_table

from quadrica import Canal, Patches, Plane, Revolution, draw

TOLERANCE = 1e-4
LENGTHWISE = Plane((1, 0.3, 0), (0.1, 0, 0))

_runs = itertools.count(1)


def wave(turns: int = 2, **place: object) -> Revolution:
    return Revolution(r="2 + sin t", z="t", t=(0, 2 * math.pi * turns), **place)


def spring(turns: int) -> Canal:
    return Canal(x="2cos t", y="2sin t", z="0.3t", r=0.5, t=(0, 2 * math.pi * turns))


def table(count: int, smooth: bool) -> Revolution:
    z = np.linspace(0, 12, count)
    return Revolution(points=np.column_stack((2 + np.sin(z), z)), smooth=smooth)


def terrain(spans: int) -> Patches:
    """A bicubic B-spline of five spans by so many."""
    x, y = np.meshgrid(np.arange(spans + 3.0), np.arange(8.0), indexing="ij")
    net = np.stack((x, y, np.sin(1.3 * x) * np.cos(1.1 * y)), axis=2)
    return Patches([{"points": net.tolist(), "knots_u": list(range(spans + 7)), "knots_v": list(range(12))}])


def layers(surface: Revolution | Canal | Patches) -> Callable[[int], object]:
    """A surface keeps its last analysis and its last answer, so no two runs have quite the same normal."""
    return lambda n: surface.slices((1, 1e-12 * next(_runs), 0.3), count=200 * n, tolerance=TOLERANCE)


def one_loop() -> Callable[[int], object]:
    waves = {1: wave(2), 10: wave(20)}
    return lambda n: waves[n].section(Plane((1, 0, 2), (0, 0, 6)), TOLERANCE)


#: Each takes 1 for the usual size, or 10. All but the first four include reading and fitting.
WORKS: dict[str, Callable[[int], object]] = {
    "one loop out of a fitted wave of 2 turns": one_loop(),
    "200 layers of a wave": layers(wave()),
    "200 layers of a spring": layers(spring(2)),
    "200 layers of a B-spline": layers(terrain(5)),
    "section of a wave of 2 turns": lambda n: wave(2 * n).section(LENGTHWISE, TOLERANCE),
    "section of a spring of 2 turns": lambda n: spring(2 * n).section(LENGTHWISE, TOLERANCE),
    "section of a polyline of 1,000 points": lambda n: table(1000 * n, False).section(LENGTHWISE, TOLERANCE),
    "section of a spline of 1,000 points": lambda n: table(1000 * n, True).section(LENGTHWISE, TOLERANCE),
    "20 layers of 25 patches": lambda n: terrain(5 * n).slices((0, 0, 1), count=20, tolerance=TOLERANCE),
    "drawing of a wave of 2 turns": lambda n: draw(wave(2 * n), "isometric", tolerance=TOLERANCE),
    "drawing of a spring of 2 turns": lambda n: draw(spring(2 * n), "isometric", tolerance=TOLERANCE),
    "a spring with a wave, of 2 turns each": lambda n: spring(2 * n).intersection(
        Revolution(r="2 + 0.3sin(3t)", z="t", t=(0, 4 * n)), TOLERANCE
    ),
}


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(name: str, work: Callable[[int], object]) -> tuple[str, ...]:
    sizes = [lambda: work(1), lambda: work(10)]
    (usual, large), (little, much) = mean_times(sizes, 1), map(peak_memory, sizes)
    return name, milliseconds(usual), f"{large / usual:.1f}", f"{little / 1e6:.2f} MB", f"{much / little:.1f}"


if __name__ == "__main__":
    header = "usual size", "time", "factor", "peak memory", "factor"
    print_table(__doc__, header, [row(*item) for item in WORKS.items()])
