"""The faces of a decomposed surface of revolution."""

import math

import numpy as np

from quadrica.decomposition.chain import PATCH_KINDS, classify
from quadrica.decomposition.revolution.fit import Fit
from quadrica.numerics.frames import Vector, square_to
from quadrica.operations.faces.model import Boundary, Face, Loop, Placement, boundary_of, shells_of
from quadrica.operations.faces.quadrics import Profile, quadric_faces, whole_circle


def turned_faces(fit: Fit, origin: Vector, axis: Vector, outward: bool) -> Boundary:
    """A face for each quadric. `outward` tells whether the outside is on the profile's right."""
    placement, patches = Placement(origin, axis, square_to(axis)), fit.patches
    rims: dict[int, Loop] = {}
    faces: list[Face] = []
    for kind, z, w, joints in zip(
        classify(patches.z, patches.w).tolist(),
        patches.z.tolist(),
        patches.w.tolist(),
        fit.joints.tolist(),
        strict=True,
    ):
        start, end = (
            rims.setdefault(joint, whole_circle(placement, height, math.sqrt(squared))) if squared > 0 else []
            for joint, height, squared in zip(joints, z, w[::2], strict=True)
        )
        faces += quadric_faces(PATCH_KINDS[kind], Profile(*z, *w), placement, start, end)
    shells = shells_of(faces)
    # A closed shell that faces inward is the wall of a cavity.
    volumes = np.diff(patches.z)[:, 0] * patches.w.sum(axis=1) * (1 if outward else -1)
    shell = np.unique(shells.of_face[np.append(0, 1 + (patches.w[:-1, ::2] <= 0).all(axis=1)).cumsum()], False, True)[1]
    shells.hollow = bool((np.bincount(shell, volumes) < 0).any())
    faces = faces if outward else [face.turned_over() for face in faces]
    return boundary_of(faces, shells, fit.meridian.precision.touch, "passes through itself" * fit.meridian.meets_itself)
