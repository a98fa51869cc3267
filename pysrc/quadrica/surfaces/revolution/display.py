"""A fitted surface of revolution as the page draws it."""

from typing import Any

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import ArcPairs
from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.algorithms.quadrics.conic_arcs import split_at_waists, upper_arcs
from quadrica.curves.arcs import ELLIPSE, LINE
from quadrica.io.display import MOST_DRAWN, fractions_by_turn, handles, thinned
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.meridian import Meridian

_INSET = 0.01  # keeps a coordinate inside its patch in single precision
_CORNER = 1e-3  # radians: a joint that turns by more gets a corner handle in the editor


def _rows(points: Floats, tangents: Floats, coordinate: Floats) -> Floats:
    tangents = np.nan_to_num(tangents / np.hypot(*tangents.T)[:, None])
    return np.column_stack((points, tangents[:, 1], -tangents[:, 0], coordinate))


def _meridian(fit: RevolutionFit, kinds: Indices, joints: Floats) -> Floats:
    """Rows of r, z, the normal's r and z, and a coordinate whose whole part is the patch."""
    count = len(fit.patches)
    if count > MOST_DRAWN:
        kept = thinned(joints)
        chords = np.diff(joints[kept], axis=0).repeat(2, axis=0)
        return _rows(
            joints[kept].repeat(2, axis=0)[1:-1], chords, columns(kept[:-1] + _INSET, kept[1:] - _INSET).ravel()
        )
    # The meridian is the section by a plane through the axis.
    kind = np.where(kinds >= PATCH_KINDS.index("cone"), LINE, ELLIPSE)
    pairs = split_at_waists(ArcPairs(fit.patches.z, fit.patches.w, kind, fit.joints, np.arange(count) + 0.5))
    arcs = upper_arcs(pairs)
    first, second = np.diff(arcs.points, axis=1).transpose(1, 0, 2)
    turn = abs(np.arctan2(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0], (first * second).sum(axis=1)))
    u, arc = fractions_by_turn(turn)
    return _rows(arcs.at(arc, u), arcs.velocities(arc, u), pairs.t[arc])


def _handles(meridian: Meridian) -> dict[str, Any] | None:
    whole, cells = meridian.smooth_spans, meridian.cells
    before = np.arange(len(whole)) - 1
    turn = np.hypot(whole.dr[:, 0] - whole.dr[before, 1], whole.dz[:, 0] - whole.dz[before, 1])
    sharp = ((turn > _CORNER) | whole.straight | whole.straight[before]) & ((before >= 0) | (whole.following[-1] == 0))
    turns = 2 * meridian.sags / cells.chords()
    return handles(meridian.profile, cells.polyline(), whole.cells[sharp, 0], turns, meridian.precision.size)


def describe_shape(fit: RevolutionFit, payload: Payload) -> dict[str, Any]:
    """All that depends on the profile, the method and the tolerance, in the surface's own frame."""
    patches, outline = fit.patches, fit.meridian.outline
    kinds = classify(patches.z, patches.w)
    joints = patches.joints()
    return {
        "meridian": payload.add("f32", _meridian(fit, kinds, joints)),
        "kinds": payload.add("u8", kinds),
        "kindNames": PATCH_KINDS,
        "joints": payload.add("f32", joints),
        "profile": payload.add("f32", outline[thinned(outline)]),
        "handles": _handles(fit.meridian),
    }
