"""A mesh for export: the mesher's triangles, measured against the surface and stitched along the seams."""

import numpy as np

from quadrica import limits
from quadrica.algorithms.meshing.orientation import OrientedShells
from quadrica.algorithms.meshing.triangles import MESH_FRACTION, Triangles, check_count, edge_numbers, sides
from quadrica.algorithms.parametric.mesher import mesh_of
from quadrica.algorithms.parametric.refinement import Mesh
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Indices, ranges
from quadrica.numerics.graphs import components
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.numerics.vectors import norms

_WELD = 0.02  # Vertices on a seam within this fraction of the tolerance are one, which avoids slivers.
_GRID_FRACTION = 0.95  # of a mesh's error goes to the grids. The rest covers what welding moves.


def _with_vertices(faces: Indices, line: Indices, count: int) -> Indices:
    """The triangles, with each side that runs along a line of vertices made a fan over those that it passes."""
    rank = np.full(count, -1)
    rank[line] = np.arange(len(line))
    along = (rank[faces] >= 0).sum(axis=1) == 2
    own = faces[along]
    apex, start, end = np.take_along_axis(own, (rank[own].argmin(axis=1)[:, None] + np.arange(3)) % 3, 1).T
    place, face = ranges(np.minimum(rank[start], rank[end]), np.maximum(rank[start], rank[end]))
    falls = (rank[start] > rank[end])[face]
    return np.concatenate((faces[~along], np.array((apex[face], line[place + falls], line[place + ~falls])).T))


def _stitched(surface: ParametricSurface, borders: Borders, mesh: Mesh, tolerance: float) -> Triangles:
    """Each vertex on a seam is put into the patch on the other side too, and the two are made one."""
    outer = ((mesh.uv == 0) | (mesh.uv == 1)).any(axis=1).nonzero()[0]
    source, patch, uv = borders.mates(mesh.patch[outer], mesh.uv[outer])
    mate = len(mesh.uv) + np.arange(len(uv))
    points = np.concatenate((mesh.points, surface.points(patch, uv)))
    patch, uv, faces = np.concatenate((mesh.patch, patch)), np.concatenate((mesh.uv, uv)), mesh.triangles
    spare = ((uv == 0) | (uv == 1)).all(axis=1) & (np.arange(len(uv)) >= len(mesh.uv))  # corners are there already
    links = [np.array((outer[source], mate))]  # each (2, k): vertices that are to be one
    near = max(borders.gap, _WELD * min(tolerance, DEFAULT_TOLERANCE * surface.precision.size))
    # Along each of the four sides of all patches, link near neighbours, and take the mates into the triangles.
    for axis, value in ((0, 0), (0, 1), (1, 0), (1, 1)):
        line = (uv[:, axis] == value).nonzero()[0]
        line = line[np.lexsort((uv[line, 1 - axis], patch[line]))]
        close = (np.diff(patch[line]) == 0) & (norms(np.diff(points[line], axis=0)) <= near)
        links.append(np.array((line[:-1][close], line[1:][close])))
        faces = _with_vertices(faces, line[~spare[line]], len(uv))
    label = np.unique(components(len(uv), *np.concatenate(links, axis=1)), return_inverse=True)[1]
    return Triangles(points + surface.centre, faces, tolerance).merged(label)


def watertight_mesh(surface: ParametricSurface, borders: Borders, tolerance: float) -> tuple[Triangles, bool]:
    """The mesh, and whether the surface has only one side."""
    patches, needed = mesh_of(surface, _GRID_FRACTION * MESH_FRACTION * tolerance, limits.TRIANGLES, measured=True)
    check_count(needed)
    mesh = _stitched(surface, borders, patches, tolerance)
    ends, face = sides(mesh.faces), np.arange(len(mesh.faces))
    shells = OrientedShells(len(face), face.repeat(3), edge_numbers(ends), ends[:, 0] < ends[:, 1])
    shells.face_outward(mesh.points[mesh.faces], face)
    return mesh._replace(faces=np.where(shells.flip[:, None], mesh.faces[:, ::-1], mesh.faces)), shells.one_sided
