"""Contours, isophotes and edges of a sheet."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.level_curves.grid import ContouringGrid, contouring_grid
from quadrica.algorithms.level_curves.levels import find_levels
from quadrica.algorithms.level_curves.segments import ALONG, CREST, LevelSegments, parameters_at
from quadrica.algorithms.level_curves.tracing import trace
from quadrica.algorithms.parametric.rays import TriangleTarget
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import Boxes, Field, ParametricSurface
from quadrica.algorithms.silhouette.on_circles import isolated
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.planes import Plane
from quadrica.numerics.rectangles import grid
from quadrica.numerics.vectors import crosses, dots, norms, units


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
        """From samples, with room to spare. The sheet's cells are small enough to have no surprise between them."""
        places = np.tile(boxes.patch, 9), boxes.at(grid(3)).reshape(-1, 2)
        rates = self.at(*places)[1].reshape(9, -1, 2)
        room = np.ptp(rates, axis=0) / 4
        for kink in self._kinks:  # on a crease the normal jumps
            sides = (kink.at(*places)[0] > 0).reshape(3, 3, -1)
            room[np.array([np.diff(sides, axis=way).any(axis=(0, 1)) for way in (0, 1)]).T] = np.inf
        return rates.min(axis=0) - room, rates.max(axis=0) + room


def _cusps(arcs: Arcs, sight: Sight) -> Floats:
    """The places at which arcs turn back in the picture."""
    first, second = crosses(sight.toward(arcs.points[:, 1]), np.diff(arcs.points, axis=1).transpose(1, 0, 2))
    arc = (dots(units(first), units(second)) < -0.6).nonzero()[0]  # no arc turns that far in space
    return arc + (dots(first, first - second) / dots(first - second, first - second))[arc].clip(1e-4, 1 - 1e-4)


def _differ(one: Floats, other: Floats) -> Mask:
    """Whether two jets have tangent planes at an angle."""
    return norms(crosses(units(crosses(*one[1:])), units(crosses(*other[1:])))) > 1e-3


class ParametricDrawable(Drawable):
    """A sheet, with triangles for rays."""

    def __init__(
        self, surface: ParametricSurface, borders: Borders, error: float, cut: Callable[[Plane, float], PlaneSection]
    ) -> None:
        self._surface, self._borders, self._kinks = surface, borders, surface.kinks()
        self.precision, self.error, self.cut, self.target = (
            surface.precision,
            error,
            cut,
            TriangleTarget(surface, error, 400_000),
        )

    def _joined(self, arcs: Arcs, run: Indices, kind: str) -> CurveNetwork:
        arcs = replace(arcs, points=arcs.points + self._surface.centre)
        return link_runs(arcs, run, 2e-5 * self.precision.size, kind)

    def _traced(self, chart: ContouringGrid, segments: LevelSegments, tolerance: float, kind: str) -> CurveNetwork:
        for pole in self._borders.poles:  # right around it the normal is lost in rounding
            segments = segments[norms(segments.points - pole).max(axis=1) > 5e-6 * self.precision.size]
        traced = trace(chart, segments, np.eye(3), tolerance)
        lines = self._joined(traced.arcs, traced.starts.searchsorted(np.arange(len(traced.arcs)), "right"), kind)
        crossings = [
            SingularPoint(tuple((at + self._surface.centre).tolist()), "crossing") for _, at in traced.crossings
        ]
        warnings = (f"A {kind} may be outside the tolerance where it turns sharply.",) * bool(len(traced.missed))
        # A curve that was too short to be joined is given as a point.
        specks = isolated(traced.arcs.points[traced.starts, 0] + self._surface.centre, lines, self.error)
        return replace(lines, points=[*lines.points, *crossings, *specks], warnings=warnings)

    def _locus(self, sight: Sight, cosine: float, tolerance: float, kind: str) -> CurveNetwork:
        """Patches may face either way, so each is traced alone, and the curves are joined in space."""
        chart = contouring_grid(self._surface, _Facing(self._surface, sight, self._kinks), 1e-10, None, cosine)
        if not chart:
            return CurveNetwork()
        levels = find_levels(chart, np.array([cosine]))
        segments, patch = levels.segments, chart.cells.patch[levels.segments.cell]
        # A curve along a seam is found on both banks, and a region's border on a seam is none.
        middle = segments.uv.mean(axis=1).round(7)
        twice = [self._borders.on(runs, patch, middle)[0] for runs in self._borders.pairs.T]
        keep = np.ones(len(segments), bool)
        keep[twice[1]] = ~np.isin(segments.way[twice[1]], (ALONG, CREST))
        keep[twice[0]] &= segments.role[twice[0]] < 2
        if self._kinks:  # a jump past the cosine is no part of the curve
            keep &= (
                (abs(chart.field.at(patch.repeat(2), segments.uv.reshape(-1, 2))[0] - cosine) < 1e-6)
                .reshape(-1, 2)
                .all(axis=1)
            )
        curves, rims = (
            self._traced(chart, segments[keep & own], tolerance, kind) for own in (segments.role < 2, segments.role > 1)
        )
        lines = CurveNetwork.join([curves, rims.labelled(region=0)])
        tips = lines.arcs.points[:, ::2].reshape(-1, 3)
        alone = [point for _, point in levels.points if norms(tips - point.at).min(initial=np.inf) > self.error]
        return replace(lines, points=[*lines.points, *dict.fromkeys(alone)])

    def _silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork:
        lines = self._locus(sight, 0.0, tolerance, "silhouette")
        return replace(lines, cusps=_cusps(lines.arcs, sight))

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        return self._locus(light, float(np.cos(np.radians(degrees)).round(15)), tolerance, "isophote")

    def _along(self, runs: Boxes, tolerance: float, kind: str) -> CurveNetwork:
        """Lines on which one parameter is constant."""
        if not len(runs):
            return CurveNetwork()

        def evaluate(run: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
            own = runs[run // 4]
            points, du, dv = self._surface.regular_jet(own.patch, own.at(((run % 4 + fraction) / 4)[..., None]), 1)
            return (
                points,
                units(np.where((own.high > own.low)[:, :1], du, dv)),
                np.full(fraction.shape, 0.8 * tolerance),
            )

        arcs, run, _, _ = fit_arcs(evaluate, np.full(4 * len(runs), 1e-5))
        return self._joined(arcs, run // 4, kind)

    def _creases(self, index: int, tolerance: float) -> CurveNetwork:
        """The zeros of one of the kinks, where the surface has an angle and no earlier kink is zero too."""
        chart = contouring_grid(self._surface, self._kinks[index], 1e-12, None, 0.0)
        if not chart:
            return CurveNetwork()
        segments = find_levels(chart, np.zeros(1)).segments
        patch, uv = chart.cells.patch[segments.cell], parameters_at(chart, segments, np.full(len(segments), 0.5))
        across = 1e-8 * units(np.diff(segments.uv, axis=1)[:, 0, ::-1] * (1, -1))
        one, other = ((uv + side * across).clip(0, 1) for side in (1, -1))
        keep = _differ(self._surface.jet(patch, one, 1), self._surface.jet(patch, other, 1)) & (segments.role < 2)
        for earlier in self._kinks[:index]:
            keep &= (earlier.at(patch, one)[0] > 0) == (earlier.at(patch, other)[0] > 0)
        return replace(self._traced(chart, segments[keep], tolerance, "crease"), points=())

    @cached_property
    def edges(self) -> CurveNetwork:
        """The boundary, the seams at which patches meet at an angle, and the creases within formulas."""
        borders, surface = self._borders, self._surface
        one, other = borders.runs[borders.pairs[:, 0]], borders.runs[borders.pairs[:, 1]]
        here = surface.regular_jet(one.patch, one.at(np.array(0.5)), 1)
        there = surface.regular_jet(other.patch, other.at(borders.project(other, here[0])[0][:, None]), 1)
        fine = self.error / 4
        parts = [
            self._along(borders.runs[borders.free], fine, "rim"),
            self._along(one[_differ(here, there)], fine, "crease"),
        ]
        return CurveNetwork.join([*parts, *(self._creases(index, fine) for index in range(len(self._kinks)))])

    def net(self, parallels: int, meridians: int, tolerance: float) -> CurveNetwork:
        """Lines of constant v and of constant u on each patch."""
        parts, count = [], self._surface.count
        for way, lines, kind in ((1, parallels, "parallel"), (0, meridians, "meridian")):
            low, high = np.zeros((count * lines, 2)), np.ones((count * lines, 2))
            low[:, way] = high[:, way] = np.tile(np.arange(lines) + 0.5, count) / max(lines, 1)
            parts.append(self._along(Boxes(np.arange(count).repeat(lines), low, high), tolerance, kind))
        return CurveNetwork.join(parts)

    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return CurveNetwork()
