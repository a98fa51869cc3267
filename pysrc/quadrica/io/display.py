"""Curves as polylines that are short enough to draw, or to edit by handles."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveRange
from quadrica.curves.paths.path import Path
from quadrica.curves.paths.table import TablePath
from quadrica.numerics.arrays import Floats, Indices, columns, counted_off, in_batches
from quadrica.numerics.vectors import norms, units

#: The most patches or points that are drawn one by one, and the most that get a handle.
MOST_DRAWN, MOST_HANDLES = 4000, 500

#: The angle that one drawn segment may turn through.
_TURN = 0.06
_STRAIGHT = 1e-3  # radians; a span that turns through less needs no handle between its ends


def samples(arcs: Arcs, stops: Sequence[int] | Indices, tolerance: float) -> tuple[Floats, Indices]:
    """Points along curves that end before the arcs `stops`; and (n + 1,) each arc's first point, then their number."""
    steps, ends = arcs.steps(tolerance), np.zeros(len(arcs) + 1, np.intp)
    ends[stops] = 1
    first = np.zeros(len(arcs) + 1, np.intp)
    (steps + ends[1:]).cumsum(out=first[1:])
    return in_batches(lambda rows: arcs[rows].sample(steps[rows], ends[1:][rows]), len(arcs)), first


def curve_entries(arcs: Arcs, curves: Sequence[CurveRange], first: Indices) -> list[dict[str, Any]]:
    """What the page is told of any curve, given the first of each arc's `samples`."""
    starts, lengths = first.tolist(), arcs.lengths.tolist()
    return [
        {
            "closed": curve.closed,
            "start": starts[curve.start],
            "count": starts[curve.stop] - starts[curve.start],
            "arcs": curve.stop - curve.start,
            "length": sum(lengths[curve.start : curve.stop]),
        }
        for curve in curves
    ]


def fractions_by_turn(turn: Floats) -> tuple[Floats, Indices]:
    """Fractions from 0 to 1 for each item, close enough for the angle that it turns through; and the item of each."""
    steps = (np.nan_to_num(turn) / _TURN).astype(np.intp) + 1
    step, item = counted_off(steps + 1)
    return step / steps[item], item


def _progress(points: Floats) -> Floats:
    """From 0 to 1 along a polyline, half by length and half by turning: equal steps in it keep the shape."""
    steps = np.diff(points, axis=0)
    length, turn = norms(steps), np.nan_to_num(np.append(0, norms(np.diff(units(steps), axis=0))))
    progress = np.append(0, (length / length.sum() + turn / (turn.sum() + 1)).cumsum())
    return progress / progress[-1]


def thinned(points: Floats) -> Indices:
    """The points of a polyline that are worth drawing."""
    if len(points) <= MOST_DRAWN:
        return np.arange(len(points))
    moves = np.diff(np.floor(_progress(points) * MOST_DRAWN / 2)) > 0
    moves[[0, -1]] = True
    return (np.append(moves, False) | np.append(False, moves)).nonzero()[0]


def handles(path: Path, line: Floats, corners: Indices, turns: Floats, size: float) -> dict[str, Any] | None:
    """The path's own table, or a short one that resembles it.

    `line` (n + 1, d) follows the path, `corners` are its indices that are to stay sharp, and `turns` (n,) the angle
    that each of its steps turns through.
    """
    if isinstance(path, TablePath) and (table := path.source):
        if len(table.points) > MOST_HANDLES:
            return None
        return {"points": table.points.tolist(), "smooth": table.smooth, "corners": table.corner.nonzero()[0].tolist()}
    ends = np.concatenate(([0], corners[corners > 0], [len(turns)]))
    if len(ends) > MOST_HANDLES / 5:
        return None
    progress, bends = _progress(line), np.add.reduceat(turns, ends[:-1])
    counts = np.clip(np.ceil(bends * 1.3) + 2, 3, MOST_HANDLES // len(ends)).astype(np.intp)
    counts[bends < _STRAIGHT] = 1
    step, part = counted_off(counts)
    at = np.append(progress[ends[part]] + step * (np.diff(progress[ends]) / counts)[part], progress[-1])
    points = columns(*(np.interp(at, progress, values) for values in line.T)).round(3 - int(np.floor(np.log10(size))))
    sharp = [0] * bool((corners == 0).any()) + counts.cumsum()[:-1].tolist()
    return {"points": (points + 0.0).tolist(), "smooth": True, "corners": sharp}


def placement_entry(origin: Floats, frame: Floats, shape_origin: Floats, middle: Floats) -> dict[str, Any]:
    """Where a shape stands. `shape_origin` and `middle` are in the surface's own coordinates."""
    place = {"origin": origin + shape_origin @ frame, "frame": frame, "ownOrigin": origin, "middle": middle}
    return {key: value.tolist() for key, value in place.items()}
