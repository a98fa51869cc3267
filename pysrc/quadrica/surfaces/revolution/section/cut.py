"""The steps of a section, in order."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, cut_quadrics
from quadrica.curves.network import SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Indices
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.section.level import level_section
from quadrica.surfaces.revolution.section.near_tangency import doubtful
from quadrica.surfaces.revolution.section.plane import AxialPlane
from quadrica.surfaces.revolution.section.refit import refit
from quadrica.surfaces.revolution.section.tracing import trace_bands

CROSSED = (
    "The profile meets itself, so loops may overlap and the area may count a part of the plane twice or not at all."
)


def cut_patches(fit: RevolutionFit, view: AxialPlane, index: Indices) -> ArcPairs:
    """The bands of the given patches, in closed form."""
    z, w, radius = fit.patches.z.take(index, 0), fit.patches.w.take(index, 0), fit.radii[:, 1][index]
    row, s, q, kind, on_circle = cut_quadrics(z, w, radius, view.across, view.along, view.offset)
    patch = index[row]
    return ArcPairs(s, q, kind, np.where(on_circle, fit.joints.take(patch, 0), TURN), fit.starts[patch])


def cut(fit: RevolutionFit, view: AxialPlane, watch: Callable[[ArcPairs], None] | None = None) -> PlaneSection:
    """The section of a fitted surface by a plane. `watch` is shown the bands before they are joined."""
    meridian = fit.meridian
    definite, potential = fit.shells.clip(view.across, view.along, view.offset)
    if not len(definite) + len(potential):
        return PlaneSection(warnings=meridian.warnings)
    if view.across * meridian.radius <= meridian.precision.touch:
        smooth_spans = sorted(set(fit.patches.smooth_span[np.concatenate((definite, potential))].tolist()))
        trace = level_section(meridian, np.array(smooth_spans), view.offset)
        trace.warnings += meridian.warnings
        return trace

    error_band = doubtful(fit, view, potential)
    clear = np.concatenate((definite, potential[~error_band]))
    clear.sort()
    bands = cut_patches(fit, view, clear)
    near = refit(fit, view, potential[error_band]) if len(clear) < len(definite) + len(potential) else None
    if near:
        bands = ArcPairs.join([bands, *near.bands])
        bands = bands[bands.t.argsort(kind="stable")]
    if watch:
        watch(bands)
    trace = trace_bands(bands) if len(bands) else PlaneSection()
    if near:
        alone = dict(zip(near.contact_node.tolist(), near.contact_s.tolist(), strict=True))
        for node in bands.node.ravel().tolist():
            alone.pop(node, None)
        trace.points = [*trace.points, *(SingularPoint((0.0, s), "isolated") for s in alone.values())]
        trace.warnings += near.warnings
    if len(trace.points) > 1:  # a profile may come back to the same point of the axis
        marks = sorted(trace.points, key=lambda point: (point.at, point.kind))
        apart = [b for a, b in pairwise(marks) if b.at[1] - a.at[1] > meridian.precision.touch]
        trace.points = [marks[0], *apart]
    loops = trace.area or any(path.closed for path in trace.curves)
    trace.warnings += meridian.warnings + ((CROSSED,) if loops and meridian.meets_itself else ())
    return trace
