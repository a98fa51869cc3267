"""The measured distance between patches and the true profile."""

import numpy as np

from quadrica.numerics.arrays import Floats, in_batches
from quadrica.numerics.budget import spend
from quadrica.numerics.quadratics import vertex, with_peaks
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.meridian import Meridian

#: Where a span is sampled. Crowding toward the ends suits a profile that leaves like a square root.
_FRACTIONS = np.clip((1 - np.cos(np.linspace(0, np.pi, 19))) / 2, 1e-7, 1 - 1e-7)[:, None]
_PAST_END = 0.501  # of the height, from its middle: a normal that lands further has left the patch
_EVEN = 5  # a parabola through three samples finds their peak only if their two steps are within this ratio
_PATCH_COST = 5  # of making a patch and measuring it, apart from evaluating a table


def along_normals(patches: CoaxialPatches, r: Floats, z: Floats, dr: Floats, dz: Floats) -> tuple[Floats, Floats]:
    """How far true points (..., n) lie from their patches along the true normal, and at what fraction of the height.

    The point found is on the patch and has this very distance from the profile, so it bounds the distance both ways.
    """
    w0, w1, w2 = patches.w.T
    height = patches.z[:, 1] - patches.z[:, 0]
    bend = w0 - 2 * w1 + w2
    u, climb = (z - patches.z[:, 0]) / height, -dr / height
    rate = w1 - w0 + u * bend
    w = w0 + u * (w1 - w0 + rate)
    # Going a distance d along the normal (dz, -dr) meets the patch where a d² + 2 b d + c = 0.
    a, b, c = dz * dz - bend * climb * climb, r * dz - rate * climb, r * r - w
    step = -c / (b + np.copysign(np.sqrt(b * b - a * c), b))
    # If the normal misses, the way perpendicular to the axis still bounds the distance.
    level = np.fmin(abs(r - np.sqrt(np.maximum(w, 0))), _across(patches, r, abs(height)))
    return np.fmin(abs(step), level), u + step * climb


def _from_the_chain(patches: CoaxialPatches, true: tuple[Floats, ...]) -> Floats:
    """As `along_normals` for samples (k, n), but a normal that passes its patch's end is followed to the next patch."""
    gaps, reached = along_normals(patches, *true)
    sample, patch = (~(abs(reached - 0.5) < _PAST_END)).nonzero()
    if len(sample):
        end = (2 * sample >= len(gaps)).astype(np.intp)
        other = np.clip(patch + 2 * end - 1, 0, len(patches) - 1)
        gap, reached = along_normals(patches[other], *(values[sample, patch] for values in true))
        better = (abs(reached - 0.5) <= 0.5) & (patches.t[other, 1 - end] == patches.t[patch, end])
        gaps[sample[better], patch[better]] = gap[better]
    return gaps


def _across(patches: CoaxialPatches, r: Floats, height: Floats) -> Floats:
    """A bound that survives when a patch is so thin that rounding spoils its heights."""
    first, last = np.sqrt(patches.w[:, ::2]).T
    return height + np.maximum(np.maximum(r - np.maximum(first, last), np.minimum(first, last) - r), 0)


def sampled_gaps(meridian: Meridian, patches: CoaxialPatches) -> tuple[Floats, Floats, Floats]:
    """At the samples (k, n) of each patch's span: t, the true radius, and the distance from the chain."""
    start, end = patches.t.T
    t = start + (end - start) * _FRACTIONS
    true = meridian.at(t)
    return t, true[0], _from_the_chain(patches, true)


def _distances(meridian: Meridian, patches: CoaxialPatches) -> Floats:
    t, r, gaps = sampled_gaps(meridian, patches)
    t_ends = t[[0, -1]]
    error = np.maximum(with_peaks(gaps).max(axis=0), np.maximum(gaps[0], gaps[-1]))
    least, most = r.min(axis=0), r.max(axis=0)

    # The breakpoints include the spikes and ripples that even samples would miss.
    cell, owner = meridian.breakpoints(patches.t)
    t, r, z, dr, dz = meridian.breakpoint_values[:, cell]
    gaps, reached = along_normals(patches[owner], r, z, dr, dz)
    gaps[(abs(reached - 0.5) > _PAST_END) & (gaps < 2 * error[owner])] = 0  # past the end, which the samples cover
    steps = t[1:] - t[:-1]
    ratio = steps[1:] / steps[:-1]
    even = (owner[2:] == owner[:-2]) & (ratio > 1 / _EVEN) & (ratio < _EVEN)
    gaps[1:-1] = np.where(even, with_peaks(gaps, ratio), gaps[1:-1])
    np.maximum.at(error, owner, gaps)
    np.minimum.at(least, owner, r)
    np.maximum.at(most, owner, r)

    # A nearly flat patch can shoot past the end of its span, where no normal would find it.
    u, w = vertex(patches.w)
    radius = np.sqrt(w)
    overshoot = np.where(w > 0, np.maximum(radius - most, least - radius), np.inf)
    overshoot = np.where((u > PARAMETER_INSET) & (u < 1 - PARAMETER_INSET), overshoot, 0.0)
    if len(row := (overshoot > error / 2).nonzero()[0]):  # beyond an end, that end is the nearest point
        r, z, dr, dz = meridian.at(t_ends[:, row])
        across, up = radius[row] - r, patches.z[row, 0] + u[row] * np.diff(patches.z[row])[:, 0] - z
        beyond = (across * dr + up * dz) * ((-1,), (1,)) > 0
        overshoot[row] = np.fmax(overshoot[row], (np.hypot(across, up) * beyond).max(axis=0))
    return np.maximum(error, overshoot)


def distances(meridian: Meridian, patches: CoaxialPatches) -> Floats:
    """For each patch, its greatest distance from its part of the profile. Infinite if it breaks at the axis."""
    spend(_PATCH_COST * len(patches))
    return in_batches(lambda rows: _distances(meridian, patches[rows]), len(patches))
