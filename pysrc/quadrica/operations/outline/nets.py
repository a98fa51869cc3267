"""The auxiliary lines of a drawing: the axis, parallels and meridians."""

from collections.abc import Callable

import numpy as np

from quadrica.curves.fitting import fit_arcs
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.vectors import carried, crosses, dots, norms, units
from quadrica.operations.outline.lines import Line, Lines
from quadrica.operations.outline.sight import Sight
from quadrica.surfaces.families import Family, Rings, Turned


def parallels(family: Family, count: int) -> Lines:
    """Circles at equal distances along the surface, leaving out its ends."""
    found = family.rings(*family.spread((np.arange(count) + 0.5) / count))
    return Lines.circles(found[found.radius > 0], "parallel")


def _along_stretches(
    family: Family, copies: int, place: Callable[[Rings, Floats, Indices], Floats], tolerance: float, kind: str
) -> Lines:
    """Curves through a point of every circle. `place` gives it from the circles, their t and which copy it is for."""
    nodes, _ = family.nodes
    ends = nodes.t[nodes.end].reshape(-1, 2)

    def evaluate(curve: Indices, share: Floats) -> tuple[Floats, Floats, Floats]:
        copy, stretch = np.divmod(curve, len(ends))
        shares = np.clip(np.concatenate((share, share[[0, -1]] - 1e-4, share[[0, -1]] + 1e-4)), 0, 1)
        ease = (1 - np.cos(np.pi * shares)) / 2
        t = ends[stretch, 0] * (1 - ease) + ends[stretch, 1] * ease
        points = place(family.rings(t, stretch), t, copy)
        return points[:-4], units(points[-2:] - points[-4:-2]), np.full(share.shape, tolerance / 2)

    arcs, _, _, _ = fit_arcs(evaluate, copies * len(ends), np.full(copies * len(ends), 1e-5))
    first, last = groups(norms(arcs.points[1:, 0] - arcs.points[:-1, 2]) <= family.precision.delicate)
    closed = norms(arcs.points[first, 0] - arcs.points[last, 2]) <= family.precision.delicate
    return Lines(
        arcs, [Line(*line, kind) for line in zip(first.tolist(), (last + 1).tolist(), closed.tolist(), strict=True)]
    )


def meridians(family: Family, count: int, tolerance: float) -> Lines:
    """Curves square to the circles, at equal angles."""
    nodes, rings = family.nodes
    frames = carried(rings.axis, closed=bool(rings[-1:].apart(rings[:1])[0] <= family.precision.touch))

    def place(rings: Rings, t: Floats, copy: Indices) -> Floats:
        first = np.stack([np.interp(t, nodes.t, values) for values in frames.T], axis=-1)
        first = units(first - dots(first, rings.axis)[..., None] * rings.axis)
        angle = (2 * np.pi * copy / count)[:, None]
        return rings.centre + rings.radius[..., None] * (
            np.cos(angle) * first + np.sin(angle) * crosses(rings.axis, first)
        )

    return _along_stretches(family, count, place, tolerance, "meridian")


def axis(family: Family, sight: Sight, tolerance: float) -> Lines:
    """The axis, a little longer than the surface, or a centre cross if it is seen end on; or the spine of a tube."""
    _, rings = family.nodes
    if isinstance(family, Turned):
        direction = rings.axis[0]
        height, extra = (rings.centre - rings.centre[0]) @ direction, 0.06 * family.precision.size
        ends = rings.centre[0] + np.array([height.min() - extra, height.max() + extra])[:, None] * direction
        if norms(crosses(units(sight.toward(ends)), direction)).max() > 1e-6:
            return Lines.segments(ends[None], "axis")
        first = crosses(direction, np.eye(3)[abs(direction).argmin()])
        arms = (rings.radius.max() + extra) * units(np.array([first, crosses(direction, first)]))
        return Lines.segments(rings.centre[rings.radius.argmax()] + np.stack((-arms, arms), axis=1), "axis")
    return _along_stretches(family, 1, lambda rings, _, __: rings.touching_spheres()[0], tolerance, "axis")
