"""Which parts of curves are seen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.hidden_line.crossings import chords, crossings
from quadrica.algorithms.rays import RayTarget, loose_hits
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, units

#: The kinds of curve at which a surface can begin to hide something.
EDGES = ("silhouette", "rim", "crease")

#: How far from each end of a piece a further ray starts, as a share of the size.
_FROM_END = 0.015

#: Tells which rays (starts, unit directions, lengths) are stopped.
Blocks = Callable[[Floats, Floats, Floats], Mask]


@dataclass(frozen=True)
class Occluders:
    """What stands in the way.

    Attributes:
        targets: The surfaces.
        size: The size of the scene.
        margin: A distance that safely exceeds the errors of the curves and of the targets.
        solid: Tells which points of the targets are still there, if a part has been cut away.
        lid: What else stops rays: the faces of that cut.
    """

    targets: Sequence[RayTarget]
    size: float
    margin: float
    solid: Callable[[Floats], Mask] | None = None
    lid: Blocks | None = None

    def blocks(self, starts: Floats, directions: Floats, lengths: Floats) -> Mask:
        blocked = self.lid(starts, directions, lengths) if self.lid else np.zeros(len(starts), bool)
        for target in self.targets:
            hits = loose_hits(target, starts, directions, lengths)
            blocked[hits.ray[self.solid(hits.points)] if self.solid else hits.ray] = True
        return blocked


def _rays_through(lines: CurveNetwork, places: Floats, sight: Sight, stage: Occluders) -> Indices:
    """How many of three rays reach the viewer from each place. The place is seen if any does.

    A ray from a silhouette grazes its own surface, which no rounding can decide. So two rays start a margin to either
    side of the curve in the picture, and all three a little in front of it.
    """
    arc, u = lines.locate(places)
    points = lines.arcs.at(arc, u)
    toward = units(sight.toward(points))
    beside = crosses(toward, units(lines.arcs.velocities(arc, u)))
    beside = stage.margin * units(beside + 1e-9 * perpendiculars(toward))
    starts = np.concatenate((points + beside, points - beside, points)) - 3 * stage.margin * np.tile(toward, (3, 1))
    toward = sight.toward(starts)
    lengths = np.full(len(starts), np.inf) if sight.eye is None else norms(toward)
    return 3 - stage.blocks(starts, -units(toward), lengths).reshape(3, -1).sum(axis=0)


def _reversals(lines: CurveNetwork, sight: Sight) -> Floats:
    """The joints at which a curve turns back in the picture, as a silhouette may where the curvature jumps."""
    points = lines.arcs.points
    toward = sight.toward(points[1:, 0])
    before, after = crosses(toward, points[:-1, 2] - points[:-1, 1]), crosses(toward, points[1:, 1] - points[1:, 0])
    return (dots(before, after) < 0).nonzero()[0] + 1.0


def _behind_cusps(
    lines: CurveNetwork, sight: Sight, size: float, along: Floats, start: Floats, turns: Floats
) -> Floats:
    """The local test: of the two pieces that meet in a cusp, the one that runs away from the viewer is hidden.

    Close to the cusp it is hidden by too little for a ray to tell. Returns the places (m, 2) between which that is so.
    The sheet that hides it lasts about half as far as the other piece does, up to a rim or the next turn.
    """
    cusps, arcs = lines.cusps, np.arange(len(along))
    arc, u = lines.locate(cusps)
    way = np.where(dots(lines.arcs.velocities(arc, u), sight.toward(lines.arcs.at(arc, u))) > 0, 1, -1)
    tips = [end for line in lines.curves if not line.closed for end in line[:2]]
    stops = np.sort(np.concatenate(([-np.inf, np.inf], tips, turns, cusps)))
    other = stops[stops.searchsorted(cusps - 1e-5 * way) - (way > 0)]
    here = np.interp(cusps, arcs, along)
    reach = np.fmin(0.05 * size, np.where(np.isinf(other), np.inf, abs(np.interp(other, arcs, along) - here) / 2))
    bounds = np.append(start, len(lines.arcs))
    piece = (bounds.searchsorted(cusps + 1e-5 * way) - 1).clip(0, len(start) - 1)
    ends = np.array((cusps, np.interp(here + way * reach, along, arcs)))
    return np.sort(ends.clip(bounds[piece], bounds[piece + 1]), axis=0).T


def _piercings(stage: Occluders, polyline: tuple[Floats, Floats, Indices]) -> Floats:
    """The places at which curves pass through a surface, where no edge marks that in the picture."""
    ends, places, _ = polyline
    along = ends[:, 1] - ends[:, 0]
    length, found = norms(along), [np.empty(0)]
    for target in stage.targets:
        hits = loose_hits(target, ends[:, 0], along / length[:, None], length)
        fraction = hits.distance / length[hits.ray]
        # A chord also meets the surface that its curve lies on, but at a glancing angle.
        through = abs(dots(hits.normals, along[hits.ray])) > 0.15 * length[hits.ray]
        low, high = places[hits.ray[through]].T
        found.append(low + fraction[through] * (high - low))
    return np.concatenate(found)


def changes(decide: Callable[[Floats], Mask], low: Floats, high: Floats, at_low: Mask, rounds: int = 5) -> Floats:
    """Between places at which an answer differs, where it changes."""
    fractions, column = np.linspace(0, 1, 7)[:, None], np.arange(len(low))
    for _ in range(rounds if len(low) else 0):
        places = low + fractions * (high - low)
        same = decide(places[1:-1].ravel()).reshape(5, -1) == at_low
        step = np.logical_and.accumulate(same).sum(axis=0)
        low, high = places[step, column], places[step + 1, column]
    return (low + high) / 2


def with_visibility(lines: CurveNetwork, sight: Sight, stage: Occluders, edges: Sequence[str] = EDGES) -> CurveNetwork:
    """The curves, split where their visibility changes. They must include all edges of the stage's surfaces."""
    if not lines.curves:
        return lines
    polyline = chords(lines, sight, stage.size)
    is_edge = lines.by_arc([line.kind in edges for line in lines.curves])
    cuts = crossings(lines, is_edge, sight, stage.size, polyline)
    if cuts is None:
        warning = "The lines cross too often to be split exactly, so short visible or hidden parts may be missed."
        cuts, lines = np.arange(len(lines.arcs)) + 0.0, replace(lines, warnings=(*lines.warnings, warning))
    pierced = len(stage.targets) > 1 or any(target.may_pierce_itself for target in stage.targets)
    turns = _reversals(lines, sight)
    cuts = np.concatenate((cuts, lines.cusps, turns, _piercings(stage, polyline) if pierced else ()))
    start, end, owner = lines.pieces(cuts)
    along = np.append(0, lines.arcs.lengths.cumsum())
    behind = _behind_cusps(lines, sight, stage.size, along, start, turns)

    def through(places: Floats) -> Indices:
        hidden = ((behind[:, :1] <= places) & (places <= behind[:, 1:])).any(axis=0)
        return _rays_through(lines, places, sight, stage) * ~hidden

    # One place would do for a piece. A few more catch a crossing too glancing to have been found, which is then sought.
    low, high = np.interp((start, end), np.arange(len(along)), along)
    counts = np.minimum(1 + (high - low) // (0.1 * stage.size), 5).astype(np.intp)
    step, piece = counted_off(counts)
    places = start[piece] + (step + 0.5) / counts[piece] * (end - start)[piece]
    long = high - low > 4 * _FROM_END * stage.size
    outer = np.append(low[long] + _FROM_END * stage.size, high[long] - _FROM_END * stage.size)
    outer = np.interp(outer, along, np.arange(len(along)))
    places = np.sort(np.concatenate((places, outer, behind.sum(axis=1) / 2)))
    piece, rays = start.searchsorted(places, "right") - 1, through(places)
    # Where the rays differ a curve runs along a silhouette. Unless it is one, the rest of its piece knows better.
    sure = (rays % 3 == 0) | np.array([line.kind == "silhouette" for line in lines.curves])[owner[piece]]
    counted = sure | (np.bincount(piece, sure, len(start)) == 0)[piece]
    places, piece, seen = places[counted], piece[counted], rays[counted] > 0
    differs = ((piece[1:] == piece[:-1]) & (seen[1:] != seen[:-1])).nonzero()[0]
    if len(differs):
        more = changes(lambda at: through(at) > 0, places[differs], places[differs + 1], seen[differs], 4)
        start, end, owner = lines.pieces(np.concatenate((cuts, more)))
    visible = np.zeros(len(start), bool)
    visible[start.searchsorted(places, "right") - 1] = seen
    # Rays cannot decide a piece that is shorter than their margin, so it follows its neighbours if they agree.
    sliver = np.diff(np.interp(np.append(start, end[-1]), np.arange(len(along)), along))[1:-1] < stage.margin / 4
    sliver &= (owner[2:] == owner[:-2]) & (visible[2:] == visible[:-2])
    visible[1:-1][sliver] = visible[2:][sliver]
    return lines.split(start, end, owner, np.ones(len(start), bool), visible)
