"""A fitted canal surface as the page draws it: rings, to be joined one to the next."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.io.display import MOST_DRAWN, fractions_by_turn, handles, thinned
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats, Indices, Table
from quadrica.numerics.vectors import angles, carried, crosses, dots, norms, perpendiculars, units
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import circles_of, leans

_SPHERE, _FOLDED = 1, 2


@dataclass(frozen=True)
class _Rings(Table):
    """Circles, with the cosine from axis to normal, the patch coordinate, and the bits of their kind."""

    centre: Floats
    axis: Floats
    radius: Floats
    lean: Floats
    coordinate: Floats
    kind: Indices


def _on_balls(ball: Floats, axis: Floats, lean: Floats, coordinate: Floats, kind: int) -> _Rings:
    centre, _, radius = circles_of(ball, np.column_stack((axis, -lean)))
    return _Rings(centre, axis, radius, lean, coordinate, np.full(len(ball), kind))


def _rings(fit: CanalFit) -> _Rings:
    pieces, joints, count = fit.pieces, fit.joints, len(fit.pieces)
    if count > MOST_DRAWN:
        kept = thinned(np.concatenate((pieces.ball[:, 0], pieces.ball[-1:, 1])))
        piece = np.minimum(kept, count - 1)
        ball, heading = fit.spine.within(pieces.t[piece, kept - piece], pieces.smooth_span[piece])
        along = _on_balls(ball, heading[:, :3], leans(heading), piece + 0.5, 0)
        joint = np.array([0, count] if fit.spine.caps else [], np.intp)
        places = [kept + 0.0]
    else:
        # A quadric is the envelope of its spheres, so its rings are circles on those.
        length, rate = norms(pieces.chords()), pieces.growth() + pieces.k
        u, piece = fractions_by_turn(abs(np.diff(np.arccos(np.clip(pieces.rims() / pieces.ball[..., 3], -1, 1)))[:, 0]))
        own = pieces[piece]
        radius = np.sqrt(np.maximum(own.ball[:, 0, 3] ** 2 + u * (rate[piece] - u * own.k), 0))
        lean = (u * own.k - rate[piece] / 2) / (length[piece] * radius)
        lean = np.clip(np.where(radius > 0, lean, leans(fit.slope[piece])), -1, 1)
        ball = np.column_stack((own.ball[:, 0, :3] + u[:, None] * own.chords(), radius))
        along = _on_balls(ball, fit.quadrics.axis[piece], lean, piece + 0.5, 0)
        joint, places = (joints.ball[:, 3] > 0).nonzero()[0], [piece + 0.0]

    spheres = joints[joint]
    polar = np.arccos(np.clip(spheres.height / spheres.ball[:, 3:], -1, 1))
    turn = angles(spheres.axis[:, 0], spheres.axis[:, 1])
    u, row = fractions_by_turn(turn + abs(polar[:, 1] - polar[:, 0]))
    before, after = spheres.axis[row, 0], spheres.axis[row, 1]
    toward = units(after - dots(after, before)[:, None] * before + 1e-12 * perpendiculars(before))
    axis = np.cos(u * turn[row])[:, None] * before + np.sin(u * turn[row])[:, None] * toward
    lean = np.cos(polar[row, 0] + u * (polar[row, 1] - polar[row, 0]))
    bands = _on_balls(spheres.ball[row], units(axis), lean, np.minimum(joint[row], count - 1) + 0.5, _SPHERE)
    places.append(np.where(joint[row] == count, 0.5, -0.5) + joint[row].astype(float))
    rings = _Rings.join([along, bands])[np.concatenate(places).argsort(kind="stable")]
    rings.kind[fit.spine.folded(pieces.t)[rings.coordinate.astype(np.intp)]] |= _FOLDED
    return rings


def _overlap_marks(fit: CanalFit) -> Floats:
    """On each overlapping joint, the innermost point of the crease."""
    joints = fit.joints[fit.overlapping[:: len(fit.overlapping) // MOST_DRAWN + 1]]
    before, after = joints.axis[:, 0], joints.axis[:, 1]
    middle = units(before + after + 1e-9 * perpendiculars(before))
    inward = units(after - before + 1e-12 * perpendiculars(middle))
    lean = np.clip(joints.height.sum(axis=1) / (2 * joints.ball[:, 3]), -1, 1)
    reach = joints.ball[:, 3] / np.maximum(dots(middle, before), 0.3)
    return joints.ball[:, :3] + reach[:, None] * (lean[:, None] * middle + np.sqrt(1 - lean**2)[:, None] * inward)


def describe_tube(fit: CanalFit, payload: Payload) -> dict[str, Any]:
    """All that depends on the spine, the method and the tolerance, about the spine's centre."""
    spine, rings = fit.spine, _rings(fit)
    if spine.closed:
        rings = _Rings.join([rings, rings[:1]])
    first = carried(rings.axis, spine.closed)
    rows = (rings.centre - spine.centre, first, crosses(rings.axis, first), rings.radius, rings.lean, rings.coordinate)
    cells, whole = spine.cells, spine.smooth_spans
    line = np.concatenate((cells.ball[:, 0], cells.ball[-1:, 1]))
    corners = cells.t[:, 0].searchsorted(whole.t[:, 0])
    corners = corners[int(not spine.closed or spine.seamless) :]
    return {
        "rings": payload.add("f32", np.column_stack(rows)),
        "ringKinds": payload.add("u8", rings.kind),
        "kinds": payload.add("u8", classify(fit.quadrics.z, fit.quadrics.w)),
        "kindNames": PATCH_KINDS,
        "spine": payload.add("f32", line[thinned(line)] - np.append(spine.centre, 0)),
        "overlapMarks": payload.add("f32", _overlap_marks(fit) - spine.centre),
        "handles": handles(spine.path, line, corners, cells.turns(), spine.precision.size),
    }
