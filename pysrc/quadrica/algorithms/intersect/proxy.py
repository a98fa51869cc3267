"""The quadric proxy that a surface gives for intersection: its patches, tied to each other and to the surface."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.algorithms.intersect.patches import QuadricPatches, Zones
from quadrica.algorithms.quadrics.patches import Quadrics
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.tolerances import ROUNDOFF, TINY

#: A chain's normals stray from the true ones by at most this, times a patch's error over its length.
_TILT = 12


@dataclass(frozen=True)
class PatchFacts(Table):
    """What is known of patches, or of the quadrics that they are cut from.

    Attributes:
        fitted: Its quadric in the fitted chain. A sphere counts with the quadric that follows it.
        t, smooth_span: The part of the true surface that it stands for.
        error: Its distance from that; 0 where the chain is exact, and in a fold, where the chain defines the surface.
        tilt: How far its normals may be from the true ones.
        sharp: Whether the surface is creased at its end, or ends there.
        trim: (n, 4) for a sphere, the unit normal and the offset of the plane at which it ends; else (0, 0, 0, 1).
        overlapped: Whether other patches may hide some of it.
        folded: Whether it lies in a fold.
    """

    fitted: Indices
    t: Floats
    smooth_span: Indices
    error: Floats
    tilt: Floats
    sharp: Mask
    trim: Floats
    overlapped: Mask
    folded: Mask

    @classmethod
    def of(cls, t: Floats, smooth_span: Indices, error: Floats, exact: Mask, lengths: Floats) -> "PatchFacts":
        """For smooth, whole patches."""
        error, trim = np.where(exact, 0, error + TINY), np.full((len(t), 4), (0.0, 0, 0, 1))
        sharp, overlapped, folded = np.zeros((3, len(t)), bool)
        return cls(np.arange(len(t)), t, smooth_span, error, _TILT * error / lengths, sharp, trim, overlapped, folded)


@dataclass(frozen=True)
class SurfaceEdges(Table):
    """The circles and points at which a surface is creased or, if `rim`, ends; each with a patch that it bounds."""

    centre: Floats
    axis: Floats
    radius: Floats
    rim: Mask
    patch: Indices


def zones_of(quadrics: Quadrics) -> Zones:
    (w0, w1, w2), height = quadrics.w.T, quadrics.z[:, 1] - quadrics.z[:, 0]
    start, radius = quadrics.origin + quadrics.z[:, :1] * quadrics.axis, np.sqrt(quadrics.w[:, ::2])
    # A cone is recognised, or its rounding errors would count as curvature.
    cone = abs(w1 - radius[:, 0] * radius[:, 1]) <= ROUNDOFF * (w0 + w2)
    growth = radius[:, 1] - radius[:, 0]
    slope, bend = np.where(cone, (2 * radius[:, 0] * growth, growth**2), (2 * (w1 - w0), w0 - 2 * w1 + w2))
    return Zones(start, quadrics.axis, radius, height, slope / height, bend / height**2)


class QuadricProxy(ABC):
    """The patches of a surface, in order.

    Attributes:
        closed: Whether the last leads to the first.
        onward: For each patch, the first of those cut from the next quadric.
        edges: Those of the true surface.
    """

    edges: SurfaceEdges

    def __init__(self, family: CircleFamily, zones: Zones, facts: PatchFacts, closed: bool) -> None:
        self.family, self.closed = family, closed
        parts, quadric, span = zones.subdivided(family.precision.touch)
        self.patches, self.facts = QuadricPatches.of(parts), facts[quadric]
        self.facts.t[:] = self.facts.t[:, :1] * (1 - span) + self.facts.t[:, 1:] * span
        self.facts.sharp[:] &= span[:, 1] == 1
        self.onward = quadric.searchsorted(quadric, "right") % len(quadric)

    @abstractmethod
    def refined(self, fitted: Indices) -> "QuadricProxy":
        """With these quadrics of the fit, and their neighbours, cut in four."""

    @abstractmethod
    def turns(self) -> Floats:
        """From each patch to the next, how far the surface turns. It cannot cross itself within a sum of 1."""

    @abstractmethod
    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        """Whether patches with so much turning between them meet only because they follow one another."""

    def hides(self, points: Floats, patch: Indices) -> Mask:
        """Whether points of these patches are no part of the surface."""
        return np.zeros(len(patch), bool)

    def self_contacts(self) -> Floats:
        """(n, 3) the points in which it is known to meet itself, though the patches there are `neighbours`."""
        return np.empty((0, 3))

    def _next_to(self, one: Indices, other: Indices, count: int) -> Mask:
        return (abs(one - other) <= 1) | (self.closed & (abs(one - other) == count - 1))
