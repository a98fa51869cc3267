"""The skin of a surface of revolution."""

import numpy as np

from quadrica.decomposition.revolution.refining import Cover
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.frames import Vector
from quadrica.operations.intersection.skins import Edges, Facts, Skin, zones_of
from quadrica.surfaces.families import Turned
from quadrica.surfaces.meridian import LEVEL
from quadrica.surfaces.quadrics import Quadrics


class TurnedSkin(Skin):
    def __init__(self, cover: Cover, origin: Vector, axis: Vector) -> None:
        self._cover, self._placement = cover, (origin, axis)
        patches, whole = cover.patches, cover.meridian.stretches
        following, shape = whole.following, (len(patches), 3)
        kink = np.hypot(whole.dr[following, 0] - whole.dr[:, 1], whole.dz[following, 0] - whole.dz[:, 1])
        sharp = (following < 0) | (kink > 1e-4) | (whole.r[:, 1] == 0)
        zones = zones_of(Quadrics(np.full(shape, origin), np.full(shape, axis), patches.z, patches.w))
        lengths = np.hypot(zones.radius[:, 1] - zones.radius[:, 0], zones.height)
        facts = Facts.of(patches.t, patches.stretch, cover.error, cover.exact, lengths)
        facts.sharp[:] = sharp[patches.stretch] & (np.diff(patches.stretch, append=-1) != 0)
        super().__init__(Turned(cover.meridian, origin, axis), zones, facts, bool(following[-1] == 0))

        loose = columns(np.roll(following, 1) < 0, following < 0)
        pole = (whole.r == 0) & (abs(whole.dz) <= LEVEL) & loose
        stretch, end = (columns(loose[:, 0], sharp) & ~pole).nonzero()
        band = self.facts.stretch.searchsorted(stretch + end) - end
        centre = origin + whole.z[stretch, end, None] * axis
        self.edges = Edges(centre, self.bands.axis[band], whole.r[stretch, end], loose[stretch, end], band)

    def refined(self, pieces: Indices) -> "TurnedSkin":
        cover = self._cover.refined(pieces)
        return self if cover is self._cover else TurnedSkin(cover, *self._placement)

    def turns(self) -> Floats:
        """A profile must turn by half a circle to cross itself, unless it breaks off and goes on elsewhere."""
        _, (leave, arrive) = self.bands.meridian(np.array([[0.0], [1.0]]))
        within = abs(np.angle(arrive / leave))
        turn = (within + np.roll(within, -1) + abs(np.angle(np.roll(leave, -1) / arrive))) / 3
        return turn + (self.facts.sharp & (self._cover.meridian.stretches.following[self.facts.stretch] < 0))

    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        return self._next_to(one, other, len(self.bands))
