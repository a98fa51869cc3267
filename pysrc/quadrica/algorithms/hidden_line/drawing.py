"""Contours with their visibility, and whole drawings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.hidden_line.crossings import chords
from quadrica.algorithms.hidden_line.cutaway import Cutaway
from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.hidden_line.projection import Projection
from quadrica.algorithms.hidden_line.visibility import EDGES, Occluders, changes, with_visibility
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.planes import Plane
from quadrica.numerics.vectors import norms


@dataclass(frozen=True)
class Extras:
    """What a drawing shows besides the edges. `curves` are further lines, such as sections."""

    axis: bool = False
    parallels: int = 0
    meridians: int = 0
    cut: Plane | None = None
    curves: Sequence[CurveNetwork] = ()


def _stage(bodies: Sequence[Drawable]) -> Occluders:
    size = max(body.precision.size for body in bodies)
    return Occluders([body.target for body in bodies], size, 2.5 * max(body.error for body in bodies))


def _only(lines: CurveNetwork, keep: Mask) -> CurveNetwork:
    """Those of the curves."""
    if keep.all():
        return lines
    start, end, owner = lines.pieces(np.empty(0))
    return lines.split(start, end, owner, keep)


def _alone(body: Drawable, sight: Sight, tolerance: float) -> CurveNetwork:
    """A surface's silhouettes and edges, with nothing else in the way. Its contour and its drawing share the work."""

    def decide() -> CurveNetwork:
        return with_visibility(
            CurveNetwork.join([body.silhouettes(sight, tolerance), body.edges]), sight, _stage([body])
        )

    return body.kept.alone.get((sight, tolerance), decide)


def contour(body: Drawable, others: Sequence[Drawable], sight: Sight, tolerance: float) -> CurveNetwork:
    """The silhouettes of one surface, split where it or the others hide them."""
    own = body.silhouettes(sight, tolerance)
    if not own.curves:
        return own
    if others:
        rest = [body.edges, *(part for other in others for part in (other.silhouettes(sight, tolerance), other.edges))]
        seen = with_visibility(
            CurveNetwork.join([own, CurveNetwork.join(rest).labelled(kind="rim")]), sight, _stage([body, *others])
        )
    else:
        seen = _alone(body, sight, tolerance)
    seen = _only(seen, np.array([line.kind == "silhouette" for line in seen.curves]))
    return replace(seen, points=own.points, warnings=tuple(w for w in seen.warnings if not w.startswith("The creases")))


def _in_view(lines: CurveNetwork, projection: Projection, size: float) -> CurveNetwork:
    """What a perspective drawing can hold."""
    if projection.sight.eye is None or not lines.curves or projection.shows(lines.arcs.points).min() > 0:
        return lines

    def shows(places: Floats) -> Mask:
        return projection.shows(lines.at(places)) > 0

    ends, places, _ = chords(lines, projection.sight, size)
    inside = projection.shows(ends) > 0
    differ = inside[:, 0] != inside[:, 1]
    start, end, owner = lines.pieces(changes(shows, places[differ, 0], places[differ, 1], inside[differ, 0], 6))
    lines = lines.split(start, end, owner, shows((start + end) / 2))
    return lines.subdivided(4)  # so that the control points, too, are in front of the eye


def drawing(bodies: Sequence[Drawable], projection: Projection, extras: Extras, tolerance: float) -> CurveNetwork:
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
    lines, finish = CurveNetwork.join(parts), CurveNetwork.join(axes).labelled(visible=True)
    if extras.cut:
        sections = [body.section(extras.cut, tolerance) for body in bodies]
        cutaway = Cutaway(extras.cut, sight, sections, stage.size, stage.margin)
        stage = replace(stage, solid=cutaway.solid, lid=cutaway.blocks)
        lines, finish = (
            CurveNetwork.join([cutaway.clip(lines), *sections]),
            CurveNetwork.join([finish, cutaway.hatching()]),
        )
    plain = len(bodies) == 1 and not (extras.curves or extras.parallels or extras.meridians or extras.cut)
    if plain and len(parts[0].curves) == len(silhouettes.curves):  # and no twin was dropped
        lines = _alone(bodies[0], sight, tolerance)
    else:
        lines = with_visibility(lines, sight, stage, (*EDGES, "section") if extras.cut else EDGES)
    return _in_view(CurveNetwork.join([lines, finish]), projection, stage.size)


def _without_twins(silhouettes: CurveNetwork, edges: CurveNetwork, radius: float) -> CurveNetwork:
    """Without the whole circles that are drawn as rims or creases anyway."""
    circles = [line for line in edges.curves if line.closed and line.stop - line.start == 4]
    if not circles or not silhouettes.curves:
        return silhouettes
    corners = edges.arcs.points[[line.start for line in circles]]
    keep = [
        norms(corners - silhouettes.arcs.points[line.start]).max(axis=1).min() > radius for line in silhouettes.curves
    ]
    return _only(silhouettes, np.array(keep))
