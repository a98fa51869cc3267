"""Transitions: the critical sets of a cell complex, at which the topology of its level curves changes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import spend
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import components, members
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_LEAST_AREA = 1e-9  # Level faces with less than this fraction of the squared size are not examined as a plateau.
_ON_BOUNDARY = 0.1  # A level line lies on the boundary if this fraction of its extent does, and else only ends there.
_CRITICAL_COST = 150  # of naming one critical set
_UNEVEN_BANKS = 0.25  # The two stepped banks of a level strip may differ by this fraction of their joint length.
#: What happens at each kind, going down.
WORDS = {
    "IMAX": "A peak: a loop is born.",
    "IMIN": "A pit: a loop shrinks to a point and dies.",
    "ISAD": "A saddle: curves touch and reconnect.",
    "BMAX": "A high point of the boundary: an open curve is born.",
    "BMIN": "A low point of the boundary: an open curve dies.",
    "BMAXSAD": "A curve reaches the boundary and is cut.",
    "BMINSAD": "Two ends meet on the boundary and join.",
    "MULTISAD": "A saddle of higher order: three or more curves touch and reconnect.",
    "BSAD": "A saddle on the boundary: curves touch there and reconnect.",
    "RIDGE": "A level ridge: curves are born along its whole length.",
    "VALLEY": "A level valley: curves close in on it and die.",
    "PASS": "A level line on which curves meet and reconnect.",
    "EDGEMAX": "A level top edge: a curve is born along its whole length.",
    "EDGEMIN": "A level bottom edge: a curve dies along its whole length.",
    "EDGE": "A part of the boundary lies in the plane, and the curves jump along it.",
    "PINCH": "The surface narrows to a point: a curve shrinks to it and grows again.",
    "PLATEAU": "A flat part of the surface lies in the plane.",
}


@dataclass(frozen=True)
class Transition:
    """A place at which the slices change. For a line or a flat part, `at` is one of its points."""

    at: Vector
    height: float
    kind: str

    @property
    def words(self) -> str:
        """What happens there, going down."""
        return WORDS[self.kind]


class CriticalSet(NamedTuple):
    """A critical set of a complex: its cluster, the corners in that, and its kind."""

    cluster: int
    corners: Indices
    kind: str


def _links(cw: CellComplex) -> tuple[Indices, Indices]:
    """For each cluster (2, n), the components of its lower link and of its upper link; and their boundary edges."""
    side, after = cw.turns()
    turn = cw.rise[side] != cw.rise[after]
    # An edge is item 2e at its upper end, and 2e + 1 at its lower.
    lower = cw.rise[side[turn]] < 0
    slope = components(
        2 * len(cw.ends),
        2 * cw.edge[side[turn]] + lower,
        2 * cw.edge[after[turn]] + lower,
    )
    cluster = cw.cluster[cw.ends]
    sloping = (cluster[:, 0] != cluster[:, 1])[:, None]
    first = (slope == np.arange(len(slope))).reshape(-1, 2)

    def counted(which: np.ndarray) -> Indices:
        return np.array([np.bincount(cluster[which[:, end], end], minlength=len(cw.node)) for end in (0, 1)])

    return counted(sloping & first), counted(sloping & cw.free[:, None].repeat(2, axis=1))


def _indices(cw: CellComplex) -> Floats:
    """For each cluster, its Euler number less half the level curves that leave it. Inside the surface that is 0 if
    it is regular and -1 at a saddle: also at one of a one-sided surface, whose links may each be connected."""
    (side, after), count = cw.turns(), len(cw.node)
    leaving = np.bincount(cw.cluster[cw.head[side]], cw.rise[side] == cw.rise[after], count)
    one, other = cw.cluster[cw.ends].T
    edges = np.bincount(one, (one == other) & (cw.ends[:, 0] != cw.ends[:, 1]), count)
    flat = (np.bincount(cw.face, abs(cw.rise)) == 0) & (np.bincount(cw.face, cw.node[cw.tail] != cw.node[cw.head]) > 2)
    faces = np.bincount(cw.cluster[cw.tail[cw.face.searchsorted(flat.nonzero()[0])]], minlength=count)
    return np.bincount(cw.cluster, cw.node == np.arange(count), count) - edges + faces - leaving / 2


def _kind(down: int, up: int, boundary: bool, long: bool, along_boundary: bool) -> str:
    if along_boundary:
        return "EDGEMAX" if not up else "EDGEMIN" if not down else "EDGE"
    if long:
        return "RIDGE" if not up else "VALLEY" if not down else "PASS"
    if boundary:
        saddle = {(2, 1): "BMAXSAD", (1, 2): "BMINSAD"}.get((down, up), "BSAD")
        return "BMAX" if not up else "BMIN" if not down else saddle
    return "IMAX" if not up else "IMIN" if not down else "ISAD" if max(up, down) == 2 else "MULTISAD"


def _level_sides(cw: CellComplex) -> tuple[Indices, Floats]:
    """The level sides, and for each 1 if its face lies above it, -1 if below, 0 if on both sides, and NaN if flat."""
    (side, after), level = cw.turns(), ((cw.rise == 0) & (cw.node[cw.tail] != cw.node[cw.head])).nonzero()[0]
    first, stop = (cw.face[side].searchsorted(cw.face[level], end) for end in ("left", "right"))
    # A face lies above a level side if the side that leads to that falls, and the one that leaves it rises.
    before = side.searchsorted(level)
    before = np.where(before > first, before, stop) - 1
    return level, np.where(first < stop, np.append(cw.rise[after] - cw.rise[side], 0)[before] / 2, np.nan)


def _tangent_lengths(cw: CellComplex, level: Indices, above: Floats) -> Floats:
    """For each cluster, the length along which the surface touches its level. Where it passes, the two banks cancel."""
    cluster, count = cw.cluster[cw.tail[level]], len(cw.node)
    banks = np.nan_to_num(above) * norms(cw.points[cw.head[level]] - cw.points[cw.tail[level]])
    excess = abs(np.bincount(cluster, banks, count))
    return excess / 2 * (excess > _UNEVEN_BANKS * np.bincount(cluster, abs(banks), count))


def _saddles(cw: CellComplex, whole: CriticalSet, level: Indices, above: Floats, extended: float) -> list[CriticalSet]:
    """The saddles of a cluster that is long only because level curves run along edges, as on a seam; or else none."""
    upper, lower = (np.sort(end[cw.cluster[end] == whole.cluster]) for end in cw.ends[cw.free].T)
    if not np.array_equal(upper, lower):  # where the boundary meets the cluster, it must go on downhill
        return []
    # The level only touches along an edge whose faces both lie above it, or both below.
    passed, own = (
        abs(np.bincount(cw.edge[level], above))[cw.edge[level]] < 2,
        cw.cluster[cw.tail[level]] == whole.cluster,
    )
    rest, along, (side, after) = level[own & ~passed], level[own & passed], cw.turns()
    part = components(len(cw.node), cw.node[cw.tail[rest]], cw.node[cw.head[rest]])[cw.node]
    # The curves that meet in each part: along edges, which have two sides each, and through faces.
    through_faces = np.bincount(part[cw.head[side]], cw.rise[side] == cw.rise[after], len(part))
    curves = through_faces + np.bincount(part[np.append(cw.tail[along], cw.head[along])], minlength=len(part)) / 2
    groups = [whole.corners[rows] for rows in members(part[whole.corners])]
    if any(norms(np.ptp(cw.points[corners], axis=0)) > extended for corners in groups if len(corners) > 1):
        return []
    meeting = [(corners, curves[part[corners[0]]]) for corners in groups]
    # A curve that leaves through a face with a long level side is counted at one end of that side, perhaps the far
    # one. Two parts with three curves are then one saddle, at the part round which the cells were refined.
    if len(odd := [corners for corners, count in meeting if count == 3]) == 2:
        meeting.append((max(odd, key=len), 4))
    # Four curves leave a saddle and at least six a multiple one. An odd one is a level edge that leads nowhere.
    return [
        CriticalSet(whole.cluster, own, "ISAD" if count < 6 else "MULTISAD") for own, count in meeting if count >= 4
    ]


def _classified(cw: CellComplex, precision: Precision, seams: bool) -> list[CriticalSet]:
    """All clusters but those with a connected upper and a connected lower link, which a level passes unchanged.

    One of those is critical all the same if it holds a line of tangency, since a curve then jumps along that.
    """
    (down, up), free_edges = _links(cw)
    cluster, count = cw.cluster, len(cw.node)
    free = cw.ends[cw.free]
    free = free[cluster[free[:, 0]] == cluster[free[:, 1]]]
    level_boundary = np.bincount(cluster[free[:, 0]], norms(np.diff(cw.points[free], axis=1))[:, 0], count)
    flat = (np.bincount(cw.face, abs(cw.rise))[cw.face] == 0).nonzero()[0]
    wide = np.zeros(count, bool)
    for sides in members(cluster[cw.tail[flat]]):
        if cw.areas[cw.face[flat[sides]]].sum() > _LEAST_AREA * precision.size**2:
            wide[cluster[cw.tail[flat[sides[0]]]]] = cw.is_wide(flat[sides], precision.size)
    level_sides = _level_sides(cw)
    special = (
        (down != 1)
        | (up != 1)
        | ((free_edges[0] > 0) != (free_edges[1] > 0))
        | wide
        | (np.maximum(level_boundary, _tangent_lengths(cw, *level_sides)) > precision.extended)
    )
    # A level curve that passes the boundary ends there, which counts as leaving.
    passed = (free_edges[0] == free_edges[1]) & (level_boundary == 0)
    special |= passed & (_indices(cw) - free_edges[0] / 2 == -1) if seams else False
    pinched = cluster[cw.pinches][~special[cluster[cw.pinches]]]
    special[pinched] = True
    chosen = special[cluster].nonzero()[0]
    critical_sets = []
    spend(_CRITICAL_COST * int(special.sum()))
    for rows in members(cluster[chosen]):
        corners, own = chosen[rows], int(cluster[chosen[rows[0]]])
        extent = float(norms(np.ptp(cw.points[corners], axis=0)))
        boundary = bool(free_edges[:, own].any() or level_boundary[own] > 0)
        along_boundary = level_boundary[own] > max(precision.extended, _ON_BOUNDARY * extent)
        kind = _kind(down[own], up[own], boundary, extent > precision.extended, along_boundary)
        if seams and kind in ("RIDGE", "VALLEY") and cw.is_peak(corners, 1 if down[own] else -1, precision):
            kind, wide[own] = "IMAX" if down[own] else "IMIN", False
        whole = CriticalSet(own, corners, "PLATEAU" if wide[own] else "PINCH" if own in pinched else kind)
        parts = _saddles(cw, whole, *level_sides, precision.extended) if seams and whole.kind == "PASS" else []
        critical_sets += parts or [whole]
    return critical_sets


def find_critical_sets(cw: CellComplex, precision: Precision, seams: bool = False) -> list[CriticalSet]:
    """The critical sets. This completes the complex: neighbours that lie in one level are first merged in it.

    With `seams`, its edges are lines of the true surface, along which a level curve may happen to run.
    """
    critical_sets = _classified(cw, precision, seams)
    merged = cw.merge(np.array([*{own.cluster for own in critical_sets}], np.intp))
    return _classified(cw, precision, seams) if merged else critical_sets
