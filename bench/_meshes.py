"""trimesh as a peer: meshes with their vertices on the surface, and no finer than the tolerance needs."""

import math

import numpy as np
import trimesh
from _truth import TOLERANCE, WAVE, circles_of, from_canal


def _sides(radius, error):
    return math.ceil(math.pi / math.acos(1 - error / radius))


def _spaced(t, density):
    """Parameters so placed that the density sums to at most 1 between neighbours."""
    total = np.append(0, ((density[1:] + density[:-1]) / 2 * np.diff(t)).cumsum())
    return np.interp(np.linspace(0, total[-1], math.ceil(total[-1]) + 1), total, t)


def _wave_rings(sides):
    """On a crest the rings get what the sides leave of the tolerance. In a trough the two errors are opposed."""
    z = np.linspace(*WAVE["t"], 4001)
    stretch = np.hypot(1, np.cos(z))
    around = (2 + np.sin(z)) * (1 - math.cos(math.pi / sides)) / stretch
    left = 0.98 * TOLERANCE - around * (np.sin(z) > 0)
    return _spaced(z, np.sqrt((abs(np.sin(z)) + 0.02) / stretch / (8 * left)))


def wave():
    sides = min(
        (_sides(3, share * TOLERANCE) for share in np.arange(0.4, 0.95, 0.05)), key=lambda n: n * len(_wave_rings(n))
    )
    z = _wave_rings(sides)
    return trimesh.creation.revolve(np.column_stack((2 + np.sin(z), z)), sections=sides, process=False)


def cylinder(radius, low, high):
    return trimesh.creation.revolve([(radius, low), (radius, high)], sections=_sides(radius, TOLERANCE), process=False)


def canal_grid(tube):
    """The parameters of the circles, and their number of sides. Each way gets about half the tolerance."""
    t = np.linspace(0, 1, 401)
    points = circles_of(tube, t, np.exp(2j * np.pi * np.arange(8) / 8))
    sags = from_canal(tube, ((points[1:] + points[:-1]) / 2).reshape(-1, 3)).reshape(-1, 8).max(axis=1)
    density = np.sqrt(np.append(sags, sags[-1]) / (0.46 * TOLERANCE)) / t[1]
    return _spaced(t, density), _sides(np.linalg.norm(points[:, 0] - points[:, 4], axis=1).max() / 2, TOLERANCE / 2)


def canal(tube, t, sides):
    points = circles_of(tube, t, np.exp(2j * np.pi * np.arange(sides) / sides))
    index = np.arange(sides * len(t)).reshape(-1, sides)
    here, ahead = index[:-1], index[1:]
    beside, across = np.roll(here, -1, 1), np.roll(ahead, -1, 1)
    faces = np.stack((here, ahead, beside, beside, ahead, across), axis=-1).reshape(-1, 3)
    return trimesh.Trimesh(points.reshape(-1, 3), faces, process=False)


def read(paths):
    """Polylines along sections, with the middles of their segments, and how many numbers they consist of."""
    paths = [path.to_3D() if hasattr(path, "to_3D") else path for path in paths if path]
    lines = [path.vertices[entity.points] for path in paths for entity in path.entities]
    halved = [np.insert(line, np.arange(1, len(line)), (line[1:] + line[:-1]) / 2, axis=0) for line in lines]
    return halved, sum(line.size for line in lines)
