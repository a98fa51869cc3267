"""A curve network in a plane, with the area that it encloses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.numerics.planes import PlaneFrame

_NO_ARCS, _XY = Arcs.none(2), PlaneFrame((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))


@dataclass
class PlaneSection(CurveNetwork):
    """A network whose arcs and points have the two coordinates of `frame`. Outlines run counter-clockwise in them.

    Attributes:
        area: The area within the loops, less their holes, and with the regions.
        rings: If there are regions in a plane perpendicular to an axis, the ranges of the radius that `area` counts.
    """

    arcs: Arcs = field(default_factory=lambda: _NO_ARCS)
    area: float = 0.0
    rings: list[tuple[float, float]] | None = None
    frame: PlaneFrame = _XY

    def points_in_space(self) -> list[SingularPoint]:
        return [SingularPoint(self.frame.point(*point.at), point.kind) for point in self.points]

    def in_space(self) -> CurveNetwork:
        arcs = self.arcs.placed(np.array(self.frame.origin), np.array(self.frame[1:]))
        return CurveNetwork(arcs, self.curves, self.points_in_space(), self.warnings)


def arcs_in_space(sections: Sequence[PlaneSection]) -> Iterator[tuple[Arcs, int]]:
    """For each section, a table that holds its arcs in space, and the row at which they start.

    Neighbours with the same axes share a table, which is quicker than `in_space` for each.
    """
    for axes, group in groupby(sections, lambda section: section.frame[1:]):
        alike = list(group)
        counts = [len(section.arcs.kind) for section in alike]
        origins = np.array([section.frame.origin for section in alike]).repeat(3 * np.array(counts), axis=0)
        arcs = Arcs.join([section.arcs for section in alike]).placed(origins, np.array(axes))
        yield from ((arcs, first) for first in accumulate(counts[:-1], initial=0))
