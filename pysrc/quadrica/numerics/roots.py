"""Roots of many functions at once."""

from collections.abc import Callable

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.tolerances import EPSILON, PARAMETER_MARGIN

_FIRST_INSET = 1e-3  # the first step stays this fraction off the ends, where a secant may be of no use
_MOST_STEPS = 100  # twice what halving needs to exhaust the digits
_NARROWING = 32  # so many values cost about as much as one, and save five halvings
_VALLEY_ROUNDS = 14  # narrows to the square root of the rounding, which is all that values tell of a minimum


def bracketed(
    function: Callable[[Floats, Indices], Floats], a: Floats, b: Floats, fa: Floats, fb: Floats, enough: float = 0.0
) -> Floats:
    """A root between each a and b, where the values fa and fb have opposite signs.

    ``function(x, rows)`` gives the values for those rows that are still searched. The ends are never evaluated, so
    they may be corners. A value within `enough` of zero is a root.

    This is Chandrupatla's method: inverse quadratic steps where they are safe, halving elsewhere. At a multiple
    root it is no faster than halving; at a jump it finds the jump.
    """
    roots, rows = a.copy(), np.arange(len(a))
    resolution: Floats = 2 * EPSILON * np.maximum(abs(a), abs(b))
    fraction: Floats = np.minimum(np.maximum(fa / (fa - fb), _FIRST_INSET), 1 - _FIRST_INSET)
    for _ in range(_MOST_STEPS if len(a) else 0):
        x = roots[rows] = a + fraction * (b - a)
        fx = function(x, rows)
        same_side = (fx > 0) == (fa > 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        least = resolution / abs(b - a)
        searching = ((abs(fa) > enough) & (least < 0.5)).nonzero()[0]
        if not len(searching):
            break
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        safe = (phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi)
        step = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
        fraction = np.minimum(np.maximum(np.where(safe, step, 0.5), least), 1 - least)
        if len(searching) < len(rows):
            rows = rows[searching]
            a, b, fa, fb, fraction, resolution = (values[searching] for values in (a, b, fa, fb, fraction, resolution))
    return roots


def narrowed(
    function: Callable[[Floats, Indices], Floats], a: Floats, b: Floats, fa: Floats, fb: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Much shorter brackets, from one call. For a few roots that is cheaper than the steps it saves `bracketed`."""
    column = np.arange(len(a))
    x = a + np.arange(_NARROWING + 1)[:, None] / _NARROWING * (b - a)
    x[-1] = b
    values = np.concatenate((fa, function(x[1:-1].ravel(), np.tile(column, _NARROWING - 1)), fb)).reshape(x.shape)
    step = ((values > 0) != (fa > 0)).argmax(axis=0)
    return x[step - 1, column], x[step, column], values[step - 1, column], values[step, column]


def bisect(holds: Callable[[Floats], Mask], a: Floats, b: Floats, parts: int, rounds: int) -> tuple[Floats, Floats]:
    """Short brackets around the first place between each a and b at which a condition stops holding.

    The condition holds at a, and takes (parts - 1, n) places. A call costs far more than its size, so each round cuts a
    bracket into `parts` and not in two.
    """
    steps, width = np.arange(1, parts)[:, None], b - a
    for _ in range(rounds if len(a) else 0):
        width = width / parts
        a = a + width * np.logical_and.accumulate(holds(a + steps * width)).sum(axis=0)
    return a, a + width


def _bernstein(coefficients: Floats, x: Floats) -> Floats:
    """The values of rows of Bernstein coefficients (n, d + 1) at x (..., n)."""
    values = coefficients.T.reshape(-1, *[1] * (x.ndim - 1), len(coefficients))
    while len(values) > 1:
        values = values[:-1] + x * (values[1:] - values[:-1])
    return values[0]


def sign_changes(coefficients: Floats) -> tuple[Indices, Floats]:
    """Where polynomials with Bernstein coefficients (n, d + 1) change sign in (0, 1): rows and places, in order.

    Coefficients that change sign once hold one root. The others are first cut where their derivative does.
    """
    count, degree = len(coefficients), coefficients.shape[1] - 1
    positive = coefficients > 0
    changes = (positive[:, 1:] != positive[:, :-1]).sum(axis=1)
    if not count or not changes.any():
        return np.empty(0, np.intp), np.empty(0)
    # The knots just inside the ends give a sign to a polynomial that is zero right at one.
    knots = np.full((degree + 3, count), 1 - PARAMETER_MARGIN)
    knots[0], knots[1], knots[-1] = 0, PARAMETER_MARGIN, 1
    several = (changes > 1).nonzero()[0]
    row, x = sign_changes(np.diff(coefficients[several]))
    knots[2 + np.arange(len(row)) - row.searchsorted(row), several[row]] = np.clip(
        x, PARAMETER_MARGIN, 1 - PARAMETER_MARGIN
    )
    values = _bernstein(coefficients, knots).T
    row, place = (values[:, :-1] * values[:, 1:] < 0).nonzero()
    ends = knots[place, row], knots[place + 1, row], values[row, place], values[row, place + 1]
    return row, bracketed(lambda x, rows: _bernstein(coefficients[row[rows]], x), *ends)


def lowest(
    function: Callable[[Floats], Floats], a: Floats, b: Floats, rounds: int = _VALLEY_ROUNDS
) -> tuple[Floats, Floats]:
    """Where a function is least between each a and b, and its value there. Each round narrows the range fourfold.

    The function takes (9, n) places. It may have kinks, and should have one valley in each range.
    """
    fractions, column = np.linspace(0, 1, 9)[:, None], np.arange(len(a))
    for _ in range(rounds):
        x = a + fractions * (b - a)
        values = np.fmin(function(x), np.inf)
        best = values.argmin(axis=0)
        a, b = x[np.maximum(best - 1, 0), column], x[np.minimum(best + 1, 8), column]
    return x[best, column], values[best, column]
