"""The arcs in which a plane meets the quadrics and the spheres of a chain, in closed form.

Every arc runs with the tube's inside on its left.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, cut_quadrics
from quadrica.algorithms.quadrics.conic_arcs import make_noses, split_at_waists, upper_arcs
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.curves.arcs import Arcs, circle_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.quadratics import greatest_root
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane


@dataclass(frozen=True)
class SectionArcs(Table):
    """Arcs in the plane, not yet trimmed or joined.

    Attributes:
        points, weight, kind: As for `Arcs`.
        piece: (n, 2) the first piece that the arc lies along, and the one past the last.
        touching: (n,) whether the plane only touches along it.
        exact: (n,) whether it lies on the chain. If not, it was fitted to the true surface.
    """

    points: Floats
    weight: Floats
    kind: Indices
    piece: Indices
    touching: Mask
    exact: Mask

    @classmethod
    def on_chain(cls, arcs: Arcs, piece: Indices) -> "SectionArcs":
        no = np.zeros(len(arcs), bool)
        return cls(arcs.points, arcs.weight, arcs.kind, piece[:, None] + (0, 1), no, ~no)

    def spans(self) -> Floats:
        """The length of each control polygon."""
        points = np.ascontiguousarray(self.points).view(complex)[..., 0]
        return abs(points[:, 1] - points[:, 0]) + abs(points[:, 2] - points[:, 1])

    def longer_than(self, length: Floats | float) -> "SectionArcs":
        """Without the crumbs that rounding leaves where a plane all but touches a rim."""
        long = self.spans() > length
        return self if long.all() else self[long]

    def arcs(self) -> Arcs:
        return Arcs(self.points, self.weight, self.kind)


def on_quadrics(fit: CanalFit, view: CanalPlane, index: Indices) -> tuple[Arcs, Indices]:
    """The arcs on the given quadrics, and the place in `index` of each. A rim that lies in the plane is given whole."""
    quadrics = fit.quadrics[index]
    origin, axis, z, w = view.see(quadrics.origin), view.turn(quadrics.axis), quadrics.z, quadrics.w
    facing = np.copysign(1, axis[:, 2:])
    across, along, offset = np.hypot(axis[:, :1], axis[:, 1:2]), abs(axis[:, 2:]), -facing * origin[:, 2:]
    forward = axis[:, :2] / across
    radius, touch = greatest_root(w), fit.spine.precision.touch
    if (level := across[:, 0] * radius <= touch).any():
        # The section is one circle, or nothing: that of a cylinder through the true one.
        u = (offset - z[:, :1]) / (z[:, 1:] - z[:, :1])
        u = np.where(abs(z - offset).min(axis=1, keepdims=True) <= touch, np.round(u), u)
        squared = ((1 - u) ** 2 * w[:, :1] + 2 * u * (1 - u) * w[:, 1:2] + u * u * w[:, 2:]) * (abs(u - 0.5) <= 0.5)
        w, z = np.where(level[:, None], squared, w), np.where(level[:, None], offset + radius[:, None] * (-1, 1), z)
        origin[level, :2] += (offset * axis[:, :2])[level]
        across[level], forward[level] = 1e-30, (0, 1)

    row, s, q, kind, on_circle = cut_quadrics(z, w, radius, across, along, offset)
    bands = split_at_waists(ArcPairs(s, q, kind, np.where(on_circle, 0, TURN), row + 0.0))
    arcs = upper_arcs(bands)
    nose = make_noses(arcs, bands, bands.node == TURN)
    mirrored = arcs[~nose]
    arcs = Arcs.join([arcs, Arcs(mirrored.points[:, ::-1] * (-1, 1), mirrored.weight, mirrored.kind)])
    row = np.concatenate((bands.t, bands.t[~nose])).astype(np.intp)
    # As complex numbers, the band's (y, s) is turned so that s points forward.
    turn, shift = forward[:, 1] - 1j * forward[:, 0], origin[:, 0] + 1j * origin[:, 1]
    points = (np.ascontiguousarray(arcs.points).view(complex) * turn[row, None, None] + shift[row, None, None]).view(
        float
    )
    return Arcs(points, arcs.weight, arcs.kind), row


def on_spheres(joints: Joints, view: CanalPlane, touch: float, claims: Mask) -> tuple[Arcs, Indices]:
    """The arcs between the rims of each sphere, and the sphere of each.

    A rim that lies in the plane belongs to its quadric, except where `claims` (n, 2) gives it to the sphere.
    """
    ball = view.see(joints.ball)
    inward = view.turn(joints.axis) * ((1,), (-1,))  # from each rim toward the band
    squared = (ball[:, 3] - ball[:, 2]) * (ball[:, 3] + ball[:, 2])
    radius = np.sqrt(np.where(ball[:, 3] - abs(ball[:, 2]) > touch, squared, 0))

    least = joints.height * (1, -1) + ball[:, 2:3] * inward[..., 2]
    row, start, end = between_rims(radius, least, inward[..., :2], touch, claims)
    arcs, arc = circle_arcs(ball[row, :2], radius[row], start, end)
    return arcs, row[arc]
