"""Cutting away the parts of arcs that lie inside overlapping pieces, or beyond an open end."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, groups, in_batches, ranges
from quadrica.numerics.budget import sampled_batches, spend
from quadrica.numerics.roots import sign_changes
from quadrica.numerics.tolerances import PARAMETER_MARGIN
from quadrica.numerics.vectors import dots, nearest_on_segments, norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SHORTEST_ARC, SectionArcs

#: The pairs of control points whose values under a bilinear form make up its quartic along an arc.
_ONE, _OTHER = [0, 0, 0, 1, 1, 2], [0, 1, 2, 1, 2, 2]
#: A part is tested at this fraction. It is off centre, since by symmetry an occluder may touch it at the centre.
_PROBE = 0.438
#: How many parts are tested against their occluders at once, which bounds the working memory.
_BATCH = 1024
#: Pairs of an arc and an occluder at once; and the costs of such a pair, and of one of a part and an occluder.
_PAIRS, _PAIR_COST, _PART_COST = 50_000, 2.5, 0.2


def _crossings(form: Floats, weight: Floats, noise: float) -> tuple[Indices, Floats]:
    """Where quadrics change sign along arcs, from (m, 6) their bilinear forms on the pairs of control points."""
    f00, f01, f02, f11, f12, f22 = form.T
    quartic = np.array([f00, weight * f01, (f02 + 2 * weight**2 * f11) / 3, weight * f12, f22]).T
    crossed = ((quartic.min(axis=1) < -noise) & (quartic.max(axis=1) > noise)).nonzero()[0]
    row, u = sign_changes(quartic[crossed])
    return crossed[row], u


def _pairs(fit: CanalFit, segments: SectionArcs, control: Floats) -> tuple[Indices, Indices]:
    """The arcs and the pieces that may hide them, sorted by arc."""
    pieces = fit.pieces
    occluder, arc = fit.overlaps.hiders(segments.piece[:, 0], segments.piece[:, 1])
    if not segments.exact.all():
        # An arc on the true surface is within the chain's error of its own smooth span, which must not hide it.
        piece, last = segments.piece[arc, 0], pieces.smooth_span[-1]
        own = pieces.smooth_span[occluder] == pieces.smooth_span[piece]
        over_seam = abs(occluder - piece) >= len(pieces) / 2
        if fit.spine.seamless:
            own |= abs(pieces.smooth_span[occluder] - pieces.smooth_span[piece]) == last
        elif fit.spine.closed:
            own &= ~over_seam
        key = np.sort((arc.astype(np.int64) * len(pieces) + occluder)[segments.exact[arc] | ~own])
        arc, occluder = (values.astype(np.intp) for values in np.divmod(key[np.diff(key, prepend=-1) > 0], len(pieces)))
    start, chord = control[arc, 0], control[arc, 2] - control[arc, 0]
    bow = norms(control[:, 1] - (control[:, 0] + control[:, 2]) / 2)[arc]
    ball = pieces.ball[occluder]
    distance = nearest_on_segments(start, chord, ball[:, 0, :3], ball[:, 1, :3] - ball[:, 0, :3])[2]
    near = distance <= bow + fit.tree.levels[-1].radius[occluder]
    return arc[near], occluder[near]


def trim(fit: CanalFit, view: CanalPlane, segments: SectionArcs) -> SectionArcs:
    """What shows of the arcs. They are split wherever they meet an *occluder*: a piece that may hide them."""
    size = 1 + int(_PAIRS / (1 + fit.overlaps.counts(*segments.piece.T).mean()))
    if len(segments) <= size:
        return _trim(fit, view, segments)
    return SectionArcs.join([_trim(fit, view, segments[rows]) for rows in sampled_batches(len(segments), size)])


def _trim(fit: CanalFit, view: CanalPlane, segments: SectionArcs) -> SectionArcs:
    depth = fit.spine.precision.rounding
    control = view.of_rows(segments.plane).in_space(segments.points)
    arc, occluder = _pairs(fit, segments, control)
    spend(_PAIR_COST * len(arc))
    pieces, fences = fit.pieces[occluder], [fit.fence(joint, segments.piece[:, 0]) for joint in fit.fences.tolist()]

    forms, owners = [], [arc] * 5
    for ball in (pieces.ball[:, 1], pieces.ball[:, 0]):
        offset = control[arc] - ball[:, None, :3]
        forms.append(dots(offset[:, _ONE], offset[:, _OTHER]) - ball[:, 3:] ** 2)
    chord = pieces.chords()
    past_rim = dots(offset, chord[:, None]) + ((pieces.growth() + pieces.k) / 2)[:, None]
    forms.append(forms[1] - past_rim[:, _ONE] * past_rim[:, _OTHER] / (dots(chord, chord) + pieces.k)[:, None])
    # An arc on an occluder's own sphere enters it at the rim, where the quadric only touches it.
    scale = fit.widest
    for rim in (0, 1):
        beyond = (past_rim - rim * (dots(chord, chord) + pieces.k)[:, None]) / norms(chord)[:, None]
        forms.append(scale * (beyond[:, _ONE] + beyond[:, _OTHER]))
    for near, point, normal in fences:
        beyond = (control[near] - point) @ normal
        forms.append(scale * (beyond[:, _ONE] + beyond[:, _OTHER]))
        owners.append(near.nonzero()[0])
    owner = np.concatenate(owners)
    row, u = _crossings(np.concatenate(forms), segments.weight[owner], depth * scale)

    # The parts between the cuts of each arc.
    part, start = np.concatenate((np.arange(len(segments)), owner[row])), np.concatenate((np.zeros(len(segments)), u))
    order = np.lexsort((start, part))
    part, start = part[order], start[order]
    same = part[1:] == part[:-1]
    end = np.append(np.where(same, start[1:], 1.0), 1.0)
    flat = segments.arcs().at(part, (1 - _PROBE) * start + _PROBE * end)
    middle = view.of_rows(segments.plane[part]).in_space(flat)
    shows = ~_hidden(fit, part, middle, arc, occluder, segments.piece[arc, 0] - occluder)
    for near, point, normal in fences:
        shows &= ~(near & segments.exact)[part] | ((middle - point) @ normal <= depth)

    first, last = groups(same & (shows[1:] == shows[:-1]))
    first, last = first[shows[first]], last[shows[first]]
    kept = segments[part[first]].with_arcs(segments.arcs().parts(part[first], start[first], end[last]))
    return kept.longer_than(SHORTEST_ARC * fit.resolution * ((start[first] > 0) | (end[last] < 1)))


def _hidden(fit: CanalFit, part: Indices, middle: Floats, arc: Indices, occluder: Indices, ahead: Indices) -> Mask:
    """Whether the middle of each part lies inside one of its arc's occluders.

    A plane that holds a crease cuts both quadrics in the same arc, which goes to the earlier of them.
    `ahead` is the index of the arc's piece less that of the occluder. A neighbour, also across the start of a closed
    spine, has a sphere in common with the piece, which is no crease.
    """
    depth, around = fit.spine.precision.rounding, (len(fit.pieces) - 1) * fit.spine.closed

    def inside(rows: slice) -> Mask:
        pair, owner = ranges(arc.searchsorted(part[rows]), arc.searchsorted(part[rows], "right"))
        spend(_PART_COST * len(pair))
        u, gaps = fit.pieces[occluder[pair]].nearest(middle[rows][owner])
        steps = ahead[pair]
        shared = (steps > 0) & (((steps != 1) & (steps != around)) | (abs(u - 0.5) < 0.5 - PARAMETER_MARGIN))
        return np.bincount(owner[gaps < np.where(shared, depth, -depth)], minlength=len(part[rows])) > 0

    return in_batches(inside, len(part), _BATCH)
