"""The lesson on the two chains of a canal surface: cones, which overlap on a bend, and quadrics, which need not."""

from functools import cached_property

import numpy as np

from quadrica.errors import in_field
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis, Role
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.lessons.words import degrees, number, typeset
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.decomposition.overlaps import crossed_rims, crossing_angles
from quadrica.surfaces.canal.model import CanalModel

_PLACES = 120  # positions of the slider that moves the sphere


def _inner_joints(fit: CanalFit) -> Indices:
    """The spheres with a piece on either side; or if there are none, the one at the wider end."""
    inner = np.arange(int(not fit.spine.closed), len(fit.pieces))
    return inner if len(inner) else np.array([fit.joints.ball[:, 3].argmax()])


def _close_up(fit: CanalFit, joint: int, noun: str) -> tuple[Diagram, list[DiagramLayer]]:
    """A sphere with the pieces on it, in the plane of their axes with the inside of the bend below; and in space."""
    joints, count = fit.joints, len(fit.pieces)
    radius, turn = joints.ball[joint, 3], float(joints.turns()[joint])
    flat, space = [DiagramLayer("given", "sphere", sketches.flat_circle((0, 0), radius))], []
    sides: tuple[tuple[Role, str], ...] = ("first", f"{noun} before"), ("second", f"{noun} after")
    for side, (role, label) in enumerate(sides):
        piece = joint - 1 + side
        if not fit.spine.closed and not 0 <= piece < count:
            continue
        own = fit.quadrics[np.array([piece % count])]
        r, z = sketches.meridians(own.z, own.w)[0].T
        z = z - (1 - side) * norms(fit.pieces.chords()[piece % count])
        # As complex numbers, the piece's axis is turned by half the bend.
        upper = z + 1j * r
        outline = np.concatenate((upper, upper[::-1].conj(), upper[:1])) * np.exp(1j * turn * (0.5 - side))
        flat.append(DiagramLayer(role, label, columns(outline.real, outline.imag), "areas"))
        ends = sketches.circles(own.origin + own.z[0, :, None] * own.axis, own.axis, np.sqrt(own.w[0, ::2]))
        space.append(DiagramLayer(role, label, ends))
    space.append(DiagramLayer("given", "sphere", joints.ball[joint : joint + 1], "balls"))
    frame = radius * np.array([(-1.2, -1.05), (1.2, 1.05)]) if radius > 0 else None
    return Diagram(f"Two {noun}s on one sphere; the bend's inside is below", flat, frame=frame), space


class SpheresLesson(Lesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.surface, CanalModel)
        self.surface = subject.surface
        self.steps = [
            ("A moving sphere", self._envelope),
            ("Cones overlap on a bend", self._cones),
            ("Quadrics keep clear", self._quadrics),
            ("The two chains", self._chains),
        ]

    def _fit(self, method: str) -> CanalFit:
        surface, tolerance = self.surface, self.subject.scene.tolerance
        with in_field("tolerance"):
            return surface.fit_by(method, surface.checked_tolerance(tolerance))

    @cached_property
    def cones(self) -> CanalFit:
        return self._fit("cone-sphere")

    @cached_property
    def quadrics(self) -> CanalFit:
        return self._fit("rq-sphere")

    def _envelope(self, slider: Slider) -> Step:
        spine, family = self.surface.spine, self.surface.family
        t, smooth_span = family.spread(np.linspace(0, 1, _PLACES))
        ball, rings = spine.within(t, smooth_span)[0], family.rings(t, smooth_span)
        index = slider.among("Sphere", _PLACES, _PLACES // 2)
        here, t = slice(index, index + 1), spine.path.label(t)
        text = (
            "A canal surface is the envelope of a sphere that moves along a spine and may change its size. Each "
            f"sphere touches it along one circle. At t = {number(t[index])} the sphere has the radius "
            f"{self.subject.length(ball[index, 3])}, and the circle {self.subject.length(rings.radius[index])}; "
            "they differ only where the sphere grows or shrinks."
        )
        radius = columns(t, ball[:, 3])
        plot = [
            DiagramLayer("second", "spine and radius", radius),
            DiagramLayer("first", "this sphere", radius[here], "dots"),
        ]
        circle = sketches.circles(rings.centre[here], rings.axis[here], rings.radius[here])
        return Step(
            text,
            [r"|\bold{x} − \bold{C}|^2 = R^2, (\bold{x} − \bold{C}) · \bold{C}′ = −RR′"],
            [Diagram("The radius along the spine", plot, (PlotAxis("t"), PlotAxis("radius R", from_zero=True)))],
            [
                DiagramLayer("second", "spine and radius", ball[:, :3]),
                DiagramLayer("first", "this sphere", ball[here], "balls"),
                DiagramLayer("result", "its circle", circle),
            ],
            ("tints", "curves", "plane"),
        )

    def _cone_joint(self, slider: Slider) -> int:
        """At first it is the sharpest bend that is neither a corner nor a fold."""
        fit = self.cones
        inner = _inner_joints(fit)
        piece = inner % len(fit.pieces)
        smooth_span = fit.pieces.smooth_span
        plain = (smooth_span[piece] == smooth_span[piece - 1]) & ~fit.spine.folded(fit.pieces.t[piece])
        depth = np.nan_to_num(crossing_angles(fit.joints[inner])) + 10 * plain
        return int(inner[slider.among("Joint", len(inner), int(depth.argmax()))])

    def _cones(self, slider: Slider) -> Step:
        fit, joint = self.cones, self._cone_joint(slider)
        own = fit.joints[joint : joint + 1]
        text = "The simplest chain wraps a cone round each two neighbouring spheres. "
        if len(fit.pieces) == 1:
            text += "This tube is a single cone, so it has no joint. Bend the spine to get some."
        else:
            text += f"At this joint the axis turns by {degrees(own.turns()[0])}, and "
            text += (
                f"the two rims cross by {degrees(crossing_angles(own)[0])}, so each cone pokes into the "
                "other and has to be trimmed. "
                if crossed_rims(own)[0]
                else "the rims happen to stay clear. "
            )
            text += f"Cones overlap at {len(fit.overlapping):,} of {counted(len(_inner_joints(fit)), 'joint')}."
        figure, space = _close_up(fit, joint, "cone")
        formula = [
            r"\text{rims cross if} α_{\text{before}} − α_{\text{after}} < θ",
            r"α \text{from axis to rim}, θ \text{between the axes}",
        ]
        return Step(text, formula, [figure], space, ("tints", "curves", "plane"))

    def _quadrics(self, slider: Slider) -> Step:
        fit, cones = self.quadrics, self.cones
        inner, place = _inner_joints(fit), cones.pieces.t[self._cone_joint(slider) % len(cones.pieces), 0]
        joint = int(inner[abs(fit.pieces.t[inner % len(fit.pieces), 0] - place).argmin()])
        text = (
            "Many quadrics touch the same two spheres, one for each value of a number k. Lowering k gives the piece "
            "a waist and draws its rims in, until they no longer cross. "
        )
        if len(fit.pieces) == 1:
            text += "With a single piece there is nothing to keep clear of."
        elif crossed_rims(fit.joints[joint : joint + 1])[0]:
            text += "At this corner or fold no k is low enough, so the overlap stays and is trimmed."
        else:
            text += "Here a zone of the sphere is left between them, and the chain is smooth with nothing to trim."
        figure, space = _close_up(fit, joint, "quadric")
        k = fit.pieces.k[joint % len(fit.pieces)]
        formula = [
            "ρ^2 = (1 − u) r^2 + uR^2 + ku(1 − u)",
            rf"\text{{cone}} k = −(R − r)^2, \text{{here}} k = {typeset(k)}",
        ]
        return Step(text, formula, [figure], space, ("tints", "curves", "plane"))

    def _chains(self, _: Slider) -> Step:
        cones, quadrics, tolerance = self.cones, self.quadrics, self.subject.scene.tolerance

        def errors(fit: CanalFit) -> Floats:
            rows = sketches.some(len(fit.pieces))
            return columns(fit.spine.path.label(fit.pieces.t[rows].ravel()), fit.error[rows].repeat(2))

        text = (
            f"Within {self.subject.length(tolerance)}, this tube takes {counted(len(cones.pieces), 'cone')} with "
            f"{counted(len(cones.overlapping), 'overlap')}, or {counted(len(quadrics.pieces), 'quadric')} with "
            f"{counted(len(quadrics.overlapping), 'overlap')}. Quadrics save pieces where the radius varies. Where "
            "the spine bends, they give a smooth surface for about as many."
        )
        after = quadrics.quadrics
        rims = sketches.circles(after.origin + after.z[:, :1] * after.axis, after.axis, np.sqrt(after.w[:, 0]))
        start, end = errors(cones)[[0, -1], 0]
        plot = [
            DiagramLayer("second", "cones", errors(cones)),
            DiagramLayer("first", "quadrics", errors(quadrics)),
            DiagramLayer("guide", "tolerance", sketches.stroke((start, tolerance), (end, tolerance))),
        ]
        return Step(
            text,
            [
                rf"\text{{cones}} \text{{max}} e = {typeset(cones.max_error)} ≤ ε",
                rf"\text{{quadrics}} \text{{max}} e = {typeset(quadrics.max_error)} ≤ ε",
            ],
            [Diagram("The error of each piece", plot, (PlotAxis("t"), PlotAxis("error e", from_zero=True)))],
            [DiagramLayer("first", "quadrics", rims)],
            ("tints", "curves", "plane"),
        )
