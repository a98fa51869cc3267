"""Making a chain finer in some places."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.knots import Division
from quadrica.numerics.arrays import Floats, Indices, Mask, cut_evenly
from quadrica.surfaces.revolution.decomposition.distance import distances
from quadrica.surfaces.revolution.decomposition.interpolants import biconics
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.meridian import Meridian

_MOST_HALVINGS = 12  # beside a level tangent a bi-conic can do worse than the spline did, and is halved


@dataclass(frozen=True)
class Cover:
    """The patches of a meridian, their errors, which ones are exact, and whether the rest are bi-conics in pairs."""

    meridian: Meridian
    patches: CoaxialPatches
    error: Floats
    exact: Mask
    paired: bool = False

    def refined(self, chosen: Indices) -> "Cover":
        """Bi-conics throughout, since their knots can be placed freely; a quarter as long around the chosen patches."""
        near, rough = np.zeros(len(self.error), bool), ~self.exact
        near[(chosen[:, None] + (-1, 0, 1)) % len(near)] = True
        if not (near & rough).any():
            return self
        width = 1 + self.paired
        spans = Division(
            self.patches.t[rough].reshape(-1, 2 * width)[:, [0, -1]], self.patches.smooth_span[rough][::width]
        )
        counts = np.where(near[rough].reshape(-1, width).any(axis=1), 2 * width, 1)
        for _ in range(_MOST_HALVINGS):
            t, row = cut_evenly(spans.t, counts)
            spans = Division(t, spans.smooth_span[row])
            new = biconics(self.meridian, self.meridian.spans(spans.t, spans.smooth_span), spans.smooth_span)
            error = distances(self.meridian, new)
            counts = np.where((error <= self.error.max()).reshape(-1, 2).all(axis=1), 1, 2)
            if (counts == 1).all():
                patches, error = CoaxialPatches.join([self.patches[~rough], new]), np.append(self.error[~rough], error)
                order = np.lexsort((patches.t[:, 0], patches.smooth_span))
                return Cover(self.meridian, patches[order], error[order], order < self.exact.sum(), True)
        return self
