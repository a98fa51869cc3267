"""The formats that can be written. A writer is imported when it is first used."""

from importlib import import_module
from typing import NamedTuple

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.write.figure import Figure, Label
from quadrica.numerics.formula.messages import listed, quote
from quadrica.numerics.values import describe


class Exporter(NamedTuple):
    """A format.

    Attributes:
        suffixes: The endings of its files, the usual one first.
        words: Its name for a menu.
        writer: The module in this package, and its function of the content and a `Label`.
        packages: What it needs beyond NumPy.
        costs: Those of writing a curve, an arc, and a point of a polyline in place of arcs.
    """

    suffixes: tuple[str, ...]
    media_type: str
    words: str
    writer: str
    packages: tuple[str, ...] = ()
    costs: tuple[float, float, float] = 0, 0, 0

    def cost(self, content: object) -> float:
        """That of writing curves. Meshes, faces and documents are limited where they are made."""
        if not isinstance(content, Figure):
            return 0
        (curve, arc, point), arcs = self.costs, [stroke.arcs for group in content.groups for stroke in group.strokes]
        cost = curve * len(arcs) + arc * sum(map(len, arcs))
        if point and cost <= limits.WORK:
            cost += point * sum(float(own.steps(content.tolerance).sum(dtype=float)) for own in arcs)
        return cost

    def write(self, content: object, label: Label) -> bytes:
        module, function = self.writer.split(".")
        return getattr(import_module(f"{__package__}.{module}"), function)(content, label)


#: The costs are as `numerics/budget.py` counts them, from stacks of long and of short curves.
EXPORTERS = {
    "svg": Exporter((".svg",), "image/svg+xml", "SVG", "svg.write", costs=(200, 10, 0)),
    "dxf": Exporter((".dxf",), "image/vnd.dxf", "DXF with true curves", "dxf.write", ("ezdxf",), (250, 24, 0)),
    "dxf-polyline": Exporter(
        (".dxf",), "image/vnd.dxf", "DXF of plain polylines", "dxf_polyline.write", costs=(100, 0, 4)
    ),
    "step": Exporter((".step", ".stp"), "model/step", "STEP", "step.write", costs=(130, 17, 0)),
    "stl": Exporter((".stl",), "model/stl", "STL", "stl.write"),
    "glb": Exporter((".glb",), "model/gltf-binary", "glTF, binary", "gltf.write_binary"),
    "gltf": Exporter((".gltf",), "model/gltf+json", "glTF, as text", "gltf.write_text"),
    "csv": Exporter((".csv",), "text/csv", "CSV of points", "points_csv.write", costs=(100, 0, 3)),
    "json": Exporter((".json",), "application/json", "JSON", "result_json.write"),
}


def format_of(path: str, name: object = None) -> str:
    """The format that is named, or else the one that a file's name ends in."""
    if name is not None:
        if not isinstance(name, str) or name.lower() not in EXPORTERS:
            raise QuadricaError(f"must be {listed(list(EXPORTERS))}, not {describe(name)}", "format")
        return name.lower()
    for known, exporter in EXPORTERS.items():
        if path.lower().endswith(exporter.suffixes):
            return known
    suffixes = list(dict.fromkeys(exporter.suffixes[0] for exporter in EXPORTERS.values()))
    raise QuadricaError(f"{quote(path[-30:])} must end in {listed(suffixes)}", "path")
