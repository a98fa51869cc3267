"""Orienting the faces of a surface, so that neighbours agree, and closed shells face outward."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import components, members
from quadrica.numerics.vectors import crosses, dots, norms

_PROBES = 12  # A shell lies in another if about so many of its points do. One would not do where shells cross.


def _encloses(corners: Floats, point: Floats) -> bool:
    """Whether the closed triangles (m, 3, 3) surround a point, by their solid angles (van Oosterom and Strackee)."""
    if (point < corners.min(axis=(0, 1))).any() or (point > corners.max(axis=(0, 1))).any():
        return False
    a, b, c = (rays / norms(rays)[:, None] for rays in (corners - point).transpose(1, 0, 2))
    return bool(abs(np.arctan2(dots(a, crosses(b, c)), 1 + dots(a, b) + dots(b, c) + dots(c, a)).sum()) > np.pi)


class OrientedShells:
    """Faces that are connected by edges that exactly two of them share.

    Attributes:
        of_face: For each face, the least face of its shell.
        flip: The faces to reverse.
        closed: For each face, whether its shell has two sides and no boundary.
        one_sided: Whether some shell cannot be oriented, like a Möbius band.
        hollow: Whether some closed shell bounds a cavity in another.
    """

    def __init__(self, count: int, face: Indices, edge: Indices, forward: Mask) -> None:
        """The arrays have a row for each use of an edge by one of `count` faces."""
        shared = np.bincount(edge)[edge] == 2
        one, other = shared.nonzero()[0][edge[shared].argsort(kind="stable")].reshape(-1, 2).T
        clash = forward[one] == forward[other]
        # Each face is two items, one for each way round, and the ways that agree are linked.
        a, b = 2 * face[one], 2 * face[other] + clash
        way = components(2 * count, np.concatenate((a, a ^ 1)), np.concatenate((b, b ^ 1))).reshape(-1, 2)
        self.of_face: Indices = way.min(axis=1) // 2
        self.flip: Mask = way[:, 0] > way[:, 1]
        twisted = way[:, 0] == way[:, 1]
        self.closed: Mask = ~twisted & (np.bincount(self.of_face[face[~shared]], minlength=count)[self.of_face] == 0)
        self.one_sided, self.hollow = bool(twisted.any()), False

    def face_outward(self, corners: Floats, face: Indices) -> None:
        """Orient closed shells away from their material, judged by triangles (m, 3, 3) on the faces as they were."""
        rows = self.closed[face].nonzero()[0]
        shells = [rows[own] for own in members(self.of_face[face[rows]])]
        for own in shells:
            a, b, c = (corners[own] - corners[own[0], 0]).transpose(1, 0, 2)
            volume = dots(a, crosses(b, c)) @ np.where(self.flip[face[own]], -1, 1)
            probes = corners[own[:: len(own) // _PROBES + 1]].mean(axis=1)
            depth = sum(all(_encloses(corners[other], p) for p in probes) for other in shells if other is not own)
            self.hollow |= depth > 0
            if (volume < 0) != depth % 2:
                self.flip ^= self.of_face == self.of_face[face[own[0]]]
