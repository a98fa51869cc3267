"""The lesson on a section's conic arcs, and on joining them into loops."""

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import ArcPairs
from quadrica.algorithms.quadrics.conic_arcs import split_at_waists, upper_arcs
from quadrica.curves.arcs import ARC_KINDS, Arcs
from quadrica.curves.section import PlaneSection
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.lessons.words import curves_in_words, number, typeset, with_article
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.planes import Plane
from quadrica.scene import SectionQuery
from quadrica.surfaces.canal.model import CanalModel
from quadrica.surfaces.canal.section.cut import cut as cut_canal
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.revolution.model import RevolutionModel
from quadrica.surfaces.revolution.section.cut import cut as cut_revolution
from quadrica.surfaces.revolution.section.plane import AxialPlane

#: More dots than this would hide the surface in space.
_MOST_DOTS = 30
#: The arc shown first is long and far from a parabola. These small scores rank parabolas below it, and lines last.
_PARABOLA_SCORE, _LINE_SCORE = 1e-6, 1e-3


def _watched_cut(subject: Subject, plane: Plane) -> tuple[PlaneSection, Arcs]:
    """The section, and its arcs as they were before any trimming or linking."""
    surface, tolerance, lifts, found = subject.surface, subject.scene.tolerance, np.zeros(1), [Arcs.none()]

    def watch(pairs: ArcPairs) -> None:
        upper = upper_arcs(split_at_waists(pairs))
        found.extend((upper, Arcs(upper.points * (-1, 1), upper.weight, upper.kind)))

    if isinstance(surface, CanalModel):
        sections = cut_canal(surface.fit(tolerance), CanalPlane(plane, surface.spine.centre), lifts, found.append)
    else:
        assert isinstance(surface, RevolutionModel)
        view = AxialPlane.of(plane, surface.origin, surface.axis)
        sections = cut_revolution(surface.fit(tolerance), view, lifts, watch)
    return sections[0], Arcs.join(found)


class ArcsLesson(Lesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.query, SectionQuery)
        self.section, found = _watched_cut(subject, subject.query.plane)
        self.tube = isinstance(subject.surface, CanalModel)
        #: A plane perpendicular to the axis cuts no patch: its circles come from the profile.
        self.perpendicular = not len(found)
        self.found = self.section.arcs if self.perpendicular else found
        self.all = sketches.loose(self.found)
        self.steps = [
            ("Each patch gives a conic", self._conic),
            ("A heap of loose arcs", self._unlinked),
            ("Follow the arcs", self._follow),
            ("Loops and branches", self._curves),
        ]
        if not len(self.section.arcs):
            self.steps = [(title, self._nothing) for title, _ in self.steps]

    def _step(self, text: str, formula: list[str], title: str, layers: list[DiagramLayer]) -> Step:
        """The same layers in true shape and in space."""
        origin, axes = np.array(self.section.frame.origin), np.array(self.section.frame[1:])
        space = [
            layer._replace(points=layer.points @ axes + origin)
            for layer in layers
            if layer.kind == "lines" or (layer.kind == "dots" and len(layer.points) < _MOST_DOTS)
        ]
        frame = self.all if len(self.all) else None
        return Step(text, formula, [Diagram(title, layers, frame=frame)], space, ("tints", "curves"))

    def _marks(self) -> DiagramLayer:
        return DiagramLayer(
            "third", "singular point", np.array([mark.at for mark in self.section.points]).reshape(-1, 2), "dots"
        )

    def _nothing(self, _: Slider) -> Step:
        how = "only touches" if self.section.points else "misses"
        text = f"The plane {how} the surface, so there are no arcs to trace. Slide the plane in."
        return self._step(text, [r"y^2 = r^2 − x^2 ≤ 0"], "The empty section", [self._marks()])

    def _conic(self, slider: Slider) -> Step:
        arcs = self.found
        score = arcs.lengths * (abs(arcs.weight - 1) + _PARABOLA_SCORE) ** 0.5 * np.where(arcs.kind, 1, _LINE_SCORE)
        index = slider.among("Arc", len(arcs), int(score.argmax()))
        own, kind = arcs[index : index + 1], ARC_KINDS[arcs.kind[index]]
        if self.perpendicular:
            text = "This plane is perpendicular to the axis, so it cuts whole circles, taken from the true profile. "
        else:
            text = f"A plane cuts a quadric{' or a sphere' * self.tube} in a conic, so each arc has a closed form. "
        text += (
            f"Arc {index + 1:,} of {len(arcs):,} is part of {with_article(kind)}. It is kept exactly, as its two ends, "
            f"the point where their tangents meet, and a weight, here w = {number(own.weight[0], 6)}."
        )
        extent = float(np.ptp(arcs.points[:, ::2].reshape(-1, 2), axis=0).max() + arcs.lengths[index])
        layers = [
            DiagramLayer("faint", "other arcs", self.all),
            DiagramLayer("second", f"its whole {kind}", sketches.whole_conic(own, 2 * extent)),
            DiagramLayer("given", "its tangents", own.points[0]),
            DiagramLayer("first", "this arc", sketches.loose(own)),
            DiagramLayer("first", "this arc", own.points[0, ::2], "dots"),
        ]
        formula = (
            r"\bold{P}(u) = \frac{(1 − u)^2 \bold{P}_0 + 2wu(1 − u) \bold{P}_1 + u^2 \bold{P}_2}"
            r"{(1 − u)^2 + 2wu(1 − u) + u^2}"
        )
        return self._step(text, [formula], "One arc of the section", layers)

    def _unlinked(self, _: Slider) -> Step:
        arcs, kinds = self.found, np.bincount(self.found.kind, minlength=4).tolist()
        tally = ", ".join(f"{count:,} on {kind}s" for kind, count in zip(ARC_KINDS, kinds, strict=True) if count)
        text = f"The cut gives {counted(len(arcs), 'arc')} that know nothing of each other: {tally}. "
        trimmed = float(arcs.lengths.sum() - self.section.arcs.lengths.sum())
        if not isinstance(surface := self.subject.surface, CanalModel):
            text += "They come in mirror pairs, one on each side of the line that runs up the plane's slope."
        elif trimmed > surface.spine.precision.near_contact:
            text += f"Where pieces overlap, {self.subject.length(trimmed)} of them is hidden, and is trimmed off."
        else:
            text += "None is hidden inside another piece, so nothing has to be trimmed."
        rows = np.arange(len(arcs))
        shortened = arcs.parts(rows, np.full(len(arcs), 0.16), np.full(len(arcs), 0.84))
        layers = [DiagramLayer("first", "arc, drawn short to show its ends", sketches.loose(shortened))]
        formula = r"y = ± \sqrt{r^2(z) − x^2}, x \text{and} z \text{linear along the slope}"
        return self._step(text, [formula], "The arcs before they are joined", layers)

    def _follow(self, slider: Slider) -> Step:
        arcs, curves = self.section.arcs, self.section.curves
        done = slider.among("Arcs followed", len(arcs), 2 * len(arcs) // 5) + 1
        begun = [curve for curve in curves if curve.start < done]
        curve = begun[-1]
        text = (
            "Every arc runs with the tube on its left, and leads to the arc that starts where it ends. "
            if self.tube
            else "Arcs join where their patches share a circle. That goes by the circle's number and never by "
            "distance, so close curves cannot be confused. "
        )
        text += f"This is arc {done - curve.start:,} of {curve.stop - curve.start:,} in curve {len(begun):,}"
        if done < curve.stop:
            text += "."
        else:
            text += ", which is back at its start: a loop." if curve.closed else ", which ends here: a branch."
        layers = [
            DiagramLayer("faint", "still loose", sketches.loose(arcs[done:])),
            DiagramLayer(
                "result", "followed", sketches.joined(arcs, [(own.start, min(own.stop, done)) for own in begun])
            ),
            DiagramLayer("given", "start", arcs.points[curve.start, :1], "dots"),
            DiagramLayer("first", "pen", arcs.points[done - 1, 2:], "dots"),
        ]
        return self._step(text, [r"\bold{P}_i(1) = \bold{P}_{i+1}(0)"], "The arcs followed so far", layers)

    def _curves(self, _: Slider) -> Step:
        section = self.section

        def drawn(closed: bool) -> Floats:
            return sketches.joined(section.arcs, [curve[:2] for curve in section.curves if curve.closed == closed])

        loops = sum(curve.closed for curve in section.curves)
        text = (
            f"The section has {curves_in_words(loops, len(section.curves) - loops)}. A loop comes back to its start, "
            "and a branch runs out at an edge of the surface. The area in the loops is summed arc by arc, in closed "
            "form."
        )
        layers = [
            DiagramLayer("first", "inside", drawn(True), "areas"),
            DiagramLayer("result", "loop", drawn(True)),
            DiagramLayer("second", "branch", drawn(False)),
            self._marks(),
        ]
        return self._step(text, [rf"A = ∑ ∫_{{\text{{arc}}}} x dy = {typeset(section.area, 6)}"], "The section", layers)
