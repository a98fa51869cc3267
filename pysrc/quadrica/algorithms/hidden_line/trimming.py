"""The parts of a curve network on which a condition holds."""

from collections.abc import Callable

import numpy as np

from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.budget import in_sampled_batches
from quadrica.numerics.roots import bisect
from quadrica.numerics.tolerances import PARAMETER_MARGIN

_PARTS, _ROUNDS = 6, 7  # these narrow a change to 4e-6 of its chord
_BATCH = 2048  # points that are tested at once, which bounds the working memory
_MANY = 1000  # with more changes than this, values cost more than calls, and halving needs the fewest values


def changes(decide: Callable[[Floats], Mask], places: Floats, answers: Mask, rounds: int = _ROUNDS) -> Floats:
    """Where an answer changes, between those pairs of places (m, 2) whose answers (m, 2) differ."""
    differ = answers[:, 0] != answers[:, 1]
    (low, high), first = places[differ].T, answers[differ, 0]
    steps = (_PARTS, rounds) if len(low) <= _MANY else (2, (_PARTS**rounds).bit_length())
    low, high = bisect(lambda at: decide(at.ravel()).reshape(at.shape) == first, low, high, *steps)
    return (low + high) / 2


def kept_pieces(network: CurveNetwork, keeps: Callable[[Floats], Mask], cuts: Floats) -> CurveNetwork:
    """Those pieces between the cuts whose middle point passes `keeps`."""
    start, end, owner = network.pieces(cuts)
    return network.split(start, end, owner, keeps(network.at((start + end) / 2)))


def trimmed(network: CurveNetwork, keeps: Callable[[Floats], Mask], chords: Floats) -> CurveNetwork:
    """The parts whose points pass `keeps`, which changes at most once between each pair of places `chords` (m, 2)."""
    places = chords + np.diff(chords) * (PARAMETER_MARGIN, -PARAMETER_MARGIN)  # an arc's end is the next arc's start

    def batched(points: Floats) -> Mask:
        return in_sampled_batches(lambda rows: keeps(points.take(rows, 0)), len(points), _BATCH)

    answers = batched(network.at(places.ravel())).reshape(-1, 2)
    return kept_pieces(network, batched, changes(lambda at: batched(network.at(at)), places, answers))
