"""Which loops of a plane lie in which."""

from collections.abc import Sequence

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import spend
from quadrica.numerics.vectors import dots, norms

#: About how many points of a loop are tested against another. More would find smaller overlaps, at a higher cost.
_PROBES = 12
#: A loop's polyline is within the tolerance, and within this fraction of the loop's size.
_SHAPE = 1e-3
#: A point is clear of a polyline beyond this many tolerances: one for each curve, and one for the polyline.
_CLEAR_TOLERANCES = 3
#: For a small loop it is clear beyond this fraction of its size, which is well above `_SHAPE`.
_CLEAR_FRACTION = 0.01
#: The costs of testing a loop against another, of each point of the other, and of comparing two boxes.
_TEST_COST, _POINT_COST, _BOX_COST = 50, 0.5, 0.004


def _within(points: Floats, outline: Floats, margin: float) -> tuple[bool, bool]:
    """Whether any of the points is clearly inside a closed polyline, and whether any is clearly outside."""
    spend(_TEST_COST + _POINT_COST * len(outline))
    start, step = outline[:-1] - points[:, None], np.diff(outline, axis=0)
    fraction = np.nan_to_num(-dots(start, step) / dots(step, step)).clip(0, 1)
    clear = norms(start + fraction[..., None] * step).min(axis=1) > margin
    above = outline[:, 1] > points[:, 1:]
    passes = (above[:, 1:] != above[:, :-1]) & (start[..., 0] - start[..., 1] * step[:, 0] / step[:, 1] > 0)
    inside = passes.sum(axis=1) % 2 == 1
    return bool((inside & clear).any()), bool((~inside & clear).any())


def parents(loops: Sequence[Arcs], areas: Sequence[float], tolerance: float) -> tuple[list[int | None], bool]:
    """For each loop, the smallest that holds it; and whether some loops pass through each other."""
    found: list[int | None] = [None] * len(loops)
    if len(loops) < 2:
        return found, False
    low, high = (np.array([extreme(loop.points, axis=(0, 1)) for loop in loops]) for extreme in (np.min, np.max))
    size, diagonal, overlap = np.abs(areas), norms(high - low).tolist(), False
    outlines: dict[int, Floats] = {}

    def outline(index: int) -> Floats:
        if index not in outlines:
            loop = loops[index]
            fine = min(tolerance, _SHAPE * diagonal[index]) or tolerance
            outlines[index] = loop.sample(loop.steps(fine), (np.arange(len(loop)) == len(loop) - 1).astype(np.intp))
        return outlines[index]

    spend(_BOX_COST * len(loops) ** 2)
    boxes, reaches = np.concatenate((low, -high), axis=1).T.copy(), np.concatenate((high, -low), axis=1)[..., None]
    for inner in range(len(loops)):
        near = ((size > size[inner]) & (boxes <= reaches[inner]).all(axis=0)).nonzero()[0]
        for outer in near[size[near].argsort()].tolist():
            margin = min(_CLEAR_TOLERANCES * tolerance, _CLEAR_FRACTION * diagonal[inner])
            points = outline(inner)
            inside, outside = _within(points[:: 1 + len(points) // _PROBES], outline(outer), margin)
            overlap |= inside and outside
            if not outside:
                found[inner] = outer
                break
    return found, overlap


def depth(parent: Sequence[int | None], index: int) -> int:
    """How many loops hold this one."""
    count = 0
    while (outer := parent[index]) is not None:
        index, count = outer, count + 1
    return count
