"""Refusing work that would take too long or too much memory, from counts alone.

A task opens a `WorkLimit`, and the kernels under it `spend` a *cost* for each item: about its time in microseconds on
one core of a desktop computer, or 15 for each kilobyte that stays in memory if that is more. No clock is read, so a
query is answered or refused alike everywhere. A task within another has its own limit, since its result may be kept.
"""

import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica import limits
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.numerics.arrays import Indices

_SAMPLE = 1 / 40  # of the limit: batches that cost so much together foretell the rest
_UNFINISHED = 1 / 10  # of the limit: after so much, a batch is judged before it ends, which understates the whole
_BATCH_COST = 500_000  # a batch is sized to cost about this, which bounds the working memory
_GOLDEN = 0.6180339887  # items are taken at steps of the golden ratio, which matches no period

_current: ContextVar["WorkLimit | None"] = ContextVar("budget", default=None)


class WorkLimit:
    """The cost so far of a task, with the words that name it and the advice for when it is refused."""

    def __init__(self, task: str, advice: str = SIMPLIFY) -> None:
        self.spent, self._task, self._advice = 0.0, task, advice
        #: For each batch under way: what was spent before the first batch, and the ratio of all items to those begun.
        self.samples: list[tuple[float, float]] = []

    def __enter__(self) -> "WorkLimit":
        self._token = _current.set(self)
        return self

    def __exit__(self, *error: object) -> None:
        _current.reset(self._token)

    @property
    def sampled(self) -> bool:
        """Whether enough is spent to have foretold the rest."""
        return self.spent > 2 * _SAMPLE * limits.WORK

    def foresee(self, cost: float) -> None:
        """Refuse the task if so much more would pass the limit."""
        total = expected = self.spent + cost
        for before, factor in self.samples:
            if total - before > _UNFINISHED * limits.WORK:
                expected = max(expected, before + (total - before) * factor)
        if (ratio := expected / limits.WORK) > 1:
            times = f"at least {float(f'{ratio:.2g}'):,g} times" if ratio > 2 else "more than"
            raise QuadricaError(f"{self._task} would take {times} the limit of half a minute or 2 GB; {self._advice}")


def foresee(cost: float) -> None:
    """Refuse the present task at once if work that is sure to come would pass the limit."""
    if budget := _current.get():
        budget.foresee(cost)


def spend(cost: float) -> None:
    """Charge the present task, if there is one, for work that is about to be done."""
    if budget := _current.get():
        budget.foresee(cost)
        budget.spent += cost


def sampled_batches(count: int, most: int, first: int | None = None) -> Iterator[Indices]:
    """Rising indices that together cover `count` items, at `most` so many at once.

    Each batch is spread over all the items, so that what it spends foretells the rest, and a task is refused early.
    """
    size, budget = min(first or most, most), _current.get() or WorkLimit("")
    if count <= size:
        yield np.arange(count)
        return
    done, before, step = 0, budget.spent, int(count * _GOLDEN)
    while math.gcd(step, count) > 1:
        step += 1
    while done < count:
        taken = np.arange(done, done := min(done + size, count), dtype=np.int64)
        budget.samples.append((before, count / done))
        yield np.sort(taken * step % count).astype(np.intp)
        budget.samples.pop()
        each = (budget.spent - before) / done
        if each * done > _SAMPLE * limits.WORK:
            budget.foresee(each * (count - done))
        size = max(1, min(most, 4 * done, int(_BATCH_COST / (each or 1))))


def in_sampled_batches(function: Callable[[Indices], NDArray[Any]], count: int, most: int) -> NDArray[Any]:
    """The results of `function` on `sampled_batches`, one row for each item and in their order."""
    if count <= most:
        return function(np.arange(count))
    rows, parts = zip(*((rows, function(rows)) for rows in sampled_batches(count, most)), strict=True)
    found = np.empty_like(values := np.concatenate(parts))
    found[np.concatenate(rows)] = values
    return found
