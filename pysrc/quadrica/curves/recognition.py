"""Recognising in a chain of arcs the shapes that CAD formats have names for."""

import math
from typing import NamedTuple

import numpy as np

from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats
from quadrica.numerics.tolerances import PARAMETER_INSET, PARAMETER_MARGIN
from quadrica.numerics.vectors import norms

#: For the sake of a name a curve may move by these fractions of the tolerance and of its size, whichever is less.
_SLACK_OF_TOLERANCE, _SLACK_OF_SIZE = 1e-3, 1e-7
#: An arc with a weight above this, or an ellipse flatter than this, does not fix a centre to that slack.
_MOST_WEIGHT, _FLATTEST = 1 - 1e-7, 1e-5
_SHORTEST_SPAN = 1e-3  # of the mean span, because readers of splines merge knots that are very close


class Ellipse(NamedTuple):
    """The points centre + major cos a + minor sin a, as a rises from `start` by `sweep`."""

    centre: Floats
    major: Floats
    minor: Floats
    start: float
    sweep: float
    circular: bool


class Spline(NamedTuple):
    """A rational quadratic B-spline whose spans are Bézier segments, which meet at the double knots `breaks`."""

    points: Floats
    weights: Floats
    breaks: Floats


def in_space(points: Floats, height: float = 0.0) -> Floats:
    """Points (…, 3). Those of the plane are put at this height."""
    return points if points.shape[-1] == 3 else np.insert(points, 2, height, axis=-1)


def _slack(arcs: Arcs, tolerance: float) -> float:
    return min(_SLACK_OF_TOLERANCE * tolerance, _SLACK_OF_SIZE * float(np.ptp(arcs.points, axis=(0, 1)).max()))


def as_ellipse(arcs: Arcs, tolerance: float) -> Ellipse | None:
    """The one ellipse that all the arcs run along, if there is one."""
    widest = int(arcs.weight.argmin())
    (start, apex, end), weight, slack = arcs.points[widest], float(arcs.weight[widest]), _slack(arcs, tolerance)
    if weight > _MOST_WEIGHT or (arcs.kind == LINE).any():
        return None
    # The widest arc gives the centre and two conjugate radii; turned by `angle`, these are the axes.
    middle, sine = (start + end) / 2, math.sqrt(1 - weight * weight)
    centre = middle + (middle - apex) * (weight / sine) ** 2
    conjugate = np.array([(middle - centre) / weight, (end - start) / (2 * sine)])
    angle = math.atan2(2 * conjugate[0] @ conjugate[1], conjugate[0] @ conjugate[0] - conjugate[1] @ conjugate[1]) / 2
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]]) @ conjugate
    major, minor = norms(axes).tolist()
    if minor < _FLATTEST * major:
        return None
    # All the arcs must lie on that ellipse, and go round it one way and at most once.
    points = arcs.sample(np.full(len(arcs), 4), np.ones(len(arcs), np.intp)) - centre
    places = points @ axes.T / (major**2, minor**2)
    angles = np.unwrap(np.arctan2(places[:, 1], places[:, 0]))
    misses = norms(places / norms(places)[:, None] @ axes - points)
    sweep = float(angles[-1] - angles[0])
    if not (misses.max() <= slack and np.diff(angles).min() > -PARAMETER_INSET and sweep < math.tau + PARAMETER_MARGIN):
        return None
    return Ellipse(centre, axes[0], axes[1], float(angles[0]), sweep, major - minor <= slack)


def as_bulges(arcs: Arcs, tolerance: float) -> Floats | None:
    """If all the plane arcs are straight or circular, the tangent of a quarter of the angle that each turns left by."""
    first, second = np.diff(arcs.points, axis=1).transpose(1, 0, 2)
    legs, chords, line = norms(np.array((first, second))), norms(first + second), arcs.kind == LINE
    off = abs(legs[0] - legs[1]) + abs(arcs.weight * legs.sum(axis=0) - chords)
    if not (line | (off <= _slack(arcs, tolerance))).all():
        return None
    turn = np.arctan2(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0], (first * second).sum(axis=1))
    return np.where(line, 0.0, np.tan(turn / 4))


def as_spline(arcs: Arcs) -> Spline:
    """The same curve exactly, with knots spaced by length."""
    points = np.concatenate((arcs.points[:, :2].reshape(-1, arcs.points.shape[2]), arcs.points[-1:, 2]))
    weights = np.ones(len(points))
    weights[1::2] = arcs.weight
    legs = norms(np.diff(arcs.points, axis=1)).sum(axis=1)
    return Spline(points, weights, np.append(0, np.maximum(legs / (legs.mean() or 1), _SHORTEST_SPAN).cumsum()))
