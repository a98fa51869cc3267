"""A surface with all that drawing it takes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.precision import Precision
from quadrica.operations.facets import Facets
from quadrica.operations.outline import nets
from quadrica.operations.outline.conditions import Condition
from quadrica.operations.outline.lines import Line, Lines
from quadrica.operations.outline.loci import locus
from quadrica.operations.outline.mitres import mitres
from quadrica.operations.outline.sight import Sight
from quadrica.operations.outline.visibility import changes
from quadrica.operations.rays import Target
from quadrica.operations.section.trace import Frame, Trace
from quadrica.recent import Recent
from quadrica.surfaces.families import Family
from quadrica.surfaces.plane import Plane

#: Curves and chains for deciding visibility are at least this accurate, as a share of the size.
FINE = 1e-5


class Kept(NamedTuple):
    """The page asks for a contour and a drawing of one view, and for the same light while the view moves.

    Attributes:
        alone: The silhouettes and the edges with their visibility, when nothing else is in the way.
    """

    silhouettes: Recent[Lines]
    isophotes: Recent[list[Lines]]
    alone: Recent[Lines]


class Solid(ABC):
    """A true surface, with a target for rays that is within `error` of it, and a way to cut it."""

    precision: Precision
    target: Target | Facets
    error: float
    cut: Callable[[Plane, float], tuple[Trace, Frame]]

    @cached_property
    def kept(self) -> Kept:
        return Kept(Recent(), Recent(2), Recent())

    def silhouettes(self, sight: Sight, tolerance: float) -> Lines:
        key = sight, min(tolerance, self.error)
        return self.kept.silhouettes.get(key, lambda: self._silhouettes(*key))

    def isophotes(self, light: Sight, angles: Sequence[float], tolerance: float) -> list[Lines]:
        return self.kept.isophotes.get(
            (light, tuple(angles), tolerance), lambda: [self._isophote(light, angle, tolerance) for angle in angles]
        )

    def section(self, plane: Plane, tolerance: float) -> Lines:
        trace, frame = self.cut(plane, min(tolerance, self.error))
        arcs = trace.arcs.placed(np.array(frame.origin), np.array((frame.u, frame.v)))
        lines = [
            Line(path.start, path.stop, path.closed and not path.touching, "section", None, path.region)
            for path in trace.paths
        ]
        return Lines(arcs, lines, warnings=trace.warnings)

    @abstractmethod
    def _silhouettes(self, sight: Sight, tolerance: float) -> Lines: ...

    @abstractmethod
    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> Lines: ...

    @cached_property
    @abstractmethod
    def edges(self) -> Lines:
        """The rims and the creases. A seam is neither."""

    @abstractmethod
    def net(self, parallels: int, meridians: int, tolerance: float) -> Lines: ...

    @abstractmethod
    def axis(self, sight: Sight, tolerance: float) -> Lines: ...


@dataclass
class Body(Solid):
    """A family of circles, with a fine chain for rays.

    Attributes:
        creased: The chain of a tube with corners or folds, which bury parts of its envelope.
    """

    family: Family
    target: Target
    error: float
    cut: Callable[[Plane, float], tuple[Trace, Frame]]
    creased: CanalFit | None = None

    def __post_init__(self) -> None:
        self.precision = self.family.precision

    def _buried(self, fit: CanalFit, points: Floats) -> Mask:
        """Whether each point of the envelope lies inside a piece that overlaps its own."""
        pieces, depth = fit.pieces, 3 * self.error + fit.spine.precision.touch

        point, piece = fit.tree.search(len(points), lambda point, found: found.holds(points[point]))
        own = abs(pieces[piece].gaps(points[point])) <= depth
        hidden = fit.overlaps.hide(points[point[own]], piece[own], depth)
        return np.bincount(point[own][~hidden], minlength=len(points)) == 0

    def surfaced(self, lines: Lines) -> Lines:
        """Without the parts that lie buried at a corner or in a fold."""
        if not (fit := self.creased) or not lines.lines:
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

    def _silhouettes(self, sight: Sight, tolerance: float) -> Lines:
        return self.surfaced(locus(self.family, Condition(sight), tolerance, "silhouette"))

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> Lines:
        condition = Condition(light, float(np.cos(np.radians(degrees)).round(15)))
        return self.surfaced(
            locus(self.family, condition, min(tolerance, self.error) if self.creased else tolerance, "isophote")
        )

    @cached_property
    def edges(self) -> Lines:
        rims, creases = self.family.edges()
        parts = [Lines.circles(rims, "rim"), Lines.circles(creases, "crease")]
        return self.surfaced(Lines.join([*parts, *([mitres(self.creased)] if self.creased else [])]))

    def net(self, parallels: int, meridians: int, tolerance: float) -> Lines:
        parts = [nets.parallels(self.family, parallels)] if parallels else []
        parts += [nets.meridians(self.family, meridians, tolerance)] if meridians else []
        return self.surfaced(Lines.join(parts))

    def axis(self, sight: Sight, tolerance: float) -> Lines:
        return nets.axis(self.family, sight, tolerance)
