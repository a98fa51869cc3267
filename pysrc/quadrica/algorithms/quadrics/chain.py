"""A chain of quadrics as users see it."""

from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints, Quadrics
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import PARALLEL, ROUNDOFF

_SAME_SHAPE = 1e-9  # a smaller relative difference in the coefficients does not change the name of a quadric
_CONSTANT = 1e-13  # a fitted cylinder's coefficients differ by rounding, up to this fraction
PATCH_KINDS = (
    "ellipsoid",
    "sphere",
    "paraboloid",
    "hyperboloid of one sheet",
    "hyperboloid of two sheets",
    "cone",
    "cylinder",
    "flat ring",
)


def classify(z: Floats, w: Floats) -> Indices:
    """The index into `PATCH_KINDS` of each patch with heights z (n, 2) and coefficients w (n, 3)."""
    w0, w1, w2 = w.T
    height = abs(z[:, 1] - z[:, 0])
    scale, variation = np.maximum(w0, w2) + abs(w1), abs(w1 - w0) + abs(w2 - w1)
    noise = ROUNDOFF * scale + _SAME_SHAPE * variation
    bend = w0 - 2 * w1 + w2
    waist = np.sqrt(w0 * w2) - abs(w1)  # has the sign of r² at the vertex
    straight = abs(np.sqrt(w0 * w2) - w1) <= ROUNDOFF * scale + _SAME_SHAPE * abs(bend)
    tests = (
        ("flat ring", straight & (height <= PARALLEL * abs(np.sqrt(w2) - np.sqrt(w0)))),
        ("cylinder", variation <= _CONSTANT * scale),
        ("cone", straight),
        ("paraboloid", abs(bend) <= noise),
        ("sphere", abs(bend + height**2) <= noise),
        ("ellipsoid", bend < 0),
        ("hyperboloid of one sheet", waist > 0),
    )
    kinds = [PATCH_KINDS.index(name) for name, _ in tests]
    return np.select([test for _, test in tests], kinds, PATCH_KINDS.index("hyperboloid of two sheets"))


class Chain:
    """Quadrics of revolution, end to end, within a tolerance of a surface.

    Patch i holds the points whose squared distance from its axis, a fraction u of the way from height ``z[i, 0]``
    to ``z[i, 1]``, is ``w[i, 0] (1 - u)² + 2 w[i, 1] u (1 - u) + w[i, 2] u²``. The arrays are read-only.

    Attributes:
        origins: (n, 3) the point of each axis that heights are measured from.
        axes: (n, 3) the unit direction of each axis.
        z: (n, 2) the heights of the bounding circles.
        w: (n, 3) the Bernstein coefficients of the squared radius.
        errors: (n,) the measured greatest distance between each patch and the true surface.
        spheres: (m, 4) a canal surface's joint spheres, as centre and radius: one before each patch, and one after
            the last unless the tube is closed. A surface of revolution has none.
        overlaps: At how many of those spheres the two neighbours overlap.
        warnings: What could not be made sure of, in words.
        method: The name of the fit.
        tolerance: The distance that was asked for.
    """

    def __init__(
        self,
        quadrics: Quadrics,
        joints: Joints,
        overlaps: int,
        errors: Floats,
        method: str,
        tolerance: float,
        warnings: tuple[str, ...],
    ) -> None:
        arrays = quadrics.origin, quadrics.axis, quadrics.z, quadrics.w, errors, joints.ball
        self.origins, self.axes, self.z, self.w, self.errors, self.spheres = (
            np.broadcast_to(a, a.shape) for a in arrays
        )
        self.overlaps, self.method, self.tolerance, self.warnings = overlaps, method, tolerance, warnings

    def __repr__(self) -> str:
        return f"<Chain: {self.count} patches by {self.method}, within {self.max_error:.3g}>"

    @property
    def count(self) -> int:
        """The number of quadrics."""
        return len(self.z)

    @cached_property
    def max_error(self) -> float:
        """The measured greatest distance from the true surface."""
        return float(self.errors.max())

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The name of each quadric, such as ``ellipsoid``."""
        return tuple(PATCH_KINDS[kind] for kind in classify(self.z, self.w).tolist())

    def to_dict(self) -> dict[str, Any]:
        """The chain as it stands in a result document."""
        values = (array.tolist() for array in (self.origins, self.axes, self.z, self.w, self.errors))
        keys = ("kind", "origin", "axis", "z", "w", "error")
        patches = [dict(zip(keys, row, strict=True)) for row in zip(self.kinds, *values, strict=True)]
        facts = {"count": self.count, "max_error": self.max_error, "method": self.method, "overlaps": self.overlaps}
        return facts | {"patches": patches, "spheres": self.spheres.tolist(), "warnings": list(self.warnings)}
