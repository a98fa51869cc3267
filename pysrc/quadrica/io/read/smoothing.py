"""A cubic spline of few pieces that passes within a stated distance of noisy points.

It is a least-squares fit whose knots are added where a point is still too far off, as in Dierckx's FITPACK, but held to
the greatest distance instead of the sum of squares. Knots lie at points, so at worst the spline interpolates.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.job import library
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import WorkLimit, spend
from quadrica.numerics.vectors import norms

#: Directions are measured over this many deviations, so that noise turns them by a few degrees at most.
_REACH = 12
_CORNER = np.radians(35)  # well above what noise turns such directions by
_ROUNDS, _MOST_ARCS = 80, 5_000  # a fit that needs more is following the noise
_LEAST_STEP = 1e-11  # of the size, so that the parameter grows even between points that agree to rounding
_STIFFNESS = 1e-3  # at the start, in cubed steps between points: it steadies the fit, and hardly moves it
_SOLVE_COST, _POINT_COST = 2000, 0.8  # of one least-squares fit with its projection: in all, and for each point


def _scipy(module: str) -> Any:
    return library(f"scipy.{module}", "smoothing", "deviation")


def turns(before: Floats, after: Floats) -> Floats:
    """The angles between rows of directions; 0 where one has no length."""
    cosine = (before * after).sum(axis=1) / (norms(before) * norms(after))
    return np.arccos(np.nan_to_num(cosine, nan=1.0).clip(-1, 1))


def smoothed(points: Floats, deviation: float) -> tuple[Floats, float, int]:
    """Cubic Bézier arcs (n, 4, d), the greatest distance of a point from them, and how many corners they have.

    Ends and corners stay where they are. No point may repeat the one before.
    """
    with WorkLimit("smoothing the points", "give a greater deviation, which lets the curve pass clear of the noise"):
        return _smoothed(points, deviation)


def _smoothed(points: Floats, deviation: float) -> tuple[Floats, float, int]:
    centre, size = points.mean(axis=0), float(np.hypot.reduce(np.ptp(points, axis=0)))
    if deviation < (finest := limits.FINEST_TOLERANCE * size):
        raise QuadricaError(f"is below the limit of 1e-9 of the size, which is {finest:.3g} here", "deviation")
    closed = len(points) > 3 and bool((points[0] == points[-1]).all())
    allowed = min(deviation / size, 1.0)
    corners = _corners((points - centre) / size, allowed, closed)
    if closed and len(corners):
        points, corners = np.concatenate((points[corners[0] : -1], points[: corners[0] + 1])), corners - corners[0]
    nets, reached, count = [], 0.0, 0
    for start, end in pairwise(sorted({0, *corners.tolist(), len(points) - 1})):
        periodic = closed and not len(corners)
        net, error = _fit((points[start : end + 1] - centre) / size, allowed, periodic)
        net = net * size + centre
        net[0, 0], net[-1, -1] = (net[0, 0], net[0, 0]) if periodic else points[[start, end]]
        nets.append(net)
        reached = max(reached, error * size)
        if (count := count + len(net)) > _MOST_ARCS:
            raise _too_small()
    return np.concatenate(nets), reached, len(corners)


def _lengths(points: Floats, deviation: float) -> Floats:
    """The length along the points, over chords that are long beside the noise. It grows strictly."""
    marks, rows = [0], points.tolist()
    for index, row in enumerate(rows[:-1]):
        if math.dist(row, rows[marks[-1]]) > _REACH * deviation / 2:
            marks.append(index)
    marks.append(len(points) - 1)
    fine = np.append(0, np.maximum(norms(np.diff(points, axis=0)), _LEAST_STEP).cumsum())
    coarse = np.append(0, norms(np.diff(points[marks], axis=0)).cumsum())
    return np.interp(fine, fine[marks], coarse) + 1e-2 * fine


def _corners(points: Floats, deviation: float, closed: bool) -> Indices:
    """Where the path turns as much between near points as between far ones. On a round bend it turns twice as much."""
    count = len(points) - 1
    rows = np.concatenate((points[:-1], points[:-1], points))[:, :3] if closed else points[:, :3]
    length, index = _lengths(rows, deviation), np.arange(len(rows))
    back = index - length.searchsorted(length - _REACH * deviation, "right") + 1
    ahead = length.searchsorted(length + _REACH * deviation) - index
    near, far = (
        turns(rows - rows.take(index - k * back, 0, mode="clip"), rows.take(index + k * ahead, 0, mode="clip") - rows)
        for k in (1, 2)
    )
    inside = (index - back >= 0) & (index + ahead < len(rows))
    found = [
        at
        for at in (inside & (near > _CORNER) & (near > 0.75 * far)).nonzero()[0].tolist()
        if at == at - back[at] + 1 + near[at - back[at] + 1 : at + ahead[at]].argmax()
    ]
    return np.array([at - count for at in found if count <= at < 2 * count] if closed else found, np.intp)


def _fit(points: Floats, deviation: float, periodic: bool) -> tuple[Floats, float]:
    lengths = _lengths(points, deviation)
    knots = np.unique(np.linspace(0, len(points) - 1, 4 if periodic else 2).astype(np.intp))
    stiffness = _STIFFNESS * float(np.median(np.diff(lengths))) ** 3
    for _ in range(_ROUNDS):
        breaks, at = lengths[knots], lengths
        solve = partial(_least_squares, points, breaks=breaks, periodic=periodic)
        for _ in range(3):  # Each point then moves to its nearest place, since only the distance across counts.
            spline = solve(at, stiffness=stiffness)
            at, errors = _projected(spline, points, at)
            if errors.max() <= deviation:
                spline, errors = _faired(solve, spline, points, at, errors, stiffness, deviation)
                return _as_arcs(spline, breaks), float(errors.max())
        # Halve the spans that hold a point too far off; or if these have no point left to part at, their neighbours.
        far = (errors > deviation).nonzero()[0]
        spans = np.concatenate((knots.searchsorted(far, "left"), knots.searchsorted(far, "right"))) - 1
        spans = np.unique(spans.clip(0, len(knots) - 2))
        if not (np.diff(knots)[spans] > 1).any():
            spans, stiffness = np.concatenate((spans - 1, spans + 1)).clip(0, len(knots) - 2), stiffness / 10
        knots = np.union1d(knots, (knots[spans] + knots[spans + 1]) // 2)
        if len(knots) > _MOST_ARCS:
            break
    raise _too_small()


def _too_small() -> QuadricaError:
    return QuadricaError("is smaller than the noise in these points; give a greater one", "deviation")


def _faired(
    solve: Callable[..., Any], spline: Any, points: Floats, at: Floats, errors: Floats, stiffness: float, most: float
) -> tuple[Any, Floats]:
    """The stiffest spline on the same knots that keeps the deviation, and on the whole is hardly farther off."""
    allowed = 1.2 * (errors**2).mean() + (most / 8) ** 2
    for _ in range(16):
        stiffness *= 6
        stiffer = solve(at, stiffness=stiffness)
        at, farther = _projected(stiffer, points, at)
        if not (farther.max() <= most and (farther**2).mean() <= allowed):
            break
        spline, errors = stiffer, farther
    return spline, errors


def _as_arcs(spline: Any, breaks: Floats) -> Floats:
    ends, rates, thirds = spline(breaks), spline(breaks, 1), np.diff(breaks)[:, None] / 3
    return np.stack((ends[:-1], ends[:-1] + thirds * rates[:-1], ends[1:] - thirds * rates[1:], ends[1:]), axis=1)


def _projected(spline: Any, points: Floats, at: Floats) -> tuple[Floats, Floats]:
    """One Gauss-Newton step towards each point's nearest parameter, where it helps; and the distances from there."""
    offset, rate = points - spline(at), spline(at, 1)
    moved = (at + np.nan_to_num((offset * rate).sum(axis=1) / (rate * rate).sum(axis=1))).clip(0, at[-1])
    moved[[0, -1]] = at[[0, -1]]
    before, after = norms(offset), norms(points - spline(moved))
    return np.where(after < before, moved, at), np.fmin(before, after)


def _least_squares(points: Floats, at: Floats, breaks: Floats, stiffness: float, periodic: bool) -> Any:
    """The spline nearest to the points. A little stiffness keeps it from swinging where there are few of them."""
    spend(_SOLVE_COST + _POINT_COST * len(points))
    interpolate, sparse = _scipy("interpolate"), _scipy("sparse")
    count, period = len(breaks) + 2, breaks[-1]
    outer = (breaks[-4:-1] - period, breaks[1:4] + period) if periodic else ([0.0] * 3, [period] * 3)
    knots = np.concatenate((outer[0], breaks, outer[1]))
    # `bend` takes the coefficients to the second derivative at each break, weighted by the length that it stands for.
    bend = sparse.eye_array(count, format="csr")
    for degree in (3, 2):
        inner = knots[4 - degree : len(knots) - 4 + degree]
        bend = sparse.diags_array(degree / (inner[degree:] - inner[:-degree])) @ (bend[1:] - bend[:-1])
    bend = sparse.diags_array(np.sqrt(stiffness * np.gradient(breaks))) @ bend
    system = sparse.vstack((interpolate.BSpline.design_matrix(at, knots, 3), bend), format="csr")
    # The coefficients are `fixed` plus `free` times the unknowns: they wrap round, or the two at the ends are given.
    fixed, every = np.zeros((count, points.shape[1])), np.arange(count)
    if periodic:
        free = sparse.csr_array((np.ones(count), (every, every % (count - 3))))
    else:
        free, fixed[[0, -1]] = sparse.eye_array(count, count - 2, k=-1, format="csr"), points[[0, -1]]
    wanted = np.pad(points, ((0, len(breaks)), (0, 0))) - system @ fixed
    system = system @ free
    try:
        unknowns = _scipy("sparse.linalg").splu((system.T @ system).tocsc()).solve(system.T @ wanted)
    except RuntimeError:  # Singular: the stiffness has fallen below rounding.
        raise _too_small() from None
    return interpolate.BSpline(knots, fixed + free @ unknowns, 3)
