"""What lessons are made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from quadrica.lessons.diagrams import Diagram, DiagramLayer
from quadrica.lessons.words import number
from quadrica.scene import Query, Scene
from quadrica.scene.answers import KeptIntersections
from quadrica.surfaces.model import SurfaceModel

#: The parts of the usual 3D view that a step can hide. The tints are the colours of the patches.
Part = Literal["tints", "curves", "plane", "layers"]


@dataclass(frozen=True)
class Subject:
    """What a lesson is about. One that needs no query has none."""

    scene: Scene
    surface: SurfaceModel
    query: Query | None
    intersections: KeptIntersections

    def length(self, value: float) -> str:
        return f"{number(value)} {self.scene.units}".strip()


class Slider:
    """A step's slider. `places` are those that the user has chosen so far, by label."""

    def __init__(self, places: Mapping[str, int]) -> None:
        self._places = places
        self.shown: dict[str, Any] | None = None

    def among(self, label: str, count: int, usual: int) -> int:
        """Offer a choice among so many things, and give the one chosen."""
        place = max(0, min(int(self._places.get(label, usual)), count - 1))
        self.shown = {"label": label, "count": count, "place": place} if count > 1 else None
        return place


@dataclass(frozen=True)
class Step:
    r"""Sentences, the lines of a formula, figures, and an overlay for the 3D view.

    A formula is Unicode text with ^, _, braces, \frac, \sqrt, \text and \bold, as in TeX.
    """

    text: str
    formula: Sequence[str]
    figures: Sequence[Diagram]
    space: Sequence[DiagramLayer] = ()
    hides: Sequence[Part] = ()


class Lesson:
    """Titled steps. A lesson gathers its data once, and a step is only drawn when it is asked for."""

    steps: list[tuple[str, Callable[[Slider], Step]]]
    #: Whether it draws the patches that the scene's tolerance gives.
    shows_patches = True

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
