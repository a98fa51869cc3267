"""Slices laid out on stock sheets, to be cut and stacked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from quadrica.algorithms.level_curves.stack import Progress, Spacing, Stack
from quadrica.curves.arcs import Arcs
from quadrica.curves.nesting import parents
from quadrica.errors import SIMPLIFY, QuadricaError, in_field
from quadrica.fabrication.holes import choose_holes, drill
from quadrica.fabrication.outlines import as_complex, lines_through
from quadrica.fabrication.packing import pack
from quadrica.fabrication.parts import Part, moved
from quadrica.io.write.figure import Figure, Group, Stroke
from quadrica.numerics import values
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import WorkLimit, sampled_batches, spend
from quadrica.numerics.frames import Vector
from quadrica.numerics.tolerances import LARGEST
from quadrica.results.curve import arc_count
from quadrica.results.curve_sets import flat_axes, normal_of, strokes_of
from quadrica.results.saving import FLAT_FORMATS, Contents, Saveable, check_format, picture
from quadrica.results.slices import Layer, Slices

_MOST_HOLES = 20  # far more rods than a stack needs; each is tried against every part
_ROUGH_ERROR = 2e-3  # of a part's shorter side: the error of the polylines on which room is sought
_LIFT = 1e-3  # of the thickness: enough to leave a face or a saddle, and too little to show in the stack
_PREVIEW_PITCH = 1.04  # of a sheet's size, which leaves a gap between sheets in the picture
_WIDEST_IN_NUMBERS = 25  # the widest part spans at most this many heights of a number, so that it stays legible
_PARTS_PER_REPORT = 20  # a report of progress crosses to the page, so not every part makes one
#: The costs of a part, of a loop, and of an arc, from finding the parts to packing them.
_PART_COST, _LOOP_COST, _ARC_COST = 1800, 250, 4

Slicer = Callable[[Spacing], Stack]


class Cutting(NamedTuple):
    """The checked arguments of `Surface.sheets`."""

    thickness: float
    size: tuple[float, float] | None
    kerf: float
    gap: float
    holes: int | Floats
    hole_diameter: float


def _length(value: object, field: str, parameters: values.Parameters, zero: bool = False) -> float:
    with in_field(field):
        length = values.number(value, parameters)
        if not (0 < length <= LARGEST or (zero and length == 0)):
            raise QuadricaError(f"must be {'0 or ' * zero}a positive distance, not {length:g}")
    return length


def read_cutting(
    thickness: object,
    size: object = None,
    kerf: object = 0,
    gap: object = None,
    holes: object = 0,
    hole_diameter: object = None,
    parameters: values.Parameters = None,
) -> Cutting:
    step, cut = _length(thickness, "thickness", parameters), _length(kerf, "kerf", parameters, zero=True)
    sides = None
    if size is not None:
        with in_field("size"):
            width, height = values.floats(size, 2, parameters)
        sides = _length(width, "size", None), _length(height, "size", None)
    if isinstance(holes, list | tuple | np.ndarray):
        with in_field("holes"):
            values.check_length(places := values.table(holes, 2, parameters), _MOST_HOLES)
        rods: int | Floats = places if len(places) else 0
    else:
        rods = values.count(holes, "holes", _MOST_HOLES, parameters)
    diameter = step if hole_diameter is None else _length(hole_diameter, "hole_diameter", parameters)
    if (np.ndim(rods) or rods) and diameter <= cut:
        raise QuadricaError(f"must be more than the kerf of {cut:g}, not {diameter:g}", "hole_diameter")
    apart = max(step, 2 * cut) if gap is None else _length(gap, "gap", parameters, zero=True)
    return Cutting(step, sides, cut, apart, rods, diameter)


class Placed(NamedTuple):
    """A part on a sheet.

    Attributes:
        name: What is scored on it: its layer from 1 at the bottom, and after a hyphen its own number in that layer.
        height: Where the middle of its layer is.
        sheet: The sheet that it is on, from 1.
    """

    name: str
    height: float
    sheet: int


def _parts(layer: Layer, number: int, axes: Floats, tolerance: float) -> tuple[list[Part], bool]:
    """The layer's pieces, the largest first; and whether some of its loops pass through each other."""
    if any(not curve.closed and not curve.touching for curve in layer.curves):
        cause = f"layer {number} at height {layer.height:.6g} has an open curve, which bounds no part"
        raise QuadricaError(f"{cause}; close the surface, or slice it in another direction")
    rows = [row for row, area in enumerate(layer.areas) if abs(area) > tolerance**2]
    loops = [stroke.arcs for stroke in strokes_of([layer.curves[row] for row in rows], axes)]
    areas = [layer.areas[row] for row in rows]
    around, overlap = parents(loops, areas, tolerance)
    outer = sorted((row for row, area in enumerate(areas) if area > 0), key=lambda row: -areas[row])
    parts = []
    for place, row in enumerate(outer, 1):
        holes = [loop for loop, area, parent in zip(loops, areas, around, strict=True) if parent == row and area < 0]
        error = _ROUGH_ERROR * float(np.ptp(loops[row].points, axis=(0, 1)).min())
        parts.append(Part(f"{number}-{place}" if len(outer) > 1 else str(number), [loops[row], *holes], error))
    return parts, overlap


def _cost(layer: Layer, cutting: Cutting) -> float:
    """A hole is one more loop, and the kerf doubles the work on each."""
    loops, holes = len(layer.curves), cutting.holes if isinstance(cutting.holes, int) else len(cutting.holes)
    each = _LOOP_COST * (loops + holes) + _ARC_COST * arc_count(layer.curves)
    return _PART_COST * ((loops + 1) // 2) + each * (1 + bool(cutting.kerf))


def _some(names: Sequence[object]) -> str:
    return ", ".join(map(str, names[:8])) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")


def _layers(slicer: Slicer, thickness: float) -> list[Layer]:
    """A layer that falls on a face or a saddle has no plain outline, so it is taken a little higher."""
    with values.renaming(lambda field: "thickness" if field == "spacing" else field):
        layers = list(Slices(slicer(Spacing(step=thickness))).layers)
    singular = (layer.regions or layer.points or any(curve.touching for curve in layer.curves) for layer in layers)
    if rows := [row for row, found in enumerate(singular) if found]:
        higher = Slices(slicer(Spacing(tuple(layers[row].height + _LIFT * thickness for row in rows)))).layers
        for row, layer in zip(rows, higher, strict=True):
            layers[row] = layer
    return layers


class Sheets(Saveable):
    """Parts laid out for cutting. `save` writes a file for each sheet, and a notebook shows them side by side.

    Attributes:
        count: The number of sheets.
        size: Their width and height.
        parts: Each with its `name`, `height` and `sheet`, from the bottom layer up.
        holes: The places (x, y) of the rods, in the plane of the layers.
        warnings: What to know before cutting, in words.
    """

    def __init__(self, slicer: Slicer, cutting: Cutting, tolerance: float, progress: Progress = None) -> None:
        layers, self._tolerance = _layers(slicer, cutting.thickness), tolerance
        axes = flat_axes(normal_of(layers[0]) or (0, 0, 1))
        spend(sum(_cost(layer, cutting) for layer in layers))
        rows = (row for batch in sampled_batches(len(layers), _PARTS_PER_REPORT) for row in batch.tolist())
        by_layer = {row: _parts(layers[row], row + 1, axes, tolerance) for row in rows}
        found = [by_layer[row] for row in range(len(layers))]
        if not (parts := [part for own, _ in found for part in own]):
            raise QuadricaError("no layer encloses an area, so there is nothing to cut")
        self.holes: tuple[tuple[float, float], ...] = ()
        notes = {
            "Loops pass through each other in layers {}, so their parts would collide when stacked.": [
                number for number, (_, overlap) in enumerate(found, 1) if overlap
            ],
            "No hole fits in parts {}.": self._drill(parts, cutting),
            **_finish(parts, cutting, tolerance, progress),
        }
        self.warnings = (
            *dict.fromkeys(warning for layer in layers for warning in layer.warnings),
            *(text.format(_some(names)) for text, names in notes.items() if names),
        )
        places, self.size = pack(parts, cutting.size, cutting.gap, tolerance)
        self._placed, self.count = list(zip(parts, places, strict=True)), 1 + max(place.sheet for place in places)
        heights = [layer.height for layer, (own, _) in zip(layers, found, strict=True) for _ in own]
        placed = zip(parts, heights, places, strict=True)
        self.parts = tuple(Placed(part.name, height, place.sheet + 1) for part, height, place in placed)

    def __repr__(self) -> str:
        return f"<Sheets: {len(self.parts)} parts on {self.count} of {self.size[0]:.4g} by {self.size[1]:.4g}>"

    def _drill(self, parts: list[Part], cutting: Cutting) -> Sequence[object]:
        """Make the holes. Returns the names of the parts that get none."""
        holes, radius = cutting.holes, cutting.hole_diameter / 2
        if isinstance(holes, int) and not holes:
            return []
        places = choose_holes(parts, holes, radius) if isinstance(holes, int) else as_complex(holes)
        self.holes = tuple((place.real, place.imag) for place in places.tolist())
        return drill(parts, places, radius)

    def _groups(self, shifts: dict[int, complex]) -> list[Group]:
        """The parts on some sheets, each with its shift. In the order of work: a part may drop once it is cut out."""
        placed = [(part, turn, shift + shifts[sheet]) for part, (sheet, turn, shift) in self._placed if sheet in shifts]

        def strokes(of: Callable[[Part], list[Arcs]], closed: bool) -> list[Stroke]:
            return [Stroke(moved(arcs, turn, shift), closed) for part, turn, shift in placed for arcs in of(part)]

        return [
            Group("numbers", "score", strokes(lambda part: part.scores, closed=False)),
            Group("holes", "cut", strokes(lambda part: part.loops[1:], closed=True)),
            Group("outlines", "cut", strokes(lambda part: part.loops[:1], closed=True)),
        ]

    def _contents(self, name: str) -> Contents:
        check_format(name, FLAT_FORMATS, "sheets")
        pages = [Figure(self._groups({sheet: 0}), self._tolerance, self.size) for sheet in range(self.count)]
        return Contents(pages, self.warnings)

    def _repr_svg_(self) -> str:
        (width, height), across = self.size, int(np.ceil(self.count**0.5))
        shifts = {n: _PREVIEW_PITCH * complex(n % across * width, -(n // across) * height) for n in range(self.count)}
        frame = np.array([0, width, complex(width, height), 1j * height])
        edges = [Stroke(lines_through(frame + shift, True), True) for shift in shifts.values()]
        return picture(Figure([Group("sheets", "edge", edges), *self._groups(shifts)], self._tolerance))


def _finish(parts: list[Part], cutting: Cutting, tolerance: float, progress: Progress) -> dict[str, Sequence[object]]:
    """Number the parts and allow for the kerf. Returns what is to be said, and of which parts."""
    widest = max(float(np.ptp(part.loops[0].points, axis=(0, 1)).max()) for part in parts)
    height = max(min(2 * cutting.thickness, widest / 6), widest / _WIDEST_IN_NUMBERS)
    beside, closed = [], []
    for done, row in enumerate(
        row for rows in sampled_batches(len(parts), _PARTS_PER_REPORT, 1) for row in rows.tolist()
    ):
        part = parts[row]
        if progress and not done % _PARTS_PER_REPORT:
            progress(done, len(parts))
        if not part.inscribe(height, height / 3, cutting.kerf):
            beside.append(row)
        if cutting.kerf and part.allow_for(cutting.kerf, tolerance):
            closed.append(row)
    return {
        "Parts {} are too small for their numbers, which stand beside them.": [
            parts[row].name for row in sorted(beside)
        ],
        "Parts {} have holes narrower than the kerf, which are left out.": [parts[row].name for row in sorted(closed)],
    }


class Sliceable(Protocol):
    def stack(self, normal: Vector, spacing: Spacing, tolerance: float, progress: Progress = None) -> Stack: ...


def lay_out(
    surface: Sliceable, normal: Vector, cutting: Cutting, tolerance: float, progress: Progress = None
) -> Sheets:
    with np.errstate(all="ignore"), WorkLimit("laying out the parts", f"use a greater thickness, {SIMPLIFY}"):
        return Sheets(lambda spacing: surface.stack(normal, spacing, tolerance, progress), cutting, tolerance, progress)


def preview(sheets: Sheets) -> str:
    """SVG of all the sheets side by side."""
    return sheets._repr_svg_()
