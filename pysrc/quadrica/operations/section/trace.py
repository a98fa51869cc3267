"""A section in the plane's own coordinates."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from quadrica.curves.arcs import Arcs
from quadrica.numerics.frames import Vector, along


class Frame(NamedTuple):
    """The plane's coordinates in space: (x, y) is at origin + x u + y v, and u × v is the plane's normal."""

    origin: Vector
    u: Vector
    v: Vector

    def point(self, x: float, y: float) -> Vector:
        return along(along(self.origin, x, self.u), y, self.v)


class Strand(NamedTuple):
    """One curve: rows `start` to `stop` of the arcs. `region` is the region that it bounds, if any."""

    start: int
    stop: int
    closed: bool
    touching: bool = False
    region: int | None = None


class Mark(NamedTuple):
    """A singular point."""

    x: float
    y: float
    kind: Literal["isolated", "crossing"]


@dataclass
class Trace:
    """All that a section consists of. The arcs stand curve after curve."""

    arcs: Arcs = field(default_factory=Arcs.none)
    paths: list[Strand] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    area: float = 0.0
    warnings: tuple[str, ...] = ()
    #: With regions the area is not that of the loops by the even-odd rule, but that of these rings about the origin.
    rings: list[tuple[float, float]] | None = None
