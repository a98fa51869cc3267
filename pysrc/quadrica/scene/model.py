"""A scene once it has been checked: every formula of a number evaluated, and every surface built."""

from dataclasses import dataclass
from typing import ClassVar

from quadrica.algorithms.hidden_line.projection import Projection
from quadrica.algorithms.level_curves.stack import Spacing
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.planes import Plane
from quadrica.surfaces.model import SurfaceModel

#: The newest version of the scene and of the result.
VERSION = 1


@dataclass(frozen=True)
class Parameter:
    """A named number. `min`, `max` and `step` describe its slider, and do not restrict `value`."""

    value: float
    min: float | None = None
    max: float | None = None
    step: float | None = None


@dataclass(frozen=True)
class SectionQuery:
    """Cut the named surface with a plane."""

    type: ClassVar[str] = "section"
    surface: str
    plane: Plane


@dataclass(frozen=True)
class DecomposeQuery:
    """Give the named surface's chain of quadrics."""

    type: ClassVar[str] = "decompose"
    surface: str


@dataclass(frozen=True)
class ContourQuery:
    """Give the named surface's silhouettes. `frozen` is the page's "Freeze the view", and changes no curve."""

    type: ClassVar[str] = "contour"
    surface: str
    sight: Sight
    hidden_by: list[str]
    frozen: bool


@dataclass(frozen=True)
class IsophoteQuery:
    """Give the curves of equal light on the named surface."""

    type: ClassVar[str] = "isophote"
    surface: str
    light: Sight
    angles: list[float]


@dataclass(frozen=True)
class DrawingQuery:
    """Draw the named surfaces. `hidden` tells whether hidden lines are kept."""

    type: ClassVar[str] = "drawing"
    surfaces: list[str]
    projection: Projection
    hidden: bool
    axis: bool
    parallels: int
    meridians: int
    sections: bool
    isophotes: bool
    cut: Plane | None


@dataclass(frozen=True)
class SlicesQuery:
    """Slice the named surface."""

    type: ClassVar[str] = "slices"
    surface: str
    normal: Vector
    spacing: Spacing


@dataclass(frozen=True)
class IntersectionQuery:
    """Intersect the two named surfaces, or the only one with itself. `translucent` is only for the page."""

    surfaces: list[str]
    translucent: bool = False

    @property
    def type(self) -> str:
        return "intersection" if len(self.surfaces) > 1 else "self-intersection"


Query = SectionQuery | SlicesQuery | DecomposeQuery | ContourQuery | IsophoteQuery | DrawingQuery | IntersectionQuery


@dataclass(frozen=True, eq=False)
class Scene:
    """A checked scene.

    Attributes:
        title: Empty if the scene has none; so are `notes` and `units`.
        tolerance: A distance: the scene's own, or else the default fraction of `size`.
        size: The diagonal of `bounds`.
        bounds: (2, 3), the axis-aligned box around all surfaces.
        shape_keys: For each surface, a short text that changes with its profile or spine, the values of the
            parameters that it uses, its caps and its method; not with its origin or axis, nor with the tolerance.
    """

    title: str
    notes: str
    units: str
    tolerance: float
    size: float
    bounds: Floats
    parameters: dict[str, Parameter]
    surfaces: dict[str, SurfaceModel]
    shape_keys: dict[str, str]
    queries: list[Query]

    @property
    def values(self) -> dict[str, float]:
        """The value of each parameter."""
        return {name: parameter.value for name, parameter in self.parameters.items()}

    @property
    def centre(self) -> Vector:
        """The middle of `bounds`."""
        (x0, y0, z0), (x1, y1, z1) = self.bounds.tolist()
        return (x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2
