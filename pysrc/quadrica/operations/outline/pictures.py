"""Contours with their visibility, and whole drawings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.vectors import norms
from quadrica.operations.outline.bodies import Solid
from quadrica.operations.outline.crossings import chords
from quadrica.operations.outline.cutaway import Cutaway
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.projection import Projection
from quadrica.operations.outline.sight import Sight
from quadrica.operations.outline.visibility import EDGES, Stage, changes, with_visibility
from quadrica.surfaces.plane import Plane


@dataclass(frozen=True)
class Extras:
    """What a drawing shows besides the edges. `curves` are further lines, such as sections."""

    axis: bool = False
    parallels: int = 0
    meridians: int = 0
    cut: Plane | None = None
    curves: Sequence[Lines] = ()


def _stage(bodies: Sequence[Solid]) -> Stage:
    size = max(body.precision.size for body in bodies)
    return Stage([body.target for body in bodies], size, 2.5 * max(body.error for body in bodies))


def _only(lines: Lines, keep: Mask) -> Lines:
    """Those of the curves."""
    if keep.all():
        return lines
    start, end, owner = lines.pieces(np.empty(0))
    return lines.split(start, end, owner, keep)


def _alone(body: Solid, sight: Sight, tolerance: float) -> Lines:
    """A surface's silhouettes and edges, with nothing else in the way. Its contour and its drawing share the work."""

    def decide() -> Lines:
        return with_visibility(Lines.join([body.silhouettes(sight, tolerance), body.edges]), sight, _stage([body]))

    return body.kept.alone.get((sight, tolerance), decide)


def contour(body: Solid, others: Sequence[Solid], sight: Sight, tolerance: float) -> Lines:
    """The silhouettes of one surface, split where it or the others hide them."""
    own = body.silhouettes(sight, tolerance)
    if not own.lines:
        return own
    if others:
        rest = [body.edges, *(part for other in others for part in (other.silhouettes(sight, tolerance), other.edges))]
        seen = with_visibility(Lines.join([own, Lines.join(rest).named("rim")]), sight, _stage([body, *others]))
    else:
        seen = _alone(body, sight, tolerance)
    seen = _only(seen, np.array([line.kind == "silhouette" for line in seen.lines]))
    return replace(seen, points=own.points, warnings=tuple(w for w in seen.warnings if not w.startswith("The creases")))


def _in_view(lines: Lines, projection: Projection, size: float) -> Lines:
    """What a perspective drawing can hold."""
    if projection.sight.eye is None or not lines.lines or projection.shows(lines.arcs.points).min() > 0:
        return lines

    def shows(places: Floats) -> Mask:
        return projection.shows(lines.at(places)) > 0

    ends, places, _ = chords(lines, projection.sight, size)
    inside = projection.shows(ends) > 0
    differ = inside[:, 0] != inside[:, 1]
    start, end, owner = lines.pieces(changes(shows, places[differ, 0], places[differ, 1], inside[differ, 0], 6))
    lines = lines.split(start, end, owner, shows((start + end) / 2))
    return lines.finer(4)  # so that the control points, too, are in front of the eye


def drawing(bodies: Sequence[Solid], projection: Projection, extras: Extras, tolerance: float) -> Lines:
    """All lines of a drawing, in space, each visible or hidden."""
    sight, stage = projection.sight, _stage(bodies)
    parts, axes = list(extras.curves), []
    for body in bodies:
        fine, silhouettes = min(tolerance, body.error), body.silhouettes(sight, tolerance)
        parts += [_without_twins(silhouettes, body.edges, body.error), body.edges]
        if extras.parallels or extras.meridians:
            parts.append(body.net(extras.parallels, extras.meridians, fine))
        if extras.axis:
            axes.append(body.axis(sight, fine))
    lines, finish = Lines.join(parts), Lines.join(axes).seen()
    if extras.cut:
        sections = [body.section(extras.cut, tolerance) for body in bodies]
        cutaway = Cutaway(extras.cut, sight, sections, stage.size, stage.margin)
        stage = replace(stage, solid=cutaway.solid, lid=cutaway.blocks)
        lines, finish = Lines.join([cutaway.clip(lines), *sections]), Lines.join([finish, cutaway.hatching()])
    plain = len(bodies) == 1 and not (extras.curves or extras.parallels or extras.meridians or extras.cut)
    if plain and len(parts[0].lines) == len(silhouettes.lines):  # and no twin was dropped
        lines = _alone(bodies[0], sight, tolerance)
    else:
        lines = with_visibility(lines, sight, stage, (*EDGES, "section") if extras.cut else EDGES)
    return _in_view(Lines.join([lines, finish]), projection, stage.size)


def _without_twins(silhouettes: Lines, edges: Lines, radius: float) -> Lines:
    """Without the whole circles that are drawn as rims or creases anyway."""
    circles = [line for line in edges.lines if line.closed and line.stop - line.start == 4]
    if not circles or not silhouettes.lines:
        return silhouettes
    corners = edges.arcs.points[[line.start for line in circles]]
    keep = [
        norms(corners - silhouettes.arcs.points[line.start]).max(axis=1).min() > radius for line in silhouettes.lines
    ]
    return _only(silhouettes, np.array(keep))
