"""The faces of a decomposed surface of revolution."""

import math

import numpy as np

from quadrica.algorithms.brep.model import AxisPlacement, BRep, Face, Loop, boundary_of, shells_of
from quadrica.algorithms.brep.quadrics import Profile, quadric_faces, whole_circle
from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.numerics.frames import Vector, perpendicular
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit


def revolution_faces(fit: RevolutionFit, origin: Vector, axis: Vector, outward: bool) -> BRep:
    """A face for each quadric. `outward` tells whether the outside is on the profile's right."""
    placement, patches = AxisPlacement(origin, axis, perpendicular(axis)), fit.patches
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
