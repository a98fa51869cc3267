"""The fitter: G1 conic arcs along smooth curves that can be evaluated anywhere.

Each span is sampled. If one conic with the true end tangents passes all samples within their allowance, it is kept.
Otherwise two tangent parabolas are tried, which can pass an inflection and leave a plane. A span that neither fits is
cut, and all spans of all curves take each round together. The error is measured at the samples alone, so a caller
starts from spans that are too short to hide a feature between them.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA, Arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, cut_evenly
from quadrica.numerics.tolerances import PARALLEL, RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms


class CurveSource(Protocol):
    """The true curves, each with a parameter from 0 to 1."""

    def __call__(self, curve: Indices, fractions: Floats, /) -> tuple[Floats, Floats, Floats]:
        """For curves (n,) at rising parameters (k, n): the points (k, n, d); the unit tangents, of which only the first
        and the last row are used; and (k, n) the *allowance*, by which an arc may miss each point."""


class FittedArcs(NamedTuple):
    """The arcs in order, the `curve` (m,) and the parameters `span` (m, 2) of each, and which curves `missed`."""

    arcs: Arcs
    curve: Indices
    span: Floats
    missed: Mask


#: The allowance for arcs along an exact curve, as a fraction of the tolerance. The rest is for peaks between samples.
ARC_FRACTION = 0.8
#: Nine samples put one on each lobe of a conic's or a parabola pair's error, and are reused when a span is halved.
_FRACTIONS = np.linspace(0, 1, 9)[:, None]
_BEFORE = 1 - _FRACTIONS
#: The most that an arc may miss by, as a fraction of its chord, so that a loop below the tolerance has its true shape.
_SHAPE = 1e-3
#: A span shorter than this fraction of its curve is not cut again, nor one that misses by this fraction of that.
_NEGLIGIBLE, _NEGLIGIBLE_MISS = 1e-4, 0.1
#: Beyond so many open spans, and so many more for each curve, the detail is rounding noise and cutting stops.
_MOST_SPANS, _SPANS_PER_CURVE = 20_000, 64
#: Halving so often reaches a millionth of a curve, below which its tangents are noise.
_ROUNDS = 20
#: Callers that know no better bound never cut a curve into fractions below this, where differences lose their digits.
SHORTEST_FRACTION = 1e-5
#: A conic is convex only if the sines between its end tangents and its chord are within this ratio of each other.
_LEAST_BALANCE = 0.05
#: Outside these weights a conic hugs its chord or its apex, and its parameter runs too unevenly to sample.
_LEAST_WEIGHT, _MOST_WEIGHT = 0.3, 5
#: Two parabolas stand for a span only if each end tangent has at least this cosine with the chord.
_GENTLE_COSINE = 0.9
#: The squared sines, of the far tangent and of an inner point, beyond which a span lies in no plane.
_TWIST = np.array([[1e-10], [1e-4]])
#: Tangents nearer to the chord than this sine have no plane of their own.
_STRAIGHT_SINE = 1e-8
#: A twisted span is cut this much finer than the cube law asks, into at most so many parts; half that with no estimate.
_CUT_MARGIN, _MOST_PARTS = 1.2, 16


def _misses(control: Sequence[Floats], weight: Floats | float, points: Floats) -> Floats:
    """How far points (k, n, d) are from arcs with control points (3, ..., d), perpendicular to their chords."""
    chord, peak, offset = control[2] - control[0], control[1] - control[0], points - control[0]
    squared = dots(chord, chord)
    goal, middle = dots(offset, chord) / squared, dots(peak, chord) / squared
    fraction = np.minimum(np.maximum(goal, 0), 1)
    # The parameter at which the arc is level with the point solves a quadratic.
    lean = weight * (middle - fraction)
    far = abs(lean) + np.sqrt(lean * lean + fraction * (1 - fraction))
    u = np.where(lean > 0, fraction / (fraction + far), far / (far + 1 - fraction))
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
    line = rise + fall <= PARALLEL
    apex = start + (length * fall / (rise * behind + fall * ahead))[:, None] * leave
    apex = np.where(line[:, None], (start + end) / 2, apex)

    # The weight follows from the barycentric coordinates of the middle sample.
    offset, peak = points[len(points) // 2] - start, apex - start
    lift = dots(offset, out) / dots(peak, out)
    toward_end = (dots(offset, forward) - lift * dots(peak, forward)) / length
    weight = np.where(line, 1.0, lift / (2 * np.sqrt(toward_end * (1 - lift - toward_end))))
    convex = (dots(out, back) > (1 - RELATIVE_NOISE) * rise * fall) & (
        np.minimum(rise, fall) > _LEAST_BALANCE * np.maximum(rise, fall)
    )
    valid = (np.minimum(ahead, behind) > 0.5) & (line | (convex & (weight > _LEAST_WEIGHT) & (weight < _MOST_WEIGHT)))
    kind = np.where(
        line, LINE, np.where(abs(weight - 1) < PARALLEL, PARABOLA, np.where(weight < 1, ELLIPSE, HYPERBOLA))
    )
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
    gentle = np.minimum(dots(tangents[0], chord), dots(tangents[-1], chord)) > 4 * _GENTLE_COSINE * step[:, 0]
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
    askew = both * both < (1 - _TWIST) * squared[0] * squared[1:]
    return askew.any(axis=0) & (squared.sum(axis=0) > (_STRAIGHT_SINE * length) ** 2)


def _cuts(excess: Floats, twisted: Mask, most: Floats) -> Indices:
    """Into how many parts to cut spans whose parabolas miss their allowance by the factor `excess`.

    Parabolas miss by the cube of their length, which saves rounds. A plane span is only halved, in search of conics:
    cutting it finer saves hardly a round, and makes more arcs.
    """
    by_law = np.fmin(np.ceil(_CUT_MARGIN * np.cbrt(excess)), _MOST_PARTS)
    wanted = np.fmin(np.where(np.isfinite(excess), by_law, _MOST_PARTS / 2), most)
    return np.where(twisted, np.fmax(wanted, 2), 2).astype(np.intp)


def fit_arcs(source: CurveSource, shortest: Floats, rounds: int = _ROUNDS) -> FittedArcs:
    """G1 arcs along the n curves of a source. None is cut into parts below its fraction `shortest` (n,)."""
    count = len(shortest)
    curve, span = np.arange(count), np.array([[0.0, 1.0]]).repeat(count, axis=0)
    found: list[tuple[Arcs, Indices, Floats]] = []
    missed = np.zeros(count, bool)
    for remaining in range(rounds, -1, -1):
        points, tangents, allowed = source(curve, span[:, 0] * _BEFORE + span[:, 1] * _FRACTIONS)
        length = norms(points[1:] - points[:-1]).sum(axis=0)
        if remaining == rounds:
            negligible = np.minimum(_NEGLIGIBLE * length, allowed.min(axis=0))
        allowed, least = allowed[1:-1], negligible[curve]
        strict = np.minimum(allowed, np.maximum(_SHAPE * length, least * _NEGLIGIBLE_MISS))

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
        last |= remaining == 0 or np.count_nonzero(waiting) > _MOST_SPANS + _SPANS_PER_CURVE * count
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
    return FittedArcs(arcs, curve, span[order], missed)


def eased(fractions: Floats) -> Floats:
    """Fractions that stand still at 0 and at 1. A point that moves as a square root at an end then moves evenly."""
    return (1 - np.cos(np.pi * fractions)) / 2
