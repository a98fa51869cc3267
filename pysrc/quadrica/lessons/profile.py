"""What the lessons on a surface of revolution share."""

import numpy as np

from quadrica.lessons import sketches
from quadrica.lessons.diagrams import DiagramLayer, Role
from quadrica.lessons.lesson import Lesson, Subject
from quadrica.numerics.arrays import Floats
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.model import RevolutionModel


def meridians_of(patches: CoaxialPatches, start: float = 0, end: float = 1) -> Floats:
    """A stroke in (r, z) for each patch, between two fractions of its height."""
    return sketches.strokes(sketches.meridians(patches.z, patches.w, start, end))


class RevolutionLesson(Lesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.surface, RevolutionModel)
        self.surface, self.fit = subject.surface, subject.surface.fit(subject.scene.tolerance)
        self.profile = sketches.profile(self.fit.meridian)

    def backdrop(self) -> list[DiagramLayer]:
        """The surface cut through its axis."""
        low, high = np.nanmin(self.profile[:, 1]), np.nanmax(self.profile[:, 1])
        return [
            DiagramLayer("faint", "", np.concatenate((self.profile * (-1, 1), sketches.stroke((0, low), (0, high))))),
            DiagramLayer("given", "profile", self.profile),
        ]

    def circles(self, role: Role, label: str, places: Floats) -> DiagramLayer:
        """The circles in space through points (r, z)."""
        origin, axis = self.surface.origin, np.array(self.surface.axis)
        return DiagramLayer(role, label, sketches.circles(origin + places[:, 1:] * axis, axis, places[:, 0]))
