"""A drawing with the part in front of a plane taken away."""

import numpy as np

from quadrica.algorithms.hidden_line.trimming import kept_pieces
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.filling import filled_intervals
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.budget import spend
from quadrica.numerics.planes import Plane
from quadrica.numerics.roots import sign_changes
from quadrica.numerics.vectors import crosses, perpendiculars, units

_SPACING = 0.008  # of hatching lines, as a fraction of the size: dense enough to read as a face
_PHASE = 0.37  # of the spacing; no round number, so that hatching lines miss the vertices of regular shapes
_IN_PLANE = 1e-3  # of the margin; a curve that lies in the plane to rounding is kept
_CHORD_COST, _INTERVAL_COST = 0.05, 0.6  # of finding a chord's scan lines, and of one filled interval on a line


class Cutaway:
    """The half of space that is left, and the faces that close it: the area of each surface's section."""

    def __init__(self, plane: Plane, sight: Sight, sections: list[PlaneSection], size: float, margin: float) -> None:
        self._point, normal = np.array(plane.point), np.array(plane.normal)
        # The normal is turned toward the viewer. If the plane is seen edge-on, the side that it points to goes.
        self._normal = -normal if sight.toward(self._point) @ normal > 0 else normal
        self._size, self._margin = size, margin
        first = perpendiculars(self._normal)
        slanted = units(first + crosses(self._normal, first))
        self._axes = np.array([slanted, crosses(self._normal, slanted)])
        self._faces = []
        for section in sections:
            origin, *axes = np.array(section.frame)
            chords = section.filled_chords(margin) if section.curves else []
            if any(map(len, chords)):
                self._faces.append([(own @ axes + origin - self._point) @ self._axes.T for own in chords])

    def _heights(self, points: Floats) -> Floats:
        return (points - self._point) @ self._normal

    def remains(self, points: Floats) -> Mask:
        return self._heights(points) <= 0

    def clip(self, network: CurveNetwork) -> CurveNetwork:
        """Without what is taken away."""
        if not network.curves:
            return network
        slack = _IN_PLANE * self._margin
        heights = self._heights(network.arcs.points) - slack
        heights[:, 1] *= network.arcs.weight
        return kept_pieces(network, lambda points: self._heights(points) <= slack, np.add(*sign_changes(heights)))

    def blocks(self, starts: Floats, directions: Floats, lengths: Floats) -> Mask:
        """Whether each ray is stopped by a cut face."""
        distance = -self._heights(starts) / (directions @ self._normal)
        x, y = ((starts + distance[:, None] * directions - self._point) @ self._axes.T).T
        blocked, ahead = np.zeros(len(starts), bool), ((distance > 0) & (distance < lengths)).nonzero()[0]
        order = ahead[y[ahead].argsort()]
        for face in self._faces:
            row, ends = filled_intervals(face, y[order])
            spend(_CHORD_COST * sum(map(len, face)) + _INTERVAL_COST * len(row))
            ray = order[row]
            blocked[ray[(ends[:, 0] <= x[ray]) & (x[ray] < ends[:, 1])]] = True
        return blocked

    def hatching(self) -> CurveNetwork:
        """Parallel lines across the faces. Nothing is left in front of them."""
        parts, spacing = [], _SPACING * self._size
        for index, face in enumerate(self._faces):
            turn = -1 if index % 2 else 1  # neighbouring surfaces are hatched across each other
            y = np.concatenate(face)[..., ::turn][..., 1] / spacing
            levels = (np.arange(np.floor(y.min()), np.ceil(y.max())) + _PHASE) * spacing
            row, x = filled_intervals([own[..., ::turn] for own in face], levels)
            ends = np.stack((x, levels[row, None] + 0 * x), axis=2) @ self._axes[::turn] + self._point
            parts.append(CurveNetwork.segments(ends[np.diff(x)[:, 0] > self._margin], "hatch", visible=True))
        return CurveNetwork.join(parts)
