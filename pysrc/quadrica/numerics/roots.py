"""Roots of many functions at once."""

from collections.abc import Callable

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.precision import EPSILON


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
    share: Floats = np.minimum(np.maximum(fa / (fa - fb), 1e-3), 1 - 1e-3)
    for _ in range(100 if len(a) else 0):
        x = roots[rows] = a + share * (b - a)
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
        share = np.minimum(np.maximum(np.where(safe, step, 0.5), least), 1 - least)
        if len(searching) < len(rows):
            rows = rows[searching]
            a, b, fa, fb, share, resolution = (values[searching] for values in (a, b, fa, fb, share, resolution))
    return roots
