"""Whether the creases of a tube meet, so that smooth spans which are no neighbours cut each other."""

import numpy as np

from quadrica.algorithms.circles.mesh import points_on
from quadrica.numerics.vectors import perpendiculars
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import tangent_circles

_AROUND = 64  # points on each circle; creases that overlap between two of them do so by 0.1% of the radius


def creases_collide(fit: CanalFit) -> bool:
    """Whether a point of a smooth span's first or last circle lies inside any but the span that it leads to.

    Along a line of the surface, the parts that two corners hide then have no gap between them.
    """
    spine, span, every = fit.spine, fit.pieces.smooth_span, np.arange(len(fit.pieces))
    hider, piece = fit.overlaps.hiders(every, every + 1)
    apart = abs(span[hider] - span[piece])
    far = (apart > 1) & ~(spine.closed & (apart == span[-1]))
    if not far.any():
        return False
    pairs = np.unique(np.array((hider[far], span[piece[far]])), axis=1)
    own = spine.smooth_spans[pairs[1]]
    circles = tangent_circles(own.ball.reshape(-1, 4), own.heading.reshape(-1, 4))
    points = points_on(circles, perpendiculars(circles.axis), _AROUND).transpose(1, 0, 2)
    return bool((fit.pieces[pairs[0].repeat(2)].gaps(points) < -fit.max_error - spine.precision.touch).any())
