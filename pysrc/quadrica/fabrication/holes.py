"""Where rods can run through a stack of parts, to hold them in line."""

from collections.abc import Sequence

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.fabrication.outlines import Points, clearances, lattice
from quadrica.fabrication.parts import Part
from quadrica.numerics.arrays import Floats

#: A hole leaves at least this fraction of its radius as a wall.
_WALL = 0.5
#: The parts that are tested, those that propose places, and the side of the common lattice. More are slower.
_TESTED_PARTS, _PROPOSING_PARTS, _LATTICE = 150, 12, 21
#: Places with this fraction of the best score are tied: for a single rod, and for several, where spacing matters more.
_TIED_ALONE, _TIED = 1 - 1e-9, 0.97


def _spare(parts: Sequence[Part], places: Points, radius: float) -> Floats:
    """(parts, places) what a hole there would leave beyond its wall; negative if it does not fit."""
    spare = np.full((len(parts), len(places)), -np.inf)
    for row, part in zip(spare, parts, strict=True):
        x, y = part.rough[0].real, part.rough[0].imag
        near = (places.real > x.min()) & (places.real < x.max()) & (places.imag > y.min()) & (places.imag < y.max())
        row[near] = clearances(places[near], part.rough) - part.error - (1 + _WALL) * radius
    return spare


def choose_holes(parts: Sequence[Part], count: int, radius: float) -> Points:
    """Places for `count` rods. Each in turn serves most the parts that have fewest, and stands far from the others."""
    sample = parts[:: len(parts) // _TESTED_PARTS + 1]
    proposing = sample[:: len(sample) // _PROPOSING_PARTS + 1]
    around = [np.append(lattice(part.rough[0], 5), part.deepest()[0]) for part in proposing]
    places = np.concatenate([lattice(np.concatenate([part.rough[0] for part in sample]), _LATTICE), *around])
    spare = _spare(sample, places, radius)
    fits, chosen = spare >= 0, list[int]()
    room, apart = np.where(fits, spare, np.inf).min(axis=0), np.full(len(places), np.inf)
    for _ in range(count):
        need = 0.25 ** fits.take(np.array(chosen, np.intp), axis=1).sum(axis=1)  # (parts,) less with each rod
        worth = need @ fits * (apart >= (2 + _WALL) * radius)  # (places,)
        if not worth.any():
            cause = f"the parts have room for {len(chosen)} of {count} holes of diameter {2 * radius:g}"
            raise QuadricaError(f"{cause}; ask for fewer or smaller ones", "holes")
        # A lone rod goes where it has most room. The first of several goes to one side, to leave room for the others.
        best = worth >= (_TIED_ALONE if count == 1 else _TIED) * worth.max()
        merit = apart if chosen else room if count == 1 else abs(places - places[best].mean())
        chosen.append(int(np.where(best, merit, -np.inf).argmax()))
        apart = np.minimum(apart, abs(places - places[chosen[-1]]))
    return places[chosen]


def drill(parts: Sequence[Part], places: Points, radius: float) -> list[str]:
    """Make each hole in the parts that have room for it. Returns the names of those that get none."""
    if ((abs(places[:, None] - places) < 2 * radius).sum(axis=1) > 1).any():
        raise QuadricaError(f"are closer together than their diameter of {2 * radius:g}", "holes")
    fits = _spare(parts, places, radius) >= 0
    if not (used := fits.any(axis=0)).all():
        idle = places[used.argmin()]
        cause = f"no part has room for a hole of diameter {2 * radius:g} at {idle.real:g}, {idle.imag:g}"
        raise QuadricaError(cause, "holes")
    for part, own in zip(parts, fits, strict=True):
        for place in places[own].tolist():
            part.drill(place, radius)
    return [part.name for part, own in zip(parts, fits, strict=True) if not own.any()]
