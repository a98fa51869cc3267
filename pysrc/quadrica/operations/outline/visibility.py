"""Which parts of curves are seen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, ranges
from quadrica.numerics.vectors import crosses, dots, norms, squares_to, units
from quadrica.operations.outline.crossings import chords, crossings
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.sight import Sight
from quadrica.operations.rays import Target, all_hits

#: The kinds of curve at which a surface can begin to hide something.
EDGES = ("silhouette", "rim", "crease")

#: Tells which rays (starts, unit directions, lengths) are stopped.
Blocks = Callable[[Floats, Floats, Floats], Mask]


@dataclass(frozen=True)
class Stage:
    """What stands in the way.

    Attributes:
        targets: The surfaces.
        size: The size of the scene.
        margin: A distance that safely exceeds the errors of the curves and of the targets.
        solid: Tells which points of the targets are still there, if a part has been cut away.
        lid: What else stops rays: the faces of that cut.
    """

    targets: Sequence[Target]
    size: float
    margin: float
    solid: Callable[[Floats], Mask] | None = None
    lid: Blocks | None = None

    def blocks(self, starts: Floats, directions: Floats, lengths: Floats) -> Mask:
        blocked = self.lid(starts, directions, lengths) if self.lid else np.zeros(len(starts), bool)
        for target in self.targets:
            hits = all_hits(target, starts, directions)
            real = hits.distance < lengths[hits.ray]
            blocked[hits.ray[real & self.solid(hits.points) if self.solid else real]] = True
        return blocked


def _seen(lines: Lines, places: Floats, sight: Sight, stage: Stage) -> Mask:
    """Whether the viewer is reached from each place.

    A ray from a silhouette grazes its own surface, which no rounding can decide. So the rays start a margin to either
    side of the curve in the picture, and a third a little in front of it; the place is seen if any gets through.
    """
    arc, u = lines.locate(places)
    points = lines.arcs.at(arc, u)
    toward = units(sight.toward(points))
    beside = crosses(toward, units(lines.arcs.velocities(arc, u)))
    beside = stage.margin * units(beside + 1e-9 * squares_to(toward))
    starts = np.concatenate((points + beside, points - beside, points)) - 3 * stage.margin * np.tile(toward, (3, 1))
    toward = sight.toward(starts)
    lengths = np.full(len(starts), np.inf) if sight.eye is None else norms(toward)
    return ~stage.blocks(starts, -units(toward), lengths).reshape(3, -1).all(axis=0)


def _behind_cusps(lines: Lines, start: Floats, end: Floats, sight: Sight) -> Mask:
    """The local test: of the two pieces that meet in a cusp, the one that runs away from the viewer is hidden."""
    hidden = np.zeros(len(start), bool)
    if len(lines.cusps):
        arc, u = lines.locate(lines.cusps)
        recedes = dots(lines.arcs.velocities(arc, u), sight.toward(lines.arcs.at(arc, u))) > 0
        hidden[np.where(recedes, start.searchsorted(lines.cusps + 1e-5) - 1, end.searchsorted(lines.cusps - 1e-5))] = (
            True
        )
    return hidden


def _piercings(stage: Stage, polyline: tuple[Floats, Floats, Indices]) -> Floats:
    """The places at which curves pass through a surface, where no edge marks that in the picture."""
    ends, places, _ = polyline
    along = ends[:, 1] - ends[:, 0]
    length, found = norms(along), [np.empty(0)]
    for target in stage.targets:
        hits = all_hits(target, ends[:, 0], along / length[:, None])
        share = hits.distance / length[hits.ray]
        # A chord also meets the surface that its curve lies on, but at a glancing angle.
        through = (share <= 1) & (abs(dots(hits.normals, along[hits.ray])) > 0.15 * length[hits.ray])
        low, high = places[hits.ray[through]].T
        found.append(low + share[through] * (high - low))
    return np.concatenate(found)


def changes(decide: Callable[[Floats], Mask], low: Floats, high: Floats, at_low: Mask, rounds: int = 5) -> Floats:
    """Between places at which an answer differs, where it changes."""
    shares, column = np.linspace(0, 1, 7)[:, None], np.arange(len(low))
    for _ in range(rounds if len(low) else 0):
        places = low + shares * (high - low)
        same = decide(places[1:-1].ravel()).reshape(5, -1) == at_low
        step = np.logical_and.accumulate(same).sum(axis=0)
        low, high = places[step, column], places[step + 1, column]
    return (low + high) / 2


def with_visibility(lines: Lines, sight: Sight, stage: Stage, edges: Sequence[str] = EDGES) -> Lines:
    """The curves, split where their visibility changes. They must include all edges of the stage's surfaces."""
    if not lines.lines:
        return lines
    polyline = chords(lines, sight, stage.size)
    is_edge = np.array([line.kind in edges for line in lines.lines]).repeat(
        [line.stop - line.start for line in lines.lines]
    )
    cuts = crossings(lines, is_edge, sight, stage.size, polyline)
    if cuts is None:
        warning = "The lines cross too often to be split exactly, so short visible or hidden parts may be missed."
        cuts, lines = np.arange(len(lines.arcs)) + 0.0, replace(lines, warnings=(*lines.warnings, warning))
    pierced = len(stage.targets) > 1 or any(len(target.joints) for target in stage.targets)
    cuts = np.concatenate((cuts, lines.cusps, _piercings(stage, polyline) if pierced else ()))
    start, end, owner = lines.pieces(cuts)
    behind = _behind_cusps(lines, start, end, sight)

    # One ray would do for a piece. A few more catch a crossing too glancing to have been found, which is then sought.
    counts = np.where(behind, 0, np.minimum(1 + (end - start) // 2, 5)).astype(np.intp)
    step, piece = ranges(np.zeros_like(counts), counts)
    places = start[piece] + (step + 1) / (counts[piece] + 1) * (end - start)[piece]
    seen = _seen(lines, places, sight, stage)
    differs = ((piece[1:] == piece[:-1]) & (seen[1:] != seen[:-1])).nonzero()[0]
    if len(differs):
        more = changes(
            lambda at: _seen(lines, at, sight, stage), places[differs], places[differs + 1], seen[differs], 3
        )
        start, end, owner = lines.pieces(np.concatenate((cuts, more)))
    visible = np.zeros(len(start), bool)
    visible[start.searchsorted(places, "right") - 1] = seen
    return lines.split(start, end, owner, np.ones(len(start), bool), visible)
