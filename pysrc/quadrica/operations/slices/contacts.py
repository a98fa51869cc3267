"""The parts of a terrain that lie in a level: each is a point, a net of lines, or a region."""

from collections import defaultdict

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import dots, norms
from quadrica.operations.slices.chart import Chart


def steepness(chart: Chart, patch: Indices, uv: Floats) -> Floats:
    return np.fmin(norms(chart.field.at(patch, uv)[1]), 1e100)


def _collapsed(chart: Chart, sides: Indices, flat: Indices) -> Indices:
    """One side for each edge that is left when the flat faces are pushed in from their steepest edges."""
    terrain = chart.terrain
    sides = sides[np.unique(terrain.edge[sides], return_index=True)[1]]
    faces = defaultdict(list)
    for edge, face in zip(terrain.edge[flat].tolist(), terrain.face[flat].tolist(), strict=True):
        faces[edge].append(face)
    above: dict[int, int] = {}

    def root(face: int) -> int:
        while face in above:
            above[face] = face = above.get(above[face], above[face])
        return face

    tail, head = terrain.tail[sides], terrain.head[sides]
    kept = []
    for side in sides[(-steepness(chart, chart.patch[tail], (chart.uv[tail] + chart.uv[head]) / 2)).argsort()].tolist():
        one, other = map(root, [*faces[int(terrain.edge[side])], -1, -1][:2])  # -1 is all that is not flat
        if one == other:
            kept.append(side)
        else:
            above[max(one, other)] = min(one, other)
    return np.array(kept, np.intp)


def crest(chart: Chart, sides: Indices, flat: Indices, held: set[int], short: float) -> Indices:
    """The middle lines of a contact with the level `sides`, of which `flat` are those of whole faces.

    A crest of high order is level across a strip, which is thinned. Twigs that stick out less than `short` are cut
    off, unless they lead to a node that is `held` by another curve.
    """
    terrain = chart.terrain
    sides = _collapsed(chart, sides[terrain.node[terrain.tail[sides]] != terrain.node[terrain.head[sides]]], flat)
    corners = np.array((terrain.tail[sides], terrain.head[sides])).T
    ends, lengths = terrain.node[corners].tolist(), norms(np.diff(terrain.points[corners], axis=1))[:, 0].tolist()
    steep = steepness(chart, chart.patch[corners.ravel()], chart.uv[corners.ravel()]).reshape(-1, 2).tolist()
    at: dict[int, set[int]] = defaultdict(set)
    for row, pair in enumerate(ends):
        for node in pair:
            at[node].add(row)

    alive, places = np.ones(len(sides), bool), terrain.points[corners]

    def twig(tip: int) -> tuple[float, list[int]]:
        """The edges from a loose end to the next fork, and how far that end sticks out from all the others."""
        rows, node = list(at[tip]), tip
        while len(at[node := sum(ends[rows[-1]]) - node]) == 2 and node not in held:
            rows += at[node] - {rows[-1]}
        if (length := sum(lengths[row] for row in rows)) < short or len(at[node]) < 3:
            return length if len(at[node]) > 2 or node in held else np.inf, rows
        others = np.setdiff1d(alive.nonzero()[0], rows)
        start, step = places[others, 0] - terrain.points[tip], places[others, 1] - places[others, 0]
        share = np.nan_to_num(-dots(start, step) / dots(step, step)).clip(0, 1)
        return float(norms(start + share[:, None] * step).min()), rows

    def remove(row: int) -> None:
        alive[row] = False
        for node in ends[row]:
            at[node].discard(row)

    loose = [node for node in at if len(at[node]) == 1]
    while loose:  # first the edges that lead down a flank
        if len(at[node := loose.pop()]) == 1 and node not in held:
            (row,) = at[node]
            end = ends[row].index(node)
            if lengths[row] < short and (steep[row][end] > 1.5 * steep[row][1 - end] or lengths[row] < 1e-4 * short):
                remove(row)
                loose.append(ends[row][1 - end])
    while twigs := sorted(
        (found[0], n) for n in at if len(at[n]) == 1 and n not in held and (found := twig(n))[0] < short
    ):
        for _, node in twigs:
            length, rows = twig(node) if len(at[node]) == 1 else (np.inf, [])
            for row in rows if length < short else ():
                remove(row)
    return sides[alive]
