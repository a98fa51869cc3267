"""The steps of a section, in order."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from quadrica.decomposition.revolution.fit import Fit
from quadrica.numerics.arrays import Indices
from quadrica.operations.section.bands import TURN, Bands, cut_quadrics
from quadrica.operations.section.revolution.doubt import doubtful
from quadrica.operations.section.revolution.level import level_section
from quadrica.operations.section.revolution.refit import refit
from quadrica.operations.section.revolution.tracing import trace_bands
from quadrica.operations.section.revolution.view import View
from quadrica.operations.section.trace import Mark, Trace

CROSSED = (
    "The profile meets itself, so loops may overlap and the area may count a part of the plane twice or not at all."
)


def cut_patches(fit: Fit, view: View, index: Indices) -> Bands:
    """The bands of the given patches, in closed form."""
    z, w, radius = fit.patches.z.take(index, 0), fit.patches.w.take(index, 0), fit.radii[:, 1][index]
    row, s, q, kind, on_circle = cut_quadrics(z, w, radius, view.across, view.along, view.offset)
    patch = index[row]
    return Bands(s, q, kind, np.where(on_circle, fit.joints.take(patch, 0), TURN), fit.starts[patch])


def cut(fit: Fit, view: View, watch: Callable[[Bands], None] | None = None) -> Trace:
    """The section of a fitted surface by a plane. `watch` is shown the bands before they are joined."""
    meridian = fit.meridian
    definite, potential = fit.shells.clip(view.across, view.along, view.offset)
    if not len(definite) + len(potential):
        return Trace(warnings=meridian.warnings)
    if view.across * meridian.radius <= meridian.precision.touch:
        stretches = sorted(set(fit.patches.stretch[np.concatenate((definite, potential))].tolist()))
        trace = level_section(meridian, np.array(stretches), view.offset)
        trace.warnings += meridian.warnings
        return trace

    doubt = doubtful(fit, view, potential)
    clear = np.concatenate((definite, potential[~doubt]))
    clear.sort()
    bands = cut_patches(fit, view, clear)
    near = refit(fit, view, potential[doubt]) if len(clear) < len(definite) + len(potential) else None
    if near:
        bands = Bands.join([bands, *near.bands])
        bands = bands[bands.t.argsort(kind="stable")]
    if watch:
        watch(bands)
    trace = trace_bands(bands) if len(bands) else Trace()
    if near:
        alone = dict(zip(near.contact_node.tolist(), near.contact_s.tolist(), strict=True))
        for node in bands.node.ravel().tolist():
            alone.pop(node, None)
        trace.marks += [Mark(0.0, s, "isolated") for s in alone.values()]
        trace.warnings += near.warnings
    if len(trace.marks) > 1:  # a profile may come back to the same point of the axis
        marks = sorted(trace.marks)
        apart = [b for a, b in pairwise(marks) if b.y - a.y > meridian.precision.touch]
        trace.marks = [marks[0], *apart]
    loops = trace.area or any(path.closed for path in trace.paths)
    trace.warnings += meridian.warnings + ((CROSSED,) if loops and meridian.meets_itself else ())
    return trace
