"""Moving parameters (n, 2) onto a level curve, a tangential curve or a critical point of the true field."""

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL, NOISE
from quadrica.algorithms.level_curves.cells import NARROWEST
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import HUGE
from quadrica.numerics.vectors import dots, norms

#: A residual below this fraction of the resolution is a root. From there a Newton step above `_RUNAWAY` is rounding.
_RESIDUAL, _RUNAWAY = 0.01, 0.1
_CONVERGED = 1e-6  # Newton's method squares its error, so the step after one this short is near the rounding.
_HESSIAN_STEP = 1e-8  # A one-sided difference is most accurate at the square root of the rounding.
#: At a critical point of high order Newton's method is only linear, so it gets many rounds. A step must reduce the
#: gradient by this factor, and be short enough not to reach another critical point.
_ROUNDS, _DECREASE, _LONGEST_STEP = 40, 0.7, 0.02


def steepness(grid: ContouringGrid, patch: Indices, uv: Floats) -> Floats:
    """The length of the gradient in (u, v)."""
    return np.fmin(norms(grid.field.at(patch, uv)[1]), HUGE)


def onto_level(grid: ContouringGrid, patch: Indices, level: Floats, low: Floats, high: Floats, start: Floats) -> Floats:
    """Where the field has its `level` between `low` and `high`: by Newton's method from the fraction `start`, or else
    by bracketing. Where there is no root the start is kept."""
    step, field, enough = high - low, grid.field, _RESIDUAL * grid.resolution
    found, live = start.copy(), np.arange(len(start))
    own = [level, start, np.ascontiguousarray(low.T), np.ascontiguousarray(step.T)]  # of the live rows
    for _ in range(6):
        levels, x, origin, along = own
        value, rates = field.at(patch[live], (origin + x * along).clip(0, 1).T)
        value = value - levels
        move = value / (np.where(along == 0, 0, rates.T) * along).sum(axis=0)
        size, met = abs(move), abs(value) <= enough
        move[met & ~(size < _RUNAWAY)] = 0
        found[live] = own[1] = np.fmin(np.fmax(x - move, 0), 1)
        going = np.where(move == 0, ~met, ~(size < _CONVERGED)).nonzero()[0]
        live, own = live[going], [rows.take(going, axis=-1) for rows in own]
        if not len(live):
            break
    if len(live):

        def gap(x: Floats, rows: Indices) -> Floats:
            return field.at(patch[rows], (low[rows] + x[:, None] * step[rows]).clip(0, 1))[0] - level[rows]

        zero = np.zeros(len(live))
        first, last = gap(zero, live), gap(zero + 1, live)
        found[live], held = start[live], first * last <= 0
        live, ends = live[held], (zero[held], zero[held] + 1, first[held], last[held])
        found[live] = bracketed(lambda x, rows: gap(x, live[rows]), *ends, enough)
    return (low + found[:, None] * step).clip(0, 1)


def onto_tangential(grid: ContouringGrid, patch: Indices, level: Floats, uv: Floats, across: Floats) -> Floats:
    """Between uv ± across, where the field passes its level; or else where it has an extremum; or else uv itself."""

    def both(x: Floats, rows: Indices) -> Floats:
        value, rates = grid.field.at(patch[rows], (uv[rows] + x[:, None] * across[rows]).clip(0, 1))
        return np.array((value - level[rows], np.nan_to_num(dots(rates, across[rows]), posinf=HUGE, neginf=-HUGE)))

    one, rows = np.ones(len(uv)), np.arange(len(uv))
    before, after = both(-one, rows), both(one, rows)
    changes = np.sign(before) != np.sign(after)
    changes[0] &= np.maximum(abs(before[0]), abs(after[0])) > NOISE * grid.resolution
    rows = changes.any(axis=0).nonzero()[0]
    which, found = changes.argmax(axis=0)[rows], 0 * one
    ends = -one[rows], one[rows], before[which, rows], after[which, rows]
    roots = bracketed(lambda x, live: np.choose(which[live], both(x, rows[live])), *ends)
    found[rows] = np.where(ends[2] == 0, -1, roots)  # on a side of the patch, the start itself may be the root
    return (uv + found[:, None] * across).clip(0, 1)


def onto_critical(grid: ContouringGrid, patch: Indices, uv: Floats) -> Floats:
    """The zeros of the gradient near uv and in its level. A point on a kink, a pole or a level line stays in place."""
    uv, live = uv.copy(), np.arange(len(uv))
    height, slope = grid.field.at(patch, uv)
    for _ in range(_ROUNDS):
        step = np.where(uv[live] < 0.5, _HESSIAN_STEP, -_HESSIAN_STEP)
        (a, b), (c, d) = (
            (grid.field.at(patch[live], uv[live] + step * axis)[1] - slope).T / (step @ axis) for axis in np.eye(2)
        )
        move = columns(d * slope[:, 0] - c * slope[:, 1], a * slope[:, 1] - b * slope[:, 0]) / (a * d - b * c)[:, None]
        tried = (uv[live] - np.nan_to_num(move)).clip(0, 1)
        value, rates = grid.field.at(patch[live], tried)
        better = (norms(rates) < _DECREASE * norms(slope)) & (norms(move) < _LONGEST_STEP) & (norms(move) > NARROWEST)
        better &= abs(value - height[live]) <= 2 * IN_LEVEL * grid.resolution
        live, slope = live[better], rates[better]
        uv[live] = tried[better]
        if not len(live):
            break
    return uv
