"""The measured distance between patches and the true profile."""

from collections.abc import Callable

import numpy as np

from quadrica.decomposition.patches import Patches
from quadrica.numerics.arrays import Floats
from quadrica.numerics.quadratics import vertex
from quadrica.surfaces.meridian import Meridian

#: Where a span is sampled. Crowding toward the ends suits a profile that leaves like a square root.
_SHARES = np.clip((1 - np.cos(np.linspace(0, np.pi, 19))) / 2, 1e-7, 1 - 1e-7)[:, None]

_BATCH = 4096


def along_normals(patches: Patches, r: Floats, z: Floats, dr: Floats, dz: Floats) -> Floats:
    """How far each true point lies from its patch, along the true normal. The last axis counts patches.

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
    nearest = abs(c) / (abs(b) + np.sqrt(b * b - a * c))
    # If the normal misses, the way square to the axis still bounds the distance.
    return np.fmin(nearest, np.fmin(abs(r - np.sqrt(np.maximum(w, 0))), _across(patches, r, abs(height))))


def _across(patches: Patches, r: Floats, height: Floats) -> Floats:
    """A bound that survives when a patch is so thin that rounding spoils its heights."""
    first, last = np.sqrt(patches.w[:, ::2]).T
    return height + np.maximum(np.maximum(r - np.maximum(first, last), np.minimum(first, last) - r), 0)


def _with_peaks(values: Floats, ratio: Floats | float = 1.0) -> Floats:
    """The inner values along axis 0, with each local maximum raised to the top of the parabola through it.

    `ratio` is the step after each value over the step before it.
    """
    middle = values[1:-1]
    rise, fall = middle - values[:-2], (middle - values[2:]) / ratio
    gain = (ratio * rise - fall) ** 2 / (4 * (1 + ratio) * (rise + fall))
    return middle + np.where((np.minimum(rise, fall) >= 0) & (gain > 0), gain, 0.0)


def _distances(meridian: Meridian, patches: Patches) -> Floats:
    start, end = patches.t.T
    r, z, dr, dz = meridian.at(start + (end - start) * _SHARES)
    gaps = along_normals(patches, r, z, dr, dz)
    error = np.maximum(_with_peaks(gaps).max(axis=0), np.maximum(gaps[0], gaps[-1]))
    least, most = r.min(axis=0), r.max(axis=0)

    # The landmarks know about spikes and ripples that even samples would step over.
    cell, owner = meridian.landmarks(patches.t)
    t, r, z, dr, dz = meridian.landmark_values[:, cell]
    gaps = along_normals(patches[owner], r, z, dr, dz)
    steps = t[1:] - t[:-1]
    ratio = steps[1:] / steps[:-1]
    even = (owner[2:] == owner[:-2]) & (ratio > 0.2) & (ratio < 5)
    gaps[1:-1] = np.where(even, _with_peaks(gaps, ratio), gaps[1:-1])
    np.maximum.at(error, owner, gaps)
    np.minimum.at(least, owner, r)
    np.maximum.at(most, owner, r)

    # A nearly flat patch can shoot past the end of its span, where no normal would find it.
    u, w = vertex(patches.w)
    radius = np.sqrt(w)
    overshoot = np.where(w > 0, np.maximum(radius - most, least - radius), np.inf)
    return np.maximum(error, np.where((u > 1e-9) & (u < 1 - 1e-9), overshoot, 0.0))


def distances(meridian: Meridian, patches: Patches) -> Floats:
    """For each patch, its greatest distance from its part of the profile. Infinite if it breaks at the axis."""
    return in_batches(lambda rows: _distances(meridian, patches[rows]), len(patches))


def in_batches(function: Callable[[slice], Floats], count: int) -> Floats:
    """The results of `function` on slices that cover `count` rows, so that a long chain's samples fit in memory."""
    return np.concatenate([function(slice(row, row + _BATCH)) for row in range(0, max(count, 1), _BATCH)])
