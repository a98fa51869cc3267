"""The distance from points to a true surface of revolution."""

import numpy as np

from quadrica.algorithms.circles.distance import POINT_BATCH, least_distance
from quadrica.numerics.arrays import Floats, Indices, in_batches
from quadrica.surfaces.revolution.meridian import Meridian


def to_revolution(meridian: Meridian, r: Floats, z: Floats) -> Floats:
    """The distances of points with these cylindrical coordinates."""

    def batch(rows: slice) -> Floats:
        def distance(point: Indices, t: Floats) -> Floats:
            at_r, at_z = meridian.profile.derivatives(t, 0)[0]
            return np.hypot(abs(at_r) - r[rows][point], at_z - z[rows][point])

        motion = meridian.cells.chords() + 2 * meridian.sags
        # Cells that sweep nothing were dropped, so the next one may start some way off.
        motion[1:] += np.hypot(*(values[1:, 0] - values[:-1, 1] for values in (meridian.cells.r, meridian.cells.z)))
        return least_distance(distance, len(r[rows]), meridian.cells.t, motion)[0]

    return in_batches(batch, len(r), POINT_BATCH)
