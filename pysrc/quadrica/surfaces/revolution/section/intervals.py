"""The circles that the plane really cuts, within the doubtful patches."""

import numpy as np

from quadrica.algorithms.circles.intervals import Intervals, Keys, settled, true_intervals
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.section.near_tangency import consecutive
from quadrica.surfaces.revolution.section.plane import AxialPlane
from quadrica.surfaces.revolution.section.tangency import extrema


def cut_circles(fit: RevolutionFit, view: AxialPlane, index: Indices) -> tuple[Intervals, Mask, Keys]:
    """As `true_intervals`, for the given patches. A key's place is its (r, z)."""
    meridian, patches = fit.meridian, fit.patches
    first, last = (index[place] for place in consecutive(fit, index))
    ends = meridian.spans(columns(patches.t[first, 0], patches.t[last, 1]), patches.smooth_span[first])
    t, _, run = extrema(meridian, view.across, view.along, ends.t)
    r, z = meridian.profile.derivatives(t, 0)[0]
    node = np.concatenate((fit.joints[first, 0], fit.joints[last, 1], 2 * len(patches) + np.arange(len(t))))
    t, r, z = (np.concatenate((*outer.T, inner)) for outer, inner in ((ends.t, t), (ends.r, abs(r)), (ends.z, z)))
    run = np.concatenate((np.arange(2 * len(first)) % len(first), run))
    clearance = settled(columns(*view.clearances(r, z)), r, meridian.precision.touch)
    keys = Keys(
        t, columns(r, z), run, patches.smooth_span[first][run], node, np.arange(len(t)) < 2 * len(first), clearance
    )

    def clearances(t: Floats) -> tuple[Floats, Floats]:
        r, z = meridian.profile.derivatives(t, 0)[0]
        return view.clearances(abs(r), z)

    return true_intervals(keys, clearances, meridian.precision)
