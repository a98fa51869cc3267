"""Finds the places on a profile where something happens, so that between them nothing does.

The result is a row of nodes. From one node to the next the profile has no corner and no inflection, r and z
are monotone, and r keeps its sign. So for any direction, a sign change of the slope finds every extremum.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Mask, Table, columns, runs
from quadrica.numerics.precision import EPSILON, PARALLEL, Precision
from quadrica.numerics.roots import bracketed
from quadrica.surfaces.profile import Grid, Profile

#: How far from a node its one-sided derivatives are taken, as a share of the gap to the next node.
_CLOSE, _CLEAR = 1e-9, 1e-4

#: The cosine of the most that the tangent may turn from one node to the next.
_GENTLE_TURN = 0.97


@dataclass(frozen=True)
class Nodes(Table):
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


def _nodes(profile: Profile, t: Floats, gaps: Floats, joint: Mask, blurred: Mask) -> Nodes:
    """Evaluate at t. `gaps` (n, 2) are the steps in t to the neighbours: negative, then positive."""
    room = abs(gaps).max(axis=1, keepdims=True)
    ulps = 4 * EPSILON * abs(t)[:, None]

    def sides(share: Floats) -> tuple[Floats, Floats]:
        inset = np.minimum(np.maximum(share[:, None] * room, ulps * (share[:, None] > 0)), abs(gaps) / 2)
        _, first, second = profile.derivatives(t[:, None] + np.copysign(inset, gaps), 2)
        return first, second

    first, second = sides(np.where(blurred, _CLEAR, _CLOSE * joint))
    # Where the parameter stalls (a cusp) or races (a square root), the derivative at the node says nothing.
    speed = np.hypot(*first)
    singular = ~((speed > 1e-6 * room * np.hypot(*second)) & np.isfinite(speed)).all(axis=1)
    r, z = profile.derivatives(t, 0)[0]
    if singular.any():
        joint, blurred = joint | singular, blurred | singular
        first, second = sides(np.where(blurred, _CLEAR, _CLOSE * joint))
        speed = np.hypot(*first)
        # Under a root, the rounding of t alone can hold the end of a profile well off the axis.
        moved = profile.derivatives(t[:, None] + np.copysign(np.minimum(4 * ulps, abs(gaps)), gaps), 0)[0][0]
        r = np.where(singular & (abs(r) <= abs(moved - r[:, None]).max(axis=1)), 0.0, r)
    dr, dz = first / speed
    return Nodes(t, r, z, dr, dz, speed, (dr * second[1] - dz * second[0]) / speed**2, joint, blurred)


def _grid_nodes(profile: Profile, grid: Grid) -> Nodes:
    steps = np.diff(grid.t)
    gaps = columns(-np.concatenate((-steps[:1], steps)), np.concatenate((steps, -steps[-1:])))  # the ends look inward
    return _nodes(profile, grid.t, gaps, grid.joint, grid.blurred)


def _insert(profile: Profile, nodes: Nodes, t: Floats) -> Nodes:
    """Add a node at each t. There is at most one between two neighbours."""
    after = np.minimum(nodes.t.searchsorted(t, "right"), len(nodes) - 1)
    gaps = columns(nodes.t[after - 1] - t, nodes.t[after] - t)
    new = (gaps != 0).all(axis=1)
    plain = np.zeros(new.sum(), bool)
    merged = Nodes.join([nodes, _nodes(profile, t[new], gaps[new], plain, plain)])
    return merged[merged.t.argsort(kind="stable")]


def _insert_roots(
    profile: Profile, nodes: Nodes, values: Floats, significant: Mask, function: Callable[[Floats], Floats]
) -> Nodes:
    """Add a node wherever `values` (n, 2) changes sign between two nodes at which it is significant."""
    leave, arrive = values[:-1, 1], values[1:, 0]
    cell = (((leave > 0) != (arrive > 0)) & significant[:-1, 1] & significant[1:, 0]).nonzero()[0]
    if not len(cell):
        return nodes
    return _insert(profile, nodes, bracketed(function, nodes.t[cell], nodes.t[cell + 1], leave[cell], arrive[cell]))


def _insert_turning_points(profile: Profile, nodes: Nodes, size: float) -> Nodes:
    """Add the inflections, then the extrema of r and z, then nodes wherever the tangent still turns fast."""

    def bend(t: Floats) -> Floats:
        _, first, second = profile.derivatives(t, 2)
        return first[0] * second[1] - first[1] * second[0]  # type: ignore[no-any-return]

    nodes = _insert_roots(profile, nodes, nodes.curvature * nodes.speed**3, abs(nodes.curvature) * size > 1e-7, bend)
    nodes = _insert_roots(
        profile, nodes, nodes.dz * nodes.speed, abs(nodes.dz) > 1e-14, lambda t: profile.derivatives(t, 1)[1][1]
    )
    nodes = _insert_roots(
        profile, nodes, nodes.dr * nodes.speed, abs(nodes.dr) > 1e-14, lambda t: profile.derivatives(t, 1)[1][0]
    )
    for _ in range(24):
        cosine = nodes.dr[:-1, 1] * nodes.dr[1:, 0] + nodes.dz[:-1, 1] * nodes.dz[1:, 0]
        cell = ((cosine < _GENTLE_TURN) & (nodes.lengths() > 1e-8 * size)).nonzero()[0]
        if not len(cell):
            break
        nodes = _insert(profile, nodes, (nodes.t[cell] + nodes.t[cell + 1]) / 2)
    return nodes


def _insert_axis_points(profile: Profile, nodes: Nodes, precision: Precision) -> Nodes:
    """Put the nodes that touch the axis exactly on it, and add those where the profile crosses it."""

    def settle(nodes: Nodes) -> None:
        distance = np.concatenate(([np.inf], abs(nodes.r), [np.inf]))
        nearest = distance[1:-1] <= np.minimum(distance[:-2], distance[2:])
        nodes.r[distance[1:-1] <= np.where(nearest, precision.touch, 1e-3 * precision.touch)] = 0

    settle(nodes)
    r = columns(nodes.r, nodes.r)
    crossed = _insert_roots(profile, nodes, r, r != 0, lambda t: profile.derivatives(t, 0)[0][0])
    # Even where r is so steep that no t makes it small, a crossing is on the axis.
    crossed.r[nodes.t[np.minimum(nodes.t.searchsorted(crossed.t), len(nodes) - 1)] != crossed.t] = 0
    return crossed


def is_flat(nodes: Nodes, precision: Precision) -> Mask:
    """Whether the profile runs square to the axis from each node to the next."""
    level = abs(nodes.dz) <= PARALLEL
    return level[:-1, 1] & level[1:, 0] & (abs(np.diff(nodes.z)) <= precision.rounding)  # type: ignore[no-any-return]


def _collapse(nodes: Nodes, cells: Mask, precision: Precision) -> Nodes:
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


def find_landmarks(profile: Profile, grid: Grid) -> tuple[Nodes, Precision]:
    """The nodes of a profile, and the thresholds that suit its size."""

    def precision_of(nodes: Nodes) -> Precision:
        radius, reach = float(abs(nodes.r).max()), float(np.maximum(abs(nodes.r), abs(nodes.z)).max())
        return Precision(float(np.hypot(8**0.5 * radius, np.ptp(nodes.z))), reach)

    nodes = _grid_nodes(profile, grid)
    nodes = _insert_turning_points(profile, nodes, precision_of(nodes).size)
    precision = precision_of(nodes)
    nodes = _insert_axis_points(profile, nodes, precision)
    nodes = _collapse(nodes, (nodes.r[:-1] == 0) & (nodes.r[1:] == 0), precision)
    return _collapse(nodes, is_flat(nodes, precision), precision), precision
