"""Conic arcs along smooth curves that can be evaluated anywhere."""

from collections.abc import Callable, Sequence

import numpy as np

from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA, Arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, cut_evenly
from quadrica.numerics.vectors import crosses, dots, norms

#: Gives, for curves (n,) at parameters (k, n) in [0, 1]: points (k, n, d); unit tangents, of which only the first and
#: the last row are used; and (k, n) the distance by which an arc may miss each point.
Evaluate = Callable[[Indices, Floats], tuple[Floats, Floats, Floats]]

_SHARES = np.linspace(0, 1, 9)[:, None]
_BEFORE = 1 - _SHARES

#: The most that an arc may miss by, as a share of its chord, so that a loop below the tolerance has its true shape.
_SHAPE = 1e-3

_MOST_SPANS = 20_000


def _misses(control: Sequence[Floats], weight: Floats | float, points: Floats) -> Floats:
    """How far points (k, n, d) are from arcs with control points (3, ..., d), square to their chords."""
    chord, peak, offset = control[2] - control[0], control[1] - control[0], points - control[0]
    squared = dots(chord, chord)
    goal, middle = dots(offset, chord) / squared, dots(peak, chord) / squared
    share = np.minimum(np.maximum(goal, 0), 1)
    # The parameter at which the arc is level with the point solves a quadratic.
    lean = weight * (middle - share)
    far = abs(lean) + np.sqrt(lean * lean + share * (1 - share))
    u = np.where(lean > 0, share / (share + far), far / (far + 1 - share))
    inner, outer = 2 * u * (1 - u) * weight, u * u
    total = (1 - u) ** 2 + inner + outer
    return norms((inner / total)[..., None] * peak + (outer / total)[..., None] * chord - offset)


def _conics(points: Floats, tangents: Floats) -> tuple[Arcs, Floats]:
    """The conic with the true end tangents through the middle sample, and its misses; infinite if there is none."""
    start, end, leave, arrive = points[0], points[-1], tangents[0], tangents[-1]
    chord = end - start
    length = norms(chord)
    forward = chord / length[:, None]
    ahead, behind = dots(leave, forward), dots(arrive, forward)
    out, back = leave - ahead[:, None] * forward, behind[:, None] * forward - arrive
    rise, fall = norms(out), norms(back)
    line = rise + fall <= 1e-9
    apex = start + (length * fall / (rise * behind + fall * ahead))[:, None] * leave
    apex = np.where(line[:, None], (start + end) / 2, apex)

    # The weight follows from the barycentric coordinates of the middle sample.
    offset, peak = points[len(points) // 2] - start, apex - start
    lift = dots(offset, out) / dots(peak, out)
    toward_end = (dots(offset, forward) - lift * dots(peak, forward)) / length
    weight = np.where(line, 1.0, lift / (2 * np.sqrt(toward_end * (1 - lift - toward_end))))
    convex = (dots(out, back) > (1 - 1e-12) * rise * fall) & (np.minimum(rise, fall) > 0.05 * np.maximum(rise, fall))
    valid = (np.minimum(ahead, behind) > 0.5) & (line | (convex & (weight > 0.3) & (weight < 5)))
    kind = np.where(line, LINE, np.where(abs(weight - 1) < 1e-9, PARABOLA, np.where(weight < 1, ELLIPSE, HYPERBOLA)))
    arcs = Arcs(np.concatenate((start, apex, end), axis=1).reshape(-1, 3, start.shape[1]), weight, kind)
    return arcs, np.where(valid, _misses((start, apex, end), weight, points[1:-1]), np.inf)


def _parabola_pairs(points: Floats, tangents: Floats) -> tuple[Arcs, Floats]:
    """Two tangent parabolas for each span, in pairs of rows, and their misses. They can pass an inflection."""
    start, end = points[0], points[-1]
    chord = end - start
    step = norms(chord)[:, None] / 4
    leave, arrive = start + step * tangents[0], end - step * tangents[-1]
    # Far from the origin a tangent from close samples can be 0 / 0. The chord stands in, so that the curve stays whole.
    if not np.isfinite(tangents.sum()):
        leave = np.where(np.isfinite(leave), leave, start + chord / 4)
        arrive = np.where(np.isfinite(arrive), arrive, end - chord / 4)
    knot = (leave + arrive) / 2
    # Each point is measured against the half that it lies beside.
    inner = points[1:-1]
    early = (dots(inner - knot, knot - start) <= 0)[..., None]
    misses = _misses((knot, np.where(early, leave, arrive), np.where(early, start, end)), 1.0, inner)
    gentle = np.minimum(dots(tangents[0], chord), dots(tangents[-1], chord)) > 3.6 * step[:, 0]
    control = np.concatenate((start, leave, knot, knot, arrive, end), axis=1).reshape(-1, 3, start.shape[1])
    arcs = Arcs(control, np.ones(len(control)), np.full(len(control), PARABOLA))
    return arcs, np.where(gentle, misses, np.inf)


def _twisted(points: Floats, tangents: Floats) -> Mask:
    """The spans whose end tangents and an inner point are so far from sharing a plane that no conic will do."""
    if points.shape[-1] < 3:
        return np.zeros(points.shape[1], bool)
    chord = points[-1] - points[0]
    length = norms(chord)
    sides = crosses(chord, np.array((tangents[0], tangents[-1], (points[3] - points[0]) / length[:, None])))
    squared, both = dots(sides, sides), dots(sides[0], sides[1:])
    askew = both * both < ((1 - 1e-10,), (1 - 1e-4,)) * squared[0] * squared[1:]
    return askew.any(axis=0) & (squared.sum(axis=0) > (1e-8 * length) ** 2)


def _cuts(excess: Floats, twisted: Mask, most: Floats) -> Indices:
    """Into how many parts to cut spans whose parabolas miss their allowance by the factor `excess`.

    Parabolas miss by the cube of their length, which saves rounds. A plane span is only halved, in search of conics:
    cutting it finer saves hardly a round, and makes more arcs.
    """
    wanted = np.fmin(np.where(np.isfinite(excess), np.fmin(np.ceil(1.2 * np.cbrt(excess)), 16), 8), most)
    return np.where(twisted, np.fmax(wanted, 2), 2).astype(np.intp)


def fit_arcs(evaluate: Evaluate, count: int, shortest: Floats, rounds: int = 20) -> tuple[Arcs, Indices, Floats, Mask]:
    """G1 arcs along `count` curves, found by splitting, but not below the share `shortest` (count,) of each.

    Returns the arcs in order, the curve and the parameters (m, 2) of each, and which curves missed their allowance.
    """
    curve, span = np.arange(count), np.array([[0.0, 1.0]]).repeat(count, axis=0)
    found: list[tuple[Arcs, Indices, Floats]] = []
    missed = np.zeros(count, bool)
    for remaining in range(rounds, -1, -1):
        points, tangents, allowed = evaluate(curve, span[:, 0] * _BEFORE + span[:, 1] * _SHARES)
        length = norms(points[1:] - points[:-1]).sum(axis=0)
        if remaining == rounds:
            negligible = np.minimum(1e-4 * length, allowed.min(axis=0))
        allowed, least = allowed[1:-1], negligible[curve]
        strict = np.minimum(allowed, np.maximum(_SHAPE * length, 0.1 * least))

        # One conic for a span, where that will do.
        twisted = _twisted(points, tangents)
        waiting = np.ones(len(curve), bool)
        if not twisted.all():
            conics, misses = _conics(points, tangents)
            waiting = ~(misses <= strict).all(axis=0)
            single = (~waiting).nonzero()[0]
            found.append((conics[single], curve[single], span.take(single, axis=0)))
            if len(single) == len(curve):
                break

        # Otherwise two parabolas, which must also serve where a span can be cut no further.
        pairs, misses = _parabola_pairs(points, tangents)
        width = span[:, 1] - span[:, 0]
        last = (width <= shortest[curve]) | ~(length > least)
        last |= remaining == 0 or np.count_nonzero(waiting) > _MOST_SPANS + 64 * count  # rounding can look like detail
        if np.count_nonzero(last := last & waiting):
            missed[curve[last & ~(np.fmin(misses, length) <= 2 * allowed).all(axis=0)]] = True
        double = last | (waiting & (misses <= strict).all(axis=0))
        middle, rows = (span[:, 0] + span[:, 1]) / 2, double.repeat(2).nonzero()[0]
        halves = columns(span[:, 0], middle, middle, span[:, 1]).reshape(-1, 2)
        found.append((pairs[rows], curve[rows >> 1], halves.take(rows, axis=0)))
        if not np.count_nonzero(waiting := waiting & ~double):
            break

        split = _cuts((misses / strict).max(axis=0), twisted, width / shortest[curve]) * waiting
        span, row = cut_evenly(span, split)
        curve = curve[row]
    parts, curves, spans = zip(*found, strict=True)
    curve, span = np.concatenate(curves), np.concatenate(spans)
    order = np.lexsort((span[:, 0], curve))
    arcs, curve = Arcs.join(parts)[order], curve[order]
    # A point that was evaluated twice may differ by rounding, and near a turn by its square root.
    np.copyto(arcs.points[1:, 0], arcs.points[:-1, 2], where=(curve[1:] == curve[:-1])[:, None])
    return arcs, curve, span[order], missed
