"""The mesh of a surface of revolution."""

import numpy as np

from quadrica.algorithms.circles.mesh import points_on, spans_within, steps_around, strips
from quadrica.algorithms.meshing.triangles import MESH_FRACTION, Triangles
from quadrica.numerics.frames import perpendicular
from quadrica.surfaces.revolution.family import RevolutionFamily

_COARSEST = 0.01  # of the size: with a larger sag the profile would lose its shape


def revolution_mesh(family: RevolutionFamily, tolerance: float) -> Triangles:
    """Half the tolerance goes to the chords of the circles, and half to those of the profile."""
    sag, known = MESH_FRACTION * tolerance / 2, family.nodes[1]
    around = steps_around(float(known.radius.max()), sag)
    t, smooth_span = spans_within(family, min(sag, _COARSEST * family.precision.size), 1, around)
    rings = family.rings(t.ravel(), smooth_span.repeat(2))
    # A span that begins where the last one ends needs no row of its own there.
    fresh = np.append(True, rings[1:].apart(rings[:-1]) > 0)
    fresh[1::2] = True
    rows, rings = (fresh.cumsum() - 1)[::2], rings[fresh]
    first = np.broadcast_to(perpendicular(tuple(rings.axis[0].tolist())), rings.axis.shape)
    mesh = strips(points_on(rings, first, around), rows, tolerance).welded()
    return mesh if family.outward > 0 else mesh._replace(faces=mesh.faces[:, ::-1])
