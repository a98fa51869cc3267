"""The bands of one or two surfaces in one table, and the way from a band to the true surface."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quadrica.algorithms.circles.family import Circles
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches, about
from quadrica.algorithms.intersect.proxy import Edges, Facts, QuadricProxy
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, groups
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import dots, norms

#: Gives, for some of the points, the circles at t (..., n): centre, axis, radius, and the meridian's unit tangent.
_Circles = Callable[[Floats, Indices], tuple[Floats, Floats, Floats, Planar]]


@dataclass(frozen=True)
class Feet(Table):
    """The points of a true surface that are nearest to some others, with a unit normal and a band at each."""

    point: Floats
    normal: Floats
    band: Indices


def _feet(
    circles: _Circles, points: Floats, t: Floats, step: Floats, limits: Floats, enough: float
) -> tuple[Floats, Floats]:
    """The feet and the normals (2, n, 3), by the secant method from t and t + step; and which of the limits (n, 2)
    held each back, as -1, 0 or 1."""
    found, held, live = np.empty((2, *points.shape)), np.zeros(len(points)), np.arange(len(points))
    t = np.array((t + step, t))
    for _ in range(16):
        centre, axis, radius, tangent = circles(t, live)
        place, outward = about(centre, axis, points[live])
        slip = ((place - radius) * tangent.conj()).real
        if t.ndim == 2:
            (t_before, t), (before, slip), outward = t, slip, outward[1]
            centre, axis, radius, tangent = centre[1], axis[-1], radius[1], tangent[1]
        found[0, live] = centre + radius[:, None] * outward
        found[1, live] = tangent.imag[:, None] * outward - tangent.real[:, None] * axis
        # Where t runs like a square root, a step may be wild.
        reach = 1e4 * abs(step[live])
        move = np.fmin(np.fmax(slip * (t - t_before) / (before - slip), -reach), reach)
        ahead = np.minimum(np.maximum(t + move, limits[live, 0]), limits[live, 1])
        goes = (abs(slip) > enough) & (t + move != t) & (before != slip)
        held[live] = np.sign(move) * (goes & (ahead == t))
        if not (goes := goes & (ahead != t)).any():
            break
        live, t_before, before, t = live[goes], t[goes], slip[goes], ahead[goes]
    return found, held


class Chains:
    """Skins end to end.

    Attributes:
        precision: That of the scene.
        small: The size of the smaller surface.
        coincident: Ends of pieces that are this near are one point.
        first: Where the bands of each skin start, and where the last ends.
        ahead, behind: For each band, the one that goes smoothly on from either end, or -1.
        girth: For each band, about its least radius of curvature.
        run: For each band, a number that changes wherever the surface is not smooth.
    """

    def __init__(self, skins: Sequence[QuadricProxy], precision: Precision) -> None:
        self.skins, self.precision = skins, precision
        self.small = min(skin.family.precision.size for skin in skins)
        self.coincident = 3e-8 * self.small + 16 * precision.touch
        self.first = np.cumsum([0, *(len(skin.bands) for skin in skins)])
        shifted = list(zip(skins, self.first.tolist(), strict=False))
        self.bands, self.facts = (
            QuadricPatches.join([skin.bands for skin in skins]),
            Facts.join([skin.facts for skin in skins]),
        )
        self.edges = Edges.join([replace(skin.edges, band=skin.edges.band + by) for skin, by in shifted])
        self.following = np.concatenate([np.roll(np.arange(len(skin.bands)), -1) + by for skin, by in shifted])
        self.ahead = np.where(self.facts.sharp, -1, self.following)
        self.behind = np.full(len(self.ahead) + 1, -1)
        self.behind[self.ahead] = np.arange(len(self.ahead))
        onward = np.concatenate([skin.onward + by for skin, by in shifted])
        self._onward = np.where(self.behind[onward] >= 0, onward, -1)
        self.run = (self.behind[:-1] != np.arange(len(self.ahead)) - 1).cumsum()
        for start, stop in zip(self.first[:-1], self.first[1:], strict=True):
            if self.ahead[stop - 1] >= 0:
                self.run[self.run == self.run[stop - 1]] = self.run[start]
        # The bands between which a foot can move without leaving its formula.
        rough = self.facts.error > 0
        first, last = groups(
            rough[1:]
            & rough[:-1]
            & (np.diff(self.facts.smooth_span) == 0)
            & (self.ahead[:-1] == np.arange(1, len(rough)))
        )
        self._first, self._last = first.repeat(last + 1 - first), last.repeat(last + 1 - first)
        chord, (k, p, _) = self.bands.chord, self.bands.conic.T
        around = (self.bands.radius + chord.real / 2) / abs(chord.imag)
        girth = abs(chord) * np.fmin(around, np.fmin(1, 1 + p) / (2 * abs(k)))
        self.girth = girth.clip(100 * precision.near_contact * self.small / precision.size, self.small)

    def apart(self, one: Indices, other: Indices) -> Mask:
        """Whether bands belong to different surfaces, or to different sheets of the only one."""
        if len(self.skins) > 1:
            return (one < self.first[1]) != (other < self.first[1])
        turn = self.turning(*np.sort((one, other, one, other), axis=0))
        return (turn >= 1) & ~self.skins[0].neighbours(one, other, turn)

    def turning(self, first: Indices, last: Indices, other_first: Indices, other_last: Indices) -> Floats:
        """The most that the only skin turns between a run of its bands and a later one, the shorter way round."""
        turned = self._turned
        direct = turned[other_last] - turned[first]
        return np.minimum(direct, turned[-1] - turned[other_first] + turned[last]) if self.skins[0].closed else direct

    @cached_property
    def _turned(self) -> Floats:
        return np.append(0, self.skins[0].turns().cumsum())

    def of_each(self, band: Indices) -> list[tuple[QuadricProxy, Indices, int]]:
        """The skins that these bands belong to, each with its rows among them and its first band."""
        owner = self.first.searchsorted(band, "right") - 1
        every = ((skin, (owner == own).nonzero()[0], int(self.first[own])) for own, skin in enumerate(self.skins))
        return [entry for entry in every if len(entry[1])]

    def refined(self, band: Indices) -> "Chains":
        finer = {skin: skin.refined(self.facts.piece[band[rows]]) for skin, rows, _ in self.of_each(band)}
        return Chains([finer.get(skin, skin) for skin in self.skins], self.precision)

    def from_edges(self, edge: Indices, points: Floats) -> Floats:
        """The distance of points (..., 3) from the nearest of these edges."""
        edges = self.edges[edge]
        circles = Circles(edges.centre, edges.axis, edges.radius)
        return circles.distances(points[..., None, :]).min(axis=-1, initial=np.inf)

    def from_rims(self, points: Floats) -> Floats:
        """The distance of points (..., 3) from the nearest edge at which a surface ends."""
        return self.from_edges(self.edges.rim.nonzero()[0], points)

    def past_trim(self, points: Floats, band: Indices) -> Floats:
        trim = self.facts.trim[band]
        return np.where(trim[:, :3].any(axis=1), dots(points, trim[:, :3]) - trim[:, 3], -np.inf)

    def hides(self, points: Floats, band: Indices) -> Mask:
        hidden, veiled = np.zeros(len(band), bool), self.facts.veiled[band].nonzero()[0]
        for skin, rows, first in self.of_each(band[veiled]) if len(veiled) else ():
            hidden[veiled[rows]] = skin.hides(points[veiled[rows]], band[veiled[rows]] - first)
        return hidden

    def _located(self, points: Floats, band: Indices) -> tuple[Indices, Floats]:
        """The bands beside which the points lie, going smoothly from the given ones; and v on those."""
        band, v, live, heading = band.copy(), np.empty(len(band)), np.arange(len(band)), np.zeros(len(band))
        for _ in range(200):
            own = band[live]
            bands = self.bands[own]
            v[live] = along = ((bands.place(points[live])[0] - bands.radius) / bands.chord).real
            past = self.past_trim(points[live], own) > 0
            way = np.where(past | (along > 1), 1, -1 * (along < 0))
            target = np.where(past, self._onward[own], np.where(way > 0, self.ahead[own], self.behind[own]))
            goes = (way != 0) & (target >= 0) & (way * heading >= 0)
            if not goes.any():
                break
            live, heading = live[goes], way[goes]
            band[live] = target[goes]
        return band, np.minimum(np.maximum(v, 0), 1)

    def feet(self, points: Floats, band: Indices, enough: float = 0.0) -> Feet:
        """The feet of points near these bands, to within `enough` along the surface. None lies beyond an edge."""
        (band, v), enough = self._located(points, band), max(enough, self.precision.rounding)
        found, held = self._feet_from(points, band, v, enough)
        # The true foot may lie past the end of a stretch or an exact band though the chain's did not.
        live, heading = held.nonzero()[0], held
        for _ in range(6):
            forward = heading[live] > 0
            beyond = np.where(forward, self.ahead[self._last[band[live]]], self.behind[self._first[band[live]]])
            if not len(live := live[beyond >= 0]):
                break
            band[live] = beyond[beyond >= 0]
            found[:, live], held = self._feet_from(points[live], band[live], (heading[live] < 0) + 0.0, enough)
            live = live[held == heading[live]]
        return Feet(found[0], found[1], band)

    def _feet_from(self, points: Floats, band: Indices, v: Floats, enough: float) -> tuple[Floats, Floats]:
        found, held = np.empty((2, *points.shape)), np.zeros(len(band))
        nudge, rough = np.where(v < 0.5, 1e-4, -1e-4), self.facts.error[band] > 0
        if len(exact := (~rough).nonzero()[0]):
            bands = self.bands[band[exact]]

            def on_bands(v: Floats, rows: Indices) -> tuple[Floats, Floats, Floats, Planar]:
                own = bands[rows]
                place, tangent = own.meridian(v)
                axis = own.axis[None] if v.ndim == 2 else own.axis
                return own.origin + place.imag[..., None] * own.axis, axis, place.real, tangent / abs(tangent)

            limits = np.full((len(exact), 2), (0.0, 1.0))
            found[:, exact], held[exact] = _feet(on_bands, points[exact], v[exact], nudge[exact], limits, enough)
        for skin, rows, _ in self.of_each(band[rough]):
            rows = rough.nonzero()[0][rows]
            (start, end), smooth_span = self.facts.t[band[rows]].T, self.facts.smooth_span[band[rows]]

            def on_surface(
                t: Floats, rows: Indices, skin: QuadricProxy = skin, smooth_span: Indices = smooth_span
            ) -> tuple[Floats, Floats, Floats, Planar]:
                rings = skin.family.rings(t, smooth_span[rows])
                return rings.centre, rings.axis, rings.radius, 1j * rings.flare - rings.lean

            t, limits = start * (1 - v[rows]) + end * v[rows], skin.family.spans[smooth_span]
            found[:, rows], held[rows] = _feet(on_surface, points[rows], t, nudge[rows] * (end - start), limits, enough)
        return found, held

    def holds(self, points: Floats, feet: Feet, within: Floats | float) -> Mask:
        """Whether points lie on the true surface, and not on a hidden part of it."""
        return (norms(points - feet.point) <= within) & ~self.hides(points, feet.band)
