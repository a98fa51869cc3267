"""Rays against coaxial quadrics, which are sought in hollow shells: a solid cylinder would hold every ray inside."""

from collections.abc import Sequence

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints, Quadrics
from quadrica.algorithms.quadrics.rays import QuadricTarget
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.cylinders import BRANCHES, Cylinders, CylinderTree
from quadrica.numerics.tolerances import TINY, Precision
from quadrica.numerics.trees import Test
from quadrica.numerics.vectors import dots
from quadrica.surfaces.revolution.decomposition.shells import ShellTree


class CoaxialTarget(QuadricTarget):
    """`radii` (n, 2) are the least and the greatest of each patch."""

    def __init__(self, quadrics: Quadrics, radii: Floats, precision: Precision) -> None:
        margin = precision.near_contact
        low, high = quadrics.z.min(axis=1) - margin, quadrics.z.max(axis=1) + margin
        inner, outer = np.maximum(radii[:, 0] - margin, 0), radii[:, 1] + margin
        hulls = Cylinders.between(quadrics.origin, quadrics.axis, low, high, outer)
        # Taking rows of a broadcast array would copy all of it each time.
        quadrics = Quadrics(quadrics.origin.copy(), quadrics.axis.copy(), quadrics.z, quadrics.w)
        super().__init__(quadrics, Joints.none(), CylinderTree(hulls), precision)
        self._shells = ShellTree(columns(inner * inner, outer * outer, low, high).copy(), BRANCHES, BRANCHES)

    def bounding_test(self, origins: Floats, directions: Floats, lengths: Floats) -> tuple[ShellTree, Test]:
        offset, axis = origins - self.quadrics.origin[0], self.quadrics.axis[0]
        height, climb = offset @ axis, directions @ axis
        radial, drift = offset - height[:, None] * axis, directions - climb[:, None] * axis
        # After the way s, the squared distance from the axis is least + speed (s - nearest)².
        speed = dots(drift, drift)
        nearest = -dots(radial, drift) / (speed + TINY)
        radial += nearest[:, None] * drift
        rays = columns(height, 1 / climb, lengths, nearest, speed, dots(radial, radial)).copy()

        def meets(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
            height, run, length, nearest, speed, least = rays.take(nodes[0], 0).T
            inner, outer, bottom, top = self._shells.levels[depths[1]].take(nodes[1], 0).T
            one, other = (bottom - height) * run, (top - height) * run
            enter, leave = np.fmax(np.fmin(one, other), 0) - nearest, np.fmin(np.fmax(one, other), length) - nearest
            near, far = np.maximum(np.maximum(enter, -leave), 0), np.maximum(-enter, leave)
            return (enter <= leave) & (least + speed * near * near <= outer) & ~(least + speed * far * far < inner)

        return self._shells, meets
