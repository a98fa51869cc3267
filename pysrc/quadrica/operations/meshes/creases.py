"""Closing a mesh tightly along a crease, whose two banks have their vertices in different places."""

import math

import numpy as np

from quadrica.numerics.arrays import Floats, Indices


def zipped(points: Floats, slivers: Indices) -> Indices:
    """Triangles (n, 3) that join the banks, with their diagonals flipped until none can be made shorter."""
    at = {vertex: points[vertex].tolist() for vertex in set(slivers.ravel().tolist())}
    apex = {(face[i - 2], face[i - 1]): face[i] for face in slivers.tolist() for i in range(3)}
    if len(apex) < slivers.size:  # some edge has more than two triangles
        return slivers
    waiting = list(apex)
    while waiting:
        a, b = waiting.pop()
        if (a, b) not in apex or (b, a) not in apex:
            continue
        c, d = apex[a, b], apex[b, a]
        if c != d and (c, d) not in apex and (d, c) not in apex and math.dist(at[c], at[d]) < math.dist(at[a], at[b]):
            del apex[a, b], apex[b, a]
            apex |= {(a, d): c, (d, c): a, (c, a): d, (d, b): c, (b, c): d, (c, d): b}
            waiting += [(a, d), (d, b), (b, c), (c, a)]
    return np.array([(a, b, c) for (a, b), c in apex.items() if a < min(b, c)], np.intp).reshape(-1, 3)
