"""Edge chains as a source for the fitter: their smooth runs, and how much of the tolerance the arcs may use."""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.edges import CurveEdges
from quadrica.curves.linking import EdgeChains
from quadrica.curves.network import CurveNetwork
from quadrica.curves.runs import EdgeRuns, portioned
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.vectors import dots, norms, units

#: Gives, at a fraction of each edge: the point, the unit tangent of either sign, and how far the point may be off.
Evaluate = Callable[[Indices, Floats], tuple[Floats, Floats, Floats]]

_MOST_EDGES, _MOST_TURN = 48, 1.3  # a run has no more edges and radians, so that its first samples miss nothing
_ALLOWANCE = 0.9  # of the tolerance; the rest is for peaks between samples and for the samples' own error
_UNCONVERGED = 1 / 3  # of the tolerance: where a sample may be off by more, the arcs are checked against the surfaces
_LEAST_COSINE = 0.05  # a tangent with a smaller cosine to the curve's heading is noise, and the chord is used
_DIGITS = 12  # a coordinate that is so many digits below the largest is written as 0


def in_words(point: Floats) -> str:
    return "({:.6g}, {:.6g}, {:.6g})".format(*(point.round(_DIGITS - int(np.log10(abs(point).max() or 1))) + 0.0))


def fit_chains(
    chains: Chains, edges: CurveEdges, linked: EdgeChains, pinned: Mask, evaluate: Evaluate, tolerance: float
) -> CurveNetwork:
    """Arcs along edges in the order of their chains. A curve may have a kink at the start of a `pinned` edge. It passes
    exactly through such points and through its own ends, which may be off by half the tolerance."""
    chords, after = edges.ends[:, 1] - edges.ends[:, 0], np.arange(len(edges)) + 1
    heading, along = units(chords), np.append(0, norms(chords).cumsum())
    after[linked.stop - 1], pinned[linked.start[~linked.closed]] = linked.start, True
    turn = norms(heading[after] - heading) * ~pinned[after]
    load = np.append(0, np.maximum(turn / _MOST_TURN, 1 / _MOST_EDGES).cumsum())
    first, last = groups(portioned((after[:-1] == np.arange(1, len(edges))) & ~pinned[1:], load, 1))
    runs, unsure = EdgeRuns(first, last, along, along[last + 1] - along[first]), np.zeros(len(first), bool)

    # The offset of a pinned point from the true curve fades out along its run.
    offset, (end, row) = np.zeros((2, len(first), 3)), np.array((pinned[first], pinned[after[last]])).nonzero()
    if len(row):
        edge = np.where(end, last[row], first[row])
        offset[end, row] = edges.ends[edge, end] - evaluate(edge, end + 0.0)[0]
    allowed = _ALLOWANCE * tolerance - np.minimum(norms(offset).max(axis=0), tolerance / 2)

    def source(run: Indices, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        edge, fraction = runs.locate(run, fractions)
        found = evaluate(edge.ravel(), np.where(fractions == 1, 1, fraction).ravel())
        points, tangents, off = (own.reshape(edge.shape + own.shape[1:]) for own in found)
        unsure[run[off.max(axis=0) > _UNCONVERGED * tolerance]] = True
        step = np.minimum(np.arange(len(edge)), len(edge) - 2)
        forward = dots(tangents, units(points[step + 1] - points[step]))[..., None]
        tangents = np.where(abs(forward) > _LEAST_COSINE, tangents * np.sign(forward), heading[edge])
        start, stop = offset[:, run]
        points = points + start + fractions[..., None] * (stop - start)
        tangents = units(tangents + (stop - start) / runs.lengths[run, None])
        return points, tangents, allowed[run] - np.minimum(off, _UNCONVERGED * tolerance)

    (arcs, run, span, missed), first_arc = runs.fit(source, tolerance)
    # An arc that cuts the tip of a thin loop misses the curve but hardly the surfaces, so those decide on a warning.
    warnings: tuple[str, ...] = ()
    if len(arc := (missed | unsure)[run].nonzero()[0].repeat(3)):
        points = arcs.at(arc, (np.arange(len(arc)) % 3 + 1) / 4)
        both, edge = np.array((points, points)), runs.locate(run[arc], span[arc].mean(axis=1))[0]
        outside = both[~(norms(both - chains.project(both, edges.patches[edge].T).point) <= tolerance)]
        warnings = tuple(f"A curve is outside the tolerance near {in_words(point)}." for point in outside[:1])
    return CurveNetwork(arcs, linked.ranges(first_arc, kind="intersection"), warnings=warnings).weld()
