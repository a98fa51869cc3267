"""The true surface of revolution in its own frame: the profile, with its cells and smooth spans."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.curves.paths.path import Path
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups, ranges
from quadrica.numerics.tolerances import CREASE_ANGLE, PARALLEL, SMOOTH_ANGLE, Precision
from quadrica.surfaces.revolution.breakpoints import find_breakpoints
from quadrica.surfaces.revolution.cells import ProfileCells, ProfileSpans, cells_between, folded
from quadrica.surfaces.revolution.overlaps import RETRACED, meets_itself, without_retraced_ends, without_retraced_middle

#: With less rise than this a tangent counts as perpendicular to the axis, where no quadric can match it.
LEVEL = 1e-4
#: A smaller relative jump of the curvature does not end a smooth span.
_SAME_CURVATURE = 1e-3


@dataclass(frozen=True)
class SmoothProfileSpans(ProfileSpans):
    """The longest spans that are smooth, stay off the axis, and are either flat or monotone in z.

    Attributes:
        cells: (n, 2) the first cell, and the one past the last.
        flat: (n,) whether it is a ring perpendicular to the axis.
        straight: (n,) whether it is a line, and so sweeps a cone, a cylinder or a ring.
        tangent: (n, 2) whether a neighbour goes on in the same direction from that end.
        following: (n,) the smooth span that begins where this one ends, or -1.
    """

    cells: Indices
    flat: Mask
    straight: Mask
    tangent: Mask
    following: Indices

    def creased(self) -> Mask:
        """Whether the one that follows each goes on in another direction."""
        return np.hypot(*(way[self.following, 0] - way[:, 1] for way in (self.dr, self.dz))) > CREASE_ANGLE


def _weld(cells: ProfileCells, precision: Precision) -> tuple[Mask, Mask]:
    """Make each cell end exactly where the next begins, and in its direction, if it nearly does.

    Returns whether each cell is joined to the next (the last to the first), and whether smoothly.
    """
    after = np.roll(np.arange(len(cells)), -1)
    r, z, dr, dz = cells.r, cells.z, cells.dr, cells.dz
    joined = np.hypot(r[after, 0] - r[:, 1], z[after, 0] - z[:, 1]) <= precision.touch
    joined[-1] &= len(cells) > 1
    turn = np.hypot(dr[after, 0] - dr[:, 1], dz[after, 0] - dz[:, 1])
    allowed = np.where(cells.blurred[:, 1] | cells.blurred[after, 0], CREASE_ANGLE, SMOOTH_ANGLE)
    smooth = joined & (r[:, 1] > 0) & (turn <= allowed)
    for values in (r, z):
        values[joined, 1] = values[after[joined], 0]
    for values in (dr, dz):
        values[smooth, 1] = values[after[smooth], 0] = (values[smooth, 1] + values[after[smooth], 0]) / 2
    return joined, smooth


def _smooth_spans(cells: ProfileCells, precision: Precision) -> SmoothProfileSpans:
    joined, smooth = _weld(cells, precision)
    rise = abs(cells.dz)
    level = (rise[:-1, 1] <= np.minimum(PARALLEL, np.minimum(rise[:-1, 0], rise[1:, 1]))) & ~cells.flat[1:]
    heading = np.where(cells.flat, 0, np.sign(cells.dz.sum(axis=1)))
    before, after = cells.curvature[:-1, 1] * precision.size, cells.curvature[1:, 0] * precision.size
    # Cutting where the curvature jumps lets a cylinder between two fillets come out as itself.
    same_bend = abs(after - before) <= _SAME_CURVATURE * (1 + abs(before) + abs(after))
    unbroken = cells.t[:-1, 1] == cells.t[1:, 0]  # a part that was dropped may lie between two cells
    first, last = groups(smooth[:-1] & ~level & (heading[1:] == heading[:-1]) & same_bend & unbroken)

    t, r, z, dr, dz = (columns(v[first, 0], v[last, 1]) for v in (cells.t, cells.r, cells.z, cells.dr, cells.dz))
    owner = np.arange(len(first)).repeat(last + 1 - first)
    chord_r, chord_z = (r[:, 1] - r[:, 0])[owner], (z[:, 1] - z[:, 0])[owner]
    off = abs((cells.r[:, 1] - r[owner, 0]) * chord_z - (cells.z[:, 1] - z[owner, 0]) * chord_r)
    straight = np.maximum.reduceat(off / np.hypot(chord_r, chord_z), first) <= precision.rounding
    lone = first == last  # a single cell has no inner node to show its bend
    straight[lone] = (
        abs(cells.curvature[first[lone]]).max(axis=1) * cells[first[lone]].chords() ** 2 <= precision.rounding
    )

    onward = smooth[last] & (abs(dz[:, 1]) > LEVEL)
    following = np.where(joined[last], np.roll(np.arange(len(first)), -1), -1)
    flat = cells.flat[first]
    tangent = columns(np.roll(onward, 1), onward)
    return SmoothProfileSpans(t, r, z, dr, dz, columns(first, last + 1), flat, straight | flat, tangent, following)


class Meridian:
    """A profile with its cells and smooth spans.

    Attributes:
        profile: The curve as it was given.
        precision: The thresholds that suit its size.
        outline: (n, 2) its breakpoints as (r, z), before any folding.
        cells: Its monotone cells, in order.
        smooth_spans: The groups of cells that one smooth run of quadrics can follow.
        warnings: What could not be made sure of.
        breakpoint_values: (5, n) t, r, z and the unit tangent at the start of each cell.
        radius: The greatest distance from the axis.
        sags: For each cell, a bound on its distance from its chord.
    """

    def __init__(self, profile: Path) -> None:
        self.profile = profile
        grid = profile.grid()
        nodes, self.precision = find_breakpoints(profile, grid)
        cells = without_retraced_ends(profile, cells_between(nodes, self.precision), self.precision.touch)
        self.cells, spur = without_retraced_middle(profile, cells, self.precision)
        self.smooth_spans = _smooth_spans(self.cells, self.precision)
        self.outline = columns(nodes.r, nodes.z)
        self.warnings = grid.warnings + (RETRACED,) * spur
        self.radius = float(self.cells.r.max())
        self.sags = self.cells.sags()
        cells = self.cells
        self.breakpoint_values = np.array([values[:, 0] for values in (cells.t, cells.r, cells.z, cells.dr, cells.dz)])
        self._starts = self.breakpoint_values[0]

    @cached_property
    def meets_itself(self) -> bool:
        """Whether two parts of the surface pass through each other."""
        return meets_itself(self.cells, bool(self.smooth_spans.following[-1] == 0), self.precision.touch)

    def at(self, t: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """r, z and the unit tangent at parameters inside smooth spans."""
        return folded(self.profile, t)

    def spans(self, t: Floats, smooth_span: Indices) -> ProfileSpans:
        """The spans t (n, 2), each within its smooth span. Here t may be the very end of a smooth span."""
        whole = self.smooth_spans
        at_end = t == whole.t[smooth_span]
        values = self.at(t)
        if at_end.any():
            for value, known in zip(values, (whole.r, whole.z, whole.dr, whole.dz), strict=True):
                np.copyto(value, known[smooth_span], where=at_end)
        return ProfileSpans(t, *values)

    def cell_ranges(self, t: Floats) -> tuple[Indices, Indices]:
        """For spans t (n, 2), the first cell that each overlaps and the one past its last."""
        return np.maximum(self._starts.searchsorted(t[:, 0], "right") - 1, 0), self._starts.searchsorted(t[:, 1])

    def breakpoints(self, t: Floats) -> tuple[Indices, Indices]:
        """The cells that begin strictly inside spans t (n, 2), and the span of each."""
        first, stop = self.cell_ranges(t)
        return ranges(first + 1, stop)
