"""The quadric proxy of a surface of revolution."""

import numpy as np

from quadrica.algorithms.intersect.proxy import PatchFacts, QuadricProxy, SurfaceEdges, zones_of
from quadrica.algorithms.quadrics.patches import Quadrics
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.frames import Vector
from quadrica.surfaces.revolution.decomposition.refining import Cover
from quadrica.surfaces.revolution.family import RevolutionFamily
from quadrica.surfaces.revolution.meridian import LEVEL


class RevolutionProxy(QuadricProxy):
    def __init__(self, cover: Cover, origin: Vector, axis: Vector) -> None:
        self._cover, self._placement = cover, (origin, axis)
        patches, whole = cover.patches, cover.meridian.smooth_spans
        following, shape = whole.following, (len(patches), 3)
        sharp = (following < 0) | whole.creased() | (whole.r[:, 1] == 0)
        zones = zones_of(Quadrics(np.full(shape, origin), np.full(shape, axis), patches.z, patches.w))
        lengths = np.hypot(zones.radius[:, 1] - zones.radius[:, 0], zones.height)
        facts = PatchFacts.of(patches.t, patches.smooth_span, cover.error, cover.exact, lengths)
        facts.sharp[:] = sharp[patches.smooth_span] & (np.diff(patches.smooth_span, append=-1) != 0)
        super().__init__(RevolutionFamily(cover.meridian, origin, axis), zones, facts, bool(following[-1] == 0))

        loose = columns(np.roll(following, 1) < 0, following < 0)
        pole = (whole.r == 0) & (abs(whole.dz) <= LEVEL) & loose
        smooth_span, end = (columns(loose[:, 0], sharp) & ~pole).nonzero()
        patch = self.facts.smooth_span.searchsorted(smooth_span + end) - end
        centre = origin + whole.z[smooth_span, end, None] * axis
        self.edges = SurfaceEdges(
            centre, self.patches.axis[patch], whole.r[smooth_span, end], loose[smooth_span, end], patch
        )

    def refined(self, fitted: Indices) -> "RevolutionProxy":
        cover = self._cover.refined(fitted)
        return self if cover is self._cover else RevolutionProxy(cover, *self._placement)

    def turns(self) -> Floats:
        """A profile must turn by half a circle to cross itself, unless it breaks off and goes on elsewhere."""
        _, (leave, arrive) = self.patches.meridian(np.array([[0.0], [1.0]]))
        within = abs(np.angle(arrive / leave))
        turn = (within + np.roll(within, -1) + abs(np.angle(np.roll(leave, -1) / arrive))) / 3
        return turn + (self.facts.sharp & (self._cover.meridian.smooth_spans.following[self.facts.smooth_span] < 0))

    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        return self._next_to(one, other, len(self.patches))
