"""The intervals of the profile whose circles the plane really cuts, found on the true surface."""

from dataclasses import dataclass

import numpy as np

from quadrica.decomposition.fit import Fit
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns, runs
from quadrica.numerics.precision import Precision
from quadrica.numerics.roots import bracketed
from quadrica.operations.section.bands import TURN
from quadrica.operations.section.doubt import consecutive
from quadrica.operations.section.tangency import SIDES, extrema
from quadrica.operations.section.view import View


@dataclass(frozen=True)
class Intervals(Table):
    """Parts of stretches on which the plane cuts every circle. Arrays of shape (n, 2) describe the two ends.

    Attributes:
        t: (n, 2) the parameters.
        stretch: (n,) the stretch.
        node: (n, 2) as for bands.
        side: (n, 2) 1 or -1 where the plane touches the end circle at x = side * r, and 0 where it cuts it.
        depth: (n,) about how far the surface stands out from the plane.
    """

    t: Floats
    stretch: Indices
    node: Indices
    side: Floats
    depth: Floats


@dataclass(frozen=True)
class Keys(Table):
    """Circles between which both clearances are monotone.

    Attributes:
        t, r, z: The circle.
        run: The run of patches that it lies in.
        node: As for bands.
        end: Whether it is an end of the run.
        clearance: (n, 2) both clearances, each set to 0 where the plane counts as touching.
    """

    t: Floats
    r: Floats
    z: Floats
    run: Indices
    node: Indices
    end: Mask
    clearance: Floats

    def sides(self) -> Floats:
        """The side at which each circle is touched, or 0."""
        return np.where(self.clearance[:, 0] == 0, 1.0, np.where(self.clearance[:, 1] == 0, -1.0, 0.0))


def _keys(fit: Fit, view: View, first: Indices, last: Indices) -> Keys:
    """The ends of the runs of patches from `first` to `last`, and the extrema between them."""
    meridian, patches = fit.meridian, fit.patches
    ends = meridian.spans(columns(patches.t[first, 0], patches.t[last, 1]), patches.stretch[first])
    t, _, run = extrema(meridian, view.across, view.along, ends.t)
    r, z = meridian.profile.derivatives(t, 0)[0]
    node = np.concatenate((fit.joints[first, 0], fit.joints[last, 1], 2 * len(patches) + np.arange(len(t))))
    t, r, z = (np.concatenate((*outer.T, inner)) for outer, inner in ((ends.t, t), (ends.r, abs(r)), (ends.z, z)))
    run = np.concatenate((np.arange(2 * len(first)) % len(first), run))
    clearance = columns(*view.clearances(r, z))
    touched = abs(clearance) <= meridian.precision.touch
    # A plane that is all but level is near both sides of a small circle, and yet cuts it.
    touched[touched.all(axis=1) & (r > meridian.precision.touch)] = False
    clearance[touched] = 0
    return Keys(t, r, z, run, node, np.arange(len(t)) < 2 * len(first), clearance)[np.lexsort((t, run))]


def _along_plane(keys: Keys) -> Mask:
    """Whether the plane touches all the way from each key to the next."""
    touched = keys.clearance == 0
    return (keys.run[1:] == keys.run[:-1]) & (touched[1:] & touched[:-1]).any(axis=1)


def _merge(keys: Keys, precision: Precision) -> Keys:
    """Make one key of those that coincide or mark one contact of high order, and two of those that mark a line."""
    step = np.hypot(np.diff(keys.r), np.diff(keys.z))
    alike = (abs(np.diff(keys.clearance, axis=0)) < 1e-2 * abs(keys.clearance[1:])).all(axis=1)
    close = step <= 10 * np.where(alike, precision.delicate, precision.touch)
    tied = _along_plane(keys) | ((keys.run[1:] == keys.run[:-1]) & close)
    if not tied.any():
        return keys
    first, last = runs(tied)
    line = np.hypot(keys.r[last] - keys.r[first], keys.z[last] - keys.z[first]) >= precision.extended
    keep = keys.end | ~(np.append(tied, False) | np.append(False, tied))
    keep[first[line]] = keep[last[line]] = True
    keep[((first + last) // 2)[~(line | keys.end[first] | keys.end[last])]] = True
    return keys[keep]


def true_intervals(fit: Fit, view: View, index: Indices) -> tuple[Intervals, Mask, Keys]:
    """Within the given patches: the intervals, which of them the plane only touches, and the circles it touches."""
    first, last = (index[place] for place in consecutive(fit, index))
    keys = _merge(_keys(fit, view, first, last), fit.meridian.precision)
    side = keys.sides()
    start, end = keys.clearance[:-1], keys.clearance[1:]
    lines = _along_plane(keys)
    piece = (lines | ((keys.run[1:] == keys.run[:-1]) & (np.maximum(start, end) > 0).all(axis=1))).nonzero()[0]
    pair = piece[:, None] + np.arange(2)
    start, end = start[piece], end[piece]
    stretch, depth = fit.patches.stretch[first][keys.run[piece]], np.maximum(start, end).min(axis=1)
    intervals = Intervals(keys.t[pair], stretch, keys.node[pair], side[pair], depth)

    # An end at which a clearance is negative moves in to the root.
    row, moves, which = ((keys.clearance[pair] < 0) & ~lines[piece, None, None]).nonzero()
    sign = SIDES[which]

    def clearance_at(t: Floats, rows: Indices) -> Floats:
        r, z = fit.meridian.profile.derivatives(t, 0)[0]
        return view.across * abs(r) + sign[rows] * (view.along * z - view.offset)

    a, b = intervals.t[row].T
    intervals.t[row, moves] = bracketed(clearance_at, a, b, start[row, which], end[row, which])
    intervals.node[row, moves], intervals.side[row, moves] = TURN, sign
    intervals.t.sort(axis=1)  # the two roots of an all but level plane can swap by rounding
    return intervals, lines[piece], keys[side != 0]
