"""The one policy on what counts as equal. Every length here is a share of the object's size."""

import math
from dataclasses import dataclass

from quadrica import limits
from quadrica.errors import QuadricaError

EPSILON = 2.0**-52

#: The tolerance when none is given, as a share of the size.
DEFAULT_TOLERANCE = 1e-4

#: The share of the tolerance that a fit may use. The rest covers what sampling can miss of the error's peak.
FIT_SHARE = 0.99

#: A tangency within this many times a fit's error of a plane is taken from the true surface.
DOUBT = 16

#: Sizes outside this range would overflow in fourth powers.
SMALLEST, LARGEST = 1e-40, 1e40

#: Unit vectors whose cross product is below this are parallel.
PARALLEL = 1e-9


@dataclass(frozen=True)
class Precision:
    """The thresholds for one object.

    Attributes:
        size: The diagonal of its bounding box in its own frame, so that turning it changes nothing.
        reach: Its largest coordinate in that frame.
    """

    size: float
    reach: float

    def __post_init__(self) -> None:
        if not self.reach <= LARGEST:
            raise QuadricaError(f"reaches {self.reach:.3g}; coordinates must stay below {LARGEST:g}")
        if self.size < SMALLEST:
            raise QuadricaError("is a single point, or too small to compute with")
        if self.size < 1e-10 * self.reach:
            raise QuadricaError(f"is too small ({self.size:.3g}) for floating point at coordinates of {self.reach:.3g}")

    @property
    def rounding(self) -> float:
        """What floating point alone does to a position."""
        return 32 * EPSILON * (self.size + self.reach)

    @property
    def touch(self) -> float:
        """Things this close are in contact: a plane is tangent, a profile is closed or on the axis."""
        return 1e-9 * self.size

    @property
    def delicate(self) -> float:
        """Closer than this, closed forms over a whole patch lose too many digits and local ones take over."""
        return 1e-6 * self.size

    @property
    def extended(self) -> float:
        """A smooth contact longer than this is a line or a region; a shorter one is a point of high order."""
        return 1e-2 * self.size


def check_tolerance(tolerance: float, size: float, reach: float) -> None:
    """Refuse a tolerance that cannot be kept for an object of this size, this far from the origin."""
    if not (math.isfinite(tolerance) and tolerance > 0):
        raise QuadricaError(f"must be a positive distance, not {tolerance:g}")
    finest = limits.FINEST_TOLERANCE * size
    if tolerance < finest * (1 - 1e-6):
        raise QuadricaError(f"{tolerance:g} is below the limit of 1e-9 of the size, which is {finest:.3g} here")
    if tolerance < 256 * EPSILON * reach:
        raise QuadricaError(f"{tolerance:g} is finer than floating point can hold at coordinates of {reach:.3g}")
