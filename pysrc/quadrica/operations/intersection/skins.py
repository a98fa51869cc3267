"""A surface's chain as bands, with what ties them to one another and to the true surface."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.decomposition.knots import Division
from quadrica.decomposition.revolution.distance import distances
from quadrica.decomposition.revolution.interpolants import biconics
from quadrica.decomposition.revolution.patches import Patches
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns, ranges
from quadrica.numerics.frames import Vector
from quadrica.numerics.vectors import angles, dots, norms
from quadrica.operations.intersection.bands import Bands, Zones
from quadrica.surfaces.families import Family, Swept, Turned
from quadrica.surfaces.meridian import LEVEL, Meridian
from quadrica.surfaces.quadrics import Quadrics

#: A chain's normals stray from the true ones by at most this, times a patch's error over its length.
_TILT = 12


@dataclass(frozen=True)
class Facts(Table):
    """What is known of bands, or of the patches that they are cut from.

    Attributes:
        piece: Its piece of the fit. A sphere counts with the piece that follows it.
        t, stretch: The part of the true surface that it stands for.
        error: Its distance from that; 0 where the chain is the truth, as it has to be in a fold.
        tilt: How far its normals may be from the true ones.
        sharp: Whether the surface is creased at its end, or ends there.
        trim: (n, 4) for a sphere, the unit normal and the offset of the plane at which it ends; else (0, 0, 0, 1).
        veiled: Whether other pieces may hide some of it.
        folded: Whether it lies in a fold.
    """

    piece: Indices
    t: Floats
    stretch: Indices
    error: Floats
    tilt: Floats
    sharp: Mask
    trim: Floats
    veiled: Mask
    folded: Mask


@dataclass(frozen=True)
class Edges(Table):
    """The circles and points at which a surface is creased or, if `rim`, ends; each with a band that it bounds."""

    centre: Floats
    axis: Floats
    radius: Floats
    rim: Mask
    band: Indices


def _zones(quadrics: Quadrics) -> Zones:
    (w0, w1, w2), height = quadrics.w.T, quadrics.z[:, 1] - quadrics.z[:, 0]
    start, radius = quadrics.origin + quadrics.z[:, :1] * quadrics.axis, np.sqrt(quadrics.w[:, ::2])
    # A cone's own noise would pass for curvature.
    cone = abs(w1 - radius[:, 0] * radius[:, 1]) <= 1e-14 * (w0 + w2)
    growth = radius[:, 1] - radius[:, 0]
    slope, bend = np.where(cone, (2 * radius[:, 0] * growth, growth**2), (2 * (w1 - w0), w0 - 2 * w1 + w2))
    return Zones(start, quadrics.axis, radius, height, slope / height, bend / height**2)


class Skin(ABC):
    """The bands of a surface, in order.

    Attributes:
        closed: Whether the last leads to the first.
        onward: For each band, the first of the next patch.
        edges: Those of the true surface.
    """

    edges: Edges

    def __init__(self, family: Family, zones: Zones, facts: Facts, closed: bool) -> None:
        self.family, self.closed = family, closed
        parts, patch, span = zones.gentle(family.precision.touch)
        self.bands, self.facts = Bands.of(parts), facts[patch]
        self.facts.t[:] = self.facts.t[:, :1] * (1 - span) + self.facts.t[:, 1:] * span
        self.facts.sharp[:] &= span[:, 1] == 1
        self.onward = patch.searchsorted(patch, "right") % len(patch)

    @abstractmethod
    def refined(self, pieces: Indices) -> "Skin":
        """With these pieces, and their neighbours, in quarters."""

    @abstractmethod
    def turns(self) -> Floats:
        """From each band to the next, how far the surface turns toward meeting itself. That takes 1 in all."""

    @abstractmethod
    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        """Whether bands with so much turning between them meet only because they follow one another."""

    def hides(self, points: Floats, band: Indices) -> Mask:
        """Whether points of these bands are no part of the surface."""
        return np.zeros(len(band), bool)

    def _next_to(self, one: Indices, other: Indices, count: int) -> Mask:
        return (abs(one - other) <= 1) | (self.closed & (abs(one - other) == count - 1))


class TurnedSkin(Skin):
    """Of a surface of revolution."""

    def __init__(self, meridian: Meridian, origin: Vector, axis: Vector, patches: Patches, error: Floats) -> None:
        self._meridian, self._frame, self._patches = meridian, (origin, axis), patches
        whole, count = meridian.stretches, len(patches)
        self._error = error = np.where(error > meridian.precision.touch / 10, error, 0)
        following = whole.following
        kink = np.hypot(whole.dr[following, 0] - whole.dr[:, 1], whole.dz[following, 0] - whole.dz[:, 1])
        sharp = (following < 0) | (kink > 1e-4) | (whole.r[:, 1] == 0)
        last = np.diff(patches.stretch, append=-1) != 0
        zones = _zones(Quadrics(np.full((count, 3), origin), np.full((count, 3), axis), patches.z, patches.w))
        tilt = _TILT * error / np.hypot(zones.radius[:, 1] - zones.radius[:, 0], zones.height)
        ends, trim = sharp[patches.stretch] & last, np.full((count, 4), (0.0, 0, 0, 1))
        facts = Facts(
            np.arange(count), patches.t, patches.stretch, error, tilt, ends, trim, *np.zeros((2, count), bool)
        )
        super().__init__(Turned(meridian, origin, axis), zones, facts, bool(following[-1] == 0))

        loose = columns(np.roll(following, 1) < 0, following < 0)
        pole = (whole.r == 0) & (abs(whole.dz) <= LEVEL) & loose
        stretch, end = (columns(loose[:, 0], sharp) & ~pole).nonzero()
        band = self.facts.stretch.searchsorted(stretch + end) - end
        centre = origin + whole.z[stretch, end, None] * axis
        self.edges = Edges(centre, self.bands.axis[band], whole.r[stretch, end], loose[stretch, end], band)

    def refined(self, pieces: Indices) -> "TurnedSkin":
        """All but the exact patches become bi-conics, whose knots are on the profile and so can be placed freely."""
        meridian, patches, rough = self._meridian, self._patches, self._error > 0
        rough = np.bincount(patches.stretch, rough)[patches.stretch] > 0
        counts = np.ones(len(patches), np.intp)
        counts[(pieces[:, None] + (-1, 0, 1)) % len(patches)] = 2
        if not (counts[rough] > 1).any():
            return self
        step, row = ranges(np.zeros_like(counts), counts * rough)
        share = columns(step, step + 1) / counts[row, None]
        spans = Division(patches.t[row, :1] * (1 - share) + patches.t[row, 1:] * share, patches.stretch[row])
        new = biconics(meridian, meridian.spans(spans.t, spans.stretch), spans.stretch)
        patches, error = Patches.join([patches[~rough], new]), np.append(self._error[~rough], distances(meridian, new))
        if not np.isfinite(error).all():
            return self
        order = np.lexsort((patches.t[:, 0], patches.stretch))
        return TurnedSkin(meridian, *self._frame, patches[order], error[order])

    def turns(self) -> Floats:
        _, (leave, arrive) = self.bands.meridian(np.array([[0.0], [1.0]]))
        ahead = np.roll(np.arange(len(leave)), -1)
        within = abs(np.angle(arrive / leave))
        turn = (within + within[ahead] + abs(np.angle(leave[ahead] / arrive))) / 3
        return turn + (self.facts.sharp & (self._meridian.stretches.following[self.facts.stretch] < 0))

    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        return self._next_to(one, other, len(self.bands))


class SweptSkin(Skin):
    """Of a canal surface: a zone of the sphere at each joint, and the quadric after it."""

    def __init__(self, fit: CanalFit) -> None:
        self._fit, spine, pieces, joints = fit, fit.spine, fit.pieces, fit.joints
        count, radius = len(pieces), joints.ball[:, 3]
        # A sphere's zone lies about the axis of its first rim, and reaches a little past all of the second.
        second = np.arccos(np.clip(joints.height[:, 1] / radius, -1, 1))
        low = np.maximum(joints.height[:, 0], -radius)
        high = radius * np.cos(np.maximum(second - angles(joints.axis[:, 0], joints.axis[:, 1]), 0))
        shown = (high - low > spine.precision.touch / 10).nonzero()[0]
        ends = columns(low, np.minimum(high + 0.01 * (high - low), radius))
        start = joints.ball[:, :3] + low[:, None] * joints.axis[:, 0]
        circles = np.sqrt(abs((radius[:, None] - ends) * (radius[:, None] + ends)))
        spheres = Zones(start, joints.axis[:, 0], circles, ends[:, 1] - low, -2 * low, np.full(len(low), -1.0))[shown]
        trim = np.column_stack((joints.axis[:, 1], joints.height[:, 1] + dots(joints.axis[:, 1], joints.ball[:, :3])))

        folded = spine.folded(pieces.t)
        error = np.where(folded | (fit.error <= spine.precision.touch / 10), 0, fit.error)
        tilt = _TILT * error / norms(pieces.chords())
        veiled = np.bincount(fit.overlaps.hiders(np.arange(count), np.arange(count) + 1)[1], minlength=count) > 0
        for joint in fit.fences.tolist():
            veiled |= fit.fence(joint, np.arange(count))[0]
        after, before = np.minimum(shown, count - 1), (shown - 1) % count if spine.closed else np.maximum(shown - 1, 0)
        at = np.append(pieces.t[:, 0], pieces.t[-1, 1])[shown]
        corner = np.isin(
            at,
            np.append(spine.stretches.t[:, 0], spine.stretches.t[-1, 1])[: len(spine.sharp_joints())][
                spine.sharp_joints()
            ],
        )
        near = np.maximum(np.array((error, tilt))[:, before], np.array((error, tilt))[:, after])
        pinched = np.append(radius[1:], radius[0])[:count] == 0
        # A sphere stands for no t of its own, but a range is needed to start a search from.
        span = at[:, None] + np.diff(pieces.t[after]) * np.where((shown < count)[:, None], (0, 0.1), (-0.1, 0))
        facts = Facts.join(
            [
                Facts(
                    after,
                    span,
                    pieces.stretch[after],
                    near[0] * ~(corner | folded[after] | folded[before]),
                    near[1],
                    folded[after],
                    trim[shown],
                    veiled[after],
                    folded[after],
                ),
                Facts(
                    np.arange(count),
                    pieces.t,
                    pieces.stretch,
                    error,
                    tilt,
                    folded | np.roll(folded, -1) | pinched,
                    np.full((count, 4), (0.0, 0, 0, 1)),
                    veiled,
                    folded,
                ),
            ]
        )
        order = np.append(2 * shown, 2 * np.arange(count) + 1).argsort()
        facts.sharp[order[-1]] |= not spine.closed
        super().__init__(Swept(spine), Zones.join([spheres, _zones(fit.quadrics)])[order], facts[order], spine.closed)

        rims, tips = self.family.edges()[0], (radius == 0).nonzero()[0]
        first = norms(rims.centre - self.family.nodes[1].centre[0]) == 0
        band = np.append(
            np.where(first, 0, len(self.bands) - 1), np.maximum(self.facts.piece.searchsorted(tips) - 1, 0)
        )
        centre, axis = (
            np.concatenate((rims.centre, joints.ball[tips, :3])),
            np.concatenate((rims.axis, joints.axis[tips, 0])),
        )
        self.edges = Edges(centre, axis, np.append(rims.radius, radius[tips]), np.arange(len(band)) < len(rims), band)

    def refined(self, pieces: Indices) -> "SweptSkin":
        return SweptSkin(self._fit.refined(pieces)) if self._fit.error[pieces].any() else self

    def hides(self, points: Floats, band: Indices) -> Mask:
        return self._fit.hides(points, self.facts.piece[band])

    def turns(self) -> Floats:
        """A thin neck can run back into a bulb after a quarter turn, and a fold meets itself within a third of it."""
        axis, folded = self.bands.axis, self.facts.folded
        fold = self._fit.spine.folds[:, 0].searchsorted(self.facts.t[:, 1])
        return angles(axis, np.roll(axis, -1, axis=0)) / 1.5 + np.where(folded, 3 / np.bincount(fold, folded)[fold], 0)

    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        """Pieces that hide one another at a mitre are neighbours too, unless the spine turns right round between them."""
        first, second = self.facts.piece[one], self.facts.piece[other]
        hider, row = self._fit.overlaps.hiders(first, first + 1)
        mitred = np.bincount(row, hider == second[row], len(first)) > 0
        mitred &= (self.facts.stretch[one] != self.facts.stretch[other]) & (turn < 2.1)
        return mitred | self._next_to(first, second, len(self._fit.pieces))
