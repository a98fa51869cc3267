"""Short parts of curves, paired end to end and gathered into the runs that a fit starts from."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, groups


def pairing(place: Indices) -> Indices:
    """For each tip the other one at its place, or -1 unless there are just two."""
    partner, order = np.full(len(place), -1), place.argsort()
    one, other = order[np.bincount(place)[place[order]] == 2].reshape(-1, 2).T
    partner[one], partner[other] = other, one
    return partner


def portioned(goes_on: Mask, load: Floats, most: float) -> Mask:
    """`goes_on` (n - 1,), with its runs broken into even portions of about `most` at most.

    `load` (n + 1,) is the sum of what the parts weigh, at the start of each and at the end of the last.
    """
    first, last = groups(goes_on)
    run, total = np.arange(len(first)).repeat(last + 1 - first), load[last + 1] - load[first]
    portion = (load[:-1] - load[first][run]) // (total / np.ceil(total / most))[run]
    return goes_on & (portion[1:] == portion[:-1])


def located(along: Floats, first: Indices, last: Indices, shares: Floats) -> tuple[Indices, Floats]:
    """The part at shares (..., m) of runs from `first` to `last` (m,), and the share of that part.

    `along` (n + 1,) is a parameter at the start of each part and at the end of the last.
    """
    place = along[first] * (1 - shares) + along[last + 1] * shares
    part = np.minimum(np.maximum(along.searchsorted(place, "right") - 1, first), last)
    start = along[part]
    return part, np.minimum(np.maximum((place - start) / (along[part + 1] - start), 0), 1)
