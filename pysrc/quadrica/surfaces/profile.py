"""What every kind of profile offers."""

from dataclasses import dataclass
from typing import Protocol

from quadrica.numerics.arrays import Floats, Mask


@dataclass(frozen=True)
class Grid:
    """Parameters close enough together that no feature of a profile hides between them.

    Attributes:
        t: The parameters, rising from one end of the profile to the other.
        joint: Where the profile may have a corner or a jump in curvature. Both ends count.
        blurred: The joints that rounding blurs, so that derivatives must be taken some way off.
        warnings: What could not be made sure of.
    """

    t: Floats
    joint: Mask
    blurred: Mask
    warnings: tuple[str, ...] = ()


class Profile(Protocol):
    """A plane curve (r, z) that is twice differentiable between its joints. r may be negative."""

    def grid(self) -> Grid: ...

    def derivatives(self, t: Floats, order: int) -> list[Floats]:
        """The position and its derivatives up to `order` (at most 2), each of shape (2, *t.shape)."""
