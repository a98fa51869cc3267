"""Moving all knots at once until every span has the same error, just within the goal."""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.quadrics.knots import Division, Pieces, check_count, demand_of
from quadrica.numerics.arrays import Floats, Indices, Mask, groups

_DAMPING = 0.7  # a span's error also depends on its neighbours' lengths, so a full step would make them alternate
_TRIES, _REACH = 8, 5  # after this many near misses, only the knots within this many spans of a failure move
_SPARE, _SPARE_PER_MISS = 1.025, 0.008  # errors never become quite equal; more spare spans mean fewer rounds
_NEAR_MISS = 0.15  # a round that fails with its count this close to the estimate is a near miss
_SURPLUS = 1.01  # in the early rounds, a fit that passes with more spans than this times the estimate is tried again


def _next_division(division: Division, demand: Floats, failing: Mask, want: Indices, misses: Indices) -> Division:
    """Move all knots of a smooth span for equal error; or, after a few near misses, only those around its failures."""
    first, last = division.by_smooth_span()
    have = last + 1 - first
    local = (misses >= _TRIES).repeat(have)
    damped = np.where((misses > 0).repeat(have), demand**_DAMPING, demand)
    if not local.any():
        return division.redivide(damped, want, first)
    moving = ~local | failing
    same = division.smooth_span[1:] == division.smooth_span[:-1]
    for _ in range(_REACH):
        moving = moving | np.append(moving[1:] & same, False) | np.append(False, moving[:-1] & same)
    start, end = groups(moving[1:] & moving[:-1] & same)
    repaired = np.where(moving[start], np.maximum(end + 2 - start, np.ceil(np.add.reduceat(demand, start))), 1)
    return division.redivide(damped, np.where(local[start], repaired.astype(np.intp), want.repeat(have)[start]), start)


def equalise(
    division: Division,
    cover: Callable[[Division], tuple[Pieces, Floats, Floats]],
    goal: float,
    order: int,
    fewest: Indices,
    rounds: int,
) -> tuple[list[tuple[Pieces, Floats]], Indices]:
    """Pieces within `goal`, with their errors; and the smooth spans whose knots did not settle in so many rounds.

    `cover` gives a piece, its error and its chord for each span. The error goes as the length to the power `order`.
    `fewest` is the least number of spans for every smooth span of the surface.
    """
    smooth_span = division.smooth_span[division.by_smooth_span()[0]]
    misses = np.zeros(len(smooth_span), np.intp)
    done: list[tuple[Pieces, Floats]] = []
    for iteration in range(rounds):
        pieces, error, chord = cover(division)
        demand, failing = demand_of(error, chord, goal, order), ~(error <= goal)
        first, last = division.by_smooth_span()
        have, need = last + 1 - first, np.add.reduceat(demand, first)
        want = np.maximum(np.ceil(need * (_SPARE + _SPARE_PER_MISS * misses)).astype(np.intp), fewest[smooth_span])
        economical = (have <= want * _SURPLUS) | (misses > 1) | (iteration > 6)
        misses = misses + ((abs(want - have) <= 1 + _NEAR_MISS * have) | (misses > 0))
        going = np.logical_or.reduceat(failing, first) | ~economical
        rows = going.repeat(have)
        done.append((pieces[~rows], error[~rows]))
        smooth_span, misses = smooth_span[going], misses[going]
        if not len(smooth_span):
            break
        check_count(sum(len(errors) for _, errors in done) + want[going].sum(), estimated=True)
        division = _next_division(division[rows], demand[rows], failing[rows], want[going], misses)
    return done, smooth_span
