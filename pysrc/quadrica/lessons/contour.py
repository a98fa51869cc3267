"""The lesson on contours: a sphere that touches the surface along a circle shares its contour points there."""

from functools import cached_property

import numpy as np

from quadrica.algorithms.circles.family import FLAT_SPHERE
from quadrica.algorithms.circles.intervals import SIDES
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.curves.network import CurveNetwork
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.lessons.words import degrees, typeset
from quadrica.numerics.arrays import Floats, columns
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.tolerances import NEARLY_PARALLEL
from quadrica.numerics.vectors import crosses, norms, perpendiculars, units
from quadrica.scene import ContourQuery, DrawingQuery

_CIRCLES = 120  # enough for the slider to move smoothly
_FIELD_COSINE = 0.3  # points further from the line of sight than this cosine would dwarf the rest of a figure
_CLEAR_CUT = 0.05  # above this clearance, a circle's two contour points are visibly apart
_FAR_LINE = 20  # a polar line more than so many radii from its circle is not drawn


class ContourLesson(Lesson):
    shows_patches = False

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        query, family = subject.query, subject.surface.circles
        assert family and isinstance(query, ContourQuery | DrawingQuery)
        self.sight = query.sight if isinstance(query, ContourQuery) else query.projection.sight
        self.hidden_by = query.hidden_by if isinstance(query, ContourQuery) else query.surfaces
        self.condition = Condition(self.sight)
        self.circles = circles = family.evenly(_CIRCLES)
        self.balls = np.column_stack(circles.touching_spheres())
        self.clearance = np.minimum(*self.condition.clearances(circles))
        #: (n, 2, 3) the contour's points on each circle, or NaN.
        self.points = circles.points(self.condition.directions(circles, SIDES[:, None])).transpose(1, 0, 2)
        self.points[~(self.clearance > 0)] = np.nan
        self.steps = [
            ("A sphere touches each circle", self._sphere),
            ("A line against a circle", self._line),
            ("The points draw the contour", self._draw),
            ("Visible or hidden", self._visibility),
        ]

    def _seen(self, title: str, layers: list[DiagramLayer]) -> Diagram:
        """Layers in space as the viewer sees them, over some of the surface's circles."""
        middle, circles = self.subject.surface.bounds.mean(axis=0), self.circles
        ahead = self.sight.toward(middle)
        ahead = units(ahead) if norms(ahead) > 0 else np.array([1.0, 0, 0])
        right = crosses(ahead, np.array([0, 0, 1.0]))
        right = units(right) if norms(right) > NEARLY_PARALLEL else perpendiculars(ahead)
        axes = np.array([right, crosses(right, ahead)]).T

        def flat(points: Floats) -> Floats:
            if self.sight.eye is None:
                return (points - middle) @ axes
            ray = points - self.sight.eye
            depth = ray @ ahead
            return ray @ axes / np.where(depth > _FIELD_COSINE * norms(ray), depth, np.nan)[:, None]

        net = DiagramLayer("faint", "", sketches.circles(circles.centre, circles.axis, circles.radius, 30))
        return Diagram(title, [own._replace(points=flat(own.points)) for own in (net, *layers)], frame=flat(net.points))

    def _circle(self, slider: Slider) -> int:
        """The chosen circle: by default one with a large sphere that leans a little, and two contour points."""
        circles, size = self.circles, self.subject.surface.size
        large = circles.radius * (self.balls[:, 3] < size / 3) * (1 + (circles.flare > 0))
        leaning, central = 1.5 - abs(abs(circles.lean) - 0.45), 1 - abs(np.linspace(-0.6, 0.6, _CIRCLES))
        merit = large * leaning * central + size * (self.clearance > _CLEAR_CUT)
        return slider.among("Circle", _CIRCLES, int(np.nan_to_num(merit).argmax()))

    def _construction(self, index: int) -> tuple[list[DiagramLayer], list[DiagramLayer]]:
        """The circle, its sphere's contour and their common points; and the sphere, unless it is all but flat."""
        own, ball = self.circles[index : index + 1], self.balls[index : index + 1]
        ball = ball[ball[:, 3] < FLAT_SPHERE * self.subject.surface.size]
        height, axis, radius = self.condition.on_spheres(ball)
        contour = sketches.circles(ball[:, :3] + height[:, None] * axis, axis, radius)
        layers = [
            DiagramLayer("second", "the sphere's contour", contour),
            DiagramLayer("first", "circle", sketches.circles(own.centre, own.axis, own.radius)),
            DiagramLayer("result", "contour point", self.points[index], "dots"),
        ]
        return layers, [DiagramLayer("first", "touching sphere", ball, "balls")]

    def _sphere(self, slider: Slider) -> Step:
        index = self._circle(slider)
        layers, sphere = self._construction(index)
        text = (
            "The contour is where the line of sight grazes the surface. Along each of the surface's circles, one "
            "sphere has the very same normals, and a sphere's contour is simply a circle. "
        )
        if len(sphere[0].points):
            text += f"This sphere has the radius {self.subject.length(self.balls[index, 3])}."
        else:
            text += "Here the surface is perpendicular to its axis, so the sphere has flattened into a plane."
        formula = r"\bold{N} · \bold{v} = 0, \bold{N} \text{the normal}, \bold{v} \text{the line of sight}"
        return Step(text, [formula], [self._seen("What the viewer sees", layers)], [*layers, *sphere])

    def _line(self, slider: Slider) -> Step:
        index = self._circle(slider)
        own, (layers, sphere) = self.circles[index : index + 1], self._construction(index)
        (e,), (a,), (b,) = self.condition.line(own)
        radius, side = own.radius[0], crosses(own.axis[0], e)
        line = sketches.stroke(*((-b / a * radius, way * 1.5 * radius) for way in (-1, 1)))
        text = "The plane of the sphere's contour meets this circle's plane in the polar line. "
        if self.clearance[index] > 0:
            text += (
                f"That line cuts the circle {degrees(np.arccos(-b / a))} to either side of the line of sight. Those "
                "two points are on the sphere's contour, and so on the surface's too."
            )
        else:
            text += "Here that line misses the circle, so the contour has no point on it."
        flat = [
            DiagramLayer("faint", "line of sight", sketches.stroke((-1.5 * radius, 0), (1.5 * radius, 0))),
            DiagramLayer("first", "circle", sketches.flat_circle((0, 0), radius)),
            DiagramLayer("third", "polar line", line),
            DiagramLayer("result", "contour point", (self.points[index] - own.centre) @ np.array([e, side]).T, "dots"),
        ]
        polar = DiagramLayer("third", "polar line", own.centre + line @ np.array([e, side]))
        formula = rf"a \text{{cos}} φ + b = 0, a = {typeset(round(a, 9))}, b = {typeset(round(b, 9))}"
        figure = Diagram("In the plane of the circle", flat, frame=radius * np.array([(-1.4, -1.2), (1.4, 1.2)]))
        return Step(text, [formula], [figure], [*layers, *[polar] * bool(abs(b) < _FAR_LINE * abs(a)), *sphere])

    def _draw(self, slider: Slider) -> Step:
        index = self._circle(slider)
        layers, sphere = self._construction(index)
        done = self.points[: index + 1].reshape(-1, 3)
        trail = DiagramLayer("faint", "points so far", done, "dots")
        text = (
            "As the sphere slides along, its two points draw the contour. Where the polar line only touches the "
            "circle, they meet and the contour turns back; those places are found as roots, so no branch is lost. "
            f"Of these {_CIRCLES} circles, {int((self.clearance > 0).sum())} have points."
        )
        curve = columns(np.arange(_CIRCLES) + 1.0, self.clearance)
        plot = [
            DiagramLayer("guide", "", sketches.stroke((1, 0), (_CIRCLES, 0))),
            DiagramLayer("given", "", curve),
            DiagramLayer("first", "circle", curve[index : index + 1], "dots"),
        ]
        graph = Diagram("Where there are points", plot, (PlotAxis("circle"), PlotAxis("|a| − |b|")))
        figures = [self._seen("The points found so far", [trail, *layers]), graph]
        return Step(text, [r"\text{two points where} |a| − |b| > 0"], figures, [trail, *layers, *sphere], ("curves",))

    @cached_property
    def _contour(self) -> CurveNetwork:
        scene = self.subject.scene
        others = [scene.surfaces[name] for name in self.hidden_by]
        return self.subject.surface.contour(self.sight, others, scene.tolerance)

    def _visibility(self, _: Slider) -> Step:
        network = self._contour
        seen, hidden = ([own[:2] for own in network.curves if bool(own.visible) == shows] for shows in (True, False))
        text = (
            "The contour can only pass out of sight at a cusp, or where it goes behind another edge. It is split "
            "there, and rays from each piece toward the viewer decide. "
            f"This view has {counted(len(network.cusps), 'cusp')}, {counted(len(seen), 'visible piece')} and "
            f"{counted(len(hidden), 'hidden one')}."
        )
        layers = [
            DiagramLayer("second", "hidden", sketches.joined(network.arcs, hidden)),
            DiagramLayer("first", "visible", sketches.joined(network.arcs, seen)),
            DiagramLayer("result", "cusp", network.at(network.cusps), "dots"),
        ]
        formula = r"\bold{x} \text{is hidden if} \bold{x} − s \bold{v} \text{is on a surface}, s > 0"
        return Step(text, [formula], [self._seen("The contour as it is seen", layers)])
