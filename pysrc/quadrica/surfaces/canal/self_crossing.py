"""Whether a tube runs through itself in places far apart along its spine, where nothing is trimmed."""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.circles.mesh import points_on
from quadrica.numerics.arrays import Floats, columns, in_batches
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.vectors import dots, perpendiculars
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.family import CanalFamily
from quadrica.surfaces.canal.mesh_creases import at_creases
from quadrica.surfaces.canal.spine import Spine

_CIRCLES, _AROUND = 600, 12  # samples along and round the tube: enough for a warning, in a few milliseconds
_BATCH = 512  # samples that are compared with all balls at once, which bounds the working memory
_BURIED = 0.98  # of a ball's radius: a sample this deep is inside it, and not merely on the neighbouring circle


def runs_through_itself(family: CanalFamily, spine: Spine, fit: Callable[[], CanalFit]) -> bool:
    """By samples, which may miss a slight graze. The `fit` tells which of them are merely inside a crease."""
    t, smooth_span = family.spread((np.arange(_CIRCLES) + 0.5) / _CIRCLES)
    rings, (balls, _) = family.rings(t, smooth_span), spine.within(t, smooth_span)
    points = points_on(rings, perpendiculars(rings.axis), _AROUND).reshape(-1, 3)
    centres = balls[:, :3] - spine.centre
    within = (_BURIED * balls[:, 3]) ** 2 - dots(centres, centres) - RELATIVE_NOISE * spine.precision.size**2

    def depth(rows: slice) -> Floats:
        own = points[rows] - spine.centre
        return (2 * own @ centres.T + within).max(axis=1) - dots(own, own)

    if not len(buried := (in_batches(depth, len(points), _BATCH) > 0).nonzero()[0]):
        return False
    chain = fit()
    piece = chain.pieces.holding(t[buried // _AROUND])
    hidden = np.zeros((_CIRCLES, _AROUND), bool)
    hidden.flat[buried] = chain.overlaps.hide(points[buried], piece, 0)
    creasing = (np.diff(smooth_span, prepend=-1) != 0) | (np.diff(smooth_span, append=-1) != 0)
    return not at_creases(hidden, creasing | spine.folded(columns(t, t))).flat[buried].all()
