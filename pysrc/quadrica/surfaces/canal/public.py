"""`quadrica.Canal`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from quadrica.curves.paths.reading import read_path
from quadrica.errors import in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.planes import VectorLike
from quadrica.numerics.values import choice, flag, parameter_values
from quadrica.surfaces.canal.decomposition.fit import METHODS
from quadrica.surfaces.canal.model import CanalModel
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.chained import ChainedSurface
from quadrica.surfaces.placement import read_placement


class Canal(ChainedSurface):
    """The envelope of a sphere that moves along a spine and changes its radius.

    Give the spine in one of three ways. Any number may also be written as a formula in the parameters.

    Args:
        x, y, z, r, t: Formulas in t for the centre and the radius, and the range of t.
        points: Rows of (x, y, z, r), joined by straight lines or, if `smooth`, by a spline.
        corners: The indices of the points at which the spline may turn sharply.
        arcs: Rational Bézier segments end to end, each ``{"points": [[x, y, z, r], …], "weights": […]}``.
        parameters: Names and values for the formulas.
        caps: Whether the ends are closed by their spheres. A spine that ends where it began has no ends.
        origin, axis, across: Where the spine's own origin is put, and where its z and its x point.
        method: How quadrics are fitted: ``rq-sphere`` or ``cone-sphere``.

    Raises:
        QuadricaError: With the argument at fault as its field, or the range of t on which there is no surface.
    """

    _model: CanalModel

    def __init__(
        self,
        *,
        x: str | float | None = None,
        y: str | float | None = None,
        z: str | float | None = None,
        r: str | float | None = None,
        t: VectorLike | None = None,
        points: Sequence[VectorLike] | Floats | None = None,
        smooth: bool = False,
        corners: Sequence[int] = (),
        arcs: Sequence[Mapping[str, Any]] | None = None,
        parameters: Mapping[str, float | str] | None = None,
        caps: bool = False,
        origin: VectorLike = (0, 0, 0),
        axis: VectorLike = (0, 0, 1),
        across: VectorLike | None = None,
        method: str = "rq-sphere",
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        with in_field("method"):
            method = choice(method, METHODS)
        place = read_placement(origin, axis, across, values)
        with np.errstate(all="ignore"):
            path = read_path("spine", {"x": x, "y": y, "z": z, "r": r, "t": t}, points, smooth, corners, arcs, values)
            self._model = CanalModel(Spine(path, flag(caps, "caps")), method).placed(place)

    def __repr__(self) -> str:
        ends = "closed" if self._model.spine.closed else "capped" if self._model.spine.caps else "open"
        return f"<Canal: {ends}, size {self.size:.6g}>"

    @property
    def folds(self) -> list[tuple[float, float]]:
        """The ranges of t on which the tube folds through itself. Points and arcs count as t from 0."""
        return self._model.folds
