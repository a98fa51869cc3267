"""Items that belong together: by links, or by being close."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, groups


def components(count: int, one: Indices, other: Indices) -> Indices:
    """For each of `count` items, the least item that it is joined to by the links from `one` to `other`."""
    root = np.arange(count)
    while len(one):
        root[np.maximum(one, other)] = np.minimum(one, other)
        while not np.array_equal(above := root[root], root):
            root = above
        one, other = root[one], root[other]
        apart = one != other
        one, other = one[apart], other[apart]
    return root


def labels(points: Floats, radius: float = 0.0) -> Indices:
    """Numbers from 0 that are the same for points (n, d) that coincide within about `radius`."""
    label = np.zeros(len(points), np.intp)
    for coordinate in points.T:
        order = np.lexsort((coordinate, label))
        values, before = coordinate[order], label[order]
        label[order[1:]] = ((values[1:] - values[:-1] > radius) | (before[1:] > before[:-1])).cumsum()
    return label


def members(label: Indices) -> list[Indices]:
    """The items of each label that occurs, in order."""
    order = label.argsort(kind="stable")
    first, last = groups(label[order[1:]] == label[order[:-1]])
    return [order[a : b + 1] for a, b in zip(first.tolist(), last.tolist(), strict=True)] if len(label) else []


def one_of_each(label: Indices) -> Indices:
    """For labels from 0 with none missing, the first item of each."""
    first = np.zeros(label.max(initial=-1) + 1, np.intp)
    first[label[::-1]] = np.arange(len(label))[::-1]
    return first
