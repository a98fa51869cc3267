"""A fitted surface as the page draws it."""

from typing import Any

import numpy as np

from quadrica.bridge.payload import Payload
from quadrica.curves.arcs import ELLIPSE, LINE
from quadrica.decomposition.chain import PATCH_KINDS, classify
from quadrica.decomposition.fit import Fit
from quadrica.numerics.arrays import Floats, Indices, columns, ranges
from quadrica.operations.section.bands import Bands
from quadrica.operations.section.conics import split_at_waists, upper_arcs
from quadrica.surfaces.bezier_profile import BezierProfile
from quadrica.surfaces.meridian import Meridian

#: The most patches or points that are drawn one by one, and the most that get a handle.
_MOST_DRAWN, _MOST_HANDLES = 4000, 500

#: The angle that one drawn segment may turn through.
_TURN = 0.06


def _progress(points: Floats) -> Floats:
    """From 0 to 1 along a polyline, half by length and half by turning: equal steps in it keep the shape."""
    steps = np.diff(points, axis=0)
    length, heading = np.hypot(*steps.T), np.arctan2(*steps.T)
    turn = abs((np.diff(heading, prepend=heading[0]) + np.pi) % (2 * np.pi) - np.pi)
    return np.concatenate(([0], (length / length.sum() + turn / (turn.sum() + 1)).cumsum())) / (
        1 + turn.sum() / (turn.sum() + 1)
    )


def _thinned(points: Floats) -> Indices:
    """The points of a polyline that are worth drawing."""
    if len(points) <= _MOST_DRAWN:
        return np.arange(len(points))
    moves = np.diff(np.floor(_progress(points) * _MOST_DRAWN / 2)) > 0
    moves[[0, -1]] = True
    return (np.append(moves, False) | np.append(False, moves)).nonzero()[0]


def _rows(points: Floats, tangents: Floats, coordinate: Floats) -> Floats:
    tangents = np.nan_to_num(tangents / np.hypot(*tangents.T)[:, None])
    return np.column_stack((points, tangents[:, 1], -tangents[:, 0], coordinate))


def _meridian(fit: Fit, kinds: Indices, joints: Floats) -> Floats:
    """Rows of r, z, the normal's r and z, and a coordinate whose whole part is the patch."""
    count = len(fit.patches)
    if count > _MOST_DRAWN:
        kept = _thinned(joints)
        chords = np.diff(joints[kept], axis=0).repeat(2, axis=0)
        return _rows(joints[kept].repeat(2, axis=0)[1:-1], chords, columns(kept[:-1] + 0.01, kept[1:] - 0.01).ravel())
    # The meridian is the section by a plane through the axis.
    kind = np.where(kinds >= PATCH_KINDS.index("cone"), LINE, ELLIPSE)
    bands = split_at_waists(Bands(fit.patches.z, fit.patches.w, kind, fit.joints, np.arange(count) + 0.5))
    arcs = upper_arcs(bands)
    first, second = np.diff(arcs.points, axis=1).transpose(1, 0, 2)
    turn = abs(np.arctan2(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0], (first * second).sum(axis=1)))
    steps = (np.nan_to_num(turn) / _TURN).astype(np.intp) + 1
    step, arc = ranges(np.zeros_like(steps), steps + 1)
    u = step / steps[arc]
    return _rows(arcs.at(arc, u), arcs.directions(arc, u), bands.t[arc])


def _handles(meridian: Meridian) -> dict[str, Any] | None:
    """The profile's own table, or a short one that resembles it."""
    if isinstance(meridian.profile, BezierProfile) and (table := meridian.profile.source):
        if len(table.points) > _MOST_HANDLES:
            return None
        return {"points": table.points.tolist(), "smooth": table.smooth, "corners": table.corner.nonzero()[0].tolist()}
    whole, cells = meridian.stretches, meridian.cells
    turn = np.hypot(whole.dr[1:, 0] - whole.dr[:-1, 1], whole.dz[1:, 0] - whole.dz[:-1, 1])
    sharp = (turn > 1e-3) | whole.straight[1:] | whole.straight[:-1]
    ends = np.concatenate(([0], whole.cells[1:, 0][sharp], [len(cells)]))
    if len(ends) > _MOST_HANDLES / 5:
        return None
    line = columns(np.append(cells.r[:, 0], cells.r[-1, 1]), np.append(cells.z[:, 0], cells.z[-1, 1]))
    progress = _progress(line)
    bends = np.add.reduceat(2 * meridian.sags / cells.chords(), ends[:-1])
    counts = np.where(bends < 1e-3, 1, np.clip(np.ceil(bends * 1.3) + 2, 3, _MOST_HANDLES // len(ends))).astype(np.intp)
    step, part = ranges(np.zeros_like(counts), counts)
    at = np.append(progress[ends[part]] + step * (np.diff(progress[ends]) / counts)[part], progress[-1])
    digits = 3 - int(np.floor(np.log10(meridian.precision.size)))
    points = columns(*(np.interp(at, progress, values) for values in line.T)).round(digits) + 0.0
    corners = counts.cumsum()[:-1].tolist()
    if whole.following[-1] == 0 and np.hypot(whole.dr[0, 0] - whole.dr[-1, 1], whole.dz[0, 0] - whole.dz[-1, 1]) > 1e-3:
        corners.insert(0, 0)
    return {"points": points.tolist(), "smooth": True, "corners": corners}


def describe_shape(fit: Fit, payload: Payload) -> dict[str, Any]:
    """All that depends on the profile, the method and the tolerance, in the surface's own frame."""
    patches, outline = fit.patches, fit.meridian.outline
    kinds = classify(patches.z, patches.w)
    joints = columns(
        np.sqrt(np.append(patches.w[:, 0], patches.w[-1, 2])), np.append(patches.z[:, 0], patches.z[-1, 1])
    )
    return {
        "meridian": payload.add("f32", _meridian(fit, kinds, joints)),
        "kinds": payload.add("u8", kinds),
        "kindNames": PATCH_KINDS,
        "joints": payload.add("f32", joints),
        "profile": payload.add("f32", outline[_thinned(outline)]),
        "handles": _handles(fit.meridian),
    }
