"""Bounding-volume trees over a sequence of leaves, and the one traversal that all of them share.

Neighbours in the sequence are grouped, which suits leaves that follow a curve or a grid. A tree is then only its
levels: node i of a level holds the nodes from ``i * branches`` of the level below, and no pointers are stored.
"""

import math
from collections.abc import Callable, Iterator, Sequence, Sized
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from quadrica.numerics.arrays import Indices, Mask, ranges
from quadrica.numerics.budget import spend

Nodes = TypeVar("Nodes", bound=Sized)
#: How many candidates are made and tested at once, which bounds the working memory.
_BATCH = 100_000
#: The same for a search in depth, where fewer let more queries end early, and keep the arrays in the cache.
_DEEP_BATCH = 24_000
_TEST_COST = 0.06  # of making a candidate and testing it in the simplest way; a dearer test spends the rest


@dataclass(frozen=True)
class Tree(Generic[Nodes]):
    """Levels of bounding volumes, from the top down to the leaves."""

    levels: list[Nodes]
    branches: int = 1

    @classmethod
    def over(cls, leaves: Nodes, branches: int, top: int, around: Callable[[Nodes, int], Nodes]) -> "Tree[Nodes]":
        """A tree whose top has at most `top` nodes. ``around(leaves, count)`` bounds every `count` leaves by one."""
        levels = [leaves]
        while len(levels[0]) > top:
            levels.insert(0, around(leaves, branches ** len(levels)))
        return cls(levels, branches)

    def leaves_of(self, depth: int, nodes: Indices) -> tuple[Indices, Indices]:
        """The first leaf under each of these nodes of a level, and the one past the last."""
        width = self.branches ** (len(self.levels) - 1 - depth)
        return nodes * width, np.minimum((nodes + 1) * width, len(self.levels[-1]))


class Front(NamedTuple):
    """Tuples of nodes, one from each tree: the level of each tree, its nodes (m,), and how many tuples were tested."""

    depths: tuple[int, ...]
    nodes: Sequence[Indices]
    tested: int


#: Tells which tuples of nodes, given with the level of each tree, may hold what is sought.
Test = Callable[[Sequence[int], Sequence[Indices]], Mask]


def _passing(test: Test, depths: Sequence[int], nodes: Sequence[Indices]) -> Front:
    spend(_TEST_COST * len(nodes[0]))
    rows = test(depths, nodes).nonzero()[0]
    return Front(tuple(depths), [own[rows] for own in nodes], len(nodes[0]))


def _children(trees: Sequence[Tree[Any]], sides: list[int], depths: list[int], nodes: list[Indices]) -> list[Indices]:
    for side in sides:
        tree = trees[side]
        first = nodes[side] * tree.branches
        child, parent = ranges(first, np.minimum(first + tree.branches, len(tree.levels[depths[side]])))
        nodes = [child if own == side else column[parent] for own, column in enumerate(nodes)]
    return nodes


def descend(
    trees: Sequence[Tree[Any]], test: Test, together: float = math.inf, most: float = math.inf
) -> Iterator[Front]:
    """Go down one tree, or two side by side, and yield the nodes that pass `test` at each step.

    The last front holds leaves, or nothing. Queries such as rays are a tree of one level. While fewer than `together`
    tuples pass, all trees are opened in one step, and otherwise only the one with the most levels left. As soon as
    more than `most` pass, it ends with that unfinished front.
    """
    counts, depths = [len(tree.levels[0]) for tree in trees], [0] * len(trees)
    every = np.arange(math.prod(counts))
    yield (front := _passing(test, depths, np.divmod(every, counts[1]) if len(trees) > 1 else [every]))
    while 0 < (count := len(front.nodes[0])) <= most:
        left = [len(tree.levels) - 1 - depth for tree, depth in zip(trees, depths, strict=True)]
        if not any(left):
            return
        sides = [side for side, own in enumerate(left) if own] if count < together else [left.index(max(left))]
        depths = [depth + (side in sides) for side, depth in enumerate(depths)]
        step = _BATCH // math.prod(trees[side].branches for side in sides)
        parts, passed = [], 0
        for row in range(0, count, step):
            batch = [own[row : row + step] for own in front.nodes]
            parts.append(_passing(test, depths, _children(trees, sides, depths, batch)))
            if (passed := passed + len(parts[-1].nodes[0])) > most:
                break
        front = parts[0]
        if len(parts) > 1:
            nodes = [np.concatenate(own) for own in zip(*(part.nodes for part in parts), strict=True)]
            front = Front(front.depths, nodes, sum(part.tested for part in parts))
        yield front


def search(
    tree: Tree[Any], count: int, test: Test, wide: int, settled: Mask | None = None
) -> Iterator[Sequence[Indices]]:
    """The pairs of one of `count` queries and a leaf that pass `test` at every level, in batches of bounded size.

    It starts at the lowest level that takes no more than `wide` tests, and goes depth first. A batch takes a few of
    the nodes of every query, so that one which the caller marks as `settled` is spared the rest.
    """
    trees, step = [Tree([range(count)]), tree], _DEEP_BATCH // tree.branches
    depth = max(sum(len(level) * count <= wide for level in tree.levels) - 1, 0)
    width = len(tree.levels[depth])
    waiting = [_passing(test, (0, depth), np.divmod(np.arange(count * width), width))]
    while waiting:
        (_, depth), nodes, _ = waiting.pop()
        if settled is not None and np.count_nonzero(done := settled[nodes[0]]):
            nodes = [own[~done] for own in nodes]
        if (parts := -(-len(nodes[0]) // step)) > 1:
            later = np.arange(len(nodes[0])) % parts > 0
            waiting.append(Front((0, depth), [own[later] for own in nodes], 0))
            nodes = [own[::parts] for own in nodes]
        if parts and depth == len(tree.levels) - 1:
            yield nodes
        elif parts:
            waiting.append(_passing(test, [0, depth + 1], _children(trees, [1], [0, depth + 1], list(nodes))))
