"""The creases on the inside of a tube's corners."""

import numpy as np

from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.curves.arcs import circle_parts
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars
from quadrica.surfaces.canal.decomposition.fit import CanalFit

_UNDRAWN = (
    "The creases of folds, of curved legs and of legs too short for their corner are drawn in part or not at all."
)


def mitres(fit: CanalFit) -> CurveNetwork:
    """The conics in which straight spans meet.

    Two cones about one sphere meet in a plane. Seen from the first cone's apex, its rim is carried onto that plane;
    a projection takes conic arcs to conic arcs, so the rim's hidden part gives the mitre exactly.
    """
    spine = fit.spine
    joints, straight = spine.joints(), spine.smooth_spans.straight
    corner = spine.sharp_joints()[: len(straight)].nonzero()[0]
    corner = corner[spine.closed | (corner > 0)]
    plain = straight[corner] & straight[corner - 1]
    joints = joints[corner[plain]]
    centre, r = joints.ball[:, :3], joints.ball[:, 3]
    (before, after), lean = joints.axis.transpose(1, 0, 2), joints.height / r[:, None]
    flare = np.sqrt(1 - lean**2)
    first = perpendiculars(before)
    second, radius = crosses(before, first), r * flare[:, 0]

    # The part of the first rim that lies past the second.
    least = np.column_stack((joints.height[:, 1] - joints.height[:, 0] * dots(before, after), -r))
    slant = np.zeros((len(r), 2, 2))
    slant[:, 0] = np.column_stack((dots(after, first), dots(after, second)))
    row, start, end = between_rims(radius, least, slant, spine.precision.touch, np.zeros(least.shape, bool))
    rim = centre + joints.height[:, :1] * before
    arcs, run = circle_parts(rim[row], first[row], second[row], radius[row], start, end, 0.5)
    row = row[run]

    # Each control point moves back along its ruling until it is as far behind the first rim as it is past the second.
    offset = arcs.points - centre[row, None]
    ruling = (r * flare[:, 0] ** 2)[row, None, None] * before[row, None]
    ruling = ruling - lean[row, :1, None] * (arcs.points - rim[row, None])
    past = (dots(offset, after[row, None]) - joints.height[row, 1:]) / flare[row, 1:]
    closing = dots(ruling, (before / flare[:, :1] + after / flare[:, 1:])[row, None])
    arcs.points[:] -= (past / closing)[..., None] * ruling
    arcs.weight[:] *= closing[:, 1] / np.sqrt(closing[:, 0] * closing[:, 2])

    reach = norms(arcs.points - centre[row, None]).max(axis=1) ** 2 - r[row] ** 2
    lengths = spine.smooth_spans.chords()
    room = np.minimum(lengths[corner[plain]], lengths[corner[plain] - 1])
    fits = (closing > 0).all(axis=1) & (reach <= room[row] ** 2)
    arcs, run = arcs[fits], run[fits]
    stops = (np.flatnonzero(np.diff(run, append=-1)) + 1).tolist()
    curves = [CurveRange(start, stop, False, kind="crease") for start, stop in zip([0, *stops], stops, strict=False)]
    complete = plain.all() and fits.all() and not len(spine.folds)
    return CurveNetwork(arcs, curves, warnings=() if complete else (_UNDRAWN,))
