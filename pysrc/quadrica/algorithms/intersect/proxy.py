"""A surface's chain as bands, with what ties them to one another and to the true surface."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.algorithms.intersect.patches import QuadricPatches, Zones
from quadrica.algorithms.quadrics.patches import Quadrics
from quadrica.numerics.arrays import Floats, Indices, Mask, Table

#: A chain's normals stray from the true ones by at most this, times a patch's error over its length.
_TILT = 12


@dataclass(frozen=True)
class Facts(Table):
    """What is known of bands, or of the patches that they are cut from.

    Attributes:
        piece: Its piece of the fit. A sphere counts with the piece that follows it.
        t, smooth_span: The part of the true surface that it stands for.
        error: Its distance from that; 0 where the chain is the truth, as it has to be in a fold.
        tilt: How far its normals may be from the true ones.
        sharp: Whether the surface is creased at its end, or ends there.
        trim: (n, 4) for a sphere, the unit normal and the offset of the plane at which it ends; else (0, 0, 0, 1).
        veiled: Whether other pieces may hide some of it.
        folded: Whether it lies in a fold.
    """

    piece: Indices
    t: Floats
    smooth_span: Indices
    error: Floats
    tilt: Floats
    sharp: Mask
    trim: Floats
    veiled: Mask
    folded: Mask

    @classmethod
    def of(cls, t: Floats, smooth_span: Indices, error: Floats, exact: Mask, lengths: Floats) -> "Facts":
        """For smooth, whole patches."""
        error, trim = np.where(exact, 0, error + 1e-300), np.full((len(t), 4), (0.0, 0, 0, 1))
        sharp, veiled, folded = np.zeros((3, len(t)), bool)
        return cls(np.arange(len(t)), t, smooth_span, error, _TILT * error / lengths, sharp, trim, veiled, folded)


@dataclass(frozen=True)
class Edges(Table):
    """The circles and points at which a surface is creased or, if `rim`, ends; each with a band that it bounds."""

    centre: Floats
    axis: Floats
    radius: Floats
    rim: Mask
    band: Indices


def zones_of(quadrics: Quadrics) -> Zones:
    (w0, w1, w2), height = quadrics.w.T, quadrics.z[:, 1] - quadrics.z[:, 0]
    start, radius = quadrics.origin + quadrics.z[:, :1] * quadrics.axis, np.sqrt(quadrics.w[:, ::2])
    # A cone's own noise would pass for curvature.
    cone = abs(w1 - radius[:, 0] * radius[:, 1]) <= 1e-14 * (w0 + w2)
    growth = radius[:, 1] - radius[:, 0]
    slope, bend = np.where(cone, (2 * radius[:, 0] * growth, growth**2), (2 * (w1 - w0), w0 - 2 * w1 + w2))
    return Zones(start, quadrics.axis, radius, height, slope / height, bend / height**2)


class QuadricProxy(ABC):
    """The bands of a surface, in order.

    Attributes:
        closed: Whether the last leads to the first.
        onward: For each band, the first of the next patch.
        edges: Those of the true surface.
    """

    edges: Edges

    def __init__(self, family: CircleFamily, zones: Zones, facts: Facts, closed: bool) -> None:
        self.family, self.closed = family, closed
        parts, patch, span = zones.gentle(family.precision.touch)
        self.bands, self.facts = QuadricPatches.of(parts), facts[patch]
        self.facts.t[:] = self.facts.t[:, :1] * (1 - span) + self.facts.t[:, 1:] * span
        self.facts.sharp[:] &= span[:, 1] == 1
        self.onward = patch.searchsorted(patch, "right") % len(patch)

    @abstractmethod
    def refined(self, pieces: Indices) -> "QuadricProxy":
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
