"""The shared steps of all algorithms, against plain loops: the linker, the tree traversal and the bisection."""

from itertools import pairwise

import numpy as np
import pytest

from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import along_arcs, link
from quadrica.numerics.roots import bisect
from quadrica.numerics.trees import Tree, descend


def vertices_of(chains, vertex):
    """The vertices that each chain passes, in order, after a check that its edges follow one another."""
    found = []
    for start, stop in zip(chains.start, chains.stop, strict=True):
        entered = chains.entered[start:stop]
        assert (vertex.ravel()[entered[1:]] == vertex.ravel()[entered[:-1] ^ 1]).all()
        found.append([*vertex.ravel()[entered].tolist(), int(vertex.ravel()[entered[-1] ^ 1])])
    return found


@pytest.mark.parametrize("seed", range(20))
def test_shuffled_edges_are_linked_into_the_curves_that_they_came_from(seed):
    random = np.random.default_rng(seed)
    parts = [part.tolist() for part in np.split(random.permutation(60), [2, 5, 15, 16, 40])]
    curves = [part + part[:1] if len(part) == 1 or random.random() < 0.5 else part for part in parts]
    vertex = random.permuted(random.permutation([edge for curve in curves for edge in pairwise(curve)]), axis=1)
    chains = link(vertex)
    assert sorted(chains.edge) == list(range(len(vertex)))
    found = zip(vertices_of(chains, vertex), chains.closed.tolist(), strict=True)
    assert sorted((min(curve), len(curve), closed) for curve, closed in found) == sorted(
        (min(curve), len(curve), curve[0] == curve[-1]) for curve in curves
    )


def test_curves_go_straight_through_a_junction_and_stop_there_without_directions():
    points = np.array([[0, 0], [1, 0.1], [0.2, 1], [-1, 0], [0, -1]], float)
    vertex = np.array([[0, 1], [2, 0], [0, 3], [0, 4]])
    through = link(vertex, along_arcs(Arcs.lines(*points[vertex.T])))
    assert sorted(sorted(curve) for curve in vertices_of(through, vertex)) == [[0, 1, 3], [0, 2, 4]]
    assert [len(ends) for ends in through.junctions] == [4]
    assert len(link(vertex).start) == 4


def test_negative_vertices_join_nothing():
    assert link(np.array([[-1, 0], [0, -1], [-1, -1]])).closed.tolist() == [False, False]


@pytest.mark.parametrize("together", [0, 50, np.inf])
@pytest.mark.parametrize("counts", [(1, 1), (3, 200), (129, 64)])
def test_descending_two_trees_finds_the_pairs_that_brute_force_finds(counts, together):
    def around(leaves, count):
        first = np.arange(0, len(leaves), count)
        return np.stack((np.minimum.reduceat(leaves[:, 0], first), np.maximum.reduceat(leaves[:, 1], first)), axis=1)

    def overlap(depths, nodes):
        a, b = (tree.levels[depth][own] for tree, depth, own in zip(trees, depths, nodes, strict=True))
        return (a[:, 0] <= b[:, 1]) & (b[:, 0] <= a[:, 1])

    random = np.random.default_rng(5)
    a, b = (random.normal(size=(count, 1)).cumsum(axis=0) + np.array([-1, 1]) for count in counts)
    trees = [Tree.over(a, 4, 2, around), Tree.over(b, 3, 5, around)]
    *_, last = descend(trees, overlap, together)
    expected = np.argwhere((a[:, None, 0] <= b[:, 1]) & (b[:, 0] <= a[:, None, 1]))
    assert sorted(np.transpose(last.nodes).tolist()) == expected.tolist()


def test_bisection_brackets_the_first_change_from_either_end():
    low, high = bisect(lambda x: np.sin(x) > 0, np.array([1.0, 9.0]), np.array([11.0, -1.0]), 16, 8)
    assert low == pytest.approx([np.pi, 2 * np.pi], abs=1e-8)
    assert (np.sin(low) > 0).all()
    assert (np.sin(high) <= 0).all()
