"""Points as CSV in the model's unit: along curves, or the vertices of a mesh. No text of the user's goes into it."""

from quadrica.algorithms.meshing.triangles import Triangles
from quadrica.io.write.figure import Figure, Label
from quadrica.numerics.arrays import Floats


def _rows(points: Floats, tail: str = "") -> list[str]:
    """The lines for the points, as one text."""
    row = ",".join(["%r"] * points.shape[1]) + tail
    return ["\r\n".join([row] * len(points)) % tuple((points + 0.0).ravel().tolist())] * bool(len(points))


def write(content: Figure | Triangles, label: Label) -> bytes:
    if isinstance(content, Triangles):
        lines = ["x,y,z", *_rows(content.points)]
    else:
        curves = [
            (group.name, points)
            for group in content.groups
            for points in (*(s.polyline(content.tolerance) for s in group.strokes), *(p[None] for p in group.points))
        ]
        lines = ["x,y,curve,group" if curves and curves[0][1].shape[1] == 2 else "x,y,z,curve,group"]
        for number, (name, points) in enumerate(curves, 1):
            lines += _rows(points, f",{number},{name}")
    return "\r\n".join([*lines, ""]).encode("ascii")
