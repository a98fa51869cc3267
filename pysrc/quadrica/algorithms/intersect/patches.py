"""Gently curved parts of quadrics of revolution, each between two circles.

A point of a patch's meridian plane, `rz`, is a complex number: the distance from the axis, plus i times the height.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Floats, Indices, Table, columns
from quadrica.numerics.roots import sign_changes
from quadrica.numerics.tolerances import NEGLIGIBLE_STEP, RELATIVE_NOISE, ROUNDOFF
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars

Planar = NDArray[np.complexfloating[Any, Any]]

#: A gently curved meridian is at most this much longer than its chord.
LENGTH_MARGIN = 1.1

#: The cosine of the most that a patch's meridian may turn away from its chord.
_GENTLE = 0.9

#: Where a patch that turns more is cut. Uneven fractions keep the cuts out of a scene's planes of symmetry.
_CUTS = np.array([0, 0.137, 0.471, 0.853, 1])

#: A patch with a lower slope is taken for a plane when roots are sought, since its two nappes all but coincide.
_FLAT = 1e-6


@dataclass(frozen=True)
class Zones(Table):
    """Patches whose squared radius is ``radius[0]² + slope h + bend h²`` at h above `origin`, up to `height`."""

    origin: Floats
    axis: Floats
    radius: Floats
    height: Floats
    slope: Floats
    bend: Floats

    def _turns(self) -> Floats:
        """The least cosine between each chord and the tangents at its ends; NaN for a flat ring."""
        chord = (self.radius[:, 1] - self.radius[:, 0] + 1j * self.height)[:, None]
        tangent = columns(self.slope, self.slope + 2 * self.bend * self.height) / 2 + 1j * self.radius
        cosine = tangent / chord * np.sign(self.height)[:, None]
        cone = abs(chord.real[:, 0] ** 2 - self.bend * self.height**2) <= RELATIVE_NOISE * abs(chord[:, 0]) ** 2
        return np.where(cone, 1, (cosine.real / abs(cosine)).min(axis=1))

    def subdivided(self, shortest: float) -> tuple["Zones", Indices, Floats]:
        """Parts that turn little, in order; the patch that each is from, and its range (n, 2) in that one."""
        zones, patch, span = self, np.arange(len(self)), np.tile((0.0, 1.0), (len(self), 1))
        while (cut := (zones._turns() < _GENTLE) & (abs(zones.height) > shortest)).any():
            row = np.arange(len(zones)).repeat(np.where(cut, 4, 1))
            step = np.arange(len(row)) - row.searchsorted(row)
            fraction, whole = np.where(cut[row, None], columns(_CUTS[step], _CUTS[step + 1]), (0, 1)), zones[row]
            h = fraction * whole.height[:, None]
            radius = np.sqrt(abs(whole.radius[:, :1] ** 2 + h * (whole.slope[:, None] + whole.bend[:, None] * h)))
            radius = np.where(fraction == (0, 1), whole.radius, radius)
            slope = whole.slope + 2 * whole.bend * h[:, 0]
            zones = Zones(
                whole.origin + h[:, :1] * whole.axis, whole.axis, radius, h[:, 1] - h[:, 0], slope, whole.bend
            )
            patch, span = patch[row], span[row, :1] * (1 - fraction) + span[row, 1:] * fraction
        return zones, patch, span


@dataclass(frozen=True)
class QuadricPatches(Table):
    """Patches, whose meridians are graphs over their chords: v along a chord and y to its left, both in chords.

    Attributes:
        origin, axis, radius: The first circle.
        chord: From there to the second circle.
        conic: (n, 3) k, p and q of the meridian y (1 + p v + q y) = k v (1 - v).
        quadric: (n, 4) the factors of the squared radius, the squared height, the height and 1 in its equation.
    """

    origin: Floats
    axis: Floats
    radius: Floats
    chord: Planar
    conic: Floats
    quadric: Floats

    @classmethod
    def of(cls, zones: Zones) -> "QuadricPatches":
        radius, height, slope, bend = zones.radius[:, 0], zones.height, zones.slope, zones.bend
        growth = zones.radius[:, 1] - radius
        # The quadric's equation, written in v and y.
        scale = -2 * radius * height - slope * growth
        conic = (
            columns(growth**2 - bend * height**2, -2 * growth * height * (1 + bend), height**2 - bend * growth**2)
            / scale[:, None]
        )
        k, p, _ = conic.T
        curved = (abs(k) > ROUNDOFF) & (abs(k) < 0.5) & (abs(k) < 0.5 * (1 + p))
        zero = np.zeros(len(zones))
        flat = (abs(height) <= _FLAT * abs(growth))[:, None]
        quadric = np.where(
            flat, columns(zero, zero, zero + 1, -height / 2), columns(zero + 1, -bend, -slope, -(radius**2))
        )
        return cls(zones.origin, zones.axis, radius, growth + 1j * height, np.where(curved[:, None], conic, 0), quadric)

    def sag(self, v: Floats) -> tuple[Floats, Floats]:
        """y and its slope at v (..., n). Beyond its ends a meridian goes straight on."""
        k, p, q = self.conic.T
        inside = np.minimum(np.maximum(v, 0), 1)
        lean, lift = 1 + p * inside, k * inside * (1 - inside)
        root = np.sqrt(abs(lean * lean + 4 * q * lift))
        y = 2 * lift / (lean + root)
        slope = (k * (1 - 2 * inside) - p * y) / root
        return y + slope * (v - inside), slope

    def meridian(self, v: Floats) -> tuple[Planar, Planar]:
        """The points rz at v (..., n), and their derivatives."""
        y, slope = self.sag(v)
        return self.radius + self.chord * (v + 1j * y), self.chord * (1 + 1j * slope)

    def locate(self, rz: Planar) -> tuple[Floats, Floats, Floats]:
        """For points rz (..., n): v, about the signed distance from the patch, and the patch's slope there."""
        local = (rz - self.radius) / self.chord
        y, slope = self.sag(local.real)
        return local.real, (local.imag - y) * abs(self.chord), slope

    def to_meridian(self, points: Floats) -> tuple[Planar, Floats]:
        """For points (..., n, 3): their rz, and the unit vectors to them from the axes."""
        return about(self.origin, self.axis, points)

    def in_space(self, rz: Planar, outward: Floats) -> Floats:
        return self.origin + rz.real[..., None] * outward + rz.imag[..., None] * self.axis

    def controls(self) -> Planar:
        """(3, n) the control points of the meridians."""
        k, p, _ = self.conic.T
        return self.radius + self.chord * np.array((0 * k, (1 + 1j * k) / (2 + p), 0 * k + 1))

    def meridians(self, outward: Floats) -> Arcs:
        """Each patch's meridian on one side of its axis."""
        k, p, q = self.conic.T
        points = self.in_space(self.controls(), outward).transpose(1, 0, 2)
        return Arcs(points, (1 + p / 2) / np.sqrt(abs(1 + p + q * k)), np.zeros(len(k), np.intp))

    def matrices(self) -> Floats:
        """(n, 4, 4) the quadrics' equations in homogeneous coordinates."""
        a, b, c, d = self.quadric.T[..., None, None]
        offset = np.concatenate((np.full((len(self), 3, 3), np.eye(3)), -self.origin[..., None]), axis=2)
        height, one = self.axis[:, None] @ offset, np.eye(4)[3:]
        linear = c * one.T @ height / 2
        return a * offset.mT @ offset + (b - a) * height.mT @ height + linear + linear.mT + d * one.T @ one

    def crossings(self, arcs: Arcs) -> tuple[Indices, Floats]:
        """Where one conic arc each passes through the whole quadrics: the rows and the parameters, from a quartic."""
        offset = arcs.points - self.origin[:, None]
        height = dots(offset, self.axis[:, None])
        a, b, c, d = self.quadric.T
        one, other = (0, 0, 0, 1, 1, 2), (0, 1, 2, 1, 2, 2)
        h, k = height.T[list(one)], height.T[list(other)]
        polar = a * (offset @ offset.transpose(0, 2, 1))[:, one, other].T + (b - a) * h * k + c * (h + k) / 2 + d
        w = arcs.weight
        return sign_changes(
            columns(polar[0], w * polar[1], (polar[2] + 2 * w * w * polar[3]) / 3, w * polar[4], polar[5])
        )


def radial(axis: Floats, angle: Floats) -> Floats:
    """The unit vectors (..., n, 3) perpendicular to axes (n, 3), at angles (..., n) about them."""
    first = perpendiculars(axis)
    return np.cos(angle)[..., None] * first + np.sin(angle)[..., None] * crosses(axis, first)


def about(origin: Floats, axis: Floats, points: Floats) -> tuple[Planar, Floats]:
    """The rz of points about axes, and the unit vectors to them; any such vector for a point on its axis."""
    offset = points - origin
    height = dots(offset, axis)
    offset = offset - height[..., None] * axis
    radius = norms(offset)
    outward = offset / radius[..., None]
    if (on_axis := radius <= NEGLIGIBLE_STEP * abs(height)).any():
        outward[on_axis] = perpendiculars(np.broadcast_to(axis, offset.shape)[on_axis])
    return radius + 1j * height, outward
