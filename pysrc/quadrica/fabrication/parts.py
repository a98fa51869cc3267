"""One piece of a layer, with all that is cut and scored for it."""

from dataclasses import dataclass, field

import numpy as np

from quadrica.curves.arcs import Arcs, circles
from quadrica.fabrication.digits import lettering
from quadrica.fabrication.kerf import offset
from quadrica.fabrication.outlines import Points, as_complex, clearances, lattice, lines_through, outline_of
from quadrica.numerics.vectors import norms

_THREE_PLACES = np.array([0, 0.3, 0.6])  # parameters that give three different points even on a loop of one arc
_CIRCULAR = 1e-3  # of the tolerance: a loop that keeps this near to a circle is one
#: The search for room starts on a lattice of this side, and inside so many corners, at these fractions of its step.
_LATTICE, _CORNERS, _INSETS = 11, 12, np.array([[0.03], [0.2]])
#: A number fills at most this fraction of the room; or its middle stands this many of its radii beside the part.
_NUMBER_FILL, _NUMBER_DISTANCE = 0.9, 1.2


def moved(arcs: Arcs, turn: complex, shift: complex) -> Arcs:
    matrix = np.array([[turn.real, turn.imag], [-turn.imag, turn.real]])
    return Arcs(arcs.points @ matrix + (shift.real, shift.imag), arcs.weight, arcs.kind)


def circle(centre: complex, radius: float) -> Arcs:
    """Counter-clockwise; or if the radius is negative, clockwise like a hole."""
    return moved(circles(np.array([abs(radius)]), np.sign([radius])), 1, centre)


def _as_circle(loop: Arcs, slack: float) -> tuple[complex, float] | None:
    """The centre and the signed radius, if the loop is a circle."""
    a, b, c = as_complex(loop.at(np.arange(3) * len(loop) // 3, _THREE_PLACES)).tolist()
    ratio = (c - a) / (b - a) if b != a else 0j
    if not ratio.imag:
        return None
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    points = loop.sample(np.full(len(loop), 4), np.zeros(len(loop), np.intp))
    if abs(norms(points - (centre.real, centre.imag)) - abs(a - centre)).max() > slack:
        return None
    return centre, float(np.copysign(abs(a - centre), ratio.imag))


@dataclass
class Part:
    """An outline with its holes, in the plane of its layer.

    Attributes:
        name: The number of its layer; and after a hyphen its own, if the layer has several.
        loops: The outline, counter-clockwise, and then the holes, clockwise.
        rough: The same as coarse polylines, within `error`, for finding room.
        scores: The strokes of its name.
    """

    name: str
    loops: list[Arcs]
    error: float
    rough: list[Points] = field(init=False)
    scores: list[Arcs] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rough = [points for loop in self.loops if len(points := outline_of(loop, self.error)) > 2]

    def drill(self, centre: complex, radius: float) -> None:
        self.loops.append(circle(centre, -radius))
        self.rough.append(outline_of(self.loops[-1], self.error))

    def deepest(self) -> tuple[complex, float]:
        """About the centre and the radius of the largest circle in the material."""
        outline = self.rough[0]
        # A lattice may miss a thin wall, but points just inside its sides do not.
        picked = outline[:: len(outline) // _CORNERS + 1]
        inward = 1j * (np.roll(outline, -1) - np.roll(outline, 1))[:: len(outline) // _CORNERS + 1]
        reach = abs(outline - outline[0]).max() / _LATTICE
        places = np.append(lattice(outline, _LATTICE), picked + inward / abs(inward) * reach * _INSETS)
        for _ in range(4):
            depth = np.nan_to_num(clearances(places, self.rough), nan=-np.inf)
            best = complex(places[depth.argmax()])
            places, reach = lattice(best + reach * np.array([-1 - 1j, 1 + 1j]), 5), reach / 3
        return best, float(depth.max()) - self.error

    def inscribe(self, height: float, least: float, kerf: float) -> bool:
        """Put its name on it, at most `height` high. If not even `least` fits, put it beside it and say False."""
        strokes, (centre, room) = lettering(self.name), self.deepest()
        reach = float(abs(np.concatenate(strokes)).max())
        height = min(height, _NUMBER_FILL * room / reach)
        if not (fits := height >= least):
            outline, height = self.rough[0], 2 * least
            x = outline.real.max() + self.error + kerf + _NUMBER_DISTANCE * reach * height
            centre = complex(x, outline.imag.mean())
        self.scores = [lines_through(centre + height * stroke, False) for stroke in strokes]
        return fits

    def allow_for(self, kerf: float, tolerance: float) -> int:
        """Move the loops half the kerf away from the material. Returns how many holes that closes."""
        found = [_as_circle(loop, _CIRCULAR * tolerance) for loop in self.loops]
        # Circles stay circles. A round hole that is narrower than the kerf is left out.
        rounds = [(centre, radius + kerf / 2) for centre, radius in filter(None, found) if not -kerf / 2 <= radius < 0]
        others = [
            points
            for loop, known in zip(self.loops, found, strict=True)
            if not known and len(points := outline_of(loop, tolerance / 2)) > 2
        ]
        loops, count = [circle(*own) for own in rounds], len(self.loops)
        if others:
            # Holes are offset within a frame, which stands for an outline that is a circle.
            frame = [found[0][0] + 4 * (found[0][1] + kerf) * 1j ** np.arange(4)] if found[0] else []
            paths = offset([*frame, *others], kerf / 2, tolerance / 2)
            loops += [lines_through(path, True) for path in paths[len(frame) :]]
        self.loops = sorted(loops, key=lambda loop: -loop.swept_areas().sum())
        return max(count - len(self.loops), 0)
