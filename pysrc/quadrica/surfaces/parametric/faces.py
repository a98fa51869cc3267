"""The faces of a surface of Bézier patches: the patches themselves, joined where two have a whole side in common."""

import numpy as np

from quadrica.algorithms.brep.model import BRep, Edge, Face, Loop, Net, Vertex, boundary_of, shells_of
from quadrica.algorithms.parametric.mesher import mesh_of
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import norms
from quadrica.surfaces.parametric.bezier import BezierSurface

#: The sides of a net, counter-clockwise; and the parameters at which each starts.
_SIDES = (np.s_[:, 0], np.s_[-1, :], np.s_[::-1, -1], np.s_[0, ::-1])
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], float)
_FRACTIONS = np.array([0, 0.3, 0.7, 1])[:, None]  # Sides are compared here: symmetric, so that either may be reversed.
_COARSE, _MOST_TRIANGLES = 1e-2, 200_000  # A mesh within this fraction of the size tells inside from outside.


def patch_faces(surface: BezierSurface, gap: float) -> BRep:
    """Points within `gap` of each other are one."""
    nets = surface.nets
    weights = nets[..., 3] if nets.shape[3] == 4 else np.ones(nets.shape[:3])
    points = nets[..., :3] / weights[..., None] + surface.centre
    uv = _CORNERS[:, None] * (1 - _FRACTIONS) + np.roll(_CORNERS, -1, axis=0)[:, None] * _FRACTIONS
    samples = surface.points(np.arange(len(nets))[:, None, None], np.broadcast_to(uv, (len(nets), *uv.shape)))
    label = labels(samples.reshape(-1, 3), gap)
    places = samples.reshape(-1, 3)[one_of_each(label)] + surface.centre
    vertices = [Vertex(tuple(point)) for point in places.tolist()]
    shrunk = (norms(np.ptp(samples, axis=2)) <= gap).tolist()
    edges: dict[tuple[int, ...], Edge] = {}
    faces, kept = [], []
    for patch, keys in enumerate(label.reshape(-1, 4, 4).tolist()):
        loop: Loop = []
        for side, key, is_point in zip(_SIDES, map(tuple, keys), shrunk[patch], strict=True):
            if key[::-1] in edges:
                loop.append((edges[key[::-1]], False))
            elif not is_point:
                edge = Edge(vertices[key[0]], vertices[key[-1]], Net(points[patch][side], weights[patch][side]))
                loop.append((edges.setdefault(key, edge), True))
        if loop:
            faces.append(Face(Net(points[patch], weights[patch]), [loop]))
            kept.append(patch)
    shells = shells_of(faces)
    if shells.closed.any():
        mesh, _ = mesh_of(surface, _COARSE * surface.precision.size, _MOST_TRIANGLES)
        shells.face_outward(mesh.points[mesh.triangles], np.searchsorted(kept, mesh.patch[mesh.triangles[:, 0]]))
    faces = [face.turned_over() if flip else face for face, flip in zip(faces, shells.flip.tolist(), strict=True)]
    return boundary_of(faces, shells, gap)
