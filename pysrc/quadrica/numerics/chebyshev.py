"""Chebyshev series on [0, 1], with their coefficients along the last axis."""

import numpy as np

from quadrica.numerics.arrays import Floats


def nodes(count: int) -> Floats:
    """The rising parameters at which `interpolated` takes its values. The ends are not among them."""
    return (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2


def basis(s: Floats, count: int) -> Floats:
    """(n, count) the first polynomials at the parameters (n,)."""
    return np.cos(np.arccos((2 * s - 1).clip(-1, 1))[:, None] * np.arange(count))


def interpolated(values: Floats) -> Floats:
    """The series through values at the `nodes`."""
    count = values.shape[-1]
    return values @ basis(nodes(count), count) * np.where(np.arange(count), 2, 1) / count


def differentiated(series: Floats) -> Floats:
    """The derivative, with as many coefficients."""
    source, target = np.indices((series.shape[-1],) * 2)
    return series @ np.where((source > target) & ((source - target) % 2 == 1), np.where(target, 4, 2) * source, 0)
