"""Local refinement of a mesh in the parameter plane: edges are split at creases, and where they leave the surface."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.meshing.triangles import PROBES, edge_numbers, sides
from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, Indices, Mask, in_batches
from quadrica.numerics.graphs import one_of_each
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, units

_MOST_ROUNDS = 60  # Each halves the edges that fail. Under a square root, that only gains a factor of 1.4.
_SLIPPED = 0.9  # of the goal, from a tangent plane. The rest is for the bend of the surface along the slip.
_BULGE = 0.3  # A crease is sought this fraction of an edge's length to either side of it.


@dataclass(frozen=True)
class Mesh:
    """The patch (n,), parameters (n, 2) and position (n, 3) of each vertex, and triangles (m, 3) of their indices.

    Triangles that are close in the list are close in space. `creases` (n, k) tells which kinks each vertex lies on.
    """

    patch: Indices
    uv: Floats
    points: Floats
    triangles: Indices
    creases: Mask


def sides_of_kink(kink: Field, patch: Indices, uv: Floats) -> Floats:
    """-1 or 1 for each point, and 0 if it is on the kink to rounding."""
    value, rates = kink.at(patch, uv)
    return np.sign(value) * (abs(value) > RELATIVE_NOISE * np.nan_to_num(norms(rates), posinf=0))


def creased(kinks: list[Field], boxes: Boxes) -> Mask:
    """The boxes that a kink passes through."""
    found = np.zeros(len(boxes), bool)
    for kink in kinks:
        found |= np.ptp(sides_of_kink(kink, *boxes.samples()).reshape(9, -1), axis=0) == 2
    return found


def on_kinks(surface: ParametricSurface, patch: Indices, uv: Floats) -> Mask:
    """(n, k) whether each point lies on each of the surface's kinks."""
    return np.array([sides_of_kink(kink, patch, uv) == 0 for kink in surface.kinks()], bool).reshape(-1, len(uv)).T


def _zeros(kink: Field, patch: Indices, start: Floats, end: Floats) -> tuple[Floats, Mask]:
    """The zero of a kink between each start and end, or else the middle; and which have one."""

    def value(x: Floats, rows: Indices) -> Floats:
        return kink.at(patch[rows], start[rows] + x[:, None] * (end - start)[rows])[0]

    every, fraction = np.arange(len(patch)), np.full(len(patch), 0.5)
    first, last = value(0.0 * every, every), value(0.0 * every + 1, every)
    row = (found := first * last < 0).nonzero()[0]
    fraction[row] = bracketed(lambda x, rows: value(x, row[rows]), 0.0 * row, 0.0 * row + 1, first[row], last[row])
    return start + fraction[:, None] * (end - start), found


def _split(surface: ParametricSurface, mesh: Mesh, edge: Indices, chosen: Indices, uv: Floats) -> tuple[Mesh, Mask]:
    """With a vertex at `uv` in each of the chosen edges; and which triangles are new. `edge` numbers the sides."""
    patch = mesh.patch[mesh.triangles.ravel()[one_of_each(edge)[chosen]]]
    points, middle = np.concatenate((mesh.points, surface.points(patch, uv))), np.full(edge.max() + 1, -1)
    middle[chosen] = len(mesh.uv) + np.arange(len(chosen))
    faces, middle, new = mesh.triangles, middle[edge].reshape(-1, 3), np.zeros(len(mesh.triangles), bool)
    while (cut := middle.max(axis=1) >= 0).any():  # each triangle is halved at its longest chosen side
        lengths = norms(points[faces[cut]] - points[np.roll(faces[cut], -1, axis=1)])
        turned = (np.where(middle[cut] >= 0, lengths, -1).argmax(axis=1)[:, None] + np.arange(3)) % 3
        (a, b, c), (ab, bc, ca) = (np.take_along_axis(own[cut], turned, 1).T for own in (faces, middle))
        row = np.arange(len(cut)).repeat(1 + cut)
        faces, middle, new = faces[row], middle[row], (new | cut)[row]
        halves, none = cut[row], 0 * a - 1
        faces[halves] = np.array((a, ab, c, ab, b, c)).T.reshape(-1, 3)
        middle[halves] = np.array((none, none, ca, none, bc, none)).T.reshape(-1, 3)
    creases = np.concatenate((mesh.creases, on_kinks(surface, patch, uv)))
    return Mesh(np.append(mesh.patch, patch), np.concatenate((mesh.uv, uv)), points, faces, creases), new


def _cut_at_creases(surface: ParametricSurface, mesh: Mesh, fresh: Mask) -> tuple[Mesh, Mask]:
    """With no edge that has its ends on different sides of a kink. `fresh` marks triangles that are not measured."""
    for kink in surface.kinks():
        side, ends = sides_of_kink(kink, mesh.patch, mesh.uv), sides(mesh.triangles)
        if (crossing := side[ends].prod(axis=1) < 0).any():
            edge = edge_numbers(ends)
            chosen, first = np.unique(edge[crossing], return_index=True)
            start, end = ends[crossing][first].T
            uv = _zeros(kink, mesh.patch[start], mesh.uv[start], mesh.uv[end])[0]
            parts = 1 + crossing.reshape(-1, 3).sum(axis=1)
            mesh, new = _split(surface, mesh, edge, chosen, uv)
            fresh = fresh.repeat(parts) | new
    return mesh, fresh


def _probes(surface: ParametricSurface, mesh: Mesh, faces: Indices) -> Floats:
    """The parameters (4, m, 2) at which triangles are measured. The middle of an edge along a crease lies on that."""
    uv, ends = (PROBES @ mesh.uv[faces]).transpose(1, 0, 2), sides(faces).reshape(-1, 3, 2)
    for index, kink in enumerate(surface.kinks()):
        face, side = mesh.creases[ends, index].all(axis=2).nonzero()
        start, end = mesh.uv[np.sort(ends[face, side])].transpose(1, 0, 2)
        middle, across = (start + end) / 2, _BULGE * (end - start)[:, ::-1] * (1, -1)
        moved, found = _zeros(
            kink, mesh.patch[faces[face, 0]], (middle - across).clip(0, 1), (middle + across).clip(0, 1)
        )
        found &= (middle % 1 != 0).all(axis=1)
        uv[side[found], face[found]] = moved[found]
    return uv


def _distances(points: Floats, corners: Floats) -> Floats:
    """From points (..., n, 3) to triangles (n, 3, 3)."""
    edges, offset = np.roll(corners, -1, axis=1) - corners, points[..., None, :] - corners
    fraction = np.nan_to_num(dots(offset, edges) / dots(edges, edges)).clip(0, 1)
    to_sides = norms(offset - fraction[..., None] * edges).min(axis=-1)
    normal = crosses(edges[:, 0], edges[:, 1])
    above = (dots(offset, crosses(normal[:, None], edges)) > 0).all(axis=-1)
    return np.where(above, abs(dots(offset[..., 0, :], normal)) / norms(normal), to_sides)


def _failing(surface: ParametricSurface, mesh: Mesh, edge: Indices, rows: Indices, goal: float) -> Floats:
    """(k, 3) the edges of these triangles that are to be split, each with the parameters of its new vertex."""
    faces = mesh.triangles[rows]

    def batch(part: slice) -> Floats:
        uv, corners = _probes(surface, mesh, faces[part]), mesh.points[faces[part]]
        patch, own = mesh.patch[faces[part, 0]], edge.reshape(-1, 3)[rows[part]]
        probe, face = (_distances(surface.points(patch, uv), corners) > goal).nonzero()
        # Where the speed varies, a probe slips along the surface onto other triangles. Its tangent plane tells then.
        true, du, dv = surface.jet(patch[face], uv[probe, face], 1)
        slip = true - (PROBES[probe, None] @ corners[face])[:, 0]
        ends = sides(faces[part][face]).reshape(-1, 3, 2)[np.arange(len(face)), probe % 3]
        inner = (probe == 3) | (
            shared[own[face, probe % 3]] & ~(mesh.creases[ends[:, 0]] & mesh.creases[ends[:, 1]]).any(axis=1)
        )
        far = ~(inner & (abs(dots(slip, units(crosses(du, dv)))) <= _SLIPPED * goal))
        probe, face = probe[far], face[far]
        longest = norms(corners[face] - np.roll(corners[face], -1, axis=1)).argmax(axis=1)
        by_centre = (probe == 3) & (np.bincount(face)[face] == 1)
        side, face = np.where(by_centre, longest, probe)[by_centre | (probe < 3)], face[by_centre | (probe < 3)]
        return np.column_stack((own[face, side], uv[side, face]))

    shared = np.bincount(edge) == 2
    return in_batches(batch, len(rows))


def refined(surface: ParametricSurface, mesh: Mesh, goal: float, most: int) -> tuple[Mesh, bool]:
    """The mesh, cut along creases and refined up to `most` triangles; and whether it is then measured within `goal`."""
    fresh = np.ones(len(mesh.triangles), bool)
    for _ in range(_MOST_ROUNDS):
        mesh, fresh = _cut_at_creases(surface, mesh, fresh)
        edge = edge_numbers(sides(mesh.triangles))
        failing = _failing(surface, mesh, edge, fresh.nonzero()[0], goal)
        chosen, first = np.unique(failing[:, 0].astype(np.intp), return_index=True)
        if not len(chosen) or len(mesh.triangles) + 2 * len(chosen) > most:
            break
        mesh, fresh = _split(surface, mesh, edge, chosen, failing[first, 1:])
    return mesh, not len(chosen)
