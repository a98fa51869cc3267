"""The inner interface of a surface: what each kind supplies, and what is built on that alike for all kinds.

Arguments are checked already. The public `Surface` holds a model, and the layers above use the model alone.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.algorithms.hidden_line.drawable import FINE, Drawable
from quadrica.algorithms.hidden_line.drawing import contour
from quadrica.algorithms.intersect.proxy import QuadricProxy
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.level_curves.stack import Progress, Spacing, Stack
from quadrica.algorithms.quadrics.chain import Chain
from quadrica.algorithms.rays import RayTarget
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.errors import SIMPLIFY, QuadricaError, in_field
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import WorkLimit, sampled_batches, spend
from quadrica.numerics.frames import Vector
from quadrica.numerics.planes import Plane
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE, RELATIVE_NOISE, check_tolerance
from quadrica.numerics.values import number
from quadrica.recent import Recent
from quadrica.results.saving import Contents, check_format
from quadrica.surfaces.placement import Placement

if TYPE_CHECKING:  # These are imported when they are used, to keep the page's start short.
    from quadrica.algorithms.brep.model import BRep
    from quadrica.algorithms.meshing.triangles import Triangles

MESH_FORMATS = ("stl", "glb", "gltf", "csv")
#: How many layers are cut at once, which bounds the working memory and paces the reports of progress.
_BATCH = 250
#: Before anything is known of their cost, a batch has at most so many pairs of a layer and a piece.
_FIRST_PAIRS = 500_000
#: A transition stands for about so many pieces, and with more pieces than this the transitions take seconds to find.
_TRANSITION_PIECES, _MANY_PIECES = 100, 30_000
#: The costs of keeping an arc of a layer, of a curve, and of finding a piece's layers in a batch.
_ARC_COST, _CURVE_COST, _PIECE_COST = 2.5, 40, 0.05
_FACE_COST = 1000  # of a piece in STEP, if it has a sphere and edges of its own
#: An eye within this fraction of the size of a surface lies on it: its outline would be all rounding.
_EYE_CLEARANCE = 1e-7
_NO_CHAIN = "only surfaces of revolution and canal surfaces have a chain of quadrics"


class SurfaceModel(ABC):
    """A true surface, with the work that it keeps between queries.

    Attributes:
        kind: Its ``type`` in a scene.
        formats: What it can be written as.
        has_quadrics: Whether it has a `chain` and a `proxy`.
        face_cost: That of writing one of its `pieces` as STEP.
        method: How quadrics are fitted.
        reach: The largest number that goes into a coordinate.
    """

    kind: ClassVar[str]
    formats: ClassVar[tuple[str, ...]] = MESH_FORMATS
    has_quadrics: ClassVar[bool] = False
    face_cost: ClassVar[float] = _FACE_COST

    def __init__(self, method: str, reach: float) -> None:
        self.method, self.reach = method, reach
        self._analyses: Recent[MorseAnalysis] = Recent()
        self._stacks: Recent[Stack] = Recent()

    # What each kind supplies.

    @abstractmethod
    def _bounds(self) -> Floats: ...

    @abstractmethod
    def _sections(self, plane: Plane, lifts: Floats, tolerance: float) -> list[PlaneSection]:
        """The sections by a plane that is lifted along its normal by each of these."""

    @abstractmethod
    def _analysis(self, normal: Vector) -> MorseAnalysis: ...

    @abstractmethod
    def _drawable(self, error: float) -> Drawable: ...

    @abstractmethod
    def rough_extent(self, normal: Vector) -> tuple[float, float]:
        """About the least and the greatest offset of a plane that meets the surface."""

    @abstractmethod
    def tangent_offsets(self, normal: Vector) -> Floats:
        """The sorted offsets at which sections with this normal change their topology."""

    @abstractmethod
    def ray_target(self, tolerance: float) -> RayTarget: ...

    @abstractmethod
    def distance(self, points: Floats) -> Floats:
        """From each point (n, 3) to the true surface."""

    @abstractmethod
    def mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        """Triangles within the tolerance, and what is to be said about them."""

    @abstractmethod
    def display(self, key: str, tolerance: float | None, have: Collection[str], payload: Payload) -> dict[str, Any]:
        """What the page draws: where the surface stands, and its ``shape`` unless the page `have`s its ``key``."""

    # What some kinds supply.

    def faces(self, tolerance: float) -> "BRep":
        """Its faces for CAD, if `formats` has STEP."""
        raise NotImplementedError

    def chain(self, tolerance: float) -> Chain:
        raise QuadricaError(_NO_CHAIN)

    def proxy(self, error: float) -> QuadricProxy:
        """Smooth quadric patches within `error`, to be intersected."""
        raise QuadricaError(_NO_CHAIN)

    def pieces(self, tolerance: float) -> int:
        """How many quadrics are cut for this tolerance."""
        return 0

    @property
    def advice(self) -> str:
        """What makes less work of it."""
        return f"use a coarser tolerance, {SIMPLIFY}"

    def placed(self, place: Placement) -> Self:
        """The same shape with its own frame in another place, if its kind has a placement."""
        raise NotImplementedError

    @property
    def circles(self) -> CircleFamily | None:
        """The family of circles that sweeps it, if one does."""
        return None

    @property
    def folds(self) -> list[tuple[float, float]]:
        """The ranges of its parameter on which it folds through itself."""
        return []

    # What all kinds have.

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z, as a read-only (2, 3) array."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._bounds(), (2, 3))

    @cached_property
    def size(self) -> float:
        return math.dist(*self.bounds.tolist())

    def checked_tolerance(self, tolerance: float | None) -> float:
        """A tolerance that can be kept for this surface; for None, the default."""
        with in_field("tolerance"):
            tolerance = DEFAULT_TOLERANCE * self.size if tolerance is None else number(tolerance)
            check_tolerance(tolerance, self.size, self.reach)
        return tolerance

    def section(self, plane: Plane, tolerance: float) -> PlaneSection:
        with np.errstate(all="ignore"), WorkLimit("the section", self.advice):
            return self._sections(plane, np.zeros(1), self.checked_tolerance(tolerance))[0]

    def analysis(self, normal: Vector) -> MorseAnalysis:
        """The transitions of the height along a unit normal. The last answer is kept."""
        with WorkLimit("finding the transitions", self.advice):
            return self._analyses.get(normal, lambda: self._analysis(normal))

    def stack(self, normal: Vector, spacing: Spacing, tolerance: float, progress: Progress = None) -> Stack:
        """The last answer is kept, since the page asks again whenever its height slider moves."""
        key = normal, spacing, self.checked_tolerance(tolerance)
        return self._stacks.get(key, lambda: self._stack(*key, progress))

    def _layers(
        self, normal: Vector, heights: Floats, tolerance: float, pieces: int
    ) -> Iterator[tuple[Indices, list[PlaneSection]]]:
        """The sections at these heights, a batch at a time, each with their indices."""
        for rows in sampled_batches(len(heights), _BATCH, 1 + _FIRST_PAIRS // (1 + pieces)) if len(heights) else ():
            found = self._sections(Plane(normal), heights[rows], tolerance)
            spend(
                _PIECE_COST * pieces + sum(_ARC_COST * len(own.arcs) + _CURVE_COST * len(own.curves) for own in found)
            )
            yield rows, found

    def _stack(self, normal: Vector, spacing: Spacing, tolerance: float, progress: Progress) -> Stack:
        task = "cutting the layers", f"use fewer layers, {self.advice}"
        done: dict[int, PlaneSection] = {}
        with np.errstate(all="ignore"):
            if (pieces := self.pieces(tolerance)) > _MANY_PIECES:  # a sample of the layers may spare the analysis
                with WorkLimit(*task) as budget:
                    rough = self._layers(normal, spacing.between(*self.rough_extent(normal)), tolerance, pieces)
                    any(budget.sampled for _ in rough)
            analysis = self.analysis(normal)
            heights = spacing.between(analysis.transitions[-1].height, analysis.transitions[0].height)
            pieces = pieces or _TRANSITION_PIECES * len(analysis.transitions)
            if progress and len(heights):
                progress(0, len(heights))
            with WorkLimit(*task):
                for rows, found in self._layers(normal, heights, tolerance, pieces):
                    done |= dict(zip(rows.tolist(), found, strict=True))
                    if progress and len(done) < len(heights):
                        progress(len(done), len(heights))
            sections = [done[row] for row in range(len(heights))]
            analysis.check(sections, heights, tolerance * bool(self.folds))  # a fold has its curves from the quadrics
        return Stack(sections, heights.tolist(), analysis, normal, tolerance)

    @cached_property
    def drawable(self) -> Drawable:
        with np.errstate(all="ignore"):
            return self._drawable(max(FINE * self.size, RELATIVE_NOISE * self.reach))

    def check_eye(self, sight: Sight) -> None:
        if sight.eye is None:
            return
        eye, near = np.array([sight.eye]), _EYE_CLEARANCE * self.size
        with np.errstate(all="ignore"):
            on_it = (abs(eye.clip(*self.bounds) - eye) <= near).all() and self.distance(eye)[0] <= near
        if on_it:
            raise QuadricaError("lies on a surface, from where that has no outline; move it off to either side", "eye")

    def contour(self, sight: Sight, others: Sequence["SurfaceModel"], tolerance: float) -> CurveNetwork:
        """Its silhouettes, split where it or the others hide them."""
        for surface in (self, *others):
            surface.check_eye(sight)
        with np.errstate(all="ignore"):
            return contour(self.drawable, [other.drawable for other in others if other is not self], sight, tolerance)

    def isophotes(self, light: Sight, angles: Sequence[float], tolerance: float) -> list[CurveNetwork]:
        with np.errstate(all="ignore"):
            return self.drawable.isophotes(light, angles, tolerance)

    def contents(self, name: str, tolerance: float) -> Contents:
        """What to write of it in the format of this name."""
        check_format(name, self.formats, f"a {self.kind.capitalize()} surface")
        if name == "json":
            chain = self.chain(tolerance)
            return Contents([chain.to_dict()], chain.warnings)
        with np.errstate(all="ignore"):
            if name == "step":
                WorkLimit("writing the faces as step", self.advice).foresee(self.face_cost * self.pieces(tolerance))
                faces = self.faces(self.checked_tolerance(tolerance))
                return Contents([faces], tuple(faces.notes))
            mesh, notes = self.mesh(tolerance)
        free, crowded = mesh.faults() if name == "stl" else (0, 0)
        if free:
            notes += ("The surface is open, so the mesh is not watertight.",)
        if crowded:
            notes += (f"The surface meets itself, so {crowded:,} edges of the mesh have more than two triangles.",)
        return Contents([mesh], notes)


def common_bounds(surfaces: Sequence[SurfaceModel]) -> Floats:
    """The box (2, 3) around all the surfaces."""
    corners = np.concatenate([surface.bounds for surface in surfaces])
    return np.array([corners.min(axis=0), corners.max(axis=0)])
