"""Moving a corner that merely lies in a level to the very point, or onto the very line, that it stands for."""

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.roots import bracketed
from quadrica.numerics.vectors import dots, norms

_STEP = 1e-8


def steepness(chart: ContouringGrid, patch: Indices, uv: Floats) -> Floats:
    return np.fmin(norms(chart.field.at(patch, uv)[1]), 1e100)


def flattest(chart: ContouringGrid, patch: Indices, uv: Floats) -> Floats:
    """The places near uv, and in its level, at which the field has no slope.

    This is Newton's method, which also closes in on a point of high order, though slowly. A step that does not
    lessen the slope is not taken, so a kink, a pole or a ridge stays where it is.
    """
    uv, live = uv.copy(), np.arange(len(uv))
    height, slope = chart.field.at(patch, uv)
    for _ in range(40):
        step = np.where(uv[live] < 0.5, _STEP, -_STEP)
        (a, b), (c, d) = (
            (chart.field.at(patch[live], uv[live] + step * way)[1] - slope).T / (step @ way) for way in np.eye(2)
        )
        move = columns(d * slope[:, 0] - c * slope[:, 1], a * slope[:, 1] - b * slope[:, 0]) / (a * d - b * c)[:, None]
        tried = (uv[live] - np.nan_to_num(move)).clip(0, 1)
        value, rates = chart.field.at(patch[live], tried)
        better = (norms(rates) < 0.7 * norms(slope)) & (abs(value - height[live]) <= 20 * chart.level)
        better &= (norms(move) < 0.02) & (norms(move) > 1e-13)
        live, slope = live[better], rates[better]
        uv[live] = tried[better]
        if not len(live):
            break
    return uv


def onto_crest(chart: ContouringGrid, patch: Indices, level: Floats, uv: Floats, across: Floats) -> Floats:
    """Between uv ± across, where the field passes its level; or else where it turns back; or else uv itself."""

    def both(x: Floats, rows: Indices) -> Floats:
        value, rates = chart.field.at(patch[rows], (uv[rows] + x[:, None] * across[rows]).clip(0, 1))
        return np.array((value - level[rows], np.nan_to_num(dots(rates, across[rows]), posinf=1e100, neginf=-1e100)))

    one, rows = np.ones(len(uv)), np.arange(len(uv))
    before, after = both(-one, rows), both(one, rows)
    changes = np.sign(before) != np.sign(after)
    changes[0] &= np.maximum(abs(before[0]), abs(after[0])) > chart.level / 1000
    rows = changes.any(axis=0).nonzero()[0]
    which, found = changes.argmax(axis=0)[rows], 0 * one
    ends = -one[rows], one[rows], before[which, rows], after[which, rows]
    found[rows] = bracketed(lambda x, live: np.choose(which[live], both(x, rows[live])), *ends)
    return (uv + found[:, None] * across).clip(0, 1)
