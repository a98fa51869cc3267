"""The parts of a curve network on which a condition holds."""

from collections.abc import Callable

import numpy as np

from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.roots import bisect
from quadrica.numerics.tolerances import PARAMETER_MARGIN

_PARTS, _ROUNDS = 6, 7  # these narrow a change to 4e-6 of its chord


def changes(decide: Callable[[Floats], Mask], places: Floats, answers: Mask, rounds: int = _ROUNDS) -> Floats:
    """Where an answer changes, between those pairs of places (m, 2) whose answers (m, 2) differ."""
    differ = answers[:, 0] != answers[:, 1]
    (low, high), first = places[differ].T, answers[differ, 0]
    low, high = bisect(lambda at: decide(at.ravel()).reshape(at.shape) == first, low, high, _PARTS, rounds)
    return (low + high) / 2


def kept_pieces(network: CurveNetwork, keeps: Callable[[Floats], Mask], cuts: Floats) -> CurveNetwork:
    """Those pieces between the cuts whose middle point passes `keeps`."""
    start, end, owner = network.pieces(cuts)
    return network.split(start, end, owner, keeps(network.at((start + end) / 2)))


def trimmed(network: CurveNetwork, keeps: Callable[[Floats], Mask], chords: Floats) -> CurveNetwork:
    """The parts whose points pass `keeps`, which changes at most once between each pair of places `chords` (m, 2)."""
    places = chords + np.diff(chords) * (PARAMETER_MARGIN, -PARAMETER_MARGIN)  # an arc's end is the next arc's start
    answers = keeps(network.at(places.ravel())).reshape(-1, 2)
    return kept_pieces(network, keeps, changes(lambda at: keeps(network.at(at)), places, answers))
