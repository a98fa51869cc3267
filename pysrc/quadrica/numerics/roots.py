"""Roots of many functions at once."""

from collections.abc import Callable

import numpy as np

from quadrica.numerics.arrays import Floats
from quadrica.numerics.precision import EPSILON


def bracketed(
    function: Callable[[Floats], Floats], a: Floats, b: Floats, fa: Floats, fb: Floats, enough: float = 0.0
) -> Floats:
    """A root between each a and b, where `function` has the values fa and fb of opposite sign.

    The ends are never evaluated, so they may be corners. A value within `enough` of zero is a root.
    This is Chandrupatla's method: inverse quadratic steps where they are safe, halving elsewhere. At a
    multiple root it is no faster than halving; at a jump it finds the jump.
    """
    if not len(a):
        return a
    resolution = 2 * EPSILON * np.maximum(abs(a), abs(b))
    share = np.clip(fa / (fa - fb), 1e-3, 1 - 1e-3)
    for _ in range(100):
        x = a + share * (b - a)
        fx = function(x)
        same_side = (fx > 0) == (fa > 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        least = resolution / abs(b - a)
        searching = (abs(fa) > enough) & (least < 0.5)
        if not searching.any():
            break
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        safe = (phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi)
        step = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
        share = np.where(searching, np.minimum(np.maximum(np.where(safe, step, 0.5), least), 1 - least), 0.0)
    return a
