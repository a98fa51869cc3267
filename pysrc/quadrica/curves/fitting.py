"""Conic arcs along smooth curves that can be evaluated anywhere."""

from collections.abc import Callable

import numpy as np

from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA, Arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.vectors import dots, norms

#: Gives, for curves (n,) at parameters (k, n) in [0, 1]: points (k, n, d); unit tangents, of which only the first and
#: the last row are used; and (k, n) the distance by which an arc may miss each point.
Evaluate = Callable[[Indices, Floats], tuple[Floats, Floats, Floats]]

_SHARES = np.linspace(0, 1, 9)[:, None]

#: The most that an arc may miss by, as a share of its chord, so that a loop below the tolerance has its true shape.
_SHAPE = 1e-3

_MOST_SPANS = 20_000


def _misses(control: Floats, weight: Floats, points: Floats) -> tuple[Floats, Mask]:
    """How far points (k, n, d) are from arcs, square to their chords; and whether they lie beside the chords."""
    chord = control[:, 2] - control[:, 0]
    squared = dots(chord, chord)
    goal, middle = dots(points - control[:, 0], chord) / squared, dots(control[:, 1] - control[:, 0], chord) / squared
    share = np.minimum(np.maximum(goal, 0), 1)
    # The parameter at which the arc is level with the point solves a quadratic.
    lean = weight * (middle - share)
    far = abs(lean) + np.sqrt(lean * lean + share * (1 - share))
    u = np.where(lean > 0, share / (share + far), far / (far + 1 - share))
    basis = np.array([(1 - u) ** 2, 2 * u * (1 - u) * weight, u * u])
    found = np.einsum("jkn,njd->knd", basis / basis.sum(axis=0), control)
    return norms(found - points), goal == share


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
    arcs = Arcs(np.stack((start, apex, end), axis=1), weight, kind)
    return arcs, np.where(valid, _misses(arcs.points, weight, points[1:-1])[0], np.inf)


def _parabola_pairs(points: Floats, tangents: Floats) -> tuple[Arcs, Floats]:
    """Two tangent parabolas for each span, in pairs of rows, and their misses. They can pass an inflection."""
    start, end = points[0], points[-1]
    step = norms(end - start)[:, None] / 4
    leave, arrive = start + step * tangents[0], end - step * tangents[-1]
    knot = (leave + arrive) / 2
    first, second = np.stack((start, leave, knot), axis=1), np.stack((knot, arrive, end), axis=1)
    ones = np.ones(len(start))
    (early, beside), (late, _) = _misses(first, ones, points[1:-1]), _misses(second, ones, points[1:-1])
    gentle = np.minimum(dots(tangents[0], end - start), dots(tangents[-1], end - start)) > 3.6 * step[:, 0]
    control = np.stack((first, second), axis=1).reshape(-1, *first.shape[1:])
    arcs = Arcs(control, np.ones(len(control)), np.full(len(control), PARABOLA))
    return arcs, np.where(gentle, np.where(beside, early, late), np.inf)


def fit_arcs(evaluate: Evaluate, count: int, shortest: Floats, rounds: int = 20) -> tuple[Arcs, Indices, Floats, Mask]:
    """G1 arcs along `count` curves, found by halving, but not below the share `shortest` (count,) of each.

    Returns the arcs in order, the curve and the parameters (m, 2) of each, and which curves missed their allowance.
    """
    curve, span = np.arange(count), np.tile([0.0, 1.0], (count, 1))
    parts, curves, spans = [], [], []
    missed = np.zeros(count, bool)
    for remaining in range(rounds, -1, -1):
        points, tangents, allowed = evaluate(curve, span[:, 0] * (1 - _SHARES) + span[:, 1] * _SHARES)
        length = norms(np.diff(points, axis=0)).sum(axis=0)
        if remaining == rounds:
            negligible = np.minimum(1e-4 * length, allowed.min(axis=0))
        strict = np.minimum(allowed[1:-1], np.maximum(_SHAPE * length, 0.1 * negligible[curve]))
        conics, misses = _conics(points, tangents)
        single = (misses <= strict).all(axis=0)
        pairs, misses = _parabola_pairs(points, tangents)
        last = ~single & ((span[:, 1] - span[:, 0] <= shortest[curve]) | ~(length > negligible[curve]))
        last |= ~single & (remaining == 0 or len(curve) > _MOST_SPANS + 64 * count)  # rounding can look like detail
        double = last | (~single & (misses <= strict).all(axis=0))
        missed[curve[last & ~(np.fmin(misses, length) <= 2 * allowed[1:-1]).all(axis=0)]] = True

        middle = span.sum(axis=1) / 2
        halves = columns(span[:, 0], middle, middle, span[:, 1]).reshape(-1, 2)
        parts += [conics[single], pairs[double.repeat(2)]]
        curves += [curve[single], curve[double].repeat(2)]
        spans += [span[single], halves[double.repeat(2)]]
        again = ~(single | double)
        curve, span = curve[again].repeat(2), halves[again.repeat(2)]
        if not len(curve):
            break
    curve, span = np.concatenate(curves), np.concatenate(spans)
    order = np.lexsort((span[:, 0], curve))
    return Arcs.join(parts)[order], curve[order], span[order], missed
