"""A fitted canal surface as the page draws it: rings, to be joined one to the next."""

from typing import Any

import numpy as np

from quadrica.algorithms.circles.family import TangentCircles
from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.io.display import MOST_DRAWN, fractions_by_turn, handles, thinned
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import PARALLEL, RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, rotation_minimising, units
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import across_joints, tangent_circles

_SPHERE, _FOLDED = 1, 2
_LEAST_COSINE = 0.3  # at a sharper corner the crease reaches far off, and its mark is kept near the sphere


def _rings(fit: CanalFit) -> tuple[TangentCircles, Indices, Indices]:
    """The circles in order, the piece that each belongs to, and the bits of its kind."""
    pieces, count = fit.pieces, len(fit.pieces)
    if count > MOST_DRAWN:
        place = thinned(np.concatenate((pieces.ball[:, 0], pieces.ball[-1:, 1])))
        piece = np.minimum(place, count - 1)
        ball, heading = fit.spine.within(pieces.t[piece, place - piece], pieces.smooth_span[piece])
        joint = np.array([0, count] if fit.spine.caps else [], np.intp)
    else:
        # A quadric is the envelope of its spheres, so its rings are circles on those.
        u, place = fractions_by_turn(abs(np.diff(pieces.rim_angles())[:, 0]))
        own = pieces[place]
        radius = own.radii(u)
        rate = ((own.growth() + own.k) / 2 - u * own.k) / (norms(own.chords()) * radius)
        ball = np.column_stack((own.ball[:, 0, :3] + u[:, None] * own.chords(), radius))
        heading = np.column_stack((fit.quadrics.axis[place], np.where(radius > 0, rate, fit.slope[place, 3])))
        joint = (fit.joints.ball[:, 3] > 0).nonzero()[0]

    spheres = fit.joints[joint]
    polar = spheres.polar_angles()
    u, row = fractions_by_turn(spheres.turns() + abs(polar[:, 1] - polar[:, 0]))
    rings = TangentCircles.join([tangent_circles(ball, heading), across_joints(spheres, polar, row, u)])
    order = np.append(place, joint[row] + np.where(joint[row] == count, 0.5, -0.5)).argsort(kind="stable")
    piece = np.minimum(np.append(place, joint[row]), count - 1)[order]
    return rings[order], piece, _SPHERE * (order >= len(place)) + _FOLDED * fit.spine.folded(pieces.t)[piece]


def _overlap_marks(fit: CanalFit) -> Floats:
    """On each overlapping joint, the innermost point of the crease."""
    joints = fit.joints[fit.overlapping[:: len(fit.overlapping) // MOST_DRAWN + 1]]
    before, after = joints.axis[:, 0], joints.axis[:, 1]
    middle = units(before + after + PARALLEL * perpendiculars(before))
    inward = units(after - before + RELATIVE_NOISE * perpendiculars(middle))
    lean = np.clip(joints.height.sum(axis=1) / (2 * joints.ball[:, 3]), -1, 1)
    reach = joints.ball[:, 3] / np.maximum(dots(middle, before), _LEAST_COSINE)
    return joints.ball[:, :3] + reach[:, None] * (lean[:, None] * middle + np.sqrt(1 - lean**2)[:, None] * inward)


def describe_tube(fit: CanalFit, payload: Payload) -> dict[str, Any]:
    """All that depends on the spine, the method and the tolerance, about the spine's centre."""
    spine, (rings, piece, kind) = fit.spine, _rings(fit)
    order = np.arange(len(rings) + spine.closed) % len(rings)  # a closed tube ends on its first ring
    rings = rings[order]
    first = rotation_minimising(rings.axis, spine.closed)
    rows = rings.centre - spine.centre, first, crosses(rings.axis, first), rings.radius, rings.lean, piece[order] + 0.5
    cells, whole = spine.cells, spine.smooth_spans
    line = np.concatenate((cells.ball[:, 0], cells.ball[-1:, 1]))
    corners = cells.t[:, 0].searchsorted(whole.t[:, 0])
    corners = corners[int(not spine.closed or spine.seamless) :]
    return {
        "rings": payload.add("f32", np.column_stack(rows)),
        "ringKinds": payload.add("u8", kind[order]),
        "kinds": payload.add("u8", classify(fit.quadrics.z, fit.quadrics.w)),
        "kindNames": PATCH_KINDS,
        "spine": payload.add("f32", line[thinned(line)] - np.append(spine.centre, 0)),
        "overlapMarks": payload.add("f32", _overlap_marks(fit) - spine.centre),
        "handles": handles(spine.path, line, corners, cells.turns(), spine.precision.size),
    }
