"""Contours, isophotes and edges of a parametric surface."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.level_curves.cells import FINE
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.segments import ALONG, REGION, TANGENTIAL, LevelSegments, parameters_at
from quadrica.algorithms.level_curves.tracing import MISSED, Filter, LevelCurves
from quadrica.algorithms.parametric.chart import Boxes, Field, sampled_slopes
from quadrica.algorithms.parametric.rays import TriangleTarget
from quadrica.algorithms.parametric.refinement import creased
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.algorithms.silhouette.on_circles import isolated
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import ARC_FRACTION, SHORTEST_FRACTION, fit_arcs
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.planes import Plane
from quadrica.numerics.tolerances import DIFFERENCE_STEP, RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, units

_RESOLUTION = 1e-10  # Cosines that differ by less are equal, as heights are at this fraction of the size.
_DIGITS = 15  # A cosine is rounded to so many, which makes that of a right angle zero.
_JUMP = 1e-6  # A segment whose cosine is off by more lies on a crease, where the normal jumps past the value.
#: As fractions of the size: the ends of curves on neighbouring patches meet within the first, and within the second of
#: a pole the normal is lost in rounding.
_JOIN, _POLE = 2e-5, 5e-6
_CUSP, _CUSP_INSET = -0.6, 1e-4  # No arc turns to this cosine in space; and a cusp is kept this far inside its arc.
_END_ON = 0.2  # At a cusp the curve runs toward the viewer. An arc that is fitted there has a smaller sine to that.
_BEYOND = 0.05  # A region goes on across a seam if it reaches this fraction of the way to the middle of the next patch.
_STEPS = 8 * FINE  # Along a crease, a region's outline is a staircase of cells that stays within this of it.
_CREASE_SINE, _BESIDE = 1e-3, 1e-8  # Normals differ by more than the first, this far in (u, v) beside a crease.
_EDGE_FRACTION = 0.25  # of the triangles' error. Edges are fitted once for all views, so it costs little.
_MOST_TRIANGLES = 400_000  # for rays, which bounds the time of a drawing


class _Facing:
    """The cosine between the normal and the line of sight."""

    def __init__(self, surface: ParametricSurface, sight: Sight, kinks: list[Field]) -> None:
        self._surface, self._sight, self._kinks = surface, sight, kinks

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        jet = self._surface.regular_jet(patch, uv, 2)
        normal, toward = crosses(jet[1], jet[2]), self._sight.toward(jet[0] + self._surface.centre)
        area, distance = norms(normal)[:, None], norms(toward)[:, None]
        cosine = dots(normal / area, toward / distance)
        turning = crosses(jet[3:5], jet[2]) + crosses(jet[1], jet[4:6])
        rates = dots(turning / area, toward / distance - cosine[:, None] * normal / area)
        if self._sight.eye is not None:
            rates -= cosine * dots(jet[1:3], toward / distance**2)
        return np.nan_to_num(cosine), np.nan_to_num(rates.T, posinf=0, neginf=0)

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        """At a pinch or a pole the cosine has no limit. A box that is all but a point counts as level, and stays."""
        low, high = sampled_slopes(self, boxes, self._kinks)
        if len(row := ((boxes.high - boxes.low).min(axis=1) < DIFFERENCE_STEP).nonzero()[0]):
            extent = norms(np.ptp(self._surface.points(*boxes[row].samples()).reshape(9, -1, 3), axis=0))
            row = row[extent < self._surface.precision.near_contact]
            low[row] = high[row] = 0
        return low, high


def _cusps(arcs: Arcs, sight: Sight, shortest: float) -> Floats:
    """The places at which arcs turn back in the picture. The direction of an arc below the `shortest` is noise."""
    first, second = crosses(sight.toward(arcs.points[:, 1]), np.diff(arcs.points, axis=1).transpose(1, 0, 2))
    arc = ((dots(units(first), units(second)) < _CUSP) & (arcs.lengths > shortest)).nonzero()[0]
    change = first - second
    u = (dots(first, change) / dots(change, change))[arc].clip(_CUSP_INSET, 1 - _CUSP_INSET)
    sine = norms(crosses(units(arcs.velocities(arc, u)), units(sight.toward(arcs.at(arc, u)))))
    return (arc + u)[sine < _END_ON]


def _differ(one: Floats, other: Floats) -> Mask:
    """Whether two jets have tangent planes at an angle."""
    return norms(crosses(units(crosses(*one[1:])), units(crosses(*other[1:])))) > _CREASE_SINE


class ParametricDrawable(Drawable):
    """A parametric surface, with triangles for rays."""

    def __init__(
        self, surface: ParametricSurface, borders: Borders, error: float, cut: Callable[[Plane, float], PlaneSection]
    ) -> None:
        self._surface, self._borders, self._kinks = surface, borders, surface.kinks()
        self.precision, self.error, self.cut = surface.precision, error, cut
        smooth = borders.smooth(borders.pairs)
        self._smooth_seams, self._sharp_seams = borders.pairs[smooth].ravel(), np.unique(borders.pairs[~smooth, 0])
        self.target = TriangleTarget(surface, error, _MOST_TRIANGLES)

    def _joined(self, arcs: Arcs, run: Indices, kind: str) -> CurveNetwork:
        arcs = replace(arcs, points=arcs.points + self._surface.centre)
        return link_runs(arcs, run, _JOIN * self.precision.size, kind)

    def _traced(self, grid: ContouringGrid, keep: Filter, tolerance: float, kind: str) -> CurveNetwork:
        """Patches may face either way, so each is traced alone, and the curves are joined in space."""

        def off_poles(grid: ContouringGrid, segments: LevelSegments) -> Mask:
            apart = norms(segments.points[:, :, None] - self._borders.poles).max(axis=1)
            return keep(grid, segments) & (apart > _POLE * self.precision.size).all(axis=1)

        (found,) = LevelCurves(grid, np.array([grid.only]), tolerance, keep=off_poles).networks
        starts, centre = np.array([own.start for own in found.curves], np.intp), self._surface.centre
        curve = starts.searchsorted(np.arange(len(found.arcs)), "right") - 1
        region = np.array([own.region is not None for own in found.curves], bool)[curve]
        curves, outlines = (self._joined(found.arcs[own], curve[own], kind) for own in (~region, region))
        lines = CurveNetwork.join([curves, outlines.labelled(region=0)])
        crossings = [
            replace(own, at=tuple((own.at + centre).tolist())) for own in found.points if own.kind == "crossing"
        ]
        # A curve that was too short to be joined is given as a point.
        alone = np.vstack((found.arcs.points[starts, 0], *(own.at for own in found.points if own.kind == "isolated")))
        warnings = (f"A {kind} may be outside the tolerance where it turns sharply.",) * (MISSED in found.warnings)
        points = [*lines.points, *crossings, *isolated(alone + centre, lines, self.error)]
        return replace(lines, points=points, warnings=warnings)

    def _once(self, grid: ContouringGrid, segments: LevelSegments) -> Mask:
        """A curve along a seam is found on both of its sides. A region does not end at a crease, which is drawn anyway,
        nor at a seam across which it goes on."""
        patch, middle = grid.cells.patch[segments.cell], segments.uv.mean(axis=1).round(7)
        first, second = (self._borders.on(edges, patch, middle)[0] for edges in self._borders.pairs.T)
        keep = np.ones(len(segments), bool)
        keep[second] = ~np.isin(segments.kind[second], (ALONG, TANGENTIAL))
        keep[first] &= segments.role[first] < REGION
        if (segments.role >= REGION).any():
            row, other, uv = self._borders.mates(patch, middle)
            smooth = np.isin(row, self._borders.on(self._smooth_seams, patch, middle)[0])
            beyond = abs(grid.field.at(other, uv + _BEYOND * (0.5 - uv))[0] - np.array(grid.only)) <= _RESOLUTION
            along = np.isin(segments.kind[row], (ALONG, TANGENTIAL))
            keep[row[beyond & along]] = False
            keep[row[smooth & ~beyond & (segments.role[row] >= REGION)]] = True
        if self._kinks:
            cosines = grid.field.at(patch.repeat(2), segments.uv.reshape(-1, 2))[0].reshape(-1, 2)
            keep &= (abs(cosines - np.array(grid.only)) < _JUMP).all(axis=1)
            steps = (segments.kind >= ALONG) & (norms(np.diff(segments.uv, axis=1))[:, 0] < _STEPS)
            keep &= ~(
                steps & creased(self._kinks, Boxes(patch, (middle - _STEPS).clip(0), (middle + _STEPS).clip(0, 1)))
            )
        return keep

    def _locus(self, sight: Sight, cosine: float, tolerance: float, kind: str) -> CurveNetwork:
        grid = ContouringGrid(self._surface, _Facing(self._surface, sight, self._kinks), _RESOLUTION, only=cosine)
        return self._traced(grid, self._once, tolerance, kind)

    def _silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork:
        lines = self._locus(sight, 0.0, tolerance, "silhouette")
        return replace(lines, cusps=_cusps(lines.arcs, sight, _JOIN * self.precision.size))

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        return self._locus(light, float(np.cos(np.radians(degrees)).round(_DIGITS)), tolerance, "isophote")

    def _along(self, surface: ParametricSurface, edges: Boxes, tolerance: float, kind: str) -> CurveNetwork:
        """Isoparametric lines, each fitted from its quarters."""
        if not len(edges):
            return CurveNetwork()

        def evaluate(run: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
            own = edges[run // 4]
            points, du, dv = surface.regular_jet(own.patch, own.at(((run % 4 + fraction) / 4)[..., None]), 1)
            tangents = units(np.where((own.high > own.low)[:, :1], du, dv))
            return points, tangents, np.full(fraction.shape, ARC_FRACTION * tolerance)

        arcs, run, _, _ = fit_arcs(evaluate, np.full(4 * len(edges), SHORTEST_FRACTION))
        return self._joined(arcs, run // 4, kind)

    def _creases(self, index: int, tolerance: float) -> CurveNetwork:
        """The zeros of one of the kinks, where the surface has an angle and no earlier kink is zero too."""

        def angled(grid: ContouringGrid, segments: LevelSegments) -> Mask:
            patch, uv = grid.cells.patch[segments.cell], parameters_at(grid, segments, np.full(len(segments), 0.5))
            one, other = ((uv + side * units(segments.across)).clip(0, 1) for side in (_BESIDE, -_BESIDE))
            keep = _differ(self._surface.jet(patch, one, 1), self._surface.jet(patch, other, 1))
            for earlier in self._kinks[:index]:
                keep &= (earlier.at(patch, one)[0] > 0) == (earlier.at(patch, other)[0] > 0)
            return keep & (segments.role < REGION)

        grid = ContouringGrid(self._surface, self._kinks[index], RELATIVE_NOISE, only=0.0)
        return replace(self._traced(grid, angled, tolerance, "crease"), points=())

    @cached_property
    def edges(self) -> CurveNetwork:
        """The boundary, the seams at which patches meet at an angle or a cusp, and the creases within formulas."""
        borders, fine = self._borders, _EDGE_FRACTION * self.error
        parts = [
            self._along(self._surface, borders.edges[borders.free], fine, "rim"),
            self._along(self._surface, borders.edges[self._sharp_seams], fine, "crease"),
        ]
        return CurveNetwork.join([*parts, *(self._creases(index, fine) for index in range(len(self._kinks)))])

    def net(self, parallels: int, meridians: int, tolerance: float) -> CurveNetwork:
        """Lines of constant v and of constant u on each patch, as it was given."""
        parts, count = [], (given := self._surface.given).count
        for axis, lines, kind in ((1, parallels, "parallel"), (0, meridians, "meridian")):
            low, high = np.zeros((count * lines, 2)), np.ones((count * lines, 2))
            low[:, axis] = high[:, axis] = np.tile(np.arange(lines) + 0.5, count) / max(lines, 1)
            parts.append(self._along(given, Boxes(np.arange(count).repeat(lines), low, high), tolerance, kind))
        return CurveNetwork.join(parts)

    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return CurveNetwork()
