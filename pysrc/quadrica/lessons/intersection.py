"""The lesson on intersecting two chains: their trees of cylinders close in on the pairs that may meet."""

from collections.abc import Sequence

import numpy as np

from quadrica.algorithms.intersect.broad_phase import BRANCHES
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis
from quadrica.lessons.lesson import Lesson, Slider, Step, Subject
from quadrica.lessons.words import curves_in_words, number
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.formula.messages import counted
from quadrica.scene import IntersectionQuery


def _cells(low: Indices, high: Indices) -> Floats:
    """Boxes in the table of all pairs, between corners (n, 2)."""
    return sketches.boxes(low[:, 0] + 0.0, high[:, 0] + 0.0, low[:, 1] + 0.0, high[:, 1] + 0.0)


class IntersectionLesson(Lesson):
    shows_patches = False

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.query, IntersectionQuery)
        self.solution = subject.intersections.exact(subject.query, subject.scene)
        self.names, self.alone = (subject.query.surfaces * 2)[:2], len(subject.query.surfaces) == 1
        pairs = self.solution.pairs
        self.trees, self.rounds = pairs.trees, pairs.rounds
        self.counts = (np.diff(pairs.chains.first).tolist() * 2)[:2]
        self.every = self.counts[0] * (self.counts[0] - 1) // 2 if self.alone else self.counts[0] * self.counts[1]
        self.steps = [
            ("Every patch against every patch", self._trees),
            ("Close in on each other", self._search),
            ("Intersect the pairs left", self._pieces),
        ]

    def _table(self, title: str, layers: list[DiagramLayer], frame: Floats | None = None) -> Diagram:
        whole = np.array([(0.0, 0.0), [len(tree.levels[-1]) for tree in self.trees]])
        axes = PlotAxis(f"along {self.names[0]}"), PlotAxis(f"along {self.names[1]}")
        return Diagram(title, layers, axes, whole if frame is None else frame)

    def _round_cells(self, depths: Sequence[int], nodes: Sequence[Indices]) -> Floats:
        ranges = [tree.leaves_of(depth, own) for tree, depth, own in zip(self.trees, depths, nodes, strict=True)]
        return _cells(*np.transpose(ranges, (1, 2, 0)))

    def _cages(self, depth: Sequence[int], rows: Sequence[Indices]) -> list[DiagramLayer]:
        labels = ("one part", "the other") if self.alone else self.names
        one, other = (sketches.cages(self.trees[side].levels[depth[side]][rows[side]]) for side in (0, 1))
        return [DiagramLayer("first", f"around {labels[0]}", one), DiagramLayer("second", f"around {labels[1]}", other)]

    def _trees(self, _: Slider) -> Step:
        depth, (one, other) = self.rounds[0].depths, self.counts
        tops = [np.arange(len(tree.levels[0])) for tree in self.trees]
        chains = (
            f"The surface is a chain of {one:,}" if self.alone else f"The surfaces are chains of {one:,} and {other:,}"
        )
        text = (
            f"{chains} quadric patches. Two patches are easy to intersect, but that makes "
            f"{counted(self.every, 'pair')}. So each patch and each edge gets a hollow cylinder, every {BRANCHES} of "
            "those a larger one, and so on up a tree. These are the topmost."
        )
        pairs = np.array(np.divmod(np.arange(len(tops[0]) * len(tops[1])), len(tops[1]))).T
        pairs = pairs[pairs[:, 0] <= pairs[:, 1]] if self.alone else pairs
        product = rf"\frac{{{one} × {one - 1}}}{{2}}" if self.alone else f"{one} × {other}"
        cells = DiagramLayer("faint", "pair of cylinders", self._round_cells(depth, list(pairs.T)), "areas")
        return Step(
            text,
            [rf"{product} = {self.every} \text{{pairs}}"],
            [self._table("The table of all pairs", [cells])],
            self._cages(depth, tops)[: 1 if self.alone else 2],
            ("curves",),
        )

    def _search(self, slider: Slider) -> Step:
        index = slider.among("Round", len(self.rounds), 0)
        depth, pairs, tested = self.rounds[index]
        text = (
            "If two cylinders are apart, so is everything inside them. Pairs that may meet are opened, and tested "
            f"again. Round {index + 1} tests {counted(tested, 'pair')} and keeps {len(pairs[0]):,}."
        )
        if self.alone:
            text += " Pairs between which the surface turns too little to meet itself are dropped at once."
        layers = [DiagramLayer("result", "may meet", self._round_cells(depth, pairs), "areas")]
        if index:
            before = self.rounds[index - 1]
            layers.insert(
                0, DiagramLayer("faint", "round before", self._round_cells(before.depths, before.nodes), "areas")
            )
        return Step(
            text,
            [
                r"\text{apart if} \text{distance}(\text{axis}_1, \text{axis}_2) > ρ_1 + ρ_2",
                r"\text{or if one stays in the other's hole}",
            ],
            [self._table("The pairs that may meet", layers)],
            self._cages(depth, [np.bincount(column).nonzero()[0] for column in pairs]),
            ("curves",),
        )

    def _pieces(self, _: Slider) -> Step:
        pairs, edges, lines = self.solution.pairs, self.solution.assembly.edges, self.solution.curves
        edges, shift = edges[edges.piece >= 0], (0, 0 if self.alone else self.counts[0])
        left = np.sort(np.column_stack((pairs.one, pairs.other))[pairs.edge < 0], axis=1) - shift
        held = np.sort(edges.patches, axis=1) - shift
        text = f"That leaves {len(left):,} of {counted(self.every, 'pair')}"
        text += f", or {number(100 * len(left) / self.every, 2)}%. " if len(left) and self.every else ". "
        if lines.curves:
            loops = sum(line.closed for line in lines.curves)
            text += (
                "In each, a circle of one quadric meets the other at the roots of a quartic. This gives "
                f"{counted(len(edges), 'exact piece')}, and in all {curves_in_words(loops, len(lines.curves) - loops)}."
            )
        else:
            text += "No curve comes of them: the surfaces are apart, or only touch at points."
        layers = [
            DiagramLayer("faint", "tried", _cells(left, left + 1), "areas"),
            DiagramLayer("result", "holds a piece", _cells(held, held + 1), "areas"),
        ]
        frame = np.concatenate((left, left + 1)) + 0.0 if len(left) else None
        return Step(
            text,
            [r"\bold{x}^{\text{T}} Q_1 \bold{x} = 0 \text{and} \bold{x}^{\text{T}} Q_2 \bold{x} = 0"],
            [self._table("The pairs of patches that were intersected", layers, frame)],
            [DiagramLayer("faint", "end of a piece", edges.ends[sketches.some(len(edges), 400), 0], "dots")],
        )
