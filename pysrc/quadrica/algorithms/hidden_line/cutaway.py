"""A drawing with the part in front of a plane taken away."""

import numpy as np

from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask, in_batches, ranges
from quadrica.numerics.planes import Plane
from quadrica.numerics.roots import sign_changes
from quadrica.numerics.vectors import crosses, perpendiculars, units

#: Hatching lines are this share of the scene's size apart.
_SPACING = 0.008


class Cutaway:
    """The half of space that is left, and the faces that close it: what lies within each surface's loops."""

    def __init__(self, plane: Plane, sight: Sight, sections: list[CurveNetwork], size: float, margin: float) -> None:
        self._point, normal = np.array(plane.point), np.array(plane.normal)
        # The normal is turned toward the viewer. If the plane is seen edge-on, the side that it points to goes.
        self._normal = -normal if sight.toward(self._point) @ normal > 0 else normal
        self._size, self._margin = size, margin
        first = perpendiculars(self._normal)
        slanted = units(first + crosses(self._normal, first))
        self._axes = np.array([slanted, crosses(self._normal, slanted)])
        self._loops = []
        for section in sections:
            if section.curves:
                ends, _, arc = section.polyline(section.arcs.steps(margin))
                closed = section.by_arc([line.closed for line in section.curves])
                self._loops.append((ends[closed[arc]] - self._point) @ self._axes.T)

    def solid(self, points: Floats) -> Mask:
        return (points - self._point) @ self._normal <= 0

    def clip(self, lines: CurveNetwork) -> CurveNetwork:
        """Without what is taken away."""
        if not lines.curves:
            return lines
        heights = (lines.arcs.points - self._point) @ self._normal - 1e-3 * self._margin
        heights[:, 1] *= lines.arcs.weight
        arc, u = sign_changes(heights)
        start, end, owner = lines.pieces(arc + u)
        return lines.split(
            start, end, owner, (lines.at((start + end) / 2) - self._point) @ self._normal <= 1e-3 * self._margin
        )

    def blocks(self, starts: Floats, directions: Floats, lengths: Floats) -> Mask:
        """Whether each ray is stopped by a cut face."""
        distance = (self._point - starts) @ self._normal / (directions @ self._normal)
        x, y = ((starts + distance[:, None] * directions - self._point) @ self._axes.T).T
        blocked = np.zeros(len(starts), bool)
        for loops in self._loops:

            def inside(rows: slice, loops: Floats = loops) -> Mask:
                (x0, x1), (y0, y1) = loops.T
                level = y[rows, None]
                passed = ((y0 > level) != (y1 > level)) & (x0 + (level - y0) / (y1 - y0) * (x1 - x0) > x[rows, None])
                return passed.sum(axis=1) % 2 == 1

            blocked |= in_batches(inside, len(starts), 256)
        return blocked & (distance > 0) & (distance < lengths)

    def hatching(self) -> CurveNetwork:
        """Parallel lines across the faces. Nothing is left in front of them."""
        parts, spacing = [], _SPACING * self._size
        for index, loops in enumerate(self._loops):
            turn = -1 if index % 2 else 1  # neighbouring bodies are hatched across each other
            (x0, x1), (y0, y1) = loops.T[::turn]
            low, high = (np.ceil(bound(y0, y1) / spacing - 0.37).astype(np.intp) for bound in (np.minimum, np.maximum))
            row, chord = ranges(low, high)
            y = (row + 0.37) * spacing
            x = x0[chord] + (y - y0[chord]) / (y1 - y0)[chord] * (x1 - x0)[chord]
            order = np.lexsort((x, row))
            ends = np.column_stack((x, y))[order].reshape(-1, 2, 2) @ self._axes[::turn] + self._point
            parts.append(CurveNetwork.segments(ends[np.diff(x[order])[::2] > self._margin], "hatch", visible=True))
        return CurveNetwork.join(parts)
