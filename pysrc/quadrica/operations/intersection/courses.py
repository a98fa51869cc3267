"""Arcs along curves that are given as short legs, each of which can be evaluated anywhere."""

from collections.abc import Callable, Sequence

import numpy as np

from quadrica.curves.fitting import fit_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.vectors import dots, norms, units
from quadrica.operations.outline.lines import Line, Lines

#: Gives, at a share of each leg: the point, the unit tangent of either sign, and how far the point may be off.
Evaluate = Callable[[Indices, Floats], tuple[Floats, Floats, Floats]]

#: A fit starts from spans of at most so many legs and so much turning, so that its first samples miss nothing.
_LEGS, _TURN = 48, 1.3


def in_words(point: Floats) -> str:
    return "({:.6g}, {:.6g}, {:.6g})".format(*(point.round(12 - int(np.log10(abs(point).max() or 1))) + 0.0))


def fit_course(
    evaluate: Evaluate, ends: Floats, curve: Indices, closed: Sequence[bool], pinned: Mask, tolerance: float
) -> Lines:
    """Legs with the `ends` (n, 2, 3) follow one another in each `curve`. It may have a kink where one starts `pinned`.

    Curves pass through their given ends and pinned points exactly. Those may be off by half the tolerance.
    """
    if not len(curve):
        return Lines()
    head, tail = groups(curve[1:] == curve[:-1])
    loop, after = np.array(closed)[curve[head]], np.arange(len(curve)) + 1
    after[tail] = head
    pinned = pinned.copy()
    pinned[head[~loop]] = True
    chords = ends[:, 1] - ends[:, 0]
    lengths, heading = norms(chords), units(chords)
    along = np.append(0, lengths.cumsum())

    goes_on = (curve[1:] == curve[:-1]) & ~pinned[1:]
    first, last = groups(goes_on)
    load = np.append(0, np.maximum(norms(heading[after] - heading) * ~pinned[after] / _TURN, 1 / _LEGS).cumsum())
    run, total = np.arange(len(first)).repeat(last + 1 - first), load[last + 1] - load[first]
    part = (load[:-1] - load[first][run]) // (total / np.ceil(total))[run]
    first, last = groups(goes_on & (np.diff(part) == 0))
    span = along[last + 1] - along[first]

    # What a pinned point is off by fades out along its span.
    offset = np.zeros((2, len(first), 3))
    end, row = np.array((pinned[first], pinned[after[last]])).nonzero()
    if len(row):
        leg = np.where(end, last[row], first[row])
        offset[end, row] = ends[leg, end] - evaluate(leg, end + 0.0)[0]
    allowed = 0.9 * tolerance - np.minimum(norms(offset).max(axis=0), tolerance / 2)
    strays: list[Floats] = []

    def on_spans(own: Indices, shares: Floats) -> tuple[Floats, Floats, Floats]:
        place = along[first[own]] * (1 - shares) + along[last[own] + 1] * shares
        leg = np.minimum(np.maximum(along.searchsorted(place, "right") - 1, first[own]), last[own])
        share = np.where(shares == 1, 1, (place - along[leg]) / lengths[leg]).clip(0, 1)
        points, tangents, off = evaluate(leg.ravel(), share.ravel())
        strays.extend(points[off > 0.55 * tolerance][:1])
        tangents = tangents.reshape(*leg.shape, 3)
        forward = dots(tangents, heading[leg])[..., None]
        tangents = np.where(abs(forward) > 0.05, tangents * np.sign(forward), heading[leg])
        start, stop = offset[:, own]
        points = points.reshape(tangents.shape) + start + shares[..., None] * (stop - start)
        return (
            points,
            units(tangents + (stop - start) / span[own, None]),
            allowed[own] - np.minimum(off, tolerance / 3).reshape(leg.shape),
        )

    arcs, owner, _, missed = fit_arcs(on_spans, len(first), np.clip(0.5 * tolerance / span, 1e-7, 0.13), 24)
    starts = first[owner].searchsorted(head)
    stops = np.append(starts[1:], len(arcs))
    following = np.arange(len(arcs)) + 1
    following[stops - 1] = np.where(loop, starts, -1)
    arcs.points[following >= 0, 2] = arcs.points[following[following >= 0], 0]
    places = [*strays, *ends[first[missed], 0]][:1]
    warnings = tuple(f"A curve may be outside the tolerance near {in_words(place)}." for place in places)
    lines = [Line(*own, "intersection") for own in zip(starts.tolist(), stops.tolist(), loop.tolist(), strict=True)]
    return Lines(arcs, lines, warnings=warnings)
