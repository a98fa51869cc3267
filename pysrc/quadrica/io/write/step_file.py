"""The frame of a STEP file (ISO 10303-21, AP214) with one part in millimetres, and its plain geometry."""

import time
from collections.abc import Iterable, Sequence

from quadrica.io.write.figure import Label

_LEAST_UNCERTAINTY = 1e-7  # in mm; the default precision of Open CASCADE


def real(value: float) -> str:
    """A real must have a point, and a capital E."""
    digits, _, exponent = repr(float(value) + 0.0).partition("e")
    return digits + "." * ("." not in digits) + (f"E{exponent}" if exponent else "")


def listed(items: Iterable[object]) -> str:
    """A list, with a line break after every sixteenth item, since some readers limit a line's length."""
    return "(" + ",".join("\n" * (index % 16 == 15) + str(item) for index, item in enumerate(items)) + ")"


def logical(value: bool) -> str:
    return ".T." if value else ".F."


def _string(text: str) -> str:
    """Only letters, digits and the plainest marks stand as themselves, so nothing in a title can be syntax."""

    def spelled(character: str) -> str:
        if character.isascii() and (character.isalnum() or character in " .,:_+-"):
            return character
        code = ord(character)
        return f"\\X2\\{code:04X}\\X0\\" if character <= "\uffff" else f"\\X4\\{code:08X}\\X0\\"

    return "'" + "".join(map(spelled, text)) + "'"


class StepFile:
    """Numbered instances. Lengths are given in the model's unit."""

    def __init__(self, label: Label) -> None:
        self._name, self._scale = _string(label.line or "Quadrica"), label.millimetres
        self._lines: list[str] = []

    def instance(self, text: str) -> str:
        self._lines.append(f"#{len(self._lines) + 1}={text};")
        return f"#{len(self._lines)}"

    def add(self, kind: str, *fields: object) -> str:
        """An instance whose first field, its name, is empty."""
        return self.instance(f"{kind}('',{','.join(map(str, fields))})")

    def length(self, value: float) -> str:
        return real(value * self._scale)

    def point(self, at: Sequence[float]) -> str:
        return self.add("CARTESIAN_POINT", listed(map(self.length, at)))

    def direction(self, way: Sequence[float]) -> str:
        return self.add("DIRECTION", listed(map(real, way)))

    def placement(self, origin: Sequence[float], axis: Sequence[float], first: Sequence[float]) -> str:
        return self.add("AXIS2_PLACEMENT_3D", self.point(origin), self.direction(axis), self.direction(first))

    def curve(
        self,
        degree: int,
        points: Sequence[Sequence[float]],
        weights: Sequence[float],
        breaks: Iterable[float] | None = None,
    ) -> str:
        """Rational Bézier segments end to end, which meet at the knots `breaks`."""
        spans = (len(points) - 1) // degree
        shape = f"{degree},{listed(map(self.point, points))},.UNSPECIFIED.,.F.,.F."
        repeats = listed([degree + 1, *[degree] * (spans - 1), degree + 1])
        knots = f"{repeats},{listed(map(real, range(spans + 1) if breaks is None else breaks))},.UNSPECIFIED."
        if min(weights) == max(weights):
            return self.add("B_SPLINE_CURVE_WITH_KNOTS", shape, knots)
        return self.instance(
            f"(BOUNDED_CURVE()B_SPLINE_CURVE({shape})B_SPLINE_CURVE_WITH_KNOTS({knots})CURVE()"
            f"GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({listed(map(real, weights))})"
            "REPRESENTATION_ITEM(''))"
        )

    def patch(self, points: Sequence[Sequence[Sequence[float]]], weights: Sequence[Sequence[float]]) -> str:
        """A rational Bézier patch."""
        rows, columns = len(points), len(points[0])
        net = listed(listed(map(self.point, row)) + "\n" for row in points)
        shape = f"{rows - 1},{columns - 1},{net},.UNSPECIFIED.,.F.,.F.,.F."
        knots = f"({rows},{rows}),({columns},{columns}),(0.,1.),(0.,1.),.UNSPECIFIED."
        if min(map(min, weights)) == max(map(max, weights)):
            return self.add("B_SPLINE_SURFACE_WITH_KNOTS", shape, knots)
        table = listed(listed(map(real, row)) + "\n" for row in weights)
        return self.instance(
            f"(BOUNDED_SURFACE()B_SPLINE_SURFACE({shape})B_SPLINE_SURFACE_WITH_KNOTS({knots})"
            f"GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({table})REPRESENTATION_ITEM('')SURFACE())"
        )

    def _context(self, gap: float) -> str:
        units = [
            self.instance("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
            self.instance("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
            self.instance("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())"),
        ]
        measure = f"LENGTH_MEASURE({real(max(gap * self._scale, _LEAST_UNCERTAINTY))})"
        uncertainty = self.instance(f"UNCERTAINTY_MEASURE_WITH_UNIT({measure},{units[0]},'distance_accuracy_value','')")
        return self.instance(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT({listed(units)})REPRESENTATION_CONTEXT('',''))"
        )

    def finish(self, representation: str, items: Sequence[str], gap: float) -> bytes:
        """The file of a part whose shape is these items, and in which points within `gap` are one."""
        name, origin = self._name, self.placement((0, 0, 0), (0, 0, 1), (1, 0, 0))
        shape = self.instance(f"{representation}({name},{listed([origin, *items])},{self._context(gap)})")
        field = self.instance("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
        self.instance(f"APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{field})")
        mechanical = self.add("PRODUCT_CONTEXT", field, "'mechanical'")
        product = self.instance(f"PRODUCT({name},{name},'',({mechanical}))")
        self.instance(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        context = self.instance(f"PRODUCT_DEFINITION_CONTEXT('part definition',{field},'design')")
        design = self.add("PRODUCT_DEFINITION", "''", self.add("PRODUCT_DEFINITION_FORMATION", "''", product), context)
        definition = self.add("PRODUCT_DEFINITION_SHAPE", "''", design)
        self.instance(f"SHAPE_DEFINITION_REPRESENTATION({definition},{shape})")
        header = [
            "FILE_DESCRIPTION((''),'2;1');",
            f"FILE_NAME({name},'{time.strftime('%Y-%m-%dT%H:%M:%S')}',(''),(''),'Quadrica','Quadrica','');",
            "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
        ]
        lines = ["ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;"]
        return "\n".join([*lines, ""]).encode("ascii")
