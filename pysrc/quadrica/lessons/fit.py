"""The lesson on fitting quadrics to a profile."""

from functools import cached_property

import numpy as np

from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.algorithms.quadrics.knots import Division, in_order
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis
from quadrica.lessons.lesson import Slider, Step, Subject
from quadrica.lessons.profile import RevolutionLesson, meridians_of
from quadrica.lessons.words import number, typeset, with_article
from quadrica.numerics.arrays import Floats, columns
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.tolerances import FIT_FRACTION
from quadrica.surfaces.revolution.decomposition.distance import sampled_gaps
from quadrica.surfaces.revolution.decomposition.fit import SCHEMES
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.decomposition.spline import fit_spline

_PIECES = {"cone": "cone", "conic": "conic", "biconic": "pair of conics"}

_MOST_ARCHES = 250  # with more patches than this, the error is plotted as one peak for each
_EXACT_WEIGHT = 1e-3  # an exact patch shows less than a fitted one, so it is seldom the first to be offered
_FARTHEST = 1e3  # a patch's whole quadric is drawn to at most so many of its heights, since a flat ring has none
_LEAST_PLOTTED = 0.01  # the logarithmic plot of the errors starts at this fraction of the tolerance


class FitLesson(RevolutionLesson):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.steps = [("Split the profile", self._smooth_spans), ("A patch is a quadric", self._patch)]
        if not self.fit.exact.all():
            spline = self.fit.method == "spline"
            self.steps.append(("Move the joints", self._round) if spline else ("March along", self._march))
        self.steps.append(("Measure the error", self._error))

    def _tolerance_line(self, x: Floats) -> DiagramLayer:
        level = self.fit.tolerance
        return DiagramLayer("guide", "tolerance", sketches.stroke((np.nanmin(x), level), (np.nanmax(x), level)))

    def _smooth_spans(self, _: Slider) -> Step:
        whole, exact = self.fit.meridian.smooth_spans, int(self.fit.exact.sum())
        ends = columns(whole.r.ravel(), whole.z.ravel())[sketches.some(2 * len(whole))]
        text = (
            "The surface is its profile turned about the axis, so the whole fit is done in this flat picture. "
            "The profile is split at corners, on the axis, and where it levels out or its curvature jumps. "
            f"That leaves {counted(len(whole), 'smooth span')}."
        )
        if exact:
            text += f" {'It' if len(whole) == 1 else f'Of these, {exact:,}'} can be matched exactly by one patch."
        marks = DiagramLayer("first", "end of a smooth span", ends, "dots")
        return Step(
            text,
            [r"\bold{S}(t, φ) = (r(t) \text{cos} φ, r(t) \text{sin} φ, z(t))"],
            [Diagram("The profile and its smooth spans", [*self.backdrop(), marks])],
            [self.circles("first", marks.label, ends)],
            ("tints", "curves", "plane"),
        )

    def _patch(self, slider: Slider) -> Step:
        patches = self.fit.patches
        heights = abs(patches.z[:, 1] - patches.z[:, 0])
        inner = 1.1 - abs(np.linspace(-1, 1, len(patches)))
        usual = (heights * inner * np.where(self.fit.exact, _EXACT_WEIGHT, 1)).argmax()
        index = slider.among("Patch", len(patches), int(usual))
        own = patches[index : index + 1]
        kind, (w0, w1, w2) = PATCH_KINDS[classify(own.z, own.w)[0]], own.w[0].tolist()
        z0, z1 = np.where(abs(own.z[0]) < self.fit.meridian.precision.touch, 0, own.z[0]).tolist()
        reach = float(np.fmin(self.surface.size / heights[index], _FARTHEST))
        whole = meridians_of(own, -reach, 1 + reach)
        text = (
            "When the squared radius is a quadratic in the height, the surface is a quadric, which a plane cuts in "
            f"a conic. Patch {index + 1:,} of {len(patches):,} is {'' if kind == 'flat ring' else 'part of '}"
            f"{with_article(kind)}. "
        )
        text += "It is exact." if self.fit.exact[index] else "It hugs the profile only between its two circles."
        layers = [
            *self.backdrop(),
            DiagramLayer("second", "its whole quadric", sketches.mirrored(whole)),
            DiagramLayer("first", "the patch", sketches.mirrored(meridians_of(own))),
            DiagramLayer("first", "the patch", own.joints(), "dots"),
        ]
        return Step(
            text,
            [
                f"r^2 = {typeset(w0)} (1 − u)^2 {'−' if w1 < 0 else '+'} {typeset(2 * abs(w1))} u(1 − u)"
                f" + {typeset(w2)} u^2",
                rf"u = 0 \text{{at}} z = {typeset(z0, 4)}, u = 1 \text{{at}} z = {typeset(z1, 4)}",
            ],
            [Diagram("One patch and its quadric", layers, frame=sketches.mirrored(self.profile))],
            [self.circles("first", "the patch", own.joints())],
            ("curves", "plane"),
        )

    @cached_property
    def rounds(self) -> list[tuple[CoaxialPatches, Floats]]:
        """The spline and its errors after each round. Smooth spans that have settled stay as they were."""
        rounds: list[tuple[CoaxialPatches, Floats]] = []

        def watch(patches: CoaxialPatches, errors: Floats) -> None:
            parts = [(patches, errors)]
            for before, old in rounds[-1:]:
                kept = ~np.isin(before.smooth_span, patches.smooth_span)
                parts.append((before[kept], old[kept]))
            rounds.append(in_order(parts))

        curved = np.bincount(self.fit.patches.smooth_span[~self.fit.exact]).nonzero()[0]
        fit_spline(self.fit.meridian, curved, FIT_FRACTION * self.fit.tolerance, watch)
        return rounds

    def _round(self, slider: Slider) -> Step:
        index = slider.among("Round", len(self.rounds), 0)
        patches, errors = self.rounds[index]
        failing = int((~(errors <= self.fit.tolerance)).sum())
        worst = f"is {self.subject.length(errors.max())}" if np.isfinite(errors.max()) else "is unbounded"
        text = (
            "All patches are solved at once, as one smooth spline. Each is measured, and the joints then crowd to "
            f"where the error is large. Round {index + 1} has {counted(len(patches), 'patch', 'patches')} on the "
            f"curved spans, with {failing or 'none'} over the tolerance; the worst error {worst}."
        )
        if failing and index == len(self.rounds) - 1:
            text += " A span that has not settled by now gets bi-conics."
        rows = sketches.some(len(patches))
        shown, t = patches[rows], self.fit.meridian.profile.label(patches.t[rows])
        floor, tallest = _LEAST_PLOTTED * self.fit.tolerance, self.surface.size
        bars = sketches.boxes(t[:, 0], t[:, 1], np.full(len(t), floor), np.fmax(np.fmin(errors[rows], tallest), floor))
        highest = max(float(np.fmin(own, tallest).max()) for _, own in self.rounds)
        spline = (
            DiagramLayer("first", "patch", meridians_of(shown)),
            DiagramLayer("given", "joint", shown.rims(), "dots"),
        )
        plot = [DiagramLayer("first", "patch", bars, "areas"), self._tolerance_line(t)]
        frame = np.array([(t.min(), floor), (t.max(), max(highest, self.fit.tolerance))])
        return Step(
            text,
            [r"\text{new length} = \text{length} × (\text{tolerance} / \text{error})^{1/3}"],
            [
                Diagram("The spline in this round", [*self.backdrop(), *spline], frame=sketches.mirrored(self.profile)),
                Diagram("The error of each patch", plot, (PlotAxis("t"), PlotAxis("error", log=True)), frame),
            ],
            [self.circles("given", "joint", shown.rims())],
            ("tints", "curves", "plane"),
        )

    def _march(self, slider: Slider) -> Step:
        fit, scheme, piece = self.fit, SCHEMES[self.fit.method], _PIECES[self.fit.method]
        curved = (~fit.exact).nonzero()[0]
        in_span = curved - fit.patches.smooth_span.searchsorted(fit.patches.smooth_span[curved])
        starts = curved[in_span % scheme.patches == 0]  # the first patch of each piece
        index = slider.among("Piece", len(starts), len(starts) // 2)
        first, stop = int(starts[index]), int(starts[index]) + scheme.patches
        own = fit.patches[first:stop]
        start, end, smooth_span = own.t[0, 0], own.t[-1, 1], own.smooth_span[0]
        # The last trial is the length that was kept.
        limit = fit.meridian.smooth_spans.t[smooth_span, 1]
        ends = np.minimum(start + (end - start) * np.geomspace(0.25, 4, 25), limit)
        trials = Division(columns(np.full(26, start), np.append(ends, end)), np.full(26, smooth_span))
        _, errors, chords = scheme.fit(fit.meridian, trials)
        errors = scheme.worst(errors)
        text = (
            f"Each {piece} starts where the last one ended, and is made longer until its error meets the tolerance. "
            f"Doubling its length makes the error about {2**scheme.order} times as large. "
            f"Piece {index + 1:,} stops at a length of {self.subject.length(chords[-1])}."
        )
        laid = fit.patches[:stop][sketches.some(stop)]
        plot = [
            DiagramLayer("second", "other lengths", columns(chords[:-1], errors[:-1])),
            self._tolerance_line(chords),
            DiagramLayer("first", "this piece", columns(chords[-1:], errors[-1:]), "dots"),
        ]
        drawing = [
            *self.backdrop(),
            DiagramLayer("given", "joint", laid.joints(), "dots"),
            DiagramLayer("first", "this piece", meridians_of(own)),
            DiagramLayer("first", "this piece", own.joints()[-1:], "dots"),
        ]
        return Step(
            text,
            [rf"\text{{error}} ∝ h^{scheme.order}, \text{{error}} ≤ ε = {typeset(fit.tolerance)}"],
            [
                Diagram("The pieces laid so far", drawing),
                Diagram("Error against length", plot, (PlotAxis("length h", log=True), PlotAxis("error", log=True))),
            ],
            [self.circles("first", "this piece", own.joints())],
            ("curves", "plane"),
        )

    def _error(self, _: Slider) -> Step:
        fit, count = self.fit, len(self.fit.patches)
        worst = int(fit.error.argmax())
        if count <= _MOST_ARCHES:
            t, _r, gaps = sampled_gaps(fit.meridian, fit.patches)
            start, end = fit.patches.t.T
            place = np.arange(count) + (t - start) / (end - start)
            curve = columns(place.T.ravel(), np.where(fit.exact, 0, gaps).T.ravel())
        else:
            firsts = sketches.some(count)
            curve = columns(firsts, np.maximum.reduceat(fit.error, firsts))
        curve = np.concatenate(([(0, 0)], curve, [(count, 0)]))
        text = "The error is the distance from the profile to its patch, along the profile's normal. "
        if fit.exact.all():
            text += "Here every patch is the true surface itself, so only rounding is left, whatever the tolerance."
        else:
            used = fit.max_error / fit.tolerance
            text += (
                f"With {counted(len(fit.patches), 'patch', 'patches')} it is at most "
                f"{self.subject.length(fit.max_error)}, which is {number(100 * used, 2)}% of "
                "the tolerance. The fit aims at even peaks, since a low one marks a patch that could be longer."
            )
        layers = [DiagramLayer("first", "error", curve, "areas"), self._tolerance_line(curve[:, 0])]
        space = []
        if not fit.exact.all():
            space.append(self.circles("result", "worst patch", fit.patches[[worst]].joints()))
            layers.append(DiagramLayer("result", "worst patch", columns([worst + 0.5], [fit.max_error]), "dots"))
        return Step(
            text,
            [rf"\text{{max}} e = {typeset(fit.max_error)} ≤ ε = {typeset(fit.tolerance)}"],
            [Diagram("The error along the profile", layers, (PlotAxis("patch"), PlotAxis("error e", from_zero=True)))],
            space,
            ("curves", "plane"),
        )
