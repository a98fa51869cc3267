"""Rays against a chain of quadrics and spheres."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints, Quadrics
from quadrica.algorithms.rays import RayTarget
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.cylinders import CylinderTree
from quadrica.numerics.quadratics import greatest_root
from quadrica.numerics.tolerances import PARAMETER_INSET, RELATIVE_NOISE, Precision
from quadrica.numerics.vectors import dots

_LEAST_HEIGHT = 1e-13  # of the radius; an annulus is taken as a cone of this height, which is within rounding of it
_SQUARE_NOISE = 2e-15  # the relative error of a difference of squared radii: about ten roundings


def _roots(a: Floats, b: Floats, c: Floats, noise: Floats) -> Floats:
    """(m, 2) the solutions of a x² + 2 b x + c = 0, where c is known to within `noise`; not finite if there is none.

    A line through an apex has a double root, which must not be lost to rounding.
    """
    discriminant = b * b - a * c
    far = -(b + np.copysign(np.sqrt(discriminant * (abs(discriminant) > abs(a) * noise)), b))
    return np.array([far / a, np.where(abs(discriminant) > abs(a) * noise, c / far, far / a)]).T


def _on_quadrics(quadrics: Quadrics, start: Floats, direction: Floats, slack: float) -> tuple[Indices, Floats, Floats]:
    """For one line each: the rows that are hit, how far along, and the normals."""
    axis, (z0, z1), (w0, w1, w2) = quadrics.axis, quadrics.z.T, quadrics.w.T
    radius = greatest_root(quadrics.w)
    height = np.copysign(np.maximum(abs(z1 - z0), _LEAST_HEIGHT * radius), z1 - z0)
    offset = start - quadrics.origin - z0[:, None] * axis
    level, climb = dots(offset, axis) / height, dots(direction, axis) / height
    # Measure from the line's point within the patch's slab that is nearest the patch, to keep the digits.
    base = -dots(offset - (height / 2)[:, None] * axis, direction)
    u = level + base * climb
    slab = np.minimum(np.maximum(u, 0), 1)
    moves = (slab != u) & (abs(slab - u) <= 2 * (radius + abs(height)) * abs(climb))
    base, u = np.where(moves, (slab - level) / climb, base), np.where(moves, slab, u)
    radial = offset + base[:, None] * direction
    radial -= dots(radial, axis)[:, None] * axis
    drift = direction - dots(direction, axis)[:, None] * axis
    bend = w0 - 2 * w1 + w2
    rate = w1 - w0 + u * bend
    step = _roots(
        dots(drift, drift) - bend * climb**2,
        dots(radial, drift) - rate * climb,
        dots(radial, radial) - w0 - u * (w1 - w0 + rate),
        _SQUARE_NOISE * radius**2,
    )
    reached = u[:, None] + step * climb[:, None]
    row, which = (abs(reached - 0.5) <= 0.5 + np.minimum(slack / abs(height), PARAMETER_INSET)[:, None]).nonzero()
    step = step[row, which]
    slope = (w1 - w0)[row] + reached[row, which] * bend[row]
    normals = (radial[row] + step[:, None] * drift[row]) * height[row, None] - slope[:, None] * axis[row]
    return row, base[row] + step, np.where(normals.any(axis=1, keepdims=True), normals, axis[row])


def _on_spheres(joints: Joints, start: Floats, direction: Floats, slack: float) -> tuple[Indices, Floats, Floats]:
    offset = start - joints.ball[:, :3]
    base = -dots(offset, direction)
    offset += base[:, None] * direction
    half = np.sqrt(joints.ball[:, 3] ** 2 - dots(offset, offset))
    row = np.tile((half > 0).nonzero()[0], 2)
    step = half[row] * np.repeat((-1, 1), len(row) // 2)
    normals = offset[row] + step[:, None] * direction[row]
    shows = joints[row].shows(joints.ball[row, :3] + normals, slack)
    return row[shows], (base[row] + step)[shows], normals[shows]


@dataclass
class QuadricTarget(RayTarget):
    """A chain made ready for rays.

    Attributes:
        quadrics, joints: The patches, and for a tube the sphere at the start of each, and at an open end.
        tree: Cylinders around each patch with its spheres.
    """

    quadrics: Quadrics
    joints: Joints
    tree: CylinderTree
    precision: Precision
    hidden: Callable[[Floats, Indices], Mask] | None = None

    def __post_init__(self) -> None:
        self.may_pierce_itself = len(self.joints) > 0

    def hit(self, patch: Indices, start: Floats, direction: Floats) -> tuple[Indices, Floats, Floats]:
        row, distance, normals = _on_quadrics(self.quadrics[patch], start, direction, self.precision.touch)
        if not len(self.joints):
            return row, distance, normals
        count = len(self.quadrics)
        pair = np.append(np.arange(len(patch)), ((patch == count - 1) & (len(self.joints) > count)).nonzero()[0])
        joint = patch[pair] + (np.arange(len(pair)) >= len(patch))
        slack = RELATIVE_NOISE * self.precision.size
        more = _on_spheres(self.joints[joint], start.take(pair, 0), direction.take(pair, 0), slack)
        return np.append(row, pair[more[0]]), np.append(distance, more[1]), np.concatenate((normals, more[2]))
