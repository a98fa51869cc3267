"""Which parts of curves are seen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quadrica.algorithms.hidden_line.crossings import MOST_CHORDS, chord_counts, crossings
from quadrica.algorithms.hidden_line.cutaway import Cutaway
from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.hidden_line.trimming import changes
from quadrica.algorithms.rays import RAY_BATCH, loose_hits, stopped
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off
from quadrica.numerics.budget import WorkLimit, in_sampled_batches
from quadrica.numerics.tolerances import PARALLEL
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, units

_EDGES = ("silhouette", "rim", "crease")  # the kinds of curve at which a surface can begin to hide something
_MARGIN = 2.5  # in errors of a drawable surface: one for the curve, one for the target, and some to spare
_LEAD = 3  # a ray starts so many margins toward the viewer, to clear a surface that is seen at a slant
_SLIVER = 0.25  # of the margin; rays cannot decide a shorter piece
_PAST_CUSP = 1e-5  # of an arc; more than `CurveNetwork.pieces` moves a cut, so it picks the piece on that side
_PIERCING_SINE = 0.15  # a chord also meets the surface that its curve lies on, but at a smaller sine
#: As fractions of the size: the spacing of a piece's rays, the distance of two more from its ends, and the reach of
#: the local test at a cusp. They are empirical: more rays cost time, and fewer miss short pieces.
_SPACING, _FROM_END, _CUSP_REACH = 0.1, 0.015, 0.05
#: On a short piece those two rays are this fraction from its ends, but at least so many margins.
_END_FRACTION, _CLEAR = 0.1, 20
_OFF_MIDDLE = 0.43  # The middle of a symmetric piece may be its one singular point, so rays start beside that.


class Occluders:
    """The surfaces that may hide curves. `margin` is a distance that exceeds the errors of curves and targets."""

    def __init__(self, surfaces: Sequence[Drawable]) -> None:
        self.targets = [surface.target for surface in surfaces]
        self.size = max(surface.precision.size for surface in surfaces)
        self.margin = _MARGIN * max(surface.error for surface in surfaces)
        self.cutaway: Cutaway | None = None

    def blocks(self, starts: Floats, directions: Floats, lengths: Floats) -> Mask:
        """Whether each ray, with a unit direction, is stopped within its length."""
        if not self.cutaway:
            return stopped(self.targets, starts, directions, lengths)
        blocked = self.cutaway.blocks(starts, directions, lengths)
        free = (~blocked).nonzero()[0]
        rays = starts.take(free, 0), directions.take(free, 0), lengths[free]
        blocked[free] = stopped(self.targets, *rays, self.cutaway.remains)
        return blocked


def _rays_through(network: CurveNetwork, places: Floats, sight: Sight, occluders: Occluders) -> Indices:
    """How many of three rays reach the viewer from each place. The place is seen if any does.

    A ray from a silhouette grazes its own surface, which no rounding can decide. So two rays start a margin to either
    side of the curve in the picture, and all three a little in front of it.
    """
    arc, u = network.locate(places)
    points = network.arcs.at(arc, u)
    toward = units(sight.toward(points))
    beside = crosses(toward, units(network.arcs.velocities(arc, u)))
    beside = occluders.margin * units(beside + PARALLEL * perpendiculars(toward))
    starts = (np.array((points + beside, points - beside, points)) - _LEAD * occluders.margin * toward).reshape(-1, 3)
    toward = sight.toward(starts)
    lengths = np.full(len(starts), np.inf) if sight.eye is None else norms(toward)
    return 3 - occluders.blocks(starts, -units(toward), lengths).reshape(3, -1).sum(axis=0)


def _reversals(network: CurveNetwork, sight: Sight) -> Floats:
    """The joints at which a curve turns back in the picture, as a silhouette may where the curvature jumps."""
    points = network.arcs.points
    toward = sight.toward(points[1:, 0])
    before, after = crosses(toward, points[:-1, 2] - points[:-1, 1]), crosses(toward, points[1:, 1] - points[1:, 0])
    return (dots(before, after) < 0).nonzero()[0] + 1.0


def _behind_cusps(
    network: CurveNetwork, sight: Sight, cap: float, along: Floats, start: Floats, turns: Floats
) -> Floats:
    """The local test: of the two pieces that meet in a cusp, the one that runs away from the viewer is hidden.

    Close to the cusp it is hidden by too little for a ray to tell. Returns the places (m, 2) between which that is so.
    That is half the length of the other piece up to its end or its next reversal, and at most `cap`.
    """
    cusps, arcs = network.cusps, np.arange(len(along))
    arc, u = network.locate(cusps)
    way = np.where(dots(network.arcs.velocities(arc, u), sight.toward(network.arcs.at(arc, u))) > 0, 1, -1)
    free_ends = [end for curve in network.curves if not curve.closed for end in curve[:2]]
    stops = np.sort(np.concatenate(([-np.inf, np.inf], free_ends, turns, cusps)))
    other = stops[stops.searchsorted(cusps - _PAST_CUSP * way) - (way > 0)]
    here = np.interp(cusps, arcs, along)
    reach = np.fmin(cap, np.where(np.isinf(other), np.inf, abs(np.interp(other, arcs, along) - here) / 2))
    bounds = np.append(start, len(network.arcs))
    piece = (bounds.searchsorted(cusps + _PAST_CUSP * way) - 1).clip(0, len(start) - 1)
    ends = np.array((cusps, np.interp(here + way * reach, along, arcs)))
    return np.sort(ends.clip(bounds[piece], bounds[piece + 1]), axis=0).T


def _piercings(occluders: Occluders, polyline: tuple[Floats, Floats, Indices]) -> Floats:
    """The places at which curves pass through a surface, where no edge marks that in the picture."""
    ends, places, _ = polyline
    along = ends[:, 1] - ends[:, 0]
    length, found = norms(along), [np.empty(0)]
    for target in occluders.targets:
        for hits in loose_hits(target, ends[:, 0], along / length[:, None], length):
            fraction = hits.distance / length[hits.ray]
            through = abs(dots(hits.normals, along[hits.ray])) > _PIERCING_SINE * length[hits.ray]
            low, high = places[hits.ray[through]].T
            found.append(low + fraction[through] * (high - low))
    return np.concatenate(found)


def _cuts(network: CurveNetwork, sight: Sight, occluders: Occluders) -> Floats | None:
    """The places at which curves pass an edge or pierce a surface. None if there are too many to find."""
    steps = chord_counts(network, sight, occluders.size)
    if steps.sum(dtype=float) > MOST_CHORDS:
        return None
    polyline, kinds = network.polyline(steps), (*_EDGES, "section") if occluders.cutaway else _EDGES
    edges = network.by_arc([curve.kind in kinds for curve in network.curves])
    cuts = crossings(network, edges, sight, occluders.size, polyline)
    pierced = len(occluders.targets) > 1 or any(target.may_pierce_itself for target in occluders.targets)
    return np.append(cuts, _piercings(occluders, polyline)) if pierced and cuts is not None else cuts


def _probes(start: Floats, end: Floats, along: Floats, occluders: Occluders) -> Floats:
    """The places from which to cast rays, for pieces from `start` to `end` on arcs that begin at the lengths `along`.

    One would do for each piece. A few more reveal a crossing at too small an angle to have been found.
    """
    arcs, size = np.arange(len(along)), occluders.size
    low, high = np.interp(start, arcs, along), np.interp(end, arcs, along)
    counts = np.minimum(1 + (high - low) // (_SPACING * size), 5).astype(np.intp)
    step, piece = counted_off(counts)
    inset = np.minimum((high - low) * _END_FRACTION, _FROM_END * size).clip(_CLEAR * occluders.margin)
    outer = np.array((low + inset, high - inset))[:, 4 * inset < high - low].ravel()
    fraction = (step + _OFF_MIDDLE) / counts[piece]
    by_place = start[piece] + fraction * (end - start)[piece]
    by_length = np.interp(low[piece] + fraction * (high - low)[piece], along, arcs)
    inner = np.where((high - low)[piece] > occluders.margin, by_length, by_place)
    return np.append(inner, np.interp(outer, along, arcs))


def with_visibility(network: CurveNetwork, sight: Sight, occluders: Occluders) -> CurveNetwork:
    """The curves, split where their visibility changes. They must include all edges of the occluders."""
    with WorkLimit("finding the hidden lines"):
        return _with_visibility(network, sight, occluders) if network.curves else network


def _with_visibility(network: CurveNetwork, sight: Sight, occluders: Occluders) -> CurveNetwork:
    cuts, turns = _cuts(network, sight, occluders), _reversals(network, sight)
    crowded = cuts is None
    if cuts is None:
        warning = "The lines cross too often to be split exactly, so short visible or hidden parts may be missed."
        cuts, network = np.arange(len(network.arcs)) + 0.0, replace(network, warnings=(*network.warnings, warning))
    cuts = np.concatenate((cuts, network.cusps, turns))
    start, end, owner = network.pieces(cuts)
    along = np.append(0, network.arcs.lengths.cumsum())
    behind = _behind_cusps(network, sight, _CUSP_REACH * occluders.size, along, start, turns)

    begin, finish = np.sort(behind, axis=0).T

    def through(places: Floats) -> Indices:
        rays = in_sampled_batches(
            lambda rows: _rays_through(network, places[rows], sight, occluders), len(places), RAY_BATCH // 3
        )
        return rays * (begin.searchsorted(places, "right") == finish.searchsorted(places))

    places = np.sort(np.append(_probes(start, end, along, occluders), behind.sum(axis=1) / 2))
    piece, rays = start.searchsorted(places, "right") - 1, through(places)
    # Where the rays differ a curve runs along a silhouette. Unless it is one, its piece's other rays decide.
    sure = (rays % 3 == 0) | np.array([curve.kind == "silhouette" for curve in network.curves])[owner[piece]]
    counted = sure | (np.bincount(piece, sure, len(start)) == 0)[piece]
    places, piece, seen = places[counted], piece[counted], rays[counted] > 0
    # Where the crossings are not known, a change is sought between any two rays of a curve.
    whole = owner[piece] if crowded else piece
    differs = ((whole[1:] == whole[:-1]) & (seen[1:] != seen[:-1])).nonzero()[0]
    if len(differs):
        pairs = differs[:, None] + (0, 1)
        more = changes(lambda at: through(at) > 0, places[pairs], seen[pairs], 4)
        start, end, owner = network.pieces(more if crowded else np.concatenate((cuts, more)))
    visible = np.zeros(len(start), bool)
    visible[start.searchsorted(places, "right") - 1] = seen
    # A piece that is too short for rays follows the last longer one of its curve, or else the next.
    lengths = np.diff(np.interp(np.append(start, end[-1]), np.arange(len(along)), along))
    if len(long := (lengths >= _SLIVER * occluders.margin).nonzero()[0]):
        for side in (0, -1):
            near = long[(long.searchsorted(np.arange(len(start)), "right") + side).clip(0, len(long) - 1)]
            visible = np.where((owner[near] == owner) & (lengths < _SLIVER * occluders.margin), visible[near], visible)
    return network.split(start, end, owner, np.ones(len(start), bool), visible)
