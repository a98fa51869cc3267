"""What every path that a user gives, a profile or a spine, offers."""

from dataclasses import dataclass
from typing import Protocol

from quadrica.numerics.arrays import Floats, Mask


@dataclass(frozen=True)
class Grid:
    """Parameters close enough together that no feature of a path hides between them.

    Attributes:
        t: The parameters, rising from one end of the path to the other.
        joint: Where the path may have a corner or a jump in curvature. Both ends count.
        blurred: The joints that rounding blurs, so that derivatives must be taken some way off.
        warnings: What could not be made sure of.
    """

    t: Floats
    joint: Mask
    blurred: Mask
    warnings: tuple[str, ...] = ()


class Path(Protocol):
    """A curve in d coordinates that is twice differentiable between its joints."""

    #: The length of the range of t, as the user counts it.
    span: float

    def grid(self) -> Grid: ...

    def derivatives(self, t: Floats, order: int) -> list[Floats]:
        """The position and its derivatives up to `order` (at most 2), each of shape (d, *t.shape)."""

    def label(self, t: Floats) -> Floats:
        """The parameters as the user counts them: t of a formula, or points or arcs from 0."""


@dataclass
class MovedPath:
    """A path whose points p have gone to ``matrix @ p + shift``."""

    path: Path
    matrix: Floats
    shift: Floats
    span: float

    def grid(self) -> Grid:
        return self.path.grid()

    def derivatives(self, t: Floats, order: int) -> list[Floats]:
        position, *rates = (self.matrix @ own.reshape(len(own), -1) for own in self.path.derivatives(t, order))
        return [own.reshape(len(own), *t.shape) for own in (position + self.shift[:, None], *rates)]

    def label(self, t: Floats) -> Floats:
        return self.path.label(t)
