"""The quadric proxies of one or two surfaces in one table, and the projection of points onto the true surfaces."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Circles
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches, about
from quadrica.algorithms.intersect.proxy import PatchFacts, QuadricProxy, SurfaceEdges
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, groups
from quadrica.numerics.tolerances import DIFFERENCE_STEP, Precision
from quadrica.numerics.vectors import crosses, dots, norms

_DOUBLE_ROOT = 3e-8  # of the size: a double root, where a curve grazes a border, keeps only half the digits
_TOUCHES = 16  # a vertex is accepted within a few `touch` of each cell, so its copies can be so many apart
_LEAST_RADIUS = 100  # in `near_contact`: keeps steps that scale with the radius of curvature above zero at an apex
_SAME_NORMAL = 5e-8  # a sine: coincident surfaces' normals differ by less, and those that merely cross by more
_SECANT_STEPS = 16  # the secant method needs a handful; the rest are for a parameter that runs like a square root
_MOST_PATCHES, _MOST_SPANS = 200, 6  # the most patches and smooth spans that a projection walks, to bound its work

#: Circles of a surface: the centre, the axis, the radius, and the meridian's unit tangent.
_Parallels = tuple[Floats, Floats, Floats, Planar]


@dataclass(frozen=True)
class Projections(Table):
    """The points of a true surface that are nearest to some others, with a unit normal and a patch at each."""

    point: Floats
    normal: Floats
    patch: Indices


def _on_patches(patches: QuadricPatches, v: Floats, rows: Indices) -> _Parallels:
    own = patches[rows]
    rz, tangent = own.meridian(v)
    axis = own.axis[None] if v.ndim == 2 else own.axis
    return own.origin + rz.imag[..., None] * own.axis, axis, rz.real, tangent / abs(tangent)


def _on_family(family: CircleFamily, smooth_span: Indices, t: Floats, rows: Indices) -> _Parallels:
    rings = family.rings(t, smooth_span[rows])
    return rings.centre, rings.axis, rings.radius, 1j * rings.flare - rings.lean


def _secant(
    parallels: Callable[..., _Parallels], points: Floats, t: Floats, step: Floats, limits: Floats, enough: float
) -> tuple[Floats, Floats]:
    """The projections and the normals (2, n, 3), by the secant method from t and t + step; and which of the limits
    (n, 2) stopped each, as -1, 0 or 1."""
    found, stopped, live = np.empty((2, *points.shape)), np.zeros(len(points)), np.arange(len(points))
    t = np.array((t + step, t))
    for _ in range(_SECANT_STEPS):
        centre, axis, radius, tangent = parallels(t, live)
        rz, outward = about(centre, axis, points[live])
        residual = ((rz - radius) * tangent.conj()).real
        if t.ndim == 2:
            (t_before, t), (before, residual), outward = t, residual, outward[1]
            centre, axis, radius, tangent = centre[1], axis[-1], radius[1], tangent[1]
        found[0, live] = centre + radius[:, None] * outward
        found[1, live] = tangent.imag[:, None] * outward - tangent.real[:, None] * axis
        longest = abs(step[live]) / DIFFERENCE_STEP  # one patch; where t runs like a square root, a step overshoots
        move = np.fmin(np.fmax(residual * (t - t_before) / (before - residual), -longest), longest)
        ahead = np.minimum(np.maximum(t + move, limits[live, 0]), limits[live, 1])
        goes = (abs(residual) > enough) & (t + move != t) & (before != residual)
        stopped[live] = np.sign(move) * (goes & (ahead == t))
        if not (goes := goes & (ahead != t)).any():
            break
        live, t_before, before, t = live[goes], t[goes], residual[goes], ahead[goes]
    return found, stopped


class Chains:
    """The patches of one or two proxies, end to end.

    Attributes:
        size: That of the smaller surface. The `precision` is that of the scene.
        coincident: Ends of pieces that are this near are one vertex.
        first: Where the patches of each proxy start, and where the last ends.
        ahead, behind: For each patch, the one that goes smoothly on from either end, or -1.
        curvature_radius: For each patch, about its least radius of curvature.
        face: For each patch, a number that changes wherever the surface is not smooth.
    """

    def __init__(self, proxies: Sequence[QuadricProxy], precision: Precision) -> None:
        self.proxies, self.precision, self.with_itself = proxies, precision, len(proxies) == 1
        self.size = min(proxy.family.precision.size for proxy in proxies)
        self.coincident = _DOUBLE_ROOT * self.size + _TOUCHES * precision.touch
        self.first = np.cumsum([0, *(len(proxy.patches) for proxy in proxies)])
        shifted, every = list(zip(proxies, self.first.tolist(), strict=False)), np.arange(self.first[-1])
        self.patches = patches = QuadricPatches.join([proxy.patches for proxy in proxies])
        self.facts = facts = PatchFacts.join([proxy.facts for proxy in proxies])
        self.edges = SurfaceEdges.join([replace(proxy.edges, patch=proxy.edges.patch + by) for proxy, by in shifted])
        self.following = every + 1
        self.following[self.first[1:] - 1] = self.first[:-1]
        self.ahead, self.behind = np.where(facts.sharp, -1, self.following), np.full(len(every) + 1, -1)
        self.behind[self.ahead] = every
        onward = np.concatenate([proxy.onward + by for proxy, by in shifted])
        self._onward = np.where(self.behind[onward] >= 0, onward, -1)
        self.face = (self.behind[:-1] != every - 1).cumsum()
        for start, stop in zip(self.first[:-1], self.first[1:], strict=True):
            if self.ahead[stop - 1] >= 0:
                self.face[self.face == self.face[stop - 1]] = self.face[start]
        # The first and the last patch between which a projection can move without leaving its formula.
        inexact, same_span = facts.error > 0, np.diff(facts.smooth_span) == 0
        first, last = groups(inexact[1:] & inexact[:-1] & same_span & (self.ahead[:-1] == every[1:]))
        self._first, self._last = first.repeat(last + 1 - first), last.repeat(last + 1 - first)
        chord, (k, p, _) = patches.chord, patches.conic.T
        around = (patches.radius + chord.real / 2) / abs(chord.imag)
        radius = abs(chord) * np.fmin(around, np.fmin(1, 1 + p) / (2 * abs(k)))
        least = _LEAST_RADIUS * precision.near_contact * self.size / precision.size
        self.curvature_radius = radius.clip(least, self.size)

    def distinct(self, one: Indices, other: Indices) -> Mask:
        """Whether patches belong to different surfaces, or to parts of the only one that can cross."""
        if not self.with_itself:
            return (one < self.first[1]) != (other < self.first[1])
        turn = self.turning(*np.sort((one, other, one, other), axis=0))
        return (turn >= 1) & ~self.proxies[0].neighbours(one, other, turn)

    def turning(self, first: Indices, last: Indices, other_first: Indices, other_last: Indices) -> Floats:
        """The most that the only surface turns between a range of patches and a later one, the shorter way round."""
        total = self._total_turning
        direct = total[other_last] - total[first]
        return np.minimum(direct, total[-1] - total[other_first] + total[last]) if self.proxies[0].closed else direct

    @cached_property
    def _total_turning(self) -> Floats:
        return np.append(0, self.proxies[0].turns().cumsum())

    def _by_proxy(self, patch: Indices, chosen: Mask) -> Iterator[tuple[QuadricProxy, Mask, int]]:
        """The proxies that the chosen patches belong to, each with a mask of those and the number of its first."""
        for own, proxy in enumerate(self.proxies if np.count_nonzero(chosen) else ()):
            if np.count_nonzero(rows := chosen & ((patch >= self.first[1]) == own)):
                yield proxy, rows, int(self.first[own])

    def refined(self, patch: Indices) -> "Chains":
        finer = {own: own.refined(self.facts.fitted[patch[rows]]) for own, rows, _ in self._by_proxy(patch, patch >= 0)}
        return Chains([finer.get(proxy, proxy) for proxy in self.proxies], self.precision)

    def from_edges(self, chosen: Indices | Mask, points: Floats) -> Floats:
        """The distance of points (..., 3) from the nearest of the chosen surface edges."""
        edges = self.edges[chosen]
        circles = Circles(edges.centre, edges.axis, edges.radius)
        return circles.distances(points[..., None, :]).min(axis=-1, initial=np.inf)

    def past_trim(self, points: Floats, patch: Indices) -> Floats:
        """How far points (n, 3) are beyond the planes at which their patches end, if those are spheres."""
        trim = self.facts.trim[patch]
        return np.where(trim[:, :3].any(axis=1), dots(points, trim[:, :3]) - trim[:, 3], -np.inf)

    def hides(self, points: Floats, patch: Indices) -> Mask:
        """Whether points (..., 3) of patches (...) are no part of the surface."""
        hidden = np.zeros(patch.shape, bool)
        for proxy, rows, first in self._by_proxy(patch, self.facts.overlapped[patch]):
            hidden[rows] = proxy.hides(points[rows], patch[rows] - first)
        return hidden

    def holds(self, points: Floats, projected: Projections, within: Floats | float) -> Mask:
        """Whether points lie on the true surface, and not on a hidden part of it."""
        return (norms(points - projected.point) <= within) & ~self.hides(points, projected.patch)

    def same_normal(self, one: Projections, other: Projections) -> Mask:
        """Whether the normals agree as well as those of coincident surfaces do."""
        noise = self.precision.rounding / self.curvature_radius[one.patch]
        return norms(crosses(one.normal, other.normal)) <= _SAME_NORMAL + noise

    def _walk(self, points: Floats, patch: Indices) -> Floats:
        """Move `patch` smoothly on to those beside which the points lie, in place. Returns v on those."""
        v, live, heading = np.empty(len(patch)), np.arange(len(patch)), np.zeros(len(patch))
        for _ in range(_MOST_PATCHES):
            patches = self.patches[own := patch[live]]
            v[live] = along = ((patches.to_meridian(points[live])[0] - patches.radius) / patches.chord).real
            past = self.past_trim(points[live], own) > 0
            way = np.where(past | (along > 1), 1, -1 * (along < 0))
            target = np.where(past, self._onward[own], np.where(way > 0, self.ahead[own], self.behind[own]))
            if not (goes := (way != 0) & (target >= 0) & (way * heading >= 0)).any():
                break
            live, heading = live[goes], way[goes]
            patch[live] = target[goes]
        return np.minimum(np.maximum(v, 0), 1)

    def project(self, points: Floats, near: Indices, enough: float = 0.0) -> Projections:
        """Points (..., n, 3) near patches (n,) or (..., n), to `enough` along the surface and never past an edge."""
        shape, enough = points.shape, max(enough, self.precision.rounding)
        points, patch = points.reshape(-1, 3), (near + np.zeros(shape[:-1], np.intp)).ravel()
        found, heading = self._project_from(points, patch, self._walk(points, patch), enough)
        # The true projection may lie past the end of a smooth span or an exact patch, though the proxy's did not.
        live = heading.nonzero()[0]
        for _ in range(_MOST_SPANS if len(live) else 0):
            forward = heading[live] > 0
            beyond = np.where(forward, self.ahead[self._last[patch[live]]], self.behind[self._first[patch[live]]])
            if not len(live := live[beyond >= 0]):
                break
            patch[live] = beyond[beyond >= 0]
            found[:, live], stopped = self._project_from(points[live], patch[live], (heading[live] < 0) + 0.0, enough)
            live = live[stopped == heading[live]]
        return Projections(found[0].reshape(shape), found[1].reshape(shape), patch.reshape(shape[:-1]))

    def _project_from(self, points: Floats, patch: Indices, v: Floats, enough: float) -> tuple[Floats, Floats]:
        found, stopped = np.empty((2, *points.shape)), np.zeros(len(patch))
        step, inexact = np.where(v < 0.5, DIFFERENCE_STEP, -DIFFERENCE_STEP), self.facts.error[patch] > 0
        if len(exact := (~inexact).nonzero()[0]):
            parallels, limits = partial(_on_patches, self.patches[patch[exact]]), np.full((len(exact), 2), (0.0, 1.0))
            found[:, exact], stopped[exact] = _secant(parallels, points[exact], v[exact], step[exact], limits, enough)
        for proxy, chosen, _ in self._by_proxy(patch, inexact):
            row = chosen.nonzero()[0]
            (start, end), smooth_span = self.facts.t[patch[row]].T, self.facts.smooth_span[patch[row]]
            parallels, limits = partial(_on_family, proxy.family, smooth_span), proxy.family.spans[smooth_span]
            t = start * (1 - v[row]) + end * v[row]
            found[:, row], stopped[row] = _secant(parallels, points[row], t, step[row] * (end - start), limits, enough)
        return found, stopped
