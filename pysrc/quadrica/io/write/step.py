"""Curves, and faces that share their edges, as STEP."""

import math
from functools import cache

from quadrica.algorithms.brep.model import BRep, Circle, Conics, Edge, Face, Loop, Named, Net, Oval, Revolved, Vertex
from quadrica.curves.arcs import LINE, Arcs
from quadrica.curves.recognition import as_ellipse, as_spline, in_space
from quadrica.io.write.figure import Figure, Label, Stroke
from quadrica.io.write.step_file import StepFile, listed, logical, real
from quadrica.numerics.frames import along, cross, unit

_SURFACES = {
    "plane": "PLANE",
    "cylinder": "CYLINDRICAL_SURFACE",
    "sphere": "SPHERICAL_SURFACE",
    "cone": "CONICAL_SURFACE",
}


def _stroke(file: StepFile, stroke: Stroke, tolerance: float) -> str:
    arcs = Arcs(in_space(stroke.arcs.points), stroke.arcs.weight, stroke.arcs.kind)
    if (arcs.kind == LINE).all():
        return file.curve(1, [*arcs.points[:, 0].tolist(), arcs.points[-1, 2].tolist()], [1.0])
    if ellipse := as_ellipse(arcs, tolerance):
        major, minor = ellipse.major.tolist(), ellipse.minor.tolist()
        placement = file.placement(ellipse.centre.tolist(), unit(cross(major, minor)), unit(major))
        radii = [file.length(math.hypot(*axis)) for axis in (major, minor)]
        conic = file.add("CIRCLE", placement, radii[0]) if ellipse.circular else file.add("ELLIPSE", placement, *radii)
        if stroke.closed:
            return conic
        ends = (f"(PARAMETER_VALUE({real(a % math.tau)}))" for a in (ellipse.start, ellipse.start + ellipse.sweep))
        return file.add("TRIMMED_CURVE", conic, *ends, ".T.", ".PARAMETER.")
    spline = as_spline(arcs)
    return file.curve(2, spline.points.tolist(), spline.weights.tolist(), spline.breaks.tolist())


def _curves(file: StepFile, figure: Figure) -> bytes:
    sets = []
    for group in figure.groups:
        items = [_stroke(file, stroke, figure.tolerance) for stroke in group.strokes]
        items += [file.point(in_space(point).tolist()) for point in group.points]
        sets.append(file.instance(f"GEOMETRIC_CURVE_SET('{group.name}',{listed(items)})"))
    kind = "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION" if sets else "SHAPE_REPRESENTATION"
    return file.finish(kind, sets, 0)


class _Faces:
    """Writes each vertex and each edge once, however many faces hold it."""

    def __init__(self, file: StepFile) -> None:
        self._file, self._vertex, self._edge = file, cache(self._new_vertex), cache(self._new_edge)

    def _new_vertex(self, vertex: Vertex) -> str:
        return self._file.add("VERTEX_POINT", self._file.point(vertex.at))

    def _new_edge(self, edge: Edge) -> str:
        file, curve = self._file, edge.curve
        if isinstance(curve, Circle):
            shape = file.add("CIRCLE", file.placement(*curve.placement), file.length(curve.radius))
        elif isinstance(curve, Oval):
            shape = file.add("ELLIPSE", file.placement(*curve.placement), *map(file.length, curve.radii))
        elif isinstance(curve, Conics):
            shape = file.curve(2, *curve)
        elif isinstance(curve, Net):
            shape = file.curve(len(curve.points) - 1, curve.points.tolist(), curve.weights.tolist())
        else:
            way = file.direction(unit(along(edge.end.at, -1, edge.start.at)))
            shape = file.add("LINE", file.point(edge.start.at), file.add("VECTOR", way, "1."))
        return file.add("EDGE_CURVE", self._vertex(edge.start), self._vertex(edge.end), shape, ".T.")

    def _surface(self, surface: Named | Revolved | Net) -> str:
        file = self._file
        if isinstance(surface, Net):
            return file.patch(surface.points.tolist(), surface.weights.tolist())
        if isinstance(surface, Revolved):
            place = surface.placement
            axis = file.add("AXIS1_PLACEMENT", file.point(place.origin), file.direction(place.axis))
            return file.add("SURFACE_OF_REVOLUTION", file.curve(2, *surface.meridian), axis)
        sizes = (*map(file.length, surface.sizes[:1]), *map(real, surface.sizes[1:]))
        return file.add(_SURFACES[surface.kind], file.placement(*surface.placement), *sizes)

    def _bound(self, loop: Loop, outer: bool) -> str:
        file = self._file
        edges = [file.add("ORIENTED_EDGE", "*", "*", self._edge(edge), logical(forward)) for edge, forward in loop]
        return file.add("FACE_OUTER_BOUND" if outer else "FACE_BOUND", file.add("EDGE_LOOP", listed(edges)), ".T.")

    def add(self, face: Face) -> str:
        bounds = [self._bound(loop, len(face.loops) == 1) for loop in face.loops]
        return self._file.add("ADVANCED_FACE", listed(bounds), self._surface(face.surface), logical(face.agrees))


def _boundary(file: StepFile, boundary: BRep) -> bytes:
    faces = _Faces(file)
    shells = [
        file.add("CLOSED_SHELL" if closed else "OPEN_SHELL", listed(map(faces.add, own)))
        for own, closed in boundary.shells
    ]
    if boundary.solid:
        solids = [file.add("MANIFOLD_SOLID_BREP", shell) for shell in shells]
        return file.finish("ADVANCED_BREP_SHAPE_REPRESENTATION", solids, boundary.gap)
    model = file.add("SHELL_BASED_SURFACE_MODEL", listed(shells))
    return file.finish("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", [model], boundary.gap)


def write(content: Figure | BRep, label: Label) -> bytes:
    file = StepFile(label)
    return _curves(file, content) if isinstance(content, Figure) else _boundary(file, content)
