"""Each curve of a layer knows its edge of the Reeb graph, and is checked against that graph."""

import numpy as np
import pytest

import charts
from quadrica import Canal, Parametric, Revolution
from quadrica.algorithms.level_curves import marching
from quadrica.surfaces.surface import model_of

RINGS = {
    "revolution": lambda: Revolution(r="2 + cos t", z="sin t", t=(0, "2pi")),
    "tube": lambda: Canal(x="2 cos t", y="2 sin t", z=0, r=1, t=(0, "2pi")),
    "formulas": lambda: charts.build("torus"),
}


@pytest.mark.parametrize("form", RINGS)
def test_each_side_of_a_standing_ring_keeps_its_edge(form):
    stack = RINGS[form]().slices((1, 0, 0), heights=[2, 0.7, -0.2, 0.3, -0.9, -2, 1])
    *regular, at_saddle = stack.layers
    sides = {}
    for layer in regular:
        for curve, index in zip(layer.curves, layer.edges, strict=True):
            edge = stack.graph.edges[index]
            assert stack.graph.nodes[edge.lower].height < layer.height < stack.graph.nodes[edge.upper].height
            if len(layer.curves) == 2:
                sides.setdefault(index, set()).add(curve.arcs[0].points[0, 1] > 0)
    assert sorted(map(tuple, sides.values())) == [(False,), (True,)]
    assert set(at_saddle.edges) == {None}
    assert [curve["edge"] for curve in regular[1].to_dict()["curves"]] == list(regular[1].edges)


def test_the_seeds_alone_reach_every_crossing(monkeypatch):
    crossings, missed = marching._crossings, []

    def both(cw, values, stop, sweep):
        searched = set(zip(*crossings(cw, values, stop, None), strict=True))
        missed.append(searched - set(zip(*sweep.followed(sweep.seeds(values), stop), strict=True)))
        return crossings(cw, values, stop, sweep)

    monkeypatch.setattr(marching, "_crossings", both)
    Parametric(x=(-2, 2), y=(-2, 2), z="sin(2x) cos(3y)/2").slices((0.1, 0.05, 1), count=23)
    assert missed == [set()]


def test_a_layer_that_differs_from_the_graph_has_a_warning():
    ring = model_of(RINGS["revolution"]())
    analysis, lifts = ring.analysis((1.0, 0.0, 0.0)), np.array([0.0, 2.0])
    stack = RINGS["revolution"]().slices((1, 0, 0), heights=lifts)
    sections = [layer._section for layer in stack.layers]
    analysis.check(sections, lifts, 0)
    assert [own.warnings for own in sections] == [(), ()]
    analysis.check(sections, lifts[::-1], 0)
    assert all("other curves than the graph" in own.warnings[0] for own in sections)
