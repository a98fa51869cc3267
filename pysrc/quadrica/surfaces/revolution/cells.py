"""The profile cut into monotone cells, and mirrored to one side of the axis."""

from dataclasses import dataclass

import numpy as np

from quadrica.curves.paths.path import Path
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Mask, Table, columns
from quadrica.numerics.tolerances import HUGE, Precision
from quadrica.surfaces.revolution.breakpoints import Breakpoints, is_flat


@dataclass(frozen=True)
class ProfileSpans(Table):
    """Pieces of a profile with r >= 0. Every array is (n, 2): the value at the start, and at the end.

    Attributes:
        t, r, z: The parameter and the position.
        dr, dz: The unit tangent.
    """

    t: Floats
    r: Floats
    z: Floats
    dr: Floats
    dz: Floats

    def chords(self) -> Floats:
        return np.hypot(self.r[:, 1] - self.r[:, 0], self.z[:, 1] - self.z[:, 0])


@dataclass(frozen=True)
class ProfileCells(ProfileSpans):
    """The spans between neighbouring breakpoints.

    Attributes:
        curvature: (n, 2) the signed curvature.
        blurred: (n, 2) whether the tangent is less accurate than rounding.
        flat: (n,) whether the cell is perpendicular to the axis.
    """

    curvature: Floats
    blurred: Mask
    flat: Mask

    def polyline(self) -> Floats:
        """(n + 1, 2) the start of each cell and the end of the last, as (r, z)."""
        return columns(np.append(self.r[:, 0], self.r[-1, 1]), np.append(self.z[:, 0], self.z[-1, 1]))

    def sags(self) -> Floats:
        """A bound on how far each cell strays from its chord. It holds because a cell is convex and turns little."""
        return self.chords() * np.hypot(self.dr[:, 1] - self.dr[:, 0], self.dz[:, 1] - self.dz[:, 0]) / 2


def folded(profile: Path, t: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """r, z and the unit tangent at any t that is no joint, mirrored where r is negative."""
    (r, z), (dr, dz) = profile.derivatives(t, 1)
    speed = np.hypot(dr, dz)
    if not speed.sum() < np.inf:  # under a root, the infinite one of the two gives the direction
        dr, dz = (np.nan_to_num(own, posinf=HUGE, neginf=-HUGE) for own in (dr, dz))
        speed = np.hypot(dr, dz)
    return abs(r), z, dr / np.copysign(speed, r), dz / speed


def cells_between(nodes: Breakpoints, precision: Precision) -> ProfileCells:
    """The cells that sweep any area: not those on the axis, nor those on which the profile stands still."""
    t, r, z, blurred = (columns(value[:-1], value[1:]) for value in (nodes.t, nodes.r, nodes.z, nodes.blurred))
    dr, dz, curvature = (columns(value[:-1, 1], value[1:, 0]) for value in (nodes.dr, nodes.dz, nodes.curvature))
    side, chords = np.sign(r.sum(axis=1, keepdims=True)), nodes.lengths()[:, None]
    lost = ~np.isfinite(dr + dz)
    dr, dz = np.where(lost, np.diff(r) / chords, dr), np.where(lost, np.diff(z) / chords, dz)
    cells = ProfileCells(t, abs(r), z, dr * side, dz, curvature * side, blurred | lost, is_flat(nodes, precision))
    moving = chords[:, 0] > precision.rounding
    if not moving.any():
        raise QuadricaError("is a single point, so it sweeps no surface")
    if not (sweeps := moving & (side[:, 0] != 0)).any():
        raise QuadricaError("lies on the axis, so it sweeps no surface")
    return cells[sweeps]
