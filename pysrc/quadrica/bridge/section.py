"""A section as the page draws it."""

from typing import Any

from quadrica.api import Plane
from quadrica.bridge.payload import Payload
from quadrica.bridge.polylines import curve_entries, samples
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
    flat, starts = samples(arcs, [path.stop for path in paths], _FINENESS * float(arcs.lengths.sum()) or 1.0)
    space = flat @ (frame.u, frame.v) + along(frame.origin, -1, centre)
    curves = [
        entry | {"touching": path.touching, "region": path.region}
        for entry, path in zip(curve_entries(arcs, paths, starts), paths, strict=True)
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
        "length": sum(curve["length"] for curve in curves if curve["region"] is None),
        "area": trace.area,
        "enclosedRings": trace.rings,
        "warnings": trace.warnings,
    }
