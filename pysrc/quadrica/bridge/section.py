"""A section as the page draws it."""

from typing import Any

import numpy as np

from quadrica.api import Plane
from quadrica.bridge.payload import Payload
from quadrica.curves.arcs import ARC_KINDS
from quadrica.numerics.frames import Vector, along
from quadrica.operations.section.trace import Frame, Trace
from quadrica.scene import Scene

#: How far the drawn polyline may stray from the arcs, as a share of the section's length.
_FINENESS = 3e-5


def describe_cut(name: str, plane: Plane, scene: Scene, payload: Payload) -> dict[str, Any]:
    """The section of the named surface, with its plane."""
    surface = scene.surfaces[name]
    trace, frame = surface._trace(plane, scene.tolerance)
    described = {"normal": plane.normal, "point": plane.point, "offset": plane.offset, **frame._asdict()}
    described["range"] = surface._rough_extent(plane.normal)
    entry = {"type": "section", "surface": name, "plane": described}
    return entry | _describe_trace(trace, frame, scene.centre, payload)


def _describe_trace(trace: Trace, frame: Frame, centre: Vector, payload: Payload) -> dict[str, Any]:
    """Samples of the arcs, in the plane and in space about `centre`, with the facts."""
    arcs, paths = trace.arcs, trace.paths
    ends = np.zeros(len(arcs), np.intp)
    ends[[path.stop - 1 for path in paths]] = 1
    steps = arcs.steps(_FINENESS * float(arcs.lengths.sum()) or 1.0)
    flat = arcs.sample(steps, ends)
    space = flat @ (frame.u, frame.v) + along(frame.origin, -1, centre)

    starts = np.concatenate(([0], (steps + ends).cumsum()))
    first = starts.tolist()
    lengths = np.add.reduceat(arcs.lengths, [path.start for path in paths]).tolist() if paths else []
    curves = [
        {
            "closed": path.closed,
            "start": first[path.start],
            "count": first[path.stop] - first[path.start],
            "arcs": path.stop - path.start,
            "length": length,
            "touching": path.touching,
            "region": path.region,
        }
        for path, length in zip(paths, lengths, strict=True)
    ]
    return {
        "space": payload.add("f32", space),
        "flat": payload.add("f32", flat),
        "curves": curves,
        "arcStarts": payload.add("u32", starts[:-1]),
        "arcKinds": payload.add("u8", arcs.kind),
        "arcKindNames": ARC_KINDS,
        "points": [
            {"kind": mark.kind, "at": frame.point(mark.x, mark.y), "flat": (mark.x, mark.y)} for mark in trace.marks
        ],
        "regions": len({path.region for path in paths} - {None}),
        "length": sum(length for path, length in zip(paths, lengths, strict=True) if path.region is None),
        "area": trace.area,
        "enclosedRings": trace.rings,
        "warnings": trace.warnings,
    }
