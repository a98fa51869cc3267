"""A section in the plane's own coordinates (y, s)."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from quadrica.curves.arcs import Arcs


class Path(NamedTuple):
    """One curve: rows `start` to `stop` of the arcs. `region` is the region that it bounds, if any."""

    start: int
    stop: int
    closed: bool
    touching: bool = False
    region: int | None = None


class Mark(NamedTuple):
    """A singular point. All of them lie on the line of symmetry, y = 0."""

    s: float
    kind: Literal["isolated", "crossing"]


@dataclass
class Trace:
    """All that a section consists of. The arcs stand curve after curve."""

    arcs: Arcs = field(default_factory=Arcs.none)
    paths: list[Path] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    area: float = 0.0
    warnings: tuple[str, ...] = ()
