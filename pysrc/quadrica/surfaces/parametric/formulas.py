"""A surface given by a formula in two variables for each coordinate."""

from collections.abc import Mapping
from copy import copy

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.errors import in_field
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.formula import Program, parse
from quadrica.numerics.formula.branches import branched, radicands, rounded_under_roots
from quadrica.numerics.formula.domain import check_defined
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.rectangles import grid
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.values import Parameters, number

_SAMPLES = grid(9)[:, 0]  # These tell how large a radicand gets, and so what its rounding is.


class FormulaSurface(ParametricSurface):
    """Formulas that are known to be defined on the ranges of their two variables."""

    count = 1

    def __init__(
        self, coordinates: Mapping[str, object], ranges: Mapping[str, tuple[float, float]], parameters: Parameters
    ) -> None:
        self._names = tuple(ranges)
        self._start, self._end = np.array(list(ranges.values())).T
        a, b = self._end - self._start
        self._scales = np.array([1, a, b, a * a, a * b, b * b])
        self._formulas, self._smooth = [], []
        self._signs: dict[str, Floats] = {}  # for each patch, the variables that choose its branch
        self._switches: list[Formula] = []  # what stands in an absolute value, and the like
        for name, text in coordinates.items():
            with in_field(name):
                f = parse(text if isinstance(text, str) else repr(number(text)), self._names, parameters)
                check_defined(f, ranges)
            self._formulas.append(f)
            switches = dict.fromkeys(guard.node for guard in f.guards if not (guard.negative or guard.zero))
            self._switches += [f.part(node) for node in switches if f.graph.value(node) is None]
            self._smooth.append(not switches)
        self.steep_at_kinks = bool(self._switches) and any(map(radicands, self._formulas))
        self._compile([self._with_derivatives(f) for f in self._formulas])
        self.centre = np.zeros(3)
        self.centre = np.nan_to_num(self._jet(np.zeros(1, np.intp), np.full((1, 2), 0.5), 0)[0, 0], posinf=0, neginf=0)

    def _with_derivatives(self, f: Formula) -> list[Formula]:
        u, v = self._names
        fu, fv = f.derivative(u), f.derivative(v)
        return [f, fu, fv, fu.derivative(u), fu.derivative(v), fv.derivative(v)]

    def _compile(self, jets: list[list[Formula]]) -> None:
        self._programs = [Program(jet[k] for k in range(count) for jet in jets) for count in (1, 3, 6)]
        self._derivatives = [Program(jet[1:]) for jet in jets]

    def branches(self, patch: Indices, signs: Floats) -> ParametricSurface:
        own, names = copy(self), [f"_{index}" for index in range(len(self._switches))]
        own.stand_for(self, len(patch))
        own._signs, own._switches = dict(zip(names, signs.T, strict=True)), []
        samples, jets = (np.arange(len(patch)).repeat(len(_SAMPLES)), np.tile(_SAMPLES, (len(patch), 1))), []
        for given in self._formulas:
            sides = {
                switch.root: name
                for switch, name in zip(self._switches, names, strict=True)
                if switch.graph is given.graph
            }
            f = branched(given, sides)
            sizes = abs(own._run(Program(map(f.part, roots := radicands(f))), *samples)).max(axis=1)
            noise = dict(zip(roots, (RELATIVE_NOISE * sizes).tolist(), strict=True))
            jets.append([rounded_under_roots(part, noise, part is f) for part in self._with_derivatives(f)])
        own._smooth = [True] * len(jets)
        own._compile(jets)
        return own

    def in_source(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        return 0 * patch, uv

    def _own(self, uv: Floats) -> Floats:
        """(2, ...) the user's two variables."""
        return (self._start * (1 - uv) + self._end * uv).T

    def _run(self, program: Program, patch: Indices, uv: Floats) -> Floats:
        own, sides = self._own(uv), {name: signs[patch] for name, signs in self._signs.items()}
        return program(**{self._names[0]: own[0], self._names[1]: own[1]}, **sides)

    def where(self, patch: int, uv: Floats) -> str:
        return ", ".join(f"{name} = {value:.6g}" for name, value in zip(self._names, self._own(uv), strict=True))

    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        values = self._run(self._programs[order], patch, uv)
        jet = values.reshape(len(values) // 3, 3, len(uv)).transpose(0, 2, 1)
        if order:
            jet *= self._scales[: len(jet), None, None]
        jet[0] -= self.centre
        return jet

    def height(self, normal: Floats) -> Field:
        return _FormulaHeight(self, normal)

    def kinks(self) -> list[Field]:
        return [_Switch(self, formula) for formula in self._switches]

    def _ends(self, boxes: Boxes) -> dict[str, tuple[Floats, Floats]]:
        ends = dict(zip(self._names, zip(self._own(boxes.low), self._own(boxes.high), strict=True), strict=True))
        return ends | {name: (signs[boxes.patch], signs[boxes.patch]) for name, signs in self._signs.items()}


class _Switch:
    """A formula at whose zeros a coordinate changes its expression, as a field."""

    def __init__(self, surface: FormulaSurface, formula: Formula) -> None:
        self._surface, self._program = surface, Program([formula, *map(formula.derivative, surface._names)])

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        jet = self._surface._run(self._program, patch, uv)
        return jet[0], jet[1:].T * self._surface._scales[1:3]

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        low, high = np.array(self._program.bounds(**self._surface._ends(boxes)))[1:].transpose(1, 2, 0)
        return low * self._surface._scales[1:3], high * self._surface._scales[1:3]


class _FormulaHeight:
    def __init__(self, surface: FormulaSurface, normal: Floats) -> None:
        self._surface, self._used = surface, normal.nonzero()[0]  # 0 times an infinite derivative is left out
        self._normal = normal[self._used]

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        jet = self._surface._jet(patch, uv, 1)[..., self._used] @ self._normal
        return jet[0], jet[1:].T

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        surface, ends = self._surface, self._surface._ends(boxes)
        total = np.zeros((5, 2, len(boxes)))
        for axis, factor in zip(self._used, self._normal, strict=True):
            total += factor * np.array(surface._derivatives[axis].bounds(**ends))[:, :: 1 if factor > 0 else -1]
        total *= surface._scales[1:, None, None]
        low, high = total[:2, 0].T, total[:2, 1].T
        if all(surface._smooth[axis] for axis in self._used):  # then the mean value theorem gives a tighter bound
            bend, half = abs(total[2:]).max(axis=1).T, (boxes.high - boxes.low) / 2
            change = bend[:, :2] * half[:, :1] + bend[:, 1:] * half[:, 1:]
            _, middle = self.at(boxes.patch, boxes.low + half)
            low, high = np.fmax(low, middle - change), np.fmin(high, middle + change)
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)
