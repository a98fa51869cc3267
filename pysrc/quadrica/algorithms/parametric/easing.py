"""New parameters for patches that leave a side like a cube root or steeper, as those of a superellipsoid do.

There, the step from one floating-point parameter to the next moves a point by 1e-5 of the size or more. If the distance
from the side goes as t^(1/k), then t = w^k makes the patch regular in w. The last part of w, in which t would be
lost in rounding, is bridged by straight lines.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field, sampled_slopes
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.vectors import norms

#: The inset at which the bridge starts, and the least power that is eased. At an exact side a square root keeps half
#: the digits, which is enough, and with them the proved bounds of slopes. A side along a crease is only approximate.
_EXACT, _APPROXIMATE = (1e-11, 2.2), (1e-8, 1.2)
_SPREAD, _ALONG = 1000, 0.4137  # The power is measured from there to so many times as far, off any line of symmetry.
_TIP = 1e-3  # Where a crease turns back, a radicand that is zero on it is all rounding, so this much is bridged.
_WHOLE = 0.02  # A measured power this near to a whole number is that number.


@dataclass(frozen=True)
class _SampledHeight:
    surface: ParametricSurface
    normal: Floats

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        jet = self.surface.jet(patch, uv, 1) @ self.normal
        return jet[0], jet[1:].T

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        return sampled_slopes(self, boxes, [])


class Eased(ParametricSurface):
    """The same surface as `source`. `powers` (patches, 2, 2) are k at the start and at the end of u and of v,
    and `bridged` the fractions of w there that are bridged."""

    def __init__(self, source: ParametricSurface, powers: Floats, bridged: Floats) -> None:
        self.stand_for(source, source.count)
        self._source, self._powers, self._bridged = source, powers, bridged

    def in_source(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        p, q = uv ** self._powers[patch, :, 0], (1 - uv) ** self._powers[patch, :, 1]
        return patch, p / (p + q)

    def _regular(self, patch: Indices, w: Floats, order: int) -> Floats:
        """The jet at t = p / (p + q), with p = w^a and q = (1 - w)^b."""
        a, b = self._powers[patch].transpose(2, 0, 1)
        p, q = w**a, (1 - w) ** b
        jet = self._source.jet(patch, p / (p + q), order)
        if order:
            dp, dq = a * w ** (a - 1), -b * (1 - w) ** (b - 1)
            rate = (dp * q - p * dq) / (p + q) ** 2
            du, dv = rate.T[..., None]
            if order == 2:
                ddp, ddq = a * (a - 1) * w ** np.maximum(a - 2, 0), b * (b - 1) * (1 - w) ** np.maximum(b - 2, 0)
                bend = ((ddp * q - p * ddq) / (p + q) - 2 * rate * (dp + dq)) / (p + q)
                jet[3:] *= (du * du, du * dv, dv * dv)
                jet[3::2] += jet[1:3] * bend.T[..., None]
            jet[1:3] *= (du, dv)
        return jet

    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        inner = uv.clip(self._bridged[patch, :, 0], 1 - self._bridged[patch, :, 1])
        jet = self._regular(patch, inner, order)
        if len(row := (inner != uv).any(axis=1).nonzero()[0]):
            inner, side = inner[row], np.where(inner == uv, uv, uv.round())[row]
            a, b = np.where(inner == side, 0, (uv[row] - inner) / (side - inner)).T[..., None]
            ends = [np.where(mask, side, inner) for mask in ((1, 0), (0, 1), (1, 1))]
            by_u, by_v, by_both = (self._regular(patch[row], own, 0)[0] for own in ends)
            jet[0, row] = (1 - b) * ((1 - a) * jet[0, row] + a * by_u) + b * ((1 - a) * by_v + a * by_both)
        return jet

    def height(self, normal: Floats) -> Field:
        return _SampledHeight(self, normal)


def eased(surface: ParametricSurface, tips: Mask | None = None) -> ParametricSurface:
    """The surface with regular parameters at its sides. Mostly that is the given one.

    If its sides follow creases, `tips` (patches, 2) are the ends of u at which a crease may turn back.
    """
    inset, least = _EXACT if tips is None else _APPROXIMATE
    insets = inset * np.array([0, 1, _SPREAD])[:, None]
    at = np.stack((insets, 1 - insets), axis=2)[..., None]  # (inset, axis, end, coordinate)
    uv = np.where(np.eye(2)[:, None], at, _ALONG)[:, None].repeat(surface.count, axis=1)
    side, near, far = surface.points(np.arange(surface.count)[:, None, None], uv)
    powers = np.log(_SPREAD) / np.log(norms(far - side) / norms(near - side))
    steep = (powers > least) & (norms(near - side) > surface.precision.near_contact) & (powers < np.inf)
    powers = np.where(steep, np.where(abs(powers - powers.round()) < _WHOLE, powers.round(), powers), 1)
    bridged = steep * inset ** (1 / powers)
    if tips is not None:
        bridged[:, 0][tips] = _TIP
    return Eased(surface, powers, bridged) if steep.any() else surface
