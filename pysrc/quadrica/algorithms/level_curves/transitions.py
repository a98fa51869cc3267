"""The places at which the level curves of a terrain change."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.numerics.arrays import Indices
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import components, members
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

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


class Site(NamedTuple):
    """A transition in a terrain: its cluster, the corners in that, and its kind."""

    cluster: int
    corners: Indices
    kind: str


def _slopes_around(cell_complex: CellComplex) -> tuple[Indices, Indices]:
    """For each cluster (2, n), the separate slopes that fall from it and that rise; and their boundary edges."""
    side, after = cell_complex.turns()
    turn = cell_complex.rise[side] != cell_complex.rise[after]
    # An edge is item 2e at its upper end, and 2e + 1 at its lower.
    lower = cell_complex.rise[side[turn]] < 0
    slope = components(
        2 * len(cell_complex.ends),
        2 * cell_complex.edge[side[turn]] + lower,
        2 * cell_complex.edge[after[turn]] + lower,
    )
    cluster = cell_complex.cluster[cell_complex.ends]
    sloping = (cluster[:, 0] != cluster[:, 1])[:, None]
    first = (slope == np.arange(len(slope))).reshape(-1, 2)

    def counted(which: np.ndarray) -> Indices:
        return np.array([np.bincount(cluster[which[:, end], end], minlength=len(cell_complex.node)) for end in (0, 1)])

    return counted(sloping & first), counted(sloping & cell_complex.free[:, None].repeat(2, axis=1))


def _kind(down: int, up: int, boundary: bool, long: bool, along_boundary: bool) -> str:
    if along_boundary:
        return "EDGEMAX" if not up else "EDGEMIN" if not down else "EDGE"
    if long:
        return "RIDGE" if not up else "VALLEY" if not down else "PASS"
    if boundary:
        return (
            "BMAX" if not up else "BMIN" if not down else {(2, 1): "BMAXSAD", (1, 2): "BMINSAD"}.get((down, up), "BSAD")
        )
    return "IMAX" if not up else "IMIN" if not down else "ISAD" if max(up, down) == 2 else "MULTISAD"


def _is_one_saddle(cell_complex: CellComplex, cluster: int, extended: float) -> bool:
    """Whether a long cluster is so only because a level curve through a point runs along edges, as on a seam."""
    own = cell_complex.cluster[cell_complex.tail] == cluster
    # A face lies above its level sides if the side that leads to them falls, and the one that leaves them rises.
    leaves = np.bincount(cell_complex.face, cell_complex.rise * own)
    arrives = np.bincount(cell_complex.face, cell_complex.rise * (cell_complex.cluster[cell_complex.head] == cluster))
    level = (
        own & (cell_complex.rise == 0) & (cell_complex.node[cell_complex.tail] != cell_complex.node[cell_complex.head])
    ).nonzero()[0]
    edge, face = cell_complex.edge[level], cell_complex.face[level]
    flat = (leaves == 0) & (arrives == 0)
    # The level only touches along an edge whose faces both lie above it, or both below.
    passed = (abs(np.bincount(edge, np.sign(leaves - arrives)[face])) < 2) & (np.bincount(edge, flat[face]) == 0)
    rest = cell_complex.points[np.append(cell_complex.tail[level], cell_complex.head[level])[~np.tile(passed[edge], 2)]]
    upper, lower = (
        np.sort(end[cell_complex.cluster[end] == cluster]) for end in cell_complex.ends[cell_complex.free].T
    )
    rim_passes = np.array_equal(upper, lower)  # where the boundary meets the cluster, it goes on downhill
    return rim_passes and (not len(rest) or bool(norms(np.ptp(rest, axis=0)) <= extended))


def _sites(cell_complex: CellComplex, precision: Precision, seams: bool) -> list[Site]:
    """All clusters but those with one slope up and one down, which a level passes unchanged."""
    (down, up), rims = _slopes_around(cell_complex)
    cluster, count = cell_complex.cluster, len(cell_complex.node)
    rim = cell_complex.ends[cell_complex.free]
    rim = rim[cluster[rim[:, 0]] == cluster[rim[:, 1]]]
    level_rim = np.bincount(cluster[rim[:, 0]], norms(np.diff(cell_complex.points[rim], axis=1))[:, 0], count)
    flat = (np.bincount(cell_complex.face, abs(cell_complex.rise))[cell_complex.face] == 0).nonzero()[0]
    wide = np.zeros(count, bool)
    for sides in members(cluster[cell_complex.tail[flat]]):
        if cell_complex.areas[cell_complex.face[flat[sides]]].sum() > 1e-9 * precision.size**2:
            wide[cluster[cell_complex.tail[flat[sides[0]]]]] = cell_complex.is_wide(flat[sides], precision.size)
    special = (down != 1) | (up != 1) | ((rims[0] > 0) != (rims[1] > 0)) | wide | (level_rim > precision.extended)
    pinched = cluster[cell_complex.pinches][~special[cluster[cell_complex.pinches]]]
    special[pinched] = True
    chosen = special[cluster].nonzero()[0]
    sites = []
    for rows in members(cluster[chosen]):
        corners, own = chosen[rows], int(cluster[chosen[rows[0]]])
        extent = float(norms(np.ptp(cell_complex.points[corners], axis=0)))
        boundary = bool(rims[:, own].any() or level_rim[own] > 0)
        # A ridge that ends on the boundary is level along that for its own width.
        along_boundary = level_rim[own] > max(precision.extended, 0.1 * extent)
        kind = _kind(down[own], up[own], boundary, extent > precision.extended, along_boundary)
        if (
            kind == "PASS"
            and seams
            and down[own] == up[own] == 2
            and _is_one_saddle(cell_complex, own, precision.extended)
        ):
            kind = "ISAD"
        sites.append(Site(own, corners, "PLATEAU" if wide[own] else "PINCH" if own in pinched else kind))
    return sites


def find_sites(cell_complex: CellComplex, precision: Precision, seams: bool = False) -> list[Site]:
    """The transitions. Neighbours that differ by less than a tangency does are first made one, in the terrain too.

    With `seams`, the terrain's edges are lines of the true surface, along which a level curve may happen to run.
    """
    sites = _sites(cell_complex, precision, seams)
    merged = cell_complex.merge(np.array([site.cluster for site in sites], np.intp), precision.touch)
    return _sites(cell_complex, precision, seams) if merged else sites
