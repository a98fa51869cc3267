"""A canal surface as a drawable surface: it adds its spine and its mitres, and trims what lies inside the tube."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.hidden_line.on_circles import CircleDrawable, through_circles
from quadrica.algorithms.hidden_line.trimming import trimmed
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.budget import spend
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.mitres import mitres

_DEPTH = 3  # in errors: a point deeper than the errors of the curve and of two pieces together is inside
_PIECE_COST = 0.2  # of finding that a point is in a piece's cylinder, and how far from the piece
_MOST_CHORDS = 4000  # on one arc, which bounds the work on a very thin tube


@dataclass
class CanalDrawable(CircleDrawable):
    """`creased` is the chain of a tube with corners or folds, where parts of its envelope lie inside it."""

    creased: CanalFit | None = None

    def _outside(self, points: Floats) -> Mask:
        """Whether each point of the envelope lies inside no piece that overlaps its own."""
        fit = self.creased
        assert fit
        depth = _DEPTH * self.error + fit.spine.precision.touch
        point, piece = fit.tree.search(len(points), lambda point, found: found.holds(points[point]))
        spend(_PIECE_COST * len(point))
        own = abs(fit.pieces[piece].gaps(points[point])) <= depth
        hidden = fit.overlaps.hide(points[point[own]], piece[own], depth)
        return np.bincount(point[own][~hidden], minlength=len(points)) > 0

    def exposed(self, network: CurveNetwork) -> CurveNetwork:
        if not self.creased or not network.curves:
            return network
        by_length = np.minimum(8 * network.arcs.lengths / self.creased.widest, _MOST_CHORDS).astype(np.intp) + 1
        _, chords, _ = network.polyline(np.maximum(network.arcs.steps(self.error), by_length))
        points = [point for point in network.points if self._outside(np.array([point.at]))[0]]
        return replace(trimmed(network, self._outside, chords), points=points)

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        return super()._isophote(light, degrees, min(tolerance, self.error) if self.creased else tolerance)

    def _edges(self) -> list[CurveNetwork]:
        return super()._edges() + ([mitres(self.creased)] if self.creased else [])

    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return through_circles(self.family, 1, lambda circles, _, __: circles.touching_spheres()[0], tolerance, "axis")
