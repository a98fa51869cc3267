"""The lesson on clipping the shells of a surface of revolution to the intervals that a plane may cut."""

import numpy as np

from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, Role
from quadrica.lessons.lesson import Slider, Step, Subject
from quadrica.lessons.profile import RevolutionLesson, meridians_of
from quadrica.lessons.words import typeset
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, runs
from quadrica.numerics.formula.messages import counted
from quadrica.scene import SectionQuery
from quadrica.surfaces.revolution.decomposition.shells import ShellTree
from quadrica.surfaces.revolution.section.near_tangency import near_tangent
from quadrica.surfaces.revolution.section.plane import AxialPlane


class ShellsLesson(RevolutionLesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.query, SectionQuery)
        self.view = view = AxialPlane.of(subject.query.plane, self.surface.origin, self.surface.axis)
        self.levels: list[tuple[Floats, Mask, Mask]] = []
        # The paper halves each shell. The library's own tree is wider and flatter, and keeps the same patches.
        self.tree = ShellTree(self.fit.shells.levels[-1], branches=2, top=1)
        self.definite, self.potential = self.tree.clip(
            view.across, view.along, view.offset, lambda *level: self.levels.append(level)
        )
        self.steps = [
            ("A shell round each patch", self._leaves),
            ("Drop, accept or open", self._clip),
            ("The valid intervals", self._intervals),
        ]

    def _figure(self, title: str, layers: list[DiagramLayer]) -> Diagram:
        """Seen along the plane, which is then a line."""
        view, middle = self.view, np.nanmean(self.profile[:, 1])
        s = view.across * middle + self.surface.size * np.array([-3, 3])
        plane = columns(view.x_at(s), view.along * view.offset + view.across * s)
        every = [*self.backdrop(), *layers, DiagramLayer("guide", "plane", plane)]
        return Diagram(title, every, frame=sketches.mirrored(sketches.boxes(*self.tree.levels[0].T)))

    def _shells(self, role: Role, label: str, shells: Floats) -> tuple[DiagramLayer, DiagramLayer]:
        """In the figure, and in space."""
        rims = np.concatenate((shells[:, [1, 2]], shells[:, [1, 3]]))
        boxes = sketches.mirrored(sketches.boxes(*shells.T))
        return DiagramLayer(role, label, boxes, "areas"), self.circles(role, label, rims)

    def _leaves(self, _: Slider) -> Step:
        levels = self.tree.levels
        flat, space = self._shells("first", "shell", levels[-1])
        text = (
            "A shell is a hollow cylinder round one patch, with a margin for its error. Cut through the axis, it "
            "shows as two boxes. Testing the plane against a shell is far cheaper than cutting the patch. "
            f"This surface has {counted(len(levels[-1]), 'shell')}"
        )
        text += (
            f". Each two go into a larger one, and so on up to one shell round all: {len(levels)} levels."
            if len(levels) > 1
            else "."
        )
        return Step(
            text,
            [r"r_{\text{in}} ≤ r ≤ r_{\text{out}}, z_0 ≤ z ≤ z_1"],
            [self._figure("The shells, seen along the plane", [flat])],
            [space],
            ("tints", "curves"),
        )

    def _clip(self, slider: Slider) -> Step:
        levels = [level for level in self.levels if len(level[0])]
        depth = slider.among("Level", len(levels), 0)
        shells, through, met = levels[depth]
        verdicts: tuple[tuple[Role, str, Mask], ...] = (
            ("faint", "dropped", ~met),
            ("first", "accepted", through),
            ("second", "potential", met & ~through),
        )
        flat, space = zip(*(self._shells(role, label, shells[which]) for role, label, which in verdicts), strict=True)
        dropped, accepted, potential = (int(which.sum()) for _, _, which in verdicts)
        last = depth == len(self.tree.levels) - 1
        text = (
            "A shell that the plane misses is dropped. If the plane passes right through its hole, it cuts every "
            "circle there, and the shell is accepted. Any other is potential, and "
            f"{'its patch gets a closer look' if last else 'is opened to test its two halves'}. "
            f"Of {counted(len(shells), 'shell')}: {dropped:,} dropped, {accepted:,} accepted, {potential:,} potential."
        )
        if len(levels) == 1 and not last:
            text += " That settles all patches at once. Move the plane toward the outline to see shells opened."
        view = self.view
        return Step(
            text,
            [
                rf"\text{{plane}} ax + cz = d, a = {typeset(view.across)}, c = {typeset(view.along)}",
                r"\text{dropped if all} |cz − d| > a r_{\text{out}}",
                r"\text{accepted if all} |cz − d| < a r_{\text{in}}",
            ],
            [self._figure("What becomes of each shell", list(flat))],
            space[1:],
            ("tints", "curves"),
        )

    def _patches(self, role: Role, label: str, index: Indices) -> DiagramLayer:
        own = self.fit.patches[index[sketches.some(len(index))]]
        return DiagramLayer(role, label, sketches.mirrored(meridians_of(own)))

    def _intervals(self, _: Slider) -> Step:
        fit, valid = self.fit, np.zeros(len(self.fit.patches), bool)
        valid[self.definite] = valid[self.potential] = True
        start, stop = runs(valid)
        joints = fit.patches.joints()
        ends = joints[np.append(start, stop)]
        if not valid.any():
            text = "Every shell was dropped, so the plane misses the surface and no patch is cut. Slide the plane in."
        else:
            text = (
                f"What is left makes {counted(len(start), 'interval')} of the profile, with {int(valid.sum()):,} of "
                f"the {counted(len(valid), 'patch', 'patches')}. Only these are cut. "
            )
            if self.view.across * fit.meridian.radius <= fit.meridian.precision.touch:
                text += "This plane is perpendicular to the axis, so its circles come straight from the true profile."
            elif refitted := int(near_tangent(fit, self.view, self.potential).sum()):
                text += (
                    f"The plane all but touches the surface, so {counted(refitted, 'patch is', 'patches are')} "
                    "replaced from the true profile, to get the loops right."
                )
            else:
                text += "A curve can only turn back in a potential patch, where the plane leaves a circle."
        potential = self.potential[sketches.some(len(self.potential), 40)]
        middles = (joints[potential] + joints[potential + 1]) / 2
        layers = [
            self._patches("first", "accepted", self.definite),
            self._patches("second", "potential", self.potential),
            DiagramLayer("second", "potential", middles * (-1, 1), "dots"),
            DiagramLayer("first", "end of an interval", ends, "dots"),
        ]
        return Step(
            text,
            [r"\text{a circle is cut where} |cz − d| ≤ ar"],
            [self._figure("The intervals that are cut", layers)],
            [self.circles("first", "end of an interval", ends)],
            ("tints",),
        )
