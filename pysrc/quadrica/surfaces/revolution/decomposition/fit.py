"""A meridian replaced by quadrics, with everything that cutting it needs."""

import numpy as np

from quadrica.algorithms.quadrics.knots import Division, check_count, in_order
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups, ranges
from quadrica.numerics.quadratics import vertex
from quadrica.numerics.tolerances import ERROR_BAND, FIT_FRACTION
from quadrica.surfaces.revolution.decomposition.interpolants import biconics, cones, conics
from quadrica.surfaces.revolution.decomposition.marching import Scheme, foresee_count, march
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.decomposition.shells import ShellTree
from quadrica.surfaces.revolution.decomposition.spline import fit_spline
from quadrica.surfaces.revolution.meridian import LEVEL, Meridian

SCHEMES = {"biconic": Scheme(biconics, 2, 3), "conic": Scheme(conics, 1, 3), "cone": Scheme(cones, 1, 2)}
METHODS = ("spline", *SCHEMES)

_SLOPE_MARGIN = 2e-3  # radians: widens a patch's range of slopes, so that a near-tangency is never missed
_SLIP = 0.02  # of a patch's change of radius: a knot whose radius is further off cannot be the end of a refit
_NEARLY_LEVEL = 10 * LEVEL  # nor can a knot at which the tangent rises by less


def _cover(meridian: Meridian, method: str, tolerance: float) -> tuple[CoaxialPatches, Floats, Mask]:
    """The patches in order, their errors, and which smooth spans are a single exact patch."""
    whole = meridian.smooth_spans
    check_count(len(whole))
    exact = whole.straight.copy()
    parts = [(cones(meridian, whole[exact], exact.nonzero()[0]), np.zeros(exact.sum()))]
    rest: Indices = (~exact).nonzero()[0]
    if len(rest) and method != "cone":
        patches, error, _ = SCHEMES["conic"].fit(meridian, Division(whole.t[rest], rest))
        same = error <= max(meridian.precision.level, min(meridian.precision.rounding, tolerance / 2))
        parts.append((patches[same], error[same]))
        exact[rest[same]] = True
        rest = rest[~same]
    goal = FIT_FRACTION * tolerance
    if len(rest):
        foresee_count(meridian, rest, goal, SCHEMES.get(method, SCHEMES["conic"]))
    if len(rest) and method == "spline":
        splines, rest = fit_spline(meridian, rest, goal)
        parts += splines
    if len(rest):  # bi-conics are G1 too, so they stand in where a spline does not settle
        parts += march(meridian, rest, goal, SCHEMES.get(method, SCHEMES["biconic"]))
    patches, error = in_order(parts)
    check_count(len(patches))
    if not (within := error <= tolerance).all():
        r, z, _, _ = meridian.at(patches.t[within.argmin(), None].mean(axis=1))
        raise QuadricaError(f"cannot be kept near r = {r[0]:.6g}, z = {z[0]:.6g}, where the profile is too rough")
    return patches, error, exact


class RevolutionFit:
    """The chain of quadrics for one meridian, method and tolerance, in the meridian's own frame.

    Attributes:
        patches: The quadrics, in the order of the profile.
        error: (n,) the measured distance of each from the profile; `max_error` is the greatest.
        exact: (n,) whether a patch is the true surface itself.
        starts: (n,) the parameter at which each patch begins, to search in.
        joints: (n, 2) a number for each bounding circle, shared by the patches that meet in it.
        radii: (n, 2) the least and the greatest radius of each patch.
        error_band: (n,) how near to a tangency a plane must pass for the true surface to decide.
        guard: (n, 2) the same for the plane's distance from touching each bounding circle.
        slopes: (n, 2) the middle of the profile's angles to the level within each patch, and safely half their range.
        shells: The tree of shells, which hold the patches, the true surface and the error band.
    """

    def __init__(self, meridian: Meridian, method: str, tolerance: float) -> None:
        self.meridian, self.method, self.tolerance = meridian, method, tolerance
        patches, error, exact = _cover(meridian, method, tolerance)
        self.patches: CoaxialPatches = patches
        self.error: Floats = error
        self.max_error = float(self.error.max())
        self.exact = exact[patches.smooth_span]
        self.starts = patches.t[:, 0].copy()

        first, last = groups(patches.smooth_span[1:] == patches.smooth_span[:-1])
        following = meridian.smooth_spans.following
        self.joints = np.arange(len(patches))[:, None] + np.arange(2)
        self.joints[last, 1] = np.where(following >= 0, first[following], len(patches) + last)

        u, w = vertex(patches.w)
        rims = np.sqrt(patches.w[:, ::2])
        radii = np.column_stack((rims, np.where((u > 0) & (u < 1), np.sqrt(np.maximum(w, 0)), rims[:, 0])))
        self.radii = columns(radii.min(axis=1), radii.max(axis=1))

        worst = np.maximum.reduceat(self.error, first)[patches.smooth_span]
        near_contact = meridian.precision.near_contact
        self.error_band = near_contact + ERROR_BAND * worst
        # A crease that the profile does not have could touch the plane where the profile only crosses it.
        creases = np.where(method in ("cone", "conic"), 2 * worst, 0.0)
        self.guard = near_contact + columns(creases, creases)
        self.guard[first, 0] = self.guard[last, 1] = near_contact

        self.slopes = self._slopes()
        self.shells = ShellTree(self._leaves(rims, worst))

    def _slopes(self) -> Floats:
        cells = self.meridian.cells
        first, stop = self.meridian.cell_ranges(self.patches.t)
        cell, owner = ranges(first, np.maximum(stop, first + 1))
        angle, heads = np.arctan2(abs(cells.dz), abs(cells.dr))[cell], groups(owner[1:] == owner[:-1])[0]
        least, most = np.minimum.reduceat(angle.min(axis=1), heads), np.maximum.reduceat(angle.max(axis=1), heads)
        return np.column_stack(((least + most) / 2, (most - least) / 2 + _SLOPE_MARGIN))

    def _leaves(self, rims: Floats, worst: Floats) -> Floats:
        """The shell of each patch."""
        patches = self.patches
        true = self.meridian.spans(patches.t, patches.smooth_span)
        # On a nearly flat smooth span a small distance from the profile can be a large difference in radius.
        slip = abs(rims - true.r)
        wide = self.error_band + slip.max(axis=1)
        low = columns(self.radii[:, 0] - wide, patches.z.min(axis=1) - self.error_band)
        high = columns(self.radii[:, 1] + wide, patches.z.max(axis=1) + self.error_band)

        # A refit cannot take over from the chain at such a knot. Patches that meet in one get one shell.
        growth = abs(true.r[:, 1] - true.r[:, 0])
        allowed = np.maximum(2 * worst[1:], _SLIP * np.minimum(growth[1:], growth[:-1]))
        inaccurate = (slip[1:, 0] > allowed) | (abs(true.dz[1:, 0]) < _NEARLY_LEVEL)
        first, last = groups(inaccurate & (patches.smooth_span[1:] == patches.smooth_span[:-1]))
        (inner, bottom), (outer, top) = np.minimum.reduceat(low, first).T, np.maximum.reduceat(high, first).T
        return np.column_stack((inner, outer, bottom, top)).repeat(last + 1 - first, axis=0)
