"""Transitions: the critical sets of a cell complex, at which the topology of its level curves changes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import components, members
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_LEAST_AREA = 1e-9  # Level faces with less than this fraction of the squared size are not examined as a plateau.
_ON_BOUNDARY = 0.1  # A level line lies on the boundary if this fraction of its extent does, and else only ends there.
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


def _is_one_saddle(cw: CellComplex, cluster: int, extended: float) -> bool:
    """Whether a long cluster is so only because a level curve through a point runs along edges, as on a seam."""
    own = cw.cluster[cw.tail] == cluster
    # A face lies above its level sides if the side that leads to them falls, and the one that leaves them rises.
    leaves = np.bincount(cw.face, cw.rise * own)
    arrives = np.bincount(cw.face, cw.rise * (cw.cluster[cw.head] == cluster))
    level = (own & (cw.rise == 0) & (cw.node[cw.tail] != cw.node[cw.head])).nonzero()[0]
    edge, face = cw.edge[level], cw.face[level]
    flat = (leaves == 0) & (arrives == 0)
    # The level only touches along an edge whose faces both lie above it, or both below.
    passed = (abs(np.bincount(edge, np.sign(leaves - arrives)[face])) < 2) & (np.bincount(edge, flat[face]) == 0)
    rest = cw.points[np.append(cw.tail[level], cw.head[level])[~np.tile(passed[edge], 2)]]
    upper, lower = (np.sort(end[cw.cluster[end] == cluster]) for end in cw.ends[cw.free].T)
    boundary_passes = np.array_equal(upper, lower)  # where the boundary meets the cluster, it goes on downhill
    return boundary_passes and (not len(rest) or bool(norms(np.ptp(rest, axis=0)) <= extended))


def _classified(cw: CellComplex, precision: Precision, seams: bool) -> list[CriticalSet]:
    """All clusters but those with a connected upper and a connected lower link, which a level passes unchanged."""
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
    special = (
        (down != 1)
        | (up != 1)
        | ((free_edges[0] > 0) != (free_edges[1] > 0))
        | wide
        | (level_boundary > precision.extended)
    )
    # A level curve that passes the boundary ends there, which counts as leaving.
    passed = (free_edges[0] == free_edges[1]) & (level_boundary == 0)
    saddle = passed & (_indices(cw) - free_edges[0] / 2 == -1) if seams else np.zeros(count, bool)
    special |= saddle
    pinched = cluster[cw.pinches][~special[cluster[cw.pinches]]]
    special[pinched] = True
    chosen = special[cluster].nonzero()[0]
    critical_sets = []
    for rows in members(cluster[chosen]):
        corners, own = chosen[rows], int(cluster[chosen[rows[0]]])
        extent = float(norms(np.ptp(cw.points[corners], axis=0)))
        boundary = bool(free_edges[:, own].any() or level_boundary[own] > 0)
        along_boundary = level_boundary[own] > max(precision.extended, _ON_BOUNDARY * extent)
        kind = _kind(down[own], up[own], boundary, extent > precision.extended, along_boundary)
        if seams and kind in ("RIDGE", "VALLEY") and cw.is_peak(corners, 1 if down[own] else -1, precision):
            kind, wide[own] = "IMAX" if down[own] else "IMIN", False
        simple = seams and (saddle[own] or down[own] == up[own] == 2)
        if kind == "PASS" and simple and _is_one_saddle(cw, own, precision.extended):
            kind = "ISAD"
        critical_sets.append(CriticalSet(own, corners, "PLATEAU" if wide[own] else "PINCH" if own in pinched else kind))
    return critical_sets


def find_critical_sets(cw: CellComplex, precision: Precision, seams: bool = False) -> list[CriticalSet]:
    """The critical sets. This completes the complex: neighbours that lie in one level are first merged in it.

    With `seams`, its edges are lines of the true surface, along which a level curve may happen to run.
    """
    critical_sets = _classified(cw, precision, seams)
    merged = cw.merge(np.array([own.cluster for own in critical_sets], np.intp))
    return _classified(cw, precision, seams) if merged else critical_sets
