"""The bookkeeping for cutting a chain by parallel planes together, in tables whose rows each belong to one plane."""

from itertools import groupby
from operator import itemgetter

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import EdgeChains
from quadrica.curves.network import CurveRange
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, ranges
from quadrica.numerics.frames import along, cross
from quadrica.numerics.planes import PlaneFrame


def empty_sections(frame: PlaneFrame, lifts: Floats, warnings: tuple[str, ...]) -> list[PlaneSection]:
    """A section to be filled for each lift of a frame along its normal."""
    (origin, u, v), normal = frame, cross(frame.u, frame.v)
    frames = [PlaneFrame(along(origin, lift, normal), u, v) for lift in lifts.tolist()]
    return [PlaneSection(warnings=warnings, frame=own) for own in frames]


def planes_within(offsets: Floats, low: Floats, high: Floats) -> tuple[Indices, Indices]:
    """The pairs of an offset and a range from `low` to `high` that holds it, by offset's index and then by range's."""
    order = offsets.argsort(kind="stable")
    rising = offsets[order]
    place, item = ranges(rising.searchsorted(low), rising.searchsorted(high, "right"))
    plane = order[place]
    by_plane = plane.argsort(kind="stable")
    return plane[by_plane], item[by_plane]


def sorted_chains(chains: EdgeChains, key: Indices) -> EdgeChains:
    """The chains in the order of a key (k,), which keeps those of one plane together."""
    if not np.count_nonzero(key[1:] < key[:-1]):
        return chains
    order = key.argsort(kind="stable")
    start, stop = chains.start[order], chains.stop[order]
    end = (stop - start).cumsum()
    entered = chains.entered[ranges(start, stop)[0]]
    return EdgeChains(entered, end - stop + start, end, chains.closed[order], chains.junctions)


def fill_sections(
    sections: list[PlaneSection], arcs: Arcs, plane: Indices, stop: Indices, closed: Mask, touching: Mask, area: Floats
) -> None:
    """Give each section its curves and its area.

    The other arrays (k,) describe the curves, plane after plane. Each takes the arcs up to its `stop`, and is dropped
    if that leaves it none. `area` has a value for each plane.
    """
    start, areas = 0, area.tolist()
    rows = zip(plane.tolist(), stop.tolist(), closed.tolist(), touching.tolist(), strict=True)
    for index, own in groupby(rows, itemgetter(0)):
        section, first, curves = sections[index], start, []
        for _, end, loop, touches in own:
            if end > start:
                curves.append(CurveRange(start - first, end - first, loop, touches))
            start = end
        section.curves, section.area = curves, max(areas[index], 0.0)
        section.arcs = Arcs(arcs.points[first:start], arcs.weight[first:start], arcs.kind[first:start])
