"""The grid of a tube at its corners and folds: cut short where it runs into the tube, and closed along the crease."""

import math
from collections.abc import Callable

import numpy as np

from quadrica.algorithms.meshing.triangles import PROBES, Triangles, without_collapsed
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.roots import bisect
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit

_DEPTH_BY_ERROR, _DEPTH_BY_ROUNDING = 1.1, 10  # a true point can be inside the chain by its error, and is not hidden
_HALVINGS = 24  # these place a crease on its chord to single precision


def hidden_test(fit: CanalFit, t: Floats, dip: float) -> Callable[[Floats, Indices], Mask]:
    """A test of which points (m, 3), in rows (m,) that stand at `t`, are inside the tube's neighbouring parts.

    The chords between rows may `dip` so far into their own part.
    """
    depth = _DEPTH_BY_ERROR * fit.max_error + _DEPTH_BY_ROUNDING * fit.spine.precision.rounding + dip
    count = len(fit.pieces)
    pieces = np.array([fit.pieces.t[:, 0].searchsorted(t, side) - 1 for side in ("left", "right")])
    pieces[1, t == fit.pieces.t[-1, 1]] = count
    pieces = pieces % count if fit.spine.closed else pieces.clip(0, count - 1)

    def hides(points: Floats, row: Indices) -> Mask:
        before, after = pieces[:, row]
        hidden = fit.overlaps.hide(points, after, depth)
        if (both := before != after).any():
            hidden[both] |= fit.overlaps.hide(points[both], before[both], depth)
        return hidden

    return hides


def trim(points: Floats, hidden: Mask, row: Indices, hides: Callable[[Floats, Indices], Mask], near: float) -> None:
    """Gather each hidden run of a line at the places where it goes into the tube and comes out again.

    `points` (n, around, 3) has a line in each column, and is changed. `row` (n,) numbers its rows for `hides`.
    """
    count = len(points)
    index = np.arange(count)[:, None]
    # (n, around) the nearest rows back and ahead in which each line is seen.
    last = np.maximum.accumulate(np.where(hidden, -1, index))
    following = np.minimum.accumulate(np.where(hidden, count, index)[::-1])[::-1]
    if (hidden & (last < 0) & (following == count)).any():
        raise QuadricaError("the tube folds through itself from end to end, so it has no mesh")

    def crease(start: Floats, chord: Floats, rows: Indices) -> Floats:
        """Where each chord from a visible point enters the tube."""
        whole = np.ones(len(rows))
        seen, _ = bisect(lambda u: ~hides(start + u.T * chord, rows)[None], 0 * whole, whole, 2, _HALVINGS)
        return start + (seen * (seen * norms(chord) > near))[:, None] * chord

    creases = np.empty((2, *points.shape))  # forward from each visible point, and backward
    for side, step in enumerate((1, -1)):
        seen, line = (~hidden & np.roll(hidden, -step, axis=0) & (index != (count - 1, 0)[side])).nonzero()
        start = points[seen, line]
        creases[side, seen, line] = crease(start, points[seen + step, line] - start, row[seen + step])
    # Each hidden point goes to the nearer end of its run.
    own, line = hidden.nonzero()
    last, following = last[own, line], following[own, line]
    entry, leaving = creases[0, last, line], creases[1, following % count, line]
    entry = np.where((last < 0)[:, None], leaving, entry)
    early = (own - last <= following - own) | (following == count) | (norms(entry - leaving) <= near)
    points[own, line] = np.where(early[:, None], entry, leaving)


def _runs(hidden: Mask) -> Indices:
    """(n, around) a number for each run of hidden points along a line."""
    return np.diff(hidden.T, prepend=False).cumsum().reshape(hidden.T.shape).T


def at_creases(hidden: Mask, source: Mask) -> Mask:
    """Those hidden runs of the lines (n, around) that reach a row at a corner or in a fold, which `source` marks."""
    run = _runs(hidden)
    return hidden & (np.bincount(run.ravel(), (hidden & source[:, None]).ravel())[run] > 0)


def at_lone_creases(hidden: Mask, corner: Indices) -> Mask:
    """Those hidden runs of the lines (n, around) whose `corner` has no run that reaches another. Rows (n,) that
    are at no corner have -1."""
    run = _runs(hidden)
    row, line = (hidden & (corner >= 0)[:, None]).nonzero()
    runs, corners = np.unique(np.array((run[row, line], corner[row])), axis=1)
    crowded = corners[np.bincount(runs)[runs] > 1]
    return hidden & np.isin(run, runs[~np.isin(corners, crowded)])


def without_repeats(points: Floats, near: float) -> Floats:
    """Make each point that is within `near` of the one before it on its line equal to that, as inside a corner."""
    moved = np.insert(norms(np.diff(points, axis=0)) > near, 0, True, axis=0)
    moved[-1] = True
    row = np.maximum.accumulate(np.where(moved, np.arange(len(points))[:, None], 0))
    return np.take_along_axis(points, row[..., None], axis=0)


def _zipped(points: Floats, slivers: Indices) -> Indices:
    """Triangles (n, 3) that join the two sides of a crease, with their diagonals flipped until none gets shorter."""
    at = {vertex: points[vertex].tolist() for vertex in set(slivers.ravel().tolist())}
    apex = {(face[i - 2], face[i - 1]): face[i] for face in slivers.tolist() for i in range(3)}
    if len(apex) < slivers.size:  # some edge has more than two triangles
        return slivers
    waiting = list(apex)
    while waiting:
        a, b = waiting.pop()
        if (a, b) not in apex or (b, a) not in apex:
            continue
        c, d = apex[a, b], apex[b, a]
        if c != d and (c, d) not in apex and (d, c) not in apex and math.dist(at[c], at[d]) < math.dist(at[a], at[b]):
            del apex[a, b], apex[b, a]
            apex |= {(a, d): c, (d, c): a, (c, a): d, (d, b): c, (b, c): d, (c, d): b}
            waiting += [(a, d), (d, b), (b, c), (c, a)]
    return np.array([(a, b, c) for (a, b), c in apex.items() if a < min(b, c)], np.intp).reshape(-1, 3)


def creased(grid: Triangles, trimmed: Mask) -> tuple[Triangles, Floats]:
    """A grid welded into a mesh, and points (m, 3) of it beside the creases, onto which the `trimmed` have moved."""
    label = labels(grid.points)
    points, faces = grid.points[one_of_each(label)], without_collapsed(label[grid.faces])
    on_crease = (np.bincount(label, trimmed) > 0)[faces]
    slivers = on_crease.all(axis=1)
    faces[slivers] = _zipped(points, faces[slivers])
    beside = PROBES @ points[faces[on_crease.any(axis=1)]]
    return Triangles(points, faces, grid.tolerance).merged(np.arange(len(points))), beside.reshape(-1, 3)
