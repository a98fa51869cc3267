"""A section in space."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, repeat
from typing import Any

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.curve_set import Curve, CurveSet, Region, SingularPoint
from quadrica.operations.section.trace import Frame, Trace


@dataclass(frozen=True, eq=False)
class Section(CurveSet):
    """Where a plane meets a surface: a curve set with the `area` that it encloses."""

    area: float

    def to_dict(self) -> dict[str, Any]:
        """The section as it stands in a result document."""
        return super().to_dict() | {"area": self.area}


Parts = tuple[tuple[Curve, ...], tuple[SingularPoint, ...], tuple[Region, ...], tuple[str, ...], float]


def _parts(trace: Trace, frame: Frame, arcs: Arcs, first: int) -> Parts:
    """The trace's arcs stand in space from row `first` of `arcs`."""
    loose: list[Curve] = []
    boundaries: dict[int, list[Curve]] = {}
    for start, stop, closed, touching, region in trace.paths:
        curve = Curve(arcs, slice(first + start, first + stop), closed, touching)
        (loose if region is None else boundaries.setdefault(region, [])).append(curve)
    points = [SingularPoint(frame.point(x, y), kind) for x, y, kind in trace.marks]
    regions = [Region(tuple(boundary)) for boundary in boundaries.values()]
    return tuple(loose), tuple(points), tuple(regions), trace.warnings, trace.area


def parts_of(trace: Trace, frame: Frame) -> Parts:
    """The fields of the section that a trace stands for."""
    return _parts(trace, frame, trace.arcs.placed(np.array(frame.origin), np.array((frame.u, frame.v))), 0)


def parts_of_all(cuts: Sequence[tuple[Trace, Frame]]) -> list[Parts]:
    """As `parts_of` for each. Neighbours with the same axes are carried into space together, and share their arcs."""
    found: list[Parts] = []
    for axes, alike in groupby(cuts, lambda cut: cut[1][1:]):
        traces, frames = zip(*alike, strict=True)
        counts = [len(trace.arcs.kind) for trace in traces]
        origins = np.array([frame.origin for frame in frames]).repeat(3 * np.array(counts), axis=0)
        arcs = Arcs.join([trace.arcs for trace in traces]).placed(origins, np.array(axes))
        found += map(_parts, traces, frames, repeat(arcs), accumulate(counts, initial=0))
    return found
