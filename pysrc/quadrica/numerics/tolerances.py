"""What counts as equal. A threshold that two algorithms share is named here, and any other at the top of its module.

Lengths are fractions of the object's size, which `Precision` turns into distances, so that scaling a scene changes
nothing. Angles, cosines and parameters need no scale.
"""

import math
from dataclasses import dataclass

from quadrica import limits
from quadrica.errors import QuadricaError

#: The spacing of floating-point numbers near 1.
EPSILON = 2.0**-52
#: The relative error of a short formula: some dozens of roundings.
ROUNDOFF = 1e-14
#: A relative difference below this is what a long computation leaves of zero.
RELATIVE_NOISE = 1e-12
#: A step along a path below this fraction of the whole is none: its two ends are one point.
NEGLIGIBLE_STEP = 1e-13
#: Added to a divisor or a cost that may be exactly zero. It changes no other number.
TINY = 1e-300
#: Stands for an infinite slope, so that its products stay finite.
HUGE = 1e100
#: Sizes outside this range would overflow in fourth powers.
SMALLEST, LARGEST = 1e-40, 1e40

#: The tolerance when none is given, as a fraction of the size.
DEFAULT_TOLERANCE = 1e-4
#: The fraction of the tolerance that a fit may use. The rest covers what sampling can miss of the error's peak.
FIT_FRACTION = 0.99
#: A tangency within this many times a fit's error of a plane is taken from the true surface.
ERROR_BAND = 16

#: Unit vectors whose cross product is below this are parallel.
PARALLEL = 1e-9
#: Below this sine, a cross product is too short to give a direction, and another axis is taken.
NEARLY_PARALLEL = 1e-6
#: Exact tangents that differ by less than this at a joint are one.
SMOOTH_ANGLE = 1e-7
#: Tangents that differ by more than this make a crease, even where they had to be extrapolated.
CREASE_ANGLE = 1e-4

#: A parameter this far inside its range, as a fraction, is on its own side of a joint and yet at it to rounding.
PARAMETER_INSET = 1e-9
#: A parameter this far from a singular end, as a fraction, gives values that rounding does not swamp.
PARAMETER_MARGIN = 1e-6
#: The step of a finite difference, as a fraction of the range: about the fourth root of the rounding.
DIFFERENCE_STEP = 1e-4

#: The fractions of the size behind the properties of `Precision`, which give their reasons.
_TOUCH, _NEAR_CONTACT, _EXTENDED = 1e-9, 1e-6, 1e-2
#: An order of magnitude separates `Precision.level` from `Precision.touch`.
_LEVELS_IN_TOUCH = 10
#: How many roundings a computed position may have gathered; and how many of them the finest tolerance must span.
_ROUNDINGS, _ROUNDINGS_IN_TOLERANCE = 32, 256
#: An object smaller than this fraction of its distance from the origin has too few digits left for its shape.
_LEAST_SIZE = 1e-10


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
        if self.size < _LEAST_SIZE * self.reach:
            raise QuadricaError(f"is too small ({self.size:.3g}) for floating point at coordinates of {self.reach:.3g}")

    @property
    def rounding(self) -> float:
        """What floating point alone does to a position."""
        return _ROUNDINGS * EPSILON * (self.size + self.reach)

    @property
    def touch(self) -> float:
        """Things this close are in contact: a plane is tangent, a profile is closed or on the axis."""
        return _TOUCH * self.size

    @property
    def level(self) -> float:
        """Heights this close are equal. It is well below `touch`, so that a contact is never lost to it."""
        return self.touch / _LEVELS_IN_TOUCH

    @property
    def near_contact(self) -> float:
        """Closer than this, closed forms over a whole patch lose too many digits and local ones take over."""
        return _NEAR_CONTACT * self.size

    @property
    def extended(self) -> float:
        """A smooth contact longer than this is a line or a region; a shorter one is a point of high order."""
        return _EXTENDED * self.size


def check_tolerance(tolerance: float, size: float, reach: float) -> None:
    """Refuse a tolerance that cannot be kept for an object of this size, this far from the origin."""
    if not (math.isfinite(tolerance) and tolerance > 0):
        raise QuadricaError(f"must be a positive distance, not {tolerance:g}")
    finest = limits.FINEST_TOLERANCE * size
    if tolerance < finest * (1 - _NEAR_CONTACT):
        raise QuadricaError(f"{tolerance:g} is below the limit of 1e-9 of the size, which is {finest:.3g} here")
    if tolerance < _ROUNDINGS_IN_TOLERANCE * EPSILON * reach:
        raise QuadricaError(f"{tolerance:g} is finer than floating point can hold at coordinates of {reach:.3g}")
