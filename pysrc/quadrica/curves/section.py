"""A curve network in a plane, with the area that it encloses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.filling import loop_chords
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.numerics.arrays import Floats
from quadrica.numerics.planes import PlaneFrame

_NO_ARCS, _XY = Arcs.none(2), PlaneFrame((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))


@dataclass
class PlaneSection(CurveNetwork):
    """A network whose arcs and points have the two coordinates of `frame`. Outlines run counter-clockwise in them.

    Attributes:
        area: The area within the loops, less their holes, and with the regions.
        filling: Where the section's own loops do not tell what `area` counts, the sets of loops that together do.
    """

    arcs: Arcs = field(default_factory=lambda: _NO_ARCS)
    area: float = 0.0
    filling: Sequence[CurveNetwork] = ()
    frame: PlaneFrame = _XY

    def points_in_space(self) -> list[SingularPoint]:
        return [SingularPoint(self.frame.point(*point.at), point.kind) for point in self.points]

    def filled_chords(self, tolerance: float) -> list[Floats]:
        """Sets of chords (n, 2, 2) that together enclose the `area`, each by the even-odd rule."""
        return [loop_chords(network, tolerance) for network in self.filling or [self]]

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
