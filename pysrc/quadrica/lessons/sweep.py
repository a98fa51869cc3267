"""The lesson on slicing: a plane sweeps down, and its curves change only at the transition points."""

from functools import cached_property

import numpy as np

from quadrica.algorithms.level_curves.reeb import ReebGraph
from quadrica.curves.arcs import Arcs
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis, Role
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.lessons.words import curves_in_words, number, typeset
from quadrica.numerics.arrays import Floats, columns
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.planes import Plane
from quadrica.numerics.tolerances import Precision
from quadrica.results.curve_sets import flat_axes
from quadrica.results.slices import Slices
from quadrica.scene import SlicesQuery
from quadrica.scene.answers import stack_of


def _graph_layers(graph: ReebGraph) -> list[DiagramLayer]:
    """Each curve keeps the first lane that is free when it is born, and a node stands among its curves."""
    edges, heights = graph.edges[: sketches.MOST], [node.height for node in graph.nodes]
    busy_until: list[float] = []
    lanes, around = [], [list[int]() for _ in heights]
    for edge in edges:
        lane = next((lane for lane, end in enumerate(busy_until) if end >= heights[edge.upper]), len(busy_until))
        busy_until[lane : lane + 1] = [heights[edge.lower]]
        lanes.append(lane)
        around[edge.upper].append(lane)
        around[edge.lower].append(lane)
    x = [(min(own) + max(own)) / 2 if own else -1 for own in around]
    paths: dict[bool, list[Floats]] = {True: [np.empty((0, 2))], False: [np.empty((0, 2))]}
    for (upper, lower, closed), lane in zip(edges, lanes, strict=True):
        top, bottom = heights[upper], heights[lower]
        bend = (top - bottom) / 4
        paths[closed].append(
            sketches.stroke((x[upper], top), (lane, top - bend), (lane, bottom + bend), (x[lower], bottom))
        )
    return [
        DiagramLayer("first", "life of a loop", np.concatenate(paths[True])),
        DiagramLayer("second", "life of a branch", np.concatenate(paths[False])),
        DiagramLayer("given", "transition", columns(x, heights).reshape(-1, 2), "dots"),
    ]


class SweepLesson(Lesson):
    shows_patches = False

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        query = subject.query
        assert isinstance(query, SlicesQuery)
        self.slices = Slices(stack := stack_of(query, subject.scene))
        self._sections, self._analysis = stack.sections, stack.analysis
        self.normal, self.axes = np.array(query.normal), flat_axes(query.normal).T
        self.points = np.array([transition.at for transition in self.slices.transitions])
        heights = np.array([transition.height for transition in self.slices.transitions])
        self._precision = Precision(subject.surface.size, 0.0)
        self.heights = np.where(abs(heights) < 2 * self._precision.level, 0, heights)
        self.steps = [
            ("Find the transition points", self._transitions),
            ("Sweep the plane down", self._sweep),
            ("Nothing changes in between", self._between),
        ] + [("Start each curve from the last", self._start)] * bool(self._sections)

    @cached_property
    def _map(self) -> Floats:
        """Some of the layers, in space."""
        chosen = [self._sections[row] for row in sketches.some(len(self._sections), 24).tolist()]
        parts = [
            own.in_space().arcs[own.by_arc([curve.region is None for curve in own.curves])]
            for own in chosen
            if own.curves
        ]
        return sketches.loose(Arcs.join([Arcs.none(3), *parts]))

    @cached_property
    def _lanes(self) -> list[DiagramLayer]:
        return _graph_layers(self.slices.graph)

    def _graph(self, level: float | None = None) -> Diagram:
        layers = self._lanes
        right = float(np.nanmax(np.concatenate([[0], *(layer.points[:, 0] for layer in layers)]))) + 1
        line = [] if level is None else [DiagramLayer("guide", "plane", sketches.stroke((-1, level), (right, level)))]
        frame = np.array([(-1, self.heights[0]), (right, self.heights[-1])])
        return Diagram("The Reeb graph", [*line, *layers], (PlotAxis(""), PlotAxis("height")), frame)

    def _from_above(self, title: str, layers: list[DiagramLayer]) -> Diagram:
        every = [DiagramLayer("faint", "layers", self._map), *layers]
        frame = np.concatenate((self._map, self.points)) @ self.axes
        return Diagram(title, [layer._replace(points=layer.points @ self.axes) for layer in every], frame=frame)

    def _transitions(self, _: Slider) -> Step:
        text = (
            "Height is measured along the slicing direction. A slice can only change its kind where the surface is "
            "level, or where its edge is: at peaks, pits and saddles. These are found once, before any slicing. "
            f"Here there {'is 1' if len(self.heights) == 1 else f'are {len(self.heights):,}'}, "
            f"from the height {number(self.heights[0])} down to {number(self.heights[-1])}."
        )
        marks = DiagramLayer("result", "transition", self.points[sketches.some(len(self.points))], "dots")
        return Step(
            text,
            [r"h = \bold{n} · \bold{S}(u, v), \frac{∂h}{∂u} = \frac{∂h}{∂v} = 0"],
            [self._from_above("The transitions, seen along the slicing direction", [marks])],
            hides=("curves", "plane", "layers"),
        )

    def _sweep(self, slider: Slider) -> Step:
        heights, touch = self.heights, self._precision.touch
        firsts = np.append((np.diff(heights, prepend=np.inf) < -touch).nonzero()[0], len(heights))
        # The plane stops at each height that has transitions, and a few times between each two.
        gaps = len(firsts) - 2
        stops = max(2, min(40 // max(gaps, 1), 12))
        widest = int(np.diff(heights[firsts[:-1]]).argmin()) if gaps else 0
        group, between = divmod(slider.among("Stop", gaps * stops + 1, widest * stops + stops // 2), stops)
        here = slice(firsts[group], firsts[group + 1])
        high, low = heights[firsts[[group, min(group + 1, gaps)]]].tolist()
        height = high + (low - high) * between / stops
        section = self.subject.surface.section(Plane(self.normal, height * self.normal), self.subject.scene.tolerance)
        arcs = section.in_space().arcs
        layers = [DiagramLayer("result", "slice", sketches.joined(arcs, [curve[:2] for curve in section.curves]))]
        if between:
            loops = sum(curve.closed for curve in section.curves)
            text = (
                f"Between two transitions the curves only change their shape. Every slice from {number(high)} down "
                f"to {number(low)} has {curves_in_words(loops, len(section.curves) - loops)}, just as this one."
            )
            formula = f"{typeset(low)} < h = {typeset(height)} < {typeset(high)}"
        else:
            words = list(dict.fromkeys(transition.words for transition in self.slices.transitions[here]))
            count = counted(here.stop - here.start, "transition")
            text = f"At the height {number(height)} the plane passes {count}. {' '.join(words)}"
            formula = rf"h = \bold{{n}} · \bold{{x}} = {typeset(height, 5)}"
            layers.append(DiagramLayer("third", "passed now", self.points[here][: sketches.MOST], "dots"))
        figures = [self._from_above("The slice", layers), self._graph(height)]
        return Step(text, [formula], figures, layers, ("curves", "plane", "layers"))

    def _between(self, _: Slider) -> Step:
        graph, layers = self.slices.graph, self.slices.layers
        curves = sum(len(layer.curves) for layer in layers)
        text = (
            "The Reeb graph records the sweep: a node for each change, and an edge for the life of each curve. "
            + (
                f"It has {counted(len(graph.nodes), 'node')} and {counted(len(graph.edges), 'edge')}. "
                if graph.nodes
                else "This surface has too many transitions to draw it. "
            )
            + "A level line across it tells how many curves that slice has, so none can be missed, however small. "
            f"The stack has {counted(curves, 'curve')} in {counted(len(layers), 'layer')}."
        )
        formula = r"\text{curves at} h = \text{edges with} h_{\text{low}} < h < h_{\text{high}}"
        return Step(text, [formula], [self._graph()], hides=("curves", "plane"))

    def _start(self, slider: Slider) -> Step:
        order = sorted(range(len(self._sections)), key=lambda row: -self.slices.layers[row].height)
        place = slider.among("Layer", len(order), len(order) // 2)
        layer, shown = self.slices.layers[order[place]], []
        both: tuple[tuple[int, Role, str], ...] = (place - 1, "second", "layer above"), (place, "result", "this layer")
        for row, role, label in both[not place :]:
            section = self._sections[order[row]]
            lines = sketches.joined(section.in_space().arcs, [curve[:2] for curve in section.curves])
            shown.append(DiagramLayer(role, label, lines))
        with np.errstate(all="ignore"):
            edges, seeds = self._analysis.seeds(layer.height)
        shown.append(DiagramLayer("third", "seed", seeds[: sketches.MOST], "dots"))
        text = (
            "Each edge of the graph carries a seed. It starts below a transition and slides down from layer to layer, "
            "so each curve is found from its seed with no search, and knows its edge. "
            f"At the height {number(layer.height)} the graph has {counted(len(edges), 'seed')}, and the layer has "
            f"{counted(len(layer.curves), 'curve')}. A layer through a transition is searched in full instead."
        )
        if self.subject.surface.has_quadrics:
            text += " On this surface the quadrics give the curves outright, and the seeds name and check them."
        figures = [self._from_above("The seeds of a layer", shown), self._graph(layer.height)]
        formula = rf"\text{{curves}} = \text{{seeds}} = {len(edges)}"
        return Step(text, [formula], figures, shown, ("curves", "plane", "layers"))
