"""A section as the page draws it."""

from typing import Any

from quadrica.curves.arcs import ARC_KINDS
from quadrica.curves.network import CurveNetwork
from quadrica.io.display import curve_entries, samples
from quadrica.io.payload import Payload
from quadrica.numerics.frames import along
from quadrica.numerics.planes import Plane
from quadrica.scene import Scene

#: How far the drawn polyline may stray from the arcs, as a fraction of the section's length.
_FINENESS = 3e-5


def _outlines(network: CurveNetwork, fineness: float, payload: Payload) -> dict[str, Any]:
    """The loops of a plane network."""
    flat, starts = samples(network.arcs, [curve.stop for curve in network.curves], fineness)
    loops = [curve for curve in network.curves if curve.closed and not curve.touching]
    return {"flat": payload.add("f32", flat), "curves": curve_entries(network.arcs, loops, starts)}


def describe_cut(name: str, plane: Plane, scene: Scene, payload: Payload) -> dict[str, Any]:
    """The section of the named surface, with its plane, and samples both in that plane and in space."""
    surface = scene.surfaces[name]
    section = surface.section(plane, scene.tolerance)
    described = {"normal": plane.normal, "point": plane.point, "offset": plane.offset, **section.frame._asdict()}
    described["range"] = surface.rough_extent(plane.normal)
    arcs, ranges, frame = section.arcs, section.curves, section.frame
    fineness = _FINENESS * float(arcs.lengths.sum()) or 1.0
    flat, starts = samples(arcs, [curve.stop for curve in ranges], fineness)
    space = flat @ (frame.u, frame.v) + along(frame.origin, -1, scene.centre)
    curves = [
        entry | {"touching": curve.touching, "region": curve.region}
        for entry, curve in zip(curve_entries(arcs, ranges, starts), ranges, strict=True)
    ]
    return {
        "type": "section",
        "surface": name,
        "plane": described,
        "space": payload.add("f32", space),
        "flat": payload.add("f32", flat),
        "curves": curves,
        "arcStarts": payload.add("u32", starts[:-1]),
        "arcKinds": payload.add("u8", arcs.kind),
        "arcKindNames": ARC_KINDS,
        "points": [{"kind": point.kind, "at": frame.point(*point.at), "flat": point.at} for point in section.points],
        "regions": len({curve.region for curve in ranges} - {None}),
        "length": sum(curve["length"] for curve in curves if curve["region"] is None),
        "area": section.area,
        "filling": [_outlines(network, fineness, payload) for network in section.filling],
        "warnings": section.warnings,
    }
