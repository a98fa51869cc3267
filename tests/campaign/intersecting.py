"""Trials of intersections: random surfaces that are brought to touch, or all but, and the degenerate closed forms."""

from math import pi

import numpy as np
from numpy.linalg import norm

import brute
import contacts
import smooth
from brute import unit
from cutting import check_joints
from poses import Pose, near_miss, rotation
from specimens import pick


def _frame_at(form, random):
    """Parameters inside the surface, its point there, and a frame whose last row is its normal."""
    at = np.array([np.interp(random.uniform(0.1, 0.9), (0, 1), form.shape.t), random.uniform(0, 7)])
    (point,), (normal,) = form.at(*at[:, None])
    first = unit(np.cross(normal, random.normal(size=3)))
    return at, point, np.array((first, np.cross(normal, first), normal))


def _bending(form, point, frame):
    """(2, 2) the second derivatives of the surface's height over its tangent plane."""
    normals = form.project(point + 1e-3 * np.vstack((frame[:2], -frame[:2])))[1] @ frame[:2].T
    return (normals[2:] - normals[:2]) / 2e-3


def _check_contact(found, pose, point, bending, gap, size):
    """Near the contact, the surfaces are `gap + x bending x / 2` apart, which tells what the curve does."""
    bends = np.linalg.eigvalsh(bending + bending.T) / 2
    if abs(bends).min() < 0.1 or abs(gap) > 1e-6 * size:
        return
    kinds = [own.kind for own in found.points if norm(pose.local(own.at) - point) < 1e-3 * size]
    if abs(gap) + pose.noise < 2e-10 * size:
        assert kinds == ["isolated" if bends.prod() > 0 else "crossing"], f"{kinds} at a tangency"
    elif abs(gap) > 2e-9 * size + pose.noise:
        assert not kinds, f"{kinds} at a gap of {gap / size:.2g}"
        axes = np.sqrt(abs(2 * gap / bends))
        if axes.max() > 0.02 * abs(bends).min():
            return  # terms of the third order may join the loop to another curve
        near = [c for c in found.curves if norm(pose.local(c.arcs[0].points[0]) - point) < 3 * axes.max() and c.closed]
        small = [
            c.length / pose.scale / contacts.ellipse(*axes) for c in near if c.length < 30 * axes.max() * pose.scale
        ]
        wanted = int(bends.prod() > 0 > bends[0] * gap)
        assert [abs(own - 1) < 0.3 for own in small] == [True] * wanted, f"small loops {small}, not {wanted}"


def touching(random, note):
    pose, one, other = Pose.drawn(random), smooth.random_form(random), smooth.random_form(random)
    (_at, point, frame), (_, its_point, its_frame) = _frame_at(one, random), _frame_at(other, random)
    facing = pick(random, (1, -1, -1))
    turn = its_frame.T @ (frame * [[1], [facing], [facing]])
    first = one.build(pose)
    size = first.size / pose.scale
    gap, tolerance = size * near_miss(random), size * 10 ** random.uniform(-5, -3)
    origin = point + gap * frame[2] - its_point @ turn
    second = other.build(pose.after(turn, origin))
    found = note(first.intersection(second, tolerance * pose.scale))

    def seen(points):
        return (points - origin) @ turn.T

    def depth(at):
        feet, normals = other.project(points := seen(one.at(*at.T)[0]))
        return np.copysign(norm(points - feet, axis=1), ((points - feet) * normals).sum(axis=1))

    def from_rims(form, points):
        gaps = [np.hypot((points - c) @ a, norm(np.cross(points - c, a), axis=1) - r) for c, a, r in form.rims()]
        return np.min([np.full(len(points), np.inf), *gaps], axis=0)

    check_joints(found, pose)
    points = pose.samples(found)
    off = np.maximum(one.distance(points), other.distance(seen(points))).max(initial=0)
    assert off <= tolerance, f"{off / tolerance:.3g} tolerances off"
    ends = [c.arcs[end].points[end] for c in found.curves if not c.closed for end in (0, -1)]
    ends = pose.local(np.reshape(ends, (-1, 3)))
    assert (np.minimum(from_rims(one, ends), from_rims(other, seen(ends))) < 2 * tolerance).all(), "a loose end"

    true, normals = one.at(*smooth.zeros(depth, smooth.grid_edges(one, random, 24, 11), random, 20, 8).T)
    if len(true) and not (isinstance(other, smooth.CanalForm) and other.rims()):
        sine = norm(np.cross(normals @ turn.T, other.project(seen(true))[1]), axis=1)
        miss = (sine * smooth.distance_to_curves(found, pose, true, tolerance)).max()
        assert miss <= 3 * tolerance, f"a true point is missed by {miss / tolerance:.3g} tolerances"
    if not found.collides:
        here, there = pose.local(found.nearest)[:, None]
        assert max(one.distance(here), other.distance(seen(there))) < 1e-7 * size, "a nearest point is off"
        assert found.distance / pose.scale <= abs(gap) + 1e-9 * size + pose.noise, "not the least distance"
    flip = np.array([1, facing])
    bending = facing * flip * _bending(other, its_point, its_frame) * flip[:, None] - _bending(one, point, frame)
    _check_contact(found, pose, point, bending, gap, max(size, second.size / pose.scale))


def itself(random, note):
    """A figure of eight whose two strands pass a small gap apart."""
    pose, radius = Pose.drawn(random), round(random.uniform(0.05, 0.25), 3)
    gap = float(np.clip(5 * near_miss(random), -radius / 4, radius))
    spine = {"x": "2sin t", "y": "sin(2t)", "z": f"{radius + gap / 2!r} cos t", "r": radius, "t": (0, 2 * pi)}
    found = note(pose.canal(spine).self_intersection(10 ** random.uniform(-4, -2) * pose.scale))
    outcome = brute.counts(found), [point.kind for point in found.points]
    if abs(gap) + pose.noise < 1e-9:
        assert outcome == ((0, 0), ["isolated"]), f"{outcome} at a tangency"
    elif abs(gap) > 1e-8 + pose.noise:
        assert outcome == ((gap < 0, 0), []), f"{outcome} at a gap of {gap:.2g}"


def closed_form(random, note):
    """Not far from the origin, where rounding would undo the exact contact."""
    scale, name = 10 ** random.uniform(-6, 6), pick(random, list(contacts.CASES))
    shift = scale * 10 ** random.uniform(0, 3) * random.normal(size=3)
    contacts.check_case(name, scale, rotation(random), shift, 10 ** random.uniform(-5, -3), pick(random, (1, -1)), note)
