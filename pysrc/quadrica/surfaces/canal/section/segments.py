"""The arcs in which a plane meets the quadrics and the spheres of a chain, in closed form.

Every arc runs with the tube's inside on its left.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, cut_quadrics
from quadrica.algorithms.quadrics.conic_arcs import merge_turns, split_at_waists, upper_arcs
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.curves.arcs import Arcs, circle_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.quadratics import greatest_root
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane

#: An arc shorter than this many of `CanalFit.resolution` is what rounding leaves where a plane nearly touches a rim.
SHORTEST_ARC = 2
#: Ends within this many resolutions are one vertex, which bridges several dropped arcs in a row.
SAME_VERTEX = 16
#: Stands for the zero tilt of a plane that is perpendicular to an axis: it can be divided by, and squared.
_NO_TILT = 1e-30


@dataclass(frozen=True)
class SectionArcs(Table):
    """Arcs in parallel planes, not yet trimmed or joined.

    Attributes:
        points, weight, kind: As for `Arcs`.
        piece: (n, 2) the first piece that the arc lies along, and the one past the last.
        touching: (n,) whether the plane only touches along it.
        exact: (n,) whether it lies on the chain. If not, it was fitted to the true surface.
        plane: (n,) the plane that it lies in.
    """

    points: Floats
    weight: Floats
    kind: Indices
    piece: Indices
    touching: Mask
    exact: Mask
    plane: Indices

    @classmethod
    def of(cls, arcs: Arcs, piece: Indices, plane: Indices, exact: bool) -> "SectionArcs":
        """Arcs that each lie along one piece, and are not touching."""
        no = np.zeros(len(arcs), bool)
        return cls(arcs.points, arcs.weight, arcs.kind, piece[:, None] + (0, 1), no, no | exact, plane)

    def with_arcs(self, arcs: Arcs) -> "SectionArcs":
        return SectionArcs(arcs.points, arcs.weight, arcs.kind, self.piece, self.touching, self.exact, self.plane)

    def longer_than(self, length: Floats | float) -> "SectionArcs":
        """Those whose control polygon is."""
        points = np.ascontiguousarray(self.points).view(complex)[..., 0]
        long = abs(points[:, 1] - points[:, 0]) + abs(points[:, 2] - points[:, 1]) > length
        return self if long.all() else self[long]

    def arcs(self) -> Arcs:
        return Arcs(self.points, self.weight, self.kind)


def _on_quadrics(fit: CanalFit, view: CanalPlane, index: Indices) -> tuple[Arcs, Indices]:
    """The arcs on the given quadrics, and the place in `index` of each. A rim that lies in the plane is given whole."""
    quadrics = fit.quadrics[index]
    origin, axis, z, w = view.see(quadrics.origin), view.turn(quadrics.axis), quadrics.z, quadrics.w
    facing = np.copysign(1, axis[:, 2:])
    across, along, offset = np.hypot(axis[:, :1], axis[:, 1:2]), abs(axis[:, 2:]), -facing * origin[:, 2:]
    forward = axis[:, :2] / across
    radius, touch = greatest_root(w), fit.spine.precision.touch
    if (perpendicular := across[:, 0] * radius <= touch).any():
        # The section is one circle, or nothing: that of a cylinder through the true one.
        u = (offset - z[:, :1]) / (z[:, 1:] - z[:, :1])
        u = np.where(abs(z - offset).min(axis=1, keepdims=True) <= touch, np.round(u), u)
        squared = ((1 - u) ** 2 * w[:, :1] + 2 * u * (1 - u) * w[:, 1:2] + u * u * w[:, 2:]) * (abs(u - 0.5) <= 0.5)
        w, z = (
            np.where(perpendicular[:, None], squared, w),
            np.where(perpendicular[:, None], offset + radius[:, None] * (-1, 1), z),
        )
        origin[perpendicular, :2] += (offset * axis[:, :2])[perpendicular]
        across[perpendicular], forward[perpendicular] = _NO_TILT, (0, 1)

    row, s, q, kind, on_circle = cut_quadrics(z, w, radius, across, along, offset)
    pairs = split_at_waists(ArcPairs(s, q, kind, np.where(on_circle, 0, TURN), row))
    arcs = upper_arcs(pairs)
    whole = merge_turns(arcs, pairs, *(pairs.node == TURN).nonzero())
    mirrored = arcs[~whole]
    arcs = Arcs.join([arcs, Arcs(mirrored.points[:, ::-1] * (-1, 1), mirrored.weight, mirrored.kind)])
    row = np.concatenate((pairs.t, pairs.t[~whole]))
    # As complex numbers, each pair's (y, s) is turned so that s points forward.
    turn, shift = forward[:, 1] - 1j * forward[:, 0], origin[:, 0] + 1j * origin[:, 1]
    points = np.ascontiguousarray(arcs.points).view(complex) * turn[row, None, None] + shift[row, None, None]
    return Arcs(points.view(float), arcs.weight, arcs.kind), row


def on_spheres(joints: Joints, view: CanalPlane, touch: float, claims: Mask) -> tuple[Arcs, Indices]:
    """The arcs between the rims of each sphere, and the sphere of each.

    A rim that lies in the plane belongs to its quadric, except where `claims` (n, 2) gives it to the sphere.
    """
    ball = view.see(joints.ball)
    inward = view.turn(joints.axis) * ((1,), (-1,))  # from each rim toward the other
    squared = (ball[:, 3] - ball[:, 2]) * (ball[:, 3] + ball[:, 2])
    radius = np.sqrt(np.where(ball[:, 3] - abs(ball[:, 2]) > touch, squared, 0))

    least = joints.height * (1, -1) + ball[:, 2:3] * inward[..., 2]
    row, start, end = between_rims(radius, least, inward[..., :2], touch, claims)
    arcs, arc = circle_arcs(ball[row, :2], radius[row], start, end)
    return arcs, row[arc]


def on_chain(fit: CanalFit, view: CanalPlane, plane: Indices, piece: Indices) -> SectionArcs:
    """The arcs of pairs of a plane and a piece: on its quadric, its first sphere, and the last sphere of the chain."""
    count, is_open = len(fit.pieces), not fit.spine.closed
    quadric_arcs, quadric_pair = _on_quadrics(fit, view.of_rows(plane), piece)
    at_end = ((piece == count - 1) & is_open).nonzero()[0]
    pair, joint = np.concatenate((np.arange(len(piece)), at_end)), np.concatenate((piece, piece[at_end] + 1))
    claims = (joint[:, None] == (0, count)) & is_open
    sphere_arcs, row = on_spheres(fit.joints[joint], view.of_rows(plane[pair]), fit.spine.precision.touch, claims)
    pair = np.concatenate((quadric_pair, pair[row]))
    segments = SectionArcs.of(Arcs.join([quadric_arcs, sphere_arcs]), piece[pair], plane[pair], exact=True)
    return segments.longer_than(SHORTEST_ARC * fit.resolution)
