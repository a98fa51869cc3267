"""Tridiagonal systems."""

import numpy as np

from quadrica.numerics.arrays import Floats


def solve_tridiagonal(below: Floats, diagonal: Floats, above: Floats, right: Floats) -> Floats:
    """Solve by elimination without pivoting, which is sound for the spline systems that come here.

    The loop runs on Python floats: for the usual few dozen rows that beats any chain of NumPy calls.
    """
    ratios, values = [], []
    ratio = value = 0.0
    for low, middle, high, target in zip(
        below.tolist(), diagonal.tolist(), above.tolist(), right.tolist(), strict=True
    ):
        pivot = middle - low * ratio
        ratio, value = high / pivot, (target - low * value) / pivot
        ratios.append(ratio)
        values.append(value)
    for row in range(len(values) - 2, -1, -1):
        values[row] -= ratios[row] * values[row + 1]
    return np.array(values)
