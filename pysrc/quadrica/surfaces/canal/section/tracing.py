"""Linking the arcs of a canal surface's sections into loops and branches."""

from typing import Literal

import numpy as np

from quadrica.algorithms.quadrics.stacks import fill_sections, sorted_chains
from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import EdgeChains, along_arcs, link
from quadrica.curves.network import SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.matching import successors
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SAME_VERTEX, SectionArcs


def _close_gaps(segments: SectionArcs, following: Indices, radius: float) -> tuple[SectionArcs, Indices]:
    """Make each arc end exactly where the next starts: by moving its end, or beyond `radius` by a new line."""
    ends, target = segments.points[:, 2], segments.points[:, 0].take(following, axis=0)
    linked = following >= 0
    wide = linked & (norms(target - ends) > radius)
    np.copyto(ends, target, where=(linked & ~wide)[:, None])
    if count := np.count_nonzero(wide):
        following = np.append(following, following[wide])
        following[wide.nonzero()[0]] = len(segments) + np.arange(count)
        segments = SectionArcs.join([segments, segments[wide].with_arcs(Arcs.lines(ends[wide], target[wide]))])
    return segments, following


def _singular_points(
    segments: SectionArcs, vertex: Indices, plane: int, contacts: Floats, radius: float
) -> list[SingularPoint]:
    """Those among the points of tangency (k, 2) of one plane. The ends at a crossing are given one vertex."""
    found: list[SingularPoint] = []
    points, arc = segments.points[:, ::2], (segments.plane == plane).nonzero()[0]

    def add(point: Floats, kind: Literal["isolated", "crossing"]) -> None:
        if not any(np.hypot(point[0] - other.at[0], point[1] - other.at[1]) <= radius for other in found):
            found.append(SingularPoint((float(point[0]), float(point[1])), kind))

    for point in contacts:
        row, end = (norms(points[arc] - point) <= radius).nonzero()
        if len(row) > 2:
            points[arc[row], end], vertex[arc[row], end] = point, max(vertex.max() + 1, len(vertex))
        if len(row) not in (1, 2):
            add(point, "crossing" if len(row) else "isolated")
    # A touching line that ends at no point of tangency has run into a crease, and so into the curve that passes there.
    if len(arc := arc[segments.touching[arc]]):
        for point in points[arc][(vertex[arc] < 0) | (np.bincount(vertex.ravel() + 1)[vertex[arc] + 1] == 1)]:
            if norms(contacts - point).min(initial=np.inf) > radius:
                add(point, "crossing")
    return found


def _mark_lassos(chains: EdgeChains, vertex: Indices, encloses: Mask) -> None:
    """Mark the part of each branch between two visits of one crossing, which encloses an area as a loop does."""
    for start, stop in zip(chains.start[~chains.closed], chains.stop[~chains.closed], strict=True):
        passed = vertex.ravel()[chains.entered[start:stop]]
        for crossing in np.unique(passed[passed >= len(vertex)]):
            visits = start + (passed == crossing).nonzero()[0]
            encloses[visits[0] : visits[-1]] = True


def trace(
    fit: CanalFit, view: CanalPlane, segments: SectionArcs, contacts: dict[int, Floats], sections: list[PlaneSection]
) -> None:
    """Give the sections their curves, singular points and areas. `contacts` has the refitted planes' tangencies."""
    radius = SAME_VERTEX * fit.resolution
    segments, following, broken = successors(fit, view, segments)
    for plane, arc in {int(segments.plane[arc]): arc for arc in broken[::-1].tolist()}.items():
        x, y, z = view.of_rows(np.array([plane])).in_space(segments.points[arc, 2:])[0]
        sections[plane].warnings += (f"A curve could not be followed beyond ({x:.6g}, {y:.6g}, {z:.6g}).",)
    segments, following = _close_gaps(segments, following, radius)
    vertex = columns(np.arange(len(following)), following)  # a vertex has the number of the arc that starts there
    arcs, touching, chains = segments.arcs(), segments.touching, link(vertex)

    # The area is summed before curves go straight through crossings, while each arc has the tube on its left.
    encloses = chains.closed.repeat(chains.stop - chains.start)
    for plane, points in contacts.items():
        sections[plane].points = _singular_points(segments, vertex, plane, points, radius)
    if crossed := bool(contacts) and vertex.max(initial=-1) >= len(vertex):
        _mark_lassos(chains, vertex, encloses)
    loops = chains.edge[encloses]
    area = np.bincount(segments.plane[loops], (arcs.swept_areas() * ~touching)[loops], len(sections)).astype(float)
    if crossed:
        chains = link(vertex, along_arcs(arcs), touching)
    chains = sorted_chains(chains, segments.plane[chains.edge[chains.start]])
    leading = chains.edge[chains.start]
    fill_sections(
        sections, chains.ordered(arcs), segments.plane[leading], chains.stop, chains.closed, touching[leading], area
    )
