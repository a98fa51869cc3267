"""Whether a formula of two variables is defined all over a rectangle."""

from collections.abc import Mapping

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.guards import Guard
from quadrica.numerics.formula.program import Program

_MOST_BOXES = 1024  # that go on to the next level, which bounds its cost
#: Halvings after which an undecided box counts as a pole; and after which it is clear, if no sample is negative.
_POLE_DEPTH, _SIGN_DEPTH = 46, 20
#: The rounding of a sample, as a fraction of the largest; and how many times as much a lower bound may be negative.
_SAMPLE_NOISE, _BOUND_NOISE = 1e-13, 10
_GRID = np.array(np.meshgrid((0, 0.5, 1), (0, 0.5, 1))).reshape(2, 9, 1)
_QUARTERS = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]


def _fault(guard: Guard, program: Program, names: list[str], low: Floats, width: Floats) -> tuple[str, Floats] | None:
    """Quarter the boxes in which bounds cannot clear the guard, following those nearest to a fault if they are many."""
    noise = side = 0.0
    for depth in range(_POLE_DEPTH):
        places = low[:, None] + _GRID * width[:, None]
        (values,) = program(**dict(zip(names, places, strict=True)))
        if not depth:
            noise, side = _SAMPLE_NOISE * np.nan_to_num(abs(values), posinf=0).max(), np.sign(values[0, 0])
        # Where both signs are allowed, a change of sign shows a zero between.
        margin = values if guard.negative else values * side
        worst = places.reshape(2, -1)[:, (margin if guard.negative else abs(values)).argmin()]
        if guard.negative and margin.min() < -noise:
            return guard.negative, worst
        if guard.zero and (values == 0).any():
            return guard.zero, worst
        [(least, greatest)] = program.outer_bounds(**{n: (a, a + w) for n, a, w in zip(names, low, width, strict=True)})
        undecided = (least <= 0) & (greatest >= 0) if guard.zero else least < -_BOUND_NOISE * noise
        if not undecided.any():
            return None
        nearest = np.where(undecided, abs(values).min(axis=0), np.inf).argsort()[: min(undecided.sum(), _MOST_BOXES)]
        width = width / 2
        low = (low[:, None, nearest] + _QUARTERS * width[:, None]).reshape(2, -1)
        if not guard.zero and depth > _SIGN_DEPTH:
            return None
    return guard.zero, worst


def check_defined(formula: Formula, ranges: Mapping[str, tuple[float, float]]) -> None:
    """Raise an error that names an operation and a place, if the formula has no value somewhere in the ranges."""
    start, end = np.array(list(ranges.values())).T[..., None]
    for guard in dict.fromkeys(formula.guards):
        if guard.negative or guard.zero:
            program = Program([formula.part(guard.node)])
            if fault := _fault(guard, program, list(ranges), start, end - start):
                digits = 6 - np.floor(np.log10(end - start)[:, 0]).astype(int)
                shown = (round(float(x), int(places)) + 0.0 for x, places in zip(fault[1], digits, strict=True))
                where = ", ".join(f"{name} = {value:.9g}" for name, value in zip(ranges, shown, strict=True))
                raise QuadricaError(f"is undefined at {where}: {fault[0]}", position=guard.position)
