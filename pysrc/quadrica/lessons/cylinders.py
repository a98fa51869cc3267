"""The lesson on a canal surface's tree of cylinders, and how a plane goes down it."""

from collections.abc import Sequence

import numpy as np

from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis, Role
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.numerics.arrays import Indices, Mask
from quadrica.numerics.cylinders import BRANCHES, WIDE
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.trees import descend
from quadrica.scene import SectionQuery
from quadrica.surfaces.canal.model import CanalModel
from quadrica.surfaces.canal.section.near_tangency import near_tangent
from quadrica.surfaces.canal.section.plane import CanalPlane


class CylindersLesson(Lesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.surface, CanalModel) and isinstance(subject.query, SectionQuery)
        self.fit = subject.surface.fit(subject.scene.tolerance)
        self.view, self.levels = CanalPlane(subject.query.plane, self.fit.spine.centre), self.fit.tree.levels
        #: For each level that the search reaches: the cylinders tested, and which of them the plane meets.
        self.rounds: list[tuple[Indices, Mask]] = []
        self.leaves = list(descend([self.fit.tree], self._test))[-1].nodes[0]
        self.steps = [
            ("A cylinder round each piece", self._hulls),
            ("Close in on the plane", self._search),
            ("Cut what is left", self._left),
        ]

    def _test(self, depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
        met = self.levels[depths[0]][nodes[0]].met_by(self.view.normal, self.view.origin)
        self.rounds.append((nodes[0], met))
        return met

    def _cylinders(self, role: Role, label: str, depth: int, index: Indices) -> tuple[DiagramLayer, DiagramLayer]:
        """As boxes over their pieces, from their least height above the plane to their greatest; and in space."""
        own, (first, stop) = self.levels[depth][index], self.fit.tree.leaves_of(depth, index)
        height, reach = self.view.see(own.middle)[:, 2], own.reach(self.view.normal)
        boxes = sketches.boxes(first + 0.0, stop + 0.0, height - reach, height + reach)
        return DiagramLayer(role, label, boxes, "areas"), DiagramLayer(role, label, sketches.cages(own))

    def _figure(self, layers: list[DiagramLayer]) -> Diagram:
        plane = sketches.stroke((0, 0), (len(self.levels[-1]), 0))
        top = self._cylinders("faint", "", 0, np.arange(len(self.levels[0])))[0].points
        return Diagram(
            "How far each cylinder reaches from the plane",
            [*layers, DiagramLayer("guide", "plane", plane)],
            (PlotAxis("piece"), PlotAxis("height above the plane")),
            np.concatenate((top, plane)),
        )

    def _hulls(self, slider: Slider) -> Step:
        depth = slider.among("Tree level", len(self.levels), len(self.levels) - 2)
        count = len(self.levels[depth])
        text = f"The tube has {counted(len(self.levels[-1]), 'piece')}, each inside a cylinder of its own. "
        if len(self.levels) == 1:
            text += "These are so few that they need no larger ones round them."
        else:
            text += (
                f"Every {BRANCHES} neighbours share a larger one, and so on, up a tree of {len(self.levels)} levels. "
                f"This level has {counted(count, 'cylinder')}."
            )
        flat, space = self._cylinders("first", "cylinder", depth, np.arange(count))
        formula = [
            r"\text{reach} = h |\text{cos} θ| + ρ \text{sin} θ",
            r"2h \text{long}, ρ \text{in radius}, θ \text{from axis to normal}",
        ]
        return Step(text, formula, [self._figure([flat])], [space], ("tints", "curves"))

    def _search(self, slider: Slider) -> Step:
        telling = next((depth for depth, (_, met) in enumerate(self.rounds) if not met.all()), 0)
        depth = slider.among("Level", len(self.rounds), telling)
        index, met = self.rounds[depth]
        missed, _ = self._cylinders("faint", "missed", depth, index[~met])
        flat, space = self._cylinders("first", "met", depth, index[met])
        text = (
            "If the plane misses a cylinder, it misses all that is inside. Those that it meets are opened. "
            f"At level {depth + 1} it meets {int(met.sum()):,} of the {len(index):,} tested."
        )
        if len(self.levels) > 1 and len(self.levels[1]) <= WIDE:
            text += " A real cut skips the top levels, since a few hundred tests at once are quicker; it ends the same."
        formula = [
            r"\text{met if} |\bold{n} · (\bold{m} − \bold{p})| ≤ \text{reach}",
            r"\bold{m} \text{its middle}, \bold{p} \text{in the plane}",
        ]
        return Step(text, formula, [self._figure([missed, flat])], [space], ("tints", "curves"))

    def _left(self, _: Slider) -> Step:
        leaves, count = self.leaves, len(self.levels[-1])
        tests = sum(len(index) for index, _ in self.rounds)
        text = f"After {counted(tests, 'test')}, {len(leaves):,} of {counted(count, 'piece')} remain. "
        if not len(leaves):
            text += "The plane misses the tube; slide it in."
        elif near_tangent(self.fit, self.view, leaves).any():
            text += "The plane all but touches the tube, so curves near there are taken from its true circles."
        else:
            text += "Only these quadrics and their spheres are cut, each in closed form."
        flat, space = self._cylinders("first", "left to cut", len(self.levels) - 1, leaves)
        formula = rf"\frac{{\text{{pieces cut}}}}{{\text{{all pieces}}}} = \frac{{{len(leaves)}}}{{{count}}}"
        return Step(text, [formula], [self._figure([flat])], [space], ("tints",))
