"""The distance from points to a true surface of revolution."""

import numpy as np

from quadrica.algorithms.circles.distance import POINT_BATCH, least_distance
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import in_sampled_batches
from quadrica.surfaces.revolution.meridian import Meridian


def to_revolution(meridian: Meridian, r: Floats, z: Floats) -> Floats:
    """The distances of points with these cylindrical coordinates."""
    motion = meridian.cells.chords() + 2 * meridian.sags
    # Cells that sweep nothing were dropped, so the next one may start some way off.
    motion[1:] += np.hypot(*(values[1:, 0] - values[:-1, 1] for values in (meridian.cells.r, meridian.cells.z)))

    def batch(rows: Indices) -> Floats:
        own_r, own_z = r[rows], z[rows]

        def distance(point: Indices, t: Floats) -> Floats:
            at_r, at_z = meridian.profile.derivatives(t, 0)[0]
            return np.hypot(abs(at_r) - own_r[point], at_z - own_z[point])

        return least_distance(distance, len(rows), meridian.cells.t, motion)[0]

    return in_sampled_batches(batch, len(r), POINT_BATCH)
