"""What a drawing shows of a canal surface alone: its spine, its mitres, and nothing that lies inside a crease."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.hidden_line.on_circles import CircleDrawable, through_circles
from quadrica.algorithms.hidden_line.visibility import changes
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.mitres import mitres


@dataclass
class CanalDrawable(CircleDrawable):
    """`creased` is the chain of a tube with corners or folds, which bury parts of its envelope."""

    creased: CanalFit | None = None

    def _buried(self, fit: CanalFit, points: Floats) -> Mask:
        """Whether each point of the envelope lies inside a piece that overlaps its own."""
        pieces, depth = fit.pieces, 3 * self.error + fit.spine.precision.touch

        point, piece = fit.tree.search(len(points), lambda point, found: found.holds(points[point]))
        own = abs(pieces[piece].gaps(points[point])) <= depth
        hidden = fit.overlaps.hide(points[point[own]], piece[own], depth)
        return np.bincount(point[own][~hidden], minlength=len(points)) == 0

    def exposed(self, lines: CurveNetwork) -> CurveNetwork:
        """Without the parts that lie buried at a corner or in a fold."""
        if not (fit := self.creased) or not lines.curves:
            return lines
        _, spans, _ = lines.polyline(
            np.maximum(
                lines.arcs.steps(self.error), np.minimum(8 * lines.arcs.lengths / fit.widest, 4000).astype(np.intp) + 1
            )
        )
        places = spans + np.diff(spans) * (1e-6, -1e-6)

        def buried(places: Floats) -> Mask:
            return self._buried(fit, lines.at(places))

        ends = buried(places.ravel()).reshape(-1, 2)
        differ = ends[:, 0] != ends[:, 1]
        start, end, owner = lines.pieces(changes(buried, places[differ, 0], places[differ, 1], ends[differ, 0], 7))
        points = [point for point in lines.points if not self._buried(fit, np.array([point.at]))[0]]
        return replace(lines.split(start, end, owner, ~buried((start + end) / 2)), points=points)

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        return super()._isophote(light, degrees, min(tolerance, self.error) if self.creased else tolerance)

    def _edges(self) -> list[CurveNetwork]:
        return super()._edges() + ([mitres(self.creased)] if self.creased else [])

    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return through_circles(self.family, 1, lambda rings, _, __: rings.touching_spheres()[0], tolerance, "axis")
