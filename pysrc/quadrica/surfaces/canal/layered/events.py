"""The transitions of a node of the Reeb graph, from its curves just above and just below."""

from typing import NamedTuple

import numpy as np

from quadrica.algorithms.intersect.patches import Planar
from quadrica.algorithms.intersect.tangency import nearest
from quadrica.numerics.arrays import Indices, Mask, columns
from quadrica.numerics.graphs import components, members
from quadrica.surfaces.canal.layered.probes import Probe

_CUSP = 2.8  # radians: beside the saddle of a crease, a curve turns by more at its two new vertices


class Side(NamedTuple):
    """A probe beside a node; which of its arcs belong to the node; and the curve across the node from each, or -1."""

    probe: Probe
    own: Mask
    partner: Indices

    def ends(self) -> Planar:
        """The ends of the branches."""
        following, points = self.probe.following, self.probe.points
        first = ~np.isin(np.arange(len(following)), following)
        return np.append(points[self.own & first, 0], points[self.own & (following < 0), -1])

    def cusps(self) -> Planar:
        """The vertices at which a curve turns right back."""
        way = self.probe.way
        return self._vertices(abs(np.angle(way[self.probe.following, 0] / way[:, 1])) > _CUSP)

    def switches(self) -> Planar:
        """The vertices at which a curve passes from the side of one partner to that of another."""
        partner, next_partner = self.partner, self.partner[self.probe.following]
        return self._vertices((partner != next_partner) & (np.minimum(partner, next_partner) >= 0))

    def neck(self) -> list[complex]:
        """The middle of the narrowest gap between its first curve and the others, if it has any."""
        first = self.probe.curve == self.probe.curve[self.own][0]
        one, other = self.probe.points[first].ravel(), self.probe.points[self.own & ~first].ravel()
        if not len(other):
            return []
        partner, distance = nearest(columns(one.real, one.imag), columns(other.real, other.imag))
        return [complex((one + other[partner])[distance.argmin()]) / 2]

    def _vertices(self, chosen: Mask) -> Planar:
        return self.probe.points[self.own & (self.probe.following >= 0) & chosen, -1]


def _gained(above: Planar, below: Planar, near: float) -> list[tuple[complex, int]]:
    """The middle of each cluster of points, and how many more it has below than above, if they differ."""
    points, sign = np.append(above, below), np.repeat((-1, 1), (len(above), len(below)))
    clusters = members(components(len(points), *(abs(points[:, None] - points) <= near).nonzero()))
    return [(complex(points[own].mean()), int(sign[own].sum())) for own in clusters if sign[own].sum()]


def _extremum(side: Side, word: str, line: str, near: float, extended: float) -> tuple[complex, str]:
    """Where the curves of a side are all that the node has."""
    points = side.probe.points[side.own]
    offset = points - points[0, 0]
    if abs(offset).max() <= extended:
        return complex(points.mean()), ("B" if len(side.ends()) else "I") + word
    # Along a ridge the curves run there and back, so they leave no gap and no area. Along an edge they run once.
    width = (offset[:, :-1].conj() * offset[:, 1:]).imag.sum() / abs(np.diff(points)).sum()
    doubled = max(abs((points[:, -1] - points[:, 0]).sum()), abs(width)) <= near
    return complex(points[0, 1]), line if doubled else "EDGE" + word


def events(above: Side, below: Side, near: float, extended: float) -> list[tuple[complex, str]]:
    """The place in the plane and the kind of each. Vertices that are `near` belong to one, and an extremum that is
    longer than `extended` is a line."""
    if not above.own.any():
        return [_extremum(below, "MAX", "RIDGE", near, extended)]
    if not below.own.any():
        return [_extremum(above, "MIN", "VALLEY", near, extended)]
    ends = _gained(above.ends(), below.ends(), near)
    found = [(at, "BMAXSAD" if count > 0 else "BMINSAD") for at, count in ends if abs(count) > 1]
    switches = _gained(above.switches(), below.switches(), near)
    # The saddle of a crease makes two cusps. A smooth one shows only in the partners.
    saddles = [at for at, count in _gained(above.cusps(), below.cusps(), near) if abs(count) > 1]
    found += [(at, "ISAD") for at in saddles or [at for at, count in switches if abs(count) > 1]]
    if found:
        return found
    new = [side.probe.points[side.own & (side.partner < 0)].ravel() for side in (above, below)]
    is_line = any(abs(own - own[:1]).max(initial=0) > extended for own in new)
    if not (ends or is_line) and (necks := above.neck() + below.neck()):
        return [(necks[0], "ISAD")]
    # The curves change along a whole level line.
    places = np.concatenate(
        ([at for at, _ in ends], *new, [at for at, _ in switches], below.probe.points[below.own, 0])
    )
    return [(complex(places[0]), "EDGE" if ends else "PASS")]
