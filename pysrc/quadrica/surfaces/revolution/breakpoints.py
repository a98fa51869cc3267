"""The breakpoints of a profile: its corners, inflections, extrema and points on the axis.

From one node to the next the profile has no corner and no inflection, r and z
are monotone, and r keeps its sign. So for any direction, a sign change of the slope finds every extremum.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.curves.paths.path import Grid, Path
from quadrica.numerics.arrays import Floats, Mask, Table, columns, runs
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import EPSILON, PARALLEL, ROUNDOFF, Precision

#: How far from a node its one-sided derivatives are taken, as a fraction of the gap to the next node.
_CLOSE, _CLEAR = 1e-9, 1e-4

#: The cosine of the most that the tangent may turn from one node to the next.
_GENTLE_TURN = 0.97
_MOST_HALVINGS, _SHORTEST, _FEWEST_ULPS = 24, 1e-8, 64  # at a cusp the turn never shrinks, so halving stops at these
_STALLED = 1e-6  # of the speed's change over a gap: at a lower speed the derivative has no reliable direction
_CONVERGING, _VANISHING = 1.05, 0.02  # an extrapolation needs differences that shrink so, and takes such a rest for 0
_NUDGE = 16 * EPSILON  # a relative change of t that is only rounding
_STRAIGHT = 1e-7  # a curvature below this, times the size, is noise, so its sign changes are not inflections
_ON_AXIS = 1e-3  # in `touch`: a node that is not the nearest to the axis is put on it only from this close


@dataclass(frozen=True)
class Breakpoints(Table):
    """Points of a profile. Arrays of shape (n, 2) hold the value just before the node, and just after.

    Attributes:
        t, r, z: (n,) the parameter and the position.
        dr, dz: (n, 2) the unit tangent.
        speed, curvature: (n, 2).
        joint: (n,) whether the two sides were taken separately.
        blurred: (n,) whether they had to be taken some way off, so that they are less accurate.
    """

    t: Floats
    r: Floats
    z: Floats
    dr: Floats
    dz: Floats
    speed: Floats
    curvature: Floats
    joint: Mask
    blurred: Mask

    def lengths(self) -> Floats:
        """The chord from each node to the next."""
        return np.hypot(np.diff(self.r), np.diff(self.z))


def _beside(profile: Path, t: Floats, gaps: Floats, fraction: Floats | float) -> tuple[Floats, Floats, Floats]:
    """The unit tangent (2, n, 2), the speed and the curvature on both sides of t, a fraction of the gap away."""
    room = abs(gaps).max(axis=1, keepdims=True)
    inset = fraction * np.where(fraction < _CLEAR, abs(gaps), room)
    inset = np.minimum(np.maximum(inset, _NUDGE / 4 * abs(t)[:, None] * (inset > 0)), abs(gaps) / 2)
    _, first, second = profile.derivatives(t[:, None] + np.copysign(inset, gaps), 2)
    speed = np.hypot(*first)
    # Where the speed vanishes (a cusp) or is infinite (a square root), the derivative gives no tangent.
    speed[(speed <= _STALLED * room * np.hypot(*second)) & (fraction < _CLEAR)] = np.nan
    tangent = first / speed
    return tangent, speed, (tangent[0] * second[1] - tangent[1] * second[0]) / speed**2


def _in_the_limit(profile: Path, t: Floats, gaps: Floats) -> tuple[Floats, Floats, Floats]:
    """As `_beside`, for nodes that cannot be approached closely: the tangent is extrapolated by Aitken's rule."""
    near, speed, curvature = _beside(profile, t, gaps, _CLEAR)
    middle, far = (_beside(profile, t, gaps, 4**power * _CLEAR)[0] for power in (1, 2))
    ratio = (far - middle) / (middle - near)
    limit = np.where((ratio > _CONVERGING) & (ratio < np.inf), near - (middle - near) / (ratio - 1), near)
    limit[abs(limit) < _VANISHING * abs(near)] = 0
    return limit / np.hypot(*limit), speed, curvature


def _nodes(profile: Path, t: Floats, gaps: Floats, joint: Mask, blurred: Mask) -> Breakpoints:
    """Evaluate at t. `gaps` (n, 2) are the steps in t to the neighbours: negative, then positive."""
    r, z = profile.derivatives(t, 0)[0]
    tangent, speed, curvature = _beside(profile, t, gaps, _CLOSE * joint[:, None])
    blurred = blurred | ~np.isfinite(speed + curvature).all(axis=1)
    if blurred.any():
        tangent[:, blurred], speed[blurred], curvature[blurred] = _in_the_limit(profile, t[blurred], gaps[blurred])
    joint = joint | blurred
    if joint.any():
        # Under a root, the rounding of t alone can hold the end of a profile well off the axis.
        at, room = t[joint, None], gaps[joint]
        nudged = profile.derivatives(at + np.copysign(np.minimum(_NUDGE * abs(at), abs(room)), room), 0)[0][0]
        r[joint] *= abs(r[joint]) > abs(nudged - r[joint, None]).max(axis=1)
    return Breakpoints(t, r, z, tangent[0], tangent[1], speed, curvature, joint, blurred)


def _grid_nodes(profile: Path, grid: Grid) -> Breakpoints:
    steps = np.diff(grid.t)
    gaps = columns(-np.concatenate((-steps[:1], steps)), np.concatenate((steps, -steps[-1:])))  # the ends look inward
    return _nodes(profile, grid.t, gaps, grid.joint, grid.blurred)


def _between(profile: Path, before: Floats, t: Floats, after: Floats) -> Breakpoints:
    """New nodes at t, given the parameters of their neighbours."""
    plain = np.zeros(len(t), bool)
    return _nodes(profile, t, columns(before - t, after - t), plain, plain)


def _merged(parts: list[Breakpoints]) -> Breakpoints:
    nodes = Breakpoints.join(parts)
    return nodes[nodes.t.argsort(kind="stable")] if len(parts) > 1 else nodes


def _insert_roots(
    profile: Path, nodes: Breakpoints, values: Floats, significant: Mask, function: Callable[[Floats], Floats]
) -> Breakpoints:
    """Add a node wherever `values` (n, 2) changes sign between two nodes at which it is significant."""
    leave, arrive = values[:-1, 1], values[1:, 0]
    cell = (((leave > 0) != (arrive > 0)) & significant[:-1, 1] & significant[1:, 0]).nonzero()[0]
    if not len(cell):
        return nodes
    before, after = nodes.t[cell], nodes.t[cell + 1]
    t = bracketed(lambda t, _: function(t), before, after, leave[cell], arrive[cell])
    new = (before < t) & (t < after)
    return _merged([nodes, _between(profile, before[new], t[new], after[new])])


def _insert_turning_points(profile: Path, nodes: Breakpoints, size: float) -> Breakpoints:
    """Add the inflections, then the extrema of r and z, then nodes wherever the tangent still turns fast."""

    def bend(t: Floats) -> Floats:
        _, first, second = profile.derivatives(t, 2)
        return first[0] * second[1] - first[1] * second[0]

    nodes = _insert_roots(
        profile, nodes, nodes.curvature * nodes.speed**3, abs(nodes.curvature) * size > _STRAIGHT, bend
    )
    nodes = _insert_roots(
        profile, nodes, nodes.dz * nodes.speed, abs(nodes.dz) > ROUNDOFF, lambda t: profile.derivatives(t, 1)[1][1]
    )
    nodes = _insert_roots(
        profile, nodes, nodes.dr * nodes.speed, abs(nodes.dr) > ROUNDOFF, lambda t: profile.derivatives(t, 1)[1][0]
    )
    parts, left, right = [nodes], nodes[:-1], nodes[1:]
    for _ in range(_MOST_HALVINGS):
        cosine = left.dr[:, 1] * right.dr[:, 0] + left.dz[:, 1] * right.dz[:, 0]
        sharp = (cosine < _GENTLE_TURN) & (np.hypot(right.r - left.r, right.z - left.z) > _SHORTEST * size)
        sharp &= right.t - left.t > _FEWEST_ULPS * EPSILON * abs(left.t)
        if not sharp.any():
            break
        left, right = left[sharp], right[sharp]
        parts.append(_between(profile, left.t, (left.t + right.t) / 2, right.t))
        left, right = Breakpoints.join([left, parts[-1]]), Breakpoints.join([parts[-1], right])
    return _merged(parts)


def _insert_axis_points(profile: Path, nodes: Breakpoints, precision: Precision) -> Breakpoints:
    """Put the nodes that touch the axis exactly on it, and add those where the profile crosses it."""

    distance = np.concatenate(([np.inf], abs(nodes.r), [np.inf]))
    nearest = distance[1:-1] <= np.minimum(distance[:-2], distance[2:])
    nodes.r[distance[1:-1] <= np.where(nearest, precision.touch, _ON_AXIS * precision.touch)] = 0
    r = columns(nodes.r, nodes.r)
    crossed = _insert_roots(profile, nodes, r, r != 0, lambda t: profile.derivatives(t, 0)[0][0])
    # Even where r is so steep that no t makes it small, a crossing is on the axis.
    crossed.r[nodes.t[np.minimum(nodes.t.searchsorted(crossed.t), len(nodes) - 1)] != crossed.t] = 0
    return crossed


def is_flat(nodes: Breakpoints, precision: Precision) -> Mask:
    """Whether the profile runs perpendicular to the axis from each node to the next."""
    level = abs(nodes.dz) <= PARALLEL
    return level[:-1, 1] & level[1:, 0] & (abs(np.diff(nodes.z)) <= precision.rounding)


def _collapse(nodes: Breakpoints, cells: Mask, precision: Precision) -> Breakpoints:
    """Shrink each short, smooth run of the marked cells to one node.

    Near its lowest point z = t^4 is flat to rounding, yet it has no flat face. Likewise r = t^4 only touches the axis.
    """
    if not cells.any():
        return nodes
    first, last = runs(cells)
    along = np.concatenate(([0], nodes.lengths().cumsum()))
    joints = np.concatenate(([0], nodes.joint.cumsum()))
    inside = joints[last + 1] - joints[first]
    short = (along[last] - along[first] < precision.extended) & (inside < 2)
    keep = np.ones(len(nodes), bool)
    for start, stop, has_joint in zip(first[short], last[short] + 1, inside[short], strict=True):
        keep[start:stop] = nodes.joint[start:stop]
        keep[(start + stop) // 2] |= not has_joint
    return nodes[keep]


def find_breakpoints(profile: Path, grid: Grid) -> tuple[Breakpoints, Precision]:
    """The nodes of a profile, and the thresholds that suit its size."""

    def precision_of(nodes: Breakpoints) -> Precision:
        radius, reach = float(abs(nodes.r).max()), float(np.maximum(abs(nodes.r), abs(nodes.z)).max())
        return Precision(float(np.hypot(8**0.5 * radius, np.ptp(nodes.z))), reach)

    nodes = _grid_nodes(profile, grid)
    nodes = _insert_turning_points(profile, nodes, precision_of(nodes).size)
    precision = precision_of(nodes)
    nodes = _insert_axis_points(profile, nodes, precision)
    nodes = _collapse(nodes, (nodes.r[:-1] == 0) & (nodes.r[1:] == 0), precision)
    return _collapse(nodes, is_flat(nodes, precision), precision), precision
