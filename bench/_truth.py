"""The surfaces of the comparison, and the distance of points from each. No distance comes from Quadrica."""

import math
import sys
from pathlib import Path

import numpy as np
from scipy.interpolate import BPoly
from scipy.spatial import KDTree

sys.path.append(str(Path(__file__).parents[1] / "tests" / "geometry"))
import tubes
from brute import unit

TOLERANCE = 1e-4

WAVE = {"r": "2 + sin t", "z": "t", "t": (0, 4 * math.pi)}

#: The two radii, the centre and the axis.
TORI = (2, 0.7, (0, 0, 0), (0, 0, 1)), (2, 0.5, (0.5, 0.2, 0), (0, 1, 0.3))

#: Cubic Bézier spines with their radii.
CANALS = (
    [(-3, -1, 0, 0.4), (-1, 2, 0.5, 0.9), (1, -2, -0.3, 0.3), (3, 1, 0.4, 0.5)],
    [(-0.5, -3, -0.6, 0.3), (1.5, -1, 0.9, 0.5), (-1.5, 1, 0, 0.5), (0.6, 3, 0.5, 0.25)],
)

#: A bicubic B-spline over [0, 7]², with 8 by 8 control points on waves.
_X, _Y = np.meshgrid(np.arange(8.0), np.arange(8.0), indexing="ij")
NET = np.stack((_X, _Y, np.sin(1.3 * _X) * np.cos(1.1 * _Y) + 0.3 * np.sin(0.7 * _X * _Y)), axis=2)
KNOTS = np.arange(6.0).repeat([4, 1, 1, 1, 1, 4])


def from_wave(points):
    """To first order, which is ample this near."""
    z = points[:, 2]
    return abs(np.hypot(points[:, 0], points[:, 1]) - 2 - np.sin(z)) / np.hypot(1, np.cos(z))


def from_cylinder(points):
    return abs(np.hypot(points[:, 0], points[:, 1]) - 2)


def from_torus(torus, points):
    big, small, centre, axis = torus
    offset = points - centre
    return abs(np.hypot(np.linalg.norm(np.cross(offset, unit(axis)), axis=1) - big, offset @ unit(axis)) - small)


def bezier(control):
    spine = BPoly(np.array(control, float)[:, None], [0, 1])
    return tubes.Tube({"arcs": [{"points": control}]}, lambda t: np.moveaxis(spine(t), -1, 0), (0, 1))


def _trefoil(t):
    turn = 2 * math.pi * t
    return 2 * np.cos(2 * turn) - np.cos(turn), np.sin(turn) + 2 * np.sin(2 * turn), 0.85 * np.sin(3 * turn), 0.48


#: The gallery's knot, laid flat.
TREFOIL = tubes.formula("2cos(4pi t) - cos(2pi t);sin(2pi t) + 2sin(4pi t);.85sin(6pi t);.48", (0, 1), _trefoil)


def from_canal(tube, points):
    return abs(tubes.signed_distance(tube, points))


def circles_of(tube, t, directions):
    """(len(t), n, 3) points in the planes of a canal's circles, at complex multiples (n,) of their radii."""
    centre, axis, radius = tube.circles(t)
    axis = axis * np.where(t < 0.5, 1, -1)[:, None]
    first = unit(np.cross(axis, (0, 0, 1)))[:, None] * radius[:, None, None]
    return (
        centre[:, None] + directions.real[:, None] * first + directions.imag[:, None] * np.cross(axis[:, None], first)
    )


def picture_axes(direction):
    """(2, 3) right and up, for a view with z up."""
    right = unit(np.cross(direction, (0, 0, 1)))
    return np.array((right, np.cross(right, unit(direction))))


def from_wave_outline(direction, points):
    """The distance of points of the picture from the wave's rims and silhouettes."""
    level = complex(*direction[:2])
    angle = np.linspace(0, 2 * math.pi, 20_001)
    first = np.arccos(abs(level) * np.cos(angle) / direction[2])  # the view is steep, so each silhouette goes round
    z = np.concatenate((first, 2 * math.pi - first, 2 * math.pi + first, 4 * math.pi - first))
    z, angle = np.append(z, np.repeat(WAVE["t"], len(angle))), np.tile(angle, 6)
    flat = (2 + np.sin(z)) * np.exp(1j * angle) * level / abs(level)
    true = np.column_stack((flat.real, flat.imag, z)) @ picture_axes(direction).T
    near = KDTree(true).query(points, 4)[1].clip(1, len(true) - 2)
    start = true[near]
    step = true[near + np.array([1, -1])[:, None, None]] - start
    offset = points[:, None] - start
    share = np.clip((offset * step).sum(axis=-1) / (step * step).sum(axis=-1), 0, 1)
    return np.linalg.norm(offset - share[..., None] * step, axis=-1).min(axis=(0, 2))
