"""Brute-force answers about a surface of revolution on the z axis. They share nothing with the library."""

import numpy as np


def unit(vectors):
    return np.asarray(vectors) / np.linalg.norm(vectors, axis=-1, keepdims=True)


def least(function, low, high):
    """Where a unimodal function is least on each interval."""
    for _ in range(14):
        t = np.linspace(low, high, 13)
        best, column = function(t).argmin(axis=0), np.arange(len(low))
        low, high = t[np.maximum(best - 1, 0), column], t[np.minimum(best + 1, 12), column]
    return (low + high) / 2


def distance_to_curve(curve, span, r, z, count=4000, corners=()):
    """The distance from each point (r, z) to the curve, folded to r >= 0."""
    grid = np.union1d(np.linspace(*span, count), corners)
    count = len(grid)
    along_r, along_z = curve(grid)
    squared = (abs(along_r) - r[:, None]) ** 2 + (along_z - z[:, None]) ** 2
    padded = np.pad(squared, ((0, 0), (1, 1)), constant_values=np.inf)
    point, near = np.nonzero((squared <= padded[:, :-2]) & (squared < padded[:, 2:]) | np.isin(grid, corners))
    point, near = np.tile(point, 2), np.concatenate((near - 1, near))  # either side of the sample may hold it

    def gap(t):
        along_r, along_z = curve(t)
        return np.hypot(abs(along_r) - r[point], along_z - z[point])

    distance = np.full(len(r), np.inf)
    np.minimum.at(distance, point, gap(least(gap, grid[np.maximum(near, 0)], grid[np.minimum(near + 1, count - 1)])))
    return distance


def distance_to_surface(shape, points):
    r, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
    return distance_to_curve(shape.curve, shape.t, r, z, corners=shape.corners)


def heights(shape, normal, t):
    """The lowest and the highest point of each circle along the unit normal."""
    r, z = shape.curve(t)
    reach = np.hypot(normal[0], normal[1]) * abs(r)
    return normal[2] * z - reach, normal[2] * z + reach


def telling_parameters(shape, normal):
    """The ends, corners and extrema of both heights: between them nothing turns."""
    grid = np.linspace(*shape.t, 4001)
    found = [np.array([*shape.t, *shape.corners], float)]
    for side in (0, 1):
        for sign in (1, -1):

            def height(t, side=side, sign=sign):
                return sign * heights(shape, normal, t)[side]

            values = np.pad(height(grid), 1, constant_values=np.inf)
            dips = np.nonzero((values[1:-1] <= values[:-2]) & (values[1:-1] < values[2:]))[0]
            found.append(least(height, grid[np.maximum(dips - 1, 0)], grid[np.minimum(dips + 1, len(grid) - 1)]))
    return np.concatenate(found)


def topology(shape, normal, offset):
    """The numbers of loops and branches, for a plane that is not tangent."""
    t = np.sort(telling_parameters(shape, normal))
    low, high = heights(shape, normal, t)
    return count_curves((offset > low).astype(int) + (offset > high), shape.closed)


def count_curves(states, closed):
    """Loops and branches, from whether the plane passes below (0), through (1) or above (2) each telling circle."""
    word = "".join(map(str, states)).replace("02", "012").replace("20", "210")
    cut = [piece for piece in word.replace("2", "0").split("0") if piece]
    at_ends = (word[0] == "1") + (word[-1] == "1")
    if set(word) == {"1"}:
        return (2, 0) if closed else (0, 2)
    return (len(cut) - at_ends // 2, 0) if closed else (len(cut) - at_ends, at_ends)


def section_length(shape, normal, offset):
    """By a fine polyline, for a plane that is neither tangent nor nearly level."""
    across = np.hypot(normal[0], normal[1])
    r, z = shape.curve(np.sort(np.concatenate((np.linspace(*shape.t, 200_001), shape.corners))))
    x = (offset - normal[2] * z) / across
    y, cut = np.sqrt(np.maximum(r * r - x * x, 0)), abs(r) > abs(x)
    return 2 * np.hypot(np.diff(y), np.diff(z) / across)[cut[1:] | cut[:-1]].sum()


def sample(arc, count):
    u = np.linspace(0, 1, count)[:, None]
    basis = np.hstack([1 - u, u] if len(arc.points) == 2 else [(1 - u) ** 2, 2 * u * (1 - u), u * u]) * arc.weights
    return basis @ arc.points / basis.sum(axis=1, keepdims=True)


def all_curves(section):
    return [*section.curves, *(curve for region in section.regions for curve in region.boundary)]


def samples(section, count=5, most=400):
    points = [sample(arc, count) for curve in all_curves(section) for arc in curve.arcs]
    points = np.concatenate([np.empty((0, 3)), *points, *([point.at] for point in section.points)])
    return points[np.random.default_rng(0).permutation(len(points))[:most]]


def counts(section):
    loops = sum(curve.closed for curve in section.curves)
    return loops, len(section.curves) - loops


def joints(curve):
    arcs = curve.arcs
    return zip(arcs, arcs[1:] + arcs[:1] if curve.closed else arcs[1:], strict=False)


def worst_kink(section):
    """The largest change of direction from one arc to the next."""
    worst = 0.0
    for curve in section.curves:
        for one, other in joints(curve):
            before, after = one.points[-1] - one.points[-2], other.points[1] - other.points[0]
            worst = max(worst, np.linalg.norm(before / np.linalg.norm(before) - after / np.linalg.norm(after)))
    return worst


def assert_sound(section, shape, plane, tolerance, size):
    """What every section promises: joined arcs with positive weights, in the plane and on the surface."""
    for curve in all_curves(section):
        assert all((arc.weights > 0).all() and np.isfinite(arc.weights).all() for arc in curve.arcs)
        assert all(np.linalg.norm(a.points[-1] - b.points[0]) <= 1e-13 * size for a, b in joints(curve))
    points = samples(section)
    assert abs(points @ plane.normal - plane.offset).max(initial=0) <= 1e-13 * size
    assert distance_to_surface(shape, points).max(initial=0) <= tolerance
    assert not section.warnings
