"""A section in space."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrica.curves.curve_set import Curve, CurveSet, Region, SingularPoint
from quadrica.operations.section.trace import Frame, Trace


@dataclass(frozen=True, eq=False)
class Section(CurveSet):
    """Where a plane meets a surface: a curve set with the `area` that it encloses."""

    area: float

    def to_dict(self) -> dict[str, Any]:
        """The section as it stands in a result document."""
        return super().to_dict() | {"area": self.area}


def parts_of(
    trace: Trace, frame: Frame
) -> tuple[tuple[Curve, ...], tuple[SingularPoint, ...], tuple[Region, ...], tuple[str, ...], float]:
    """The fields of the section that a trace stands for."""
    arcs = trace.arcs.placed(np.array(frame.origin), np.array((frame.u, frame.v)))
    curves: dict[int | None, list[Curve]] = {None: []}
    for path in trace.paths:
        curves.setdefault(path.region, []).append(Curve(arcs, slice(path.start, path.stop), path.closed, path.touching))
    loose = tuple(curves.pop(None))
    points = tuple(SingularPoint(frame.point(mark.x, mark.y), mark.kind) for mark in trace.marks)
    regions = tuple(Region(tuple(boundary)) for boundary in curves.values())
    return loose, points, regions, trace.warnings, trace.area
