"""Quadratics on [0, 1] in Bernstein form: rows of three coefficients."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, columns


def blossom(q: Floats, u: Floats, v: Floats) -> Floats:
    """The polar form of each row of q (n, 3). With v = u it is the value."""
    q0, q1, q2 = q.T
    before = 1 - u
    return (1 - v) * (before * q0 + u * q1) + v * (before * q1 + u * q2)


def restrict(q: Floats, u: Floats, v: Floats) -> Floats:
    """The coefficients (n, 3) of the same quadratics on [u, v]."""
    return blossom(q, np.array([u, u, v]), np.array([u, v, v])).T


def vertex(q: Floats) -> tuple[Floats, Floats]:
    """Where each quadratic turns, and its value there. Not finite for a linear one."""
    q0, q1, q2 = q.T
    u = (q0 - q1) / (q0 - 2 * q1 + q2)
    return u, q0 + u * (q1 - q0)


def greatest_root(w: Floats) -> Floats:
    """The square root of the greatest value on [0, 1]: for coefficients of r², the greatest radius."""
    u, value = vertex(w)
    return np.sqrt(np.maximum(np.maximum(w[:, 0], w[:, 2]), np.where((u > 0) & (u < 1), value, 0.0)))


def through(start: Floats, end: Floats, u: Floats, value: Floats) -> Floats:
    """The middle coefficient of the quadratic with these ends that has `value` at u."""
    return (value - (1 - u) ** 2 * start - u * u * end) / (2 * u * (1 - u))


def positive_parts(q: Floats) -> tuple[Indices, Floats]:
    """The intervals on which the rows of q are positive, in order: the row of each, and its ends (m, 2).

    Which intervals exist is read from the signs at 0 and 1, so neighbours that share a value agree.
    """
    q0, q1, q2 = q.T
    discriminant = q1 * q1 - q0 * q2
    far = abs(q1) + np.sqrt(np.maximum(discriminant, 0))  # the sum that does not cancel
    arched, starts, ends = q1 > 0, q0 > 0, q2 > 0
    rise = np.where(arched, q0 / (q0 - far), far / (far + q2))
    fall = np.where(arched, far / (far - q2), q0 / (q0 + far))
    two_roots = discriminant > 0
    valley = starts & ends & two_roots & ~arched
    exists = columns(starts | ends | (arched & two_roots), valley)
    row, second = exists.nonzero()
    begin = np.where(starts[row] & (second == 0), 0.0, rise[row])
    end = np.where((ends & ~valley)[row] | (second == 1), 1.0, fall[row])
    return row, columns(begin, end)


def with_peaks(values: Floats, ratio: Floats | float = 1.0) -> Floats:
    """The inner values along axis 0, with each local maximum raised to the top of the parabola through it.

    `ratio` is the step after each value over the step before it.
    """
    middle = values[1:-1]
    rise, fall = middle - values[:-2], (middle - values[2:]) / ratio
    gain = (ratio * rise - fall) ** 2 / (4 * (1 + ratio) * (rise + fall))
    return middle + np.where((np.minimum(rise, fall) >= 0) & (gain > 0), gain, 0.0)
