"""The intervals of a family of circles that a plane really cuts, found on the true surface.

A circle is cut when both its *clearances* are positive: how far its highest point is above the plane, and its lowest
below. A surface supplies *keys*: circles between which both are monotone. The signs at the keys settle the topology.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns, groups, runs
from quadrica.numerics.budget import spend
from quadrica.numerics.roots import bracketed, narrowed
from quadrica.numerics.tolerances import EPSILON, RELATIVE_NOISE, Precision
from quadrica.numerics.vectors import norms

#: The side of a circle that each clearance belongs to.
SIDES = np.array([1.0, -1.0])
#: A clearance that changes more slowly than this along the surface is stationary.
STILL = RELATIVE_NOISE
#: A circle with a radius of more than this many `touch` is no point. If its height varies by less, it is not touched.
_POINT_RADIUS = 4
#: Keys within this many `touch` are one; or this many `near_contact`, if their clearances agree to the fraction below.
_SAME_KEY, _SAME_CLEARANCE = 10, 1e-2
#: A clearance that changes by less than this fraction of `touch` from key to key is constant.
_CONSTANT = 1e-3
#: For fewer roots than this, narrowing their brackets first saves more calls than it costs.
_FEW_ROOTS = 50
#: The costs of finding intervals together with fitting arcs on them, which follows: in all, and for each key.
_CALL_COST, _KEY_COST = 3000, 1.5


@dataclass(frozen=True)
class Intervals(Table):
    """Parts of smooth spans on which the plane cuts every circle. Arrays of shape (n, 2) describe the two ends.

    Attributes:
        t: (n, 2) the parameters.
        smooth_span: (n,) the smooth span.
        node: (n, 2) as for `ArcPairs`.
        side: (n, 2) 1 where the plane touches the end circle at its top, -1 at its bottom, and 0 where it cuts it.
        depth: (n,) about how far the surface stands out from the plane.
    """

    t: Floats
    smooth_span: Indices
    node: Indices
    side: Floats
    depth: Floats


@dataclass(frozen=True)
class Keys(Table):
    """Circles between which both clearances are monotone.

    Attributes:
        t: The circle's parameter.
        place: (n, d) coordinates by which to tell how far apart circles are.
        run: The run of patches that it lies in.
        smooth_span: The smooth span of that run.
        node: As for `ArcPairs`.
        end: Whether it is an end of the run.
        clearance: (n, 2) both clearances, each set to 0 where the plane counts as touching.
    """

    t: Floats
    place: Floats
    run: Indices
    smooth_span: Indices
    node: Indices
    end: Mask
    clearance: Floats

    def sides(self) -> Floats:
        """The side at which each circle is touched, or 0."""
        return np.where(self.clearance[:, 0] == 0, 1.0, np.where(self.clearance[:, 1] == 0, -1.0, 0.0))


def run_keys(
    t: Floats, smooth_span: Indices, patch: Indices, extrema: Callable[[Floats], tuple[Floats, Floats, Indices]]
) -> tuple[Floats, Indices, Indices, Mask]:
    """The keys of rising patches of a chain, which has these ranges t (n, 2) and smooth spans.

    A run is consecutive patches of one smooth span. Its keys are its ends and the `extrema` within its range. Returns
    each key's parameter, its run, a patch of that run, and whether it is an end. All starts come first and then all
    ends, each with its own patch.
    """
    own = smooth_span[patch]
    first, last = (patch[row] for row in groups((patch[1:] == patch[:-1] + 1) & (own[1:] == own[:-1])))
    ends, every = columns(t[first, 0], t[last, 1]), np.arange(len(first))
    inner, _, run = extrema(ends)
    t = np.concatenate((*ends.T, inner))
    end = np.arange(len(t)) < ends.size
    return t, np.concatenate((every, every, run)), np.concatenate((first, last, first[run])), end


def settled(clearance: Floats, radius: Floats, touch: float) -> Floats:
    """The clearances (n, 2) of circles of these radii, with those that count as touching set to 0."""
    touched = abs(clearance) <= touch
    # A plane that nearly holds a circle is near both its top and its bottom, and yet cuts it.
    touched[(clearance.sum(axis=1) <= 2 * _POINT_RADIUS * touch) & (radius > _POINT_RADIUS * touch)] = False
    return clearance * ~touched


def _along_plane(keys: Keys) -> Mask:
    """Whether the plane touches all the way from each key to the next."""
    touched = keys.clearance == 0
    return (keys.run[1:] == keys.run[:-1]) & (touched[1:] & touched[:-1]).any(axis=1)


def _merge(keys: Keys, precision: Precision) -> Keys:
    """Make one key of those that coincide or mark one contact of high order, and two of those that mark a line."""
    step, change = norms(np.diff(keys.place, axis=0)), abs(np.diff(keys.clearance, axis=0))
    alike = (change < _SAME_CLEARANCE * abs(keys.clearance[1:])).all(axis=1)
    close = step <= _SAME_KEY * np.where(alike, precision.near_contact, precision.touch)
    # Where a clearance is constant, as on a ring that is parallel to the plane, every sample is an extremum.
    still = (change <= _CONSTANT * precision.touch).any(axis=1)
    still &= (keys.clearance[1:] * keys.clearance[:-1] > 0).all(axis=1)
    tied = _along_plane(keys) | ((keys.run[1:] == keys.run[:-1]) & (close | still))
    if not tied.any():
        return keys
    first, last = runs(tied)
    along = np.append(0, step.cumsum())
    line = along[last] - along[first] >= precision.extended
    keep = keys.end | ~(np.append(tied, False) | np.append(False, tied))
    keep[first[line]] = keep[last[line]] = True
    keep[((first + last) // 2)[~(line | keys.end[first] | keys.end[last])]] = True
    return keys[keep]


def true_intervals(
    keys: Keys, clearances: Callable[[Floats], tuple[Floats, Floats]], precision: Precision
) -> tuple[Intervals, Mask, Keys]:
    """The intervals between the keys, which of them the plane only touches, and the circles that it touches."""
    spend(_CALL_COST + _KEY_COST * len(keys))
    keys = _merge(keys[np.lexsort((keys.t, keys.run))], precision)
    side = keys.sides()
    start, end = keys.clearance[:-1], keys.clearance[1:]
    lines = _along_plane(keys)
    piece = (lines | ((keys.run[1:] == keys.run[:-1]) & (np.maximum(start, end) > 0).all(axis=1))).nonzero()[0]
    pair = piece[:, None] + np.arange(2)
    start, end = start[piece], end[piece]
    depth = np.maximum(start, end).min(axis=1)
    intervals = Intervals(keys.t[pair], keys.smooth_span[piece], keys.node[pair], side[pair], depth)

    # An end at which a clearance is negative moves in to the root.
    row, moves, which = ((keys.clearance[pair] < 0) & ~lines[piece, None, None]).nonzero()

    def clearance_at(t: Floats, rows: Indices) -> Floats:
        above, below = clearances(t)
        return np.where(which[rows], below, above)

    a, b = intervals.t[row].T
    brackets = a, b, start[row, which], end[row, which]
    if 0 < len(row) < _FEW_ROOTS and (brackets[2] * brackets[3] < 0).all():
        brackets = narrowed(clearance_at, *brackets)
    intervals.t[row, moves] = bracketed(clearance_at, *brackets, EPSILON * precision.size)
    intervals.node[row, moves], intervals.side[row, moves] = TURN, SIDES[which]
    intervals.t.sort(axis=1)  # the two roots of a plane that nearly holds a circle can swap by rounding
    return intervals, lines[piece], keys[side != 0]
