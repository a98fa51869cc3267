"""Trials of sections and slices, with most planes at or near a tangency."""

from functools import cache
from typing import NamedTuple

import numpy as np

import brute
import charts
import nurbs
import specimens
import tubes
from poses import Pose, awkward_direction, near_miss
from specimens import pick


class Target(NamedTuple):
    """A surface, and by brute force: the heights at which its sections change, their topology, and distances."""

    surface: object
    telling: np.ndarray
    topology: object
    distance: object


def _turned(shape, surface, normal):
    low, high = brute.heights(shape, normal, np.sort(brute.telling_parameters(shape, normal)))
    return Target(
        surface,
        np.append(low, high),
        lambda offset: brute.count_curves((offset > low).astype(int) + (offset > high), shape.closed),
        lambda points: brute.distance_to_surface(shape, points),
    )


def revolution(random, pose, normal):
    shape = specimens.profile(random)
    method = pick(random, ["spline"] * 5 + ["biconic", "conic", "cone"])
    return _turned(shape, pose.revolution(shape.given, method), normal)


def canal(random, pose, normal):
    tube = specimens.tube(random)
    return Target(
        pose.canal(tube.given, pick(random, ["rq-sphere"] * 3 + ["cone-sphere"])),
        np.concatenate(tubes.heights(tube, normal)),
        lambda offset: tubes.topology(tube, normal, offset),
        lambda points: abs(tubes.signed_distance(tube, points)),
    )


def parametric(random, pose, normal):
    shape = pick(random, (specimens.vase, specimens.ring, specimens.gourd))(random)
    return _turned(shape, pose.revolved(shape.given), normal)


def count_parts(count, one, other):
    """Into how many parts links join so many items."""
    part = np.arange(count)
    while (part[one] != part[other]).any():
        np.minimum.at(part, np.maximum(part[one], part[other]), np.minimum(part[one], part[other]))
        while (part[part] != part).any():
            part = part[part]
    return int((part == np.arange(count)).sum())


def _grid_topology(above):
    """The loops and branches between the true and the false nodes of a grid; None if it is too coarse to tell."""
    node, counts = np.arange(above.size).reshape(above.shape), set()
    for diagonal in (node[1:, 1:], node[:-1, :-1]), (node[1:, :-1], node[:-1, 1:]):
        pairs = (node[1:], node[:-1]), (node[:, 1:], node[:, :-1]), diagonal
        one, other = np.hstack([np.reshape(pair, (2, -1)) for pair in pairs])
        alike = above.flat[one] == above.flat[other]
        counts.add(count_parts(above.size, one[alike], other[alike]) - 1)
    branches = int(sum(np.diff(side).sum() for side in (above[0], above[-1], above[:, 0], above[:, -1]))) // 2
    return (counts.pop() - branches, branches) if len(counts) == 1 else None


def spline(random, pose, normal):
    """NURBS, which may be creased. Their topology is read from a grid, halfway between two telling heights."""
    if random.integers(3) == 0:
        shape = nurbs.profile(random, smooth=False)
        return _turned(shape, pose.revolved(shape.given), normal)
    form = nurbs.Landscape.drawn(random, smooth=False)
    places = nurbs.telling_places(lambda u, v: form.jet(u, v)[0] @ normal, form.lines())
    telling = np.sort(form.jet(*places.T)[0] @ normal)
    heights = (
        form.jet(*np.meshgrid(*(np.union1d(own.round(9), np.linspace(0, 1, 120)) for own in places.T)))[0] @ normal
    )

    def topology(offset):
        if not 0 < (row := telling.searchsorted(offset)) < len(telling):
            return 0, 0
        return _grid_topology(heights > telling[row - 1 : row + 1].mean())

    return Target(form.build(pose), telling, topology, form.distance)


def check_joints(answer, pose):
    for curve in brute.all_curves(answer):
        assert all((arc.weights > 0).all() and np.isfinite(arc.points).all() for arc in curve.arcs), "a bad arc"
        gaps = [np.linalg.norm(a.points[-1] - b.points[0]) for a, b in brute.joints(curve)]
        assert max(gaps, default=0) <= 10 * pose.noise * pose.scale, "a gap between arcs"


def _check_cut(cut, target, pose, normal, offset, tolerance, most):
    """Returns the numbers of loops and branches, unless the plane counts as tangent."""
    size = target.surface.size / pose.scale
    check_joints(cut, pose)
    points = pose.samples(cut, most)
    assert abs(points @ normal - offset).max(initial=0) <= pose.noise, "off the plane"
    assert (off := target.distance(points).max(initial=0)) <= tolerance, f"{off / tolerance:.3g} tolerances off"
    if abs(target.telling - offset).min() <= 2e-9 * size + 15 * pose.noise:  # as the manual's limits say
        assert len(cut.curves) <= 2 + len(np.unique(target.telling.round(12))), f"{len(cut.curves)} curves"
        return None
    found, wanted = brute.counts(cut), target.topology(offset) or brute.counts(cut)
    assert (found, cut.points, cut.regions) == (wanted, (), ()), f"{found} and {len(cut.points)} points, not {wanted}"
    return wanted


def _setting(kind, random):
    pose, normal = Pose.drawn(random), awkward_direction(random)
    target = kind(random, pose, normal)
    size = target.surface.size / pose.scale
    return pose, normal, target, size, max(size * 10 ** random.uniform(-5.5, -2), 10 * pose.noise)


def section(kind, random, note):
    pose, normal, target, size, tolerance = _setting(kind, random)
    offset = random.choice(target.telling) + size * near_miss(random)
    cut = note(target.surface.section(pose.plane(normal, offset), tolerance * pose.scale))
    _check_cut(cut, target, pose, normal, offset, tolerance, 40)
    if target.telling.min() + pose.noise < offset < target.telling.max() - pose.noise:
        assert cut.curves or cut.points or cut.regions, "nothing, within the surface's height"


def slices(kind, random, note):
    pose, normal, target, size, tolerance = _setting(kind, random)
    offsets = random.choice(target.telling, 8) + [size * near_miss(random) for _ in range(8)]
    base = pose.shift @ (normal @ pose.frame)
    stack = target.surface.slices(
        normal @ pose.frame, heights=pose.scale * offsets + base, tolerance=tolerance * pose.scale
    )
    note(stack)
    nodes = (np.array([node.height for node in stack.graph.nodes]) - base) / pose.scale
    for layer, offset in zip(stack.layers, offsets, strict=True):
        wanted = _check_cut(note(layer), target, pose, normal, offset, tolerance, 8)
        if wanted and abs(nodes - offset).min() > 2e-9 * size + pose.noise:
            passing = [edge.closed for edge in stack.graph.edges if nodes[edge.lower] < offset < nodes[edge.upper]]
            assert (sum(passing), passing.count(False)) == wanted, f"the graph has {passing}, not {wanted}"


def patch(random, note):
    """A random Bézier patch over a square, against a fine grid of triangles and the Euler relation."""
    pose, normal, degrees = Pose.drawn(random), awkward_direction(random), random.integers(1, 6, 2)
    x, y = np.meshgrid(*(np.linspace(0, 3, degree + 1) for degree in degrees), indexing="ij")
    net = np.stack((x, y, random.normal(size=x.shape) * 10 ** random.uniform(-1, 0.3)), axis=2)

    def height(u, v):
        return np.einsum("...i,...j,ij", *map(specimens.bernstein, degrees, (u, v)), net[..., 2], optimize=True)

    stack = note(pose.patch({"points": net}).slices(normal @ pose.frame, count=4, tolerance=1e-4 * pose.scale))

    @cache
    def triangles(count):
        u, v = np.meshgrid(*[np.linspace(0, 1, count)] * 2)
        return charts.triangles_of(np.stack((3 * u, 3 * v, height(u, v)), axis=-1))

    for layer in stack.layers:
        check_joints(note(layer), pose)
        x, y, z = (points := pose.samples(layer)).T
        slope = np.hypot(*(height(x / 3 + a, y / 3 + b) - height(x / 3, y / 3) for a, b in np.eye(2) * 1e-6)) / 3e-6
        assert (abs(z - height(x / 3, y / 3)) / np.hypot(1, slope)).max() <= 1e-4, "off the surface"
        for corners in map(triangles, (121, 481)):  # beside a saddle, the coarse grid is not within 0.02 itself
            wanted = charts.level_length(corners, corners @ normal - (points @ normal).mean())
            if abs(layer.length / pose.scale - wanted) < 0.02:
                break
        assert abs(layer.length / pose.scale - wanted) < 0.02, f"a length of {layer.length / pose.scale}, not {wanted}"
    if set(charts.kinds(stack)) <= {"IMAX", "IMIN", "ISAD", "BMAX", "BMIN", "BMAXSAD", "BMINSAD"}:
        assert charts.euler(stack) == 1, "the Euler relation fails"
