"""Contours with their visibility, and whole drawings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.hidden_line.crossings import chord_counts
from quadrica.algorithms.hidden_line.cutaway import Cutaway
from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.hidden_line.projection import Projection
from quadrica.algorithms.hidden_line.trimming import trimmed
from quadrica.algorithms.hidden_line.visibility import Occluders, with_visibility
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Mask
from quadrica.numerics.boxes import near_pairs
from quadrica.numerics.planes import Plane
from quadrica.numerics.vectors import norms


@dataclass(frozen=True)
class Extras:
    """What a drawing shows besides the edges. `curves` are further curves, such as sections."""

    axis: bool = False
    parallels: int = 0
    meridians: int = 0
    cut: Plane | None = None
    curves: Sequence[CurveNetwork] = ()


def _only(network: CurveNetwork, keep: Mask) -> CurveNetwork:
    """The curves that `keep` marks."""
    if keep.all():
        return network
    return network.split(*network.pieces(np.empty(0)), keep)


def section_lines(section: PlaneSection) -> CurveNetwork:
    """The curves of a section, as a drawing shows them."""
    return replace(section.in_space().labelled(kind="section"), points=())


def _alone(surface: Drawable, sight: Sight, tolerance: float) -> CurveNetwork:
    """A surface's silhouettes and edges, with nothing else in the way. Its contour and its drawing share the work."""
    parts = [surface.silhouettes(sight, tolerance), surface.edges]
    return surface.cache.alone.get(
        (sight, tolerance), lambda: with_visibility(CurveNetwork.join(parts), sight, Occluders([surface]))
    )


def contour(surface: Drawable, others: Sequence[Drawable], sight: Sight, tolerance: float) -> CurveNetwork:
    """The silhouettes of one surface, split where it or the others hide them."""
    own = surface.silhouettes(sight, tolerance)
    if not own.curves:
        return own
    if others:
        rest = [
            surface.edges,
            *(part for other in others for part in (other.silhouettes(sight, tolerance), other.edges)),
        ]
        network = CurveNetwork.join([own, CurveNetwork.join(rest).labelled(kind="rim")])
        seen = with_visibility(network, sight, Occluders([surface, *others]))
    else:
        seen = _alone(surface, sight, tolerance)
    seen = _only(seen, np.array([curve.kind == "silhouette" for curve in seen.curves]))
    return replace(seen, points=own.points, warnings=tuple(w for w in seen.warnings if not w.startswith("The creases")))


def _in_view(network: CurveNetwork, projection: Projection, size: float) -> CurveNetwork:
    """The parts within the field of view of a perspective projection."""
    if projection.sight.eye is None or not network.curves or projection.shows(network.arcs.points).all():
        return network
    network = trimmed(network, projection.shows, network.polyline(chord_counts(network, projection.sight, size))[1])
    return network.subdivided(4)  # so that the control points, too, are in front of the eye


def drawing(surfaces: Sequence[Drawable], projection: Projection, extras: Extras, tolerance: float) -> CurveNetwork:
    """All curves of a drawing, in space, each visible or hidden."""
    sight, occluders = projection.sight, Occluders(surfaces)
    parts, axes = list(extras.curves), []
    for surface in surfaces:
        fine, silhouettes = min(tolerance, surface.error), surface.silhouettes(sight, tolerance)
        parts += [_without_edges(silhouettes, surface.edges, surface.error), surface.edges]
        if extras.parallels or extras.meridians:
            parts.append(surface.net(extras.parallels, extras.meridians, fine))
        if extras.axis:
            axes.append(surface.axis(sight, fine))
    network, overlay = CurveNetwork.join(parts), CurveNetwork.join(axes).labelled(visible=True)
    if extras.cut:
        sections = [surface.section(extras.cut, tolerance) for surface in surfaces]
        occluders.cutaway = cutaway = Cutaway(extras.cut, sight, sections, occluders.size, occluders.margin)
        network = CurveNetwork.join([cutaway.clip(network), *map(section_lines, sections)])
        overlay = CurveNetwork.join([overlay, cutaway.hatching()])
    plain = len(surfaces) == 1 and not (extras.curves or extras.parallels or extras.meridians or extras.cut)
    if plain and len(parts[0].curves) == len(silhouettes.curves):  # and no circle was dropped
        network = _alone(surfaces[0], sight, tolerance)
    else:
        network = with_visibility(network, sight, occluders)
    return _in_view(CurveNetwork.join([network, overlay]), projection, occluders.size)


def _without_edges(silhouettes: CurveNetwork, edges: CurveNetwork, radius: float) -> CurveNetwork:
    """Without the whole circles that are drawn as rims or creases anyway."""
    starts = [curve.start for curve in edges.curves if curve.closed and curve.stop - curve.start == 4]
    if not starts or not silhouettes.curves:
        return silhouettes
    known = edges.arcs.points[starts]
    first_arcs = silhouettes.arcs.points[[curve.start for curve in silhouettes.curves]]
    curve, edge = near_pairs(first_arcs[:, 1], known[:, 1], radius)
    same = norms(known[edge] - first_arcs[curve]).max(axis=1) <= radius
    return _only(silhouettes, np.bincount(curve[same], minlength=len(first_arcs)) == 0)
