"""Array types, and index arithmetic for ragged data."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from quadrica import limits
from quadrica.errors import SIMPLIFY, QuadricaError

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

_TRUE, _FALSE = np.ones(1, bool), np.zeros(1, bool)
_BATCH = 4096  # rows at once: enough to pay for the calls, and few enough to stay in the cache


def _owners(counts: Indices) -> tuple[Indices, Indices]:
    """Each k so many times, and where each k begins. All ragged data pass here, so here their size is limited."""
    stops = counts.cumsum(dtype=np.int64)
    if len(stops) and stops[-1] > limits.ROWS:
        cause = f"would need {stops[-1]:,} parts at once, and the limit is {limits.ROWS:,}"
        raise QuadricaError(f"{cause}; use a coarser tolerance, {SIMPLIFY}")
    return np.arange(len(counts)).repeat(counts), stops.astype(np.intp, copy=False) - counts


def ranges(start: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """All of ``start[k]:stop[k]`` end to end, and for each index the k that it came from."""
    owner, first = _owners(np.maximum(stop - start, 0))
    return np.arange(len(owner)) + (start - first)[owner], owner


def counted_off(counts: Indices) -> tuple[Indices, Indices]:
    """All of ``0:counts[k]`` end to end, and for each number the k that it came from."""
    owner, first = _owners(np.maximum(counts, 0))
    return np.arange(len(owner)) - first[owner], owner


def cut_evenly(spans: Floats, counts: Indices) -> tuple[Floats, Indices]:
    """Each of the spans (n, 2) in so many equal parts (m, 2), and the span of each part."""
    step, row = counted_off(counts)
    fraction = columns(step, step + 1) / counts[row, None]
    return spans[row, :1] * (1 - fraction) + spans[row, 1:] * fraction, row


def groups(continues: Mask) -> tuple[Indices, Indices]:
    """First and last index of each group of items. ``continues[i]`` puts item i + 1 in the group of item i."""
    cuts = np.concatenate((_TRUE, ~continues, _TRUE)).nonzero()[0]
    return cuts[:-1], cuts[1:] - 1


def runs(mask: Mask) -> tuple[Indices, Indices]:
    """Start and stop of each run of true values."""
    padded = np.concatenate((_FALSE, mask, _FALSE))
    edges = (padded[1:] != padded[:-1]).nonzero()[0]
    return edges[::2], edges[1::2]


def columns(*values: Any) -> Any:
    """Arrays of shape (n,) side by side, as (n, k): `np.stack` at a third of its cost."""
    return np.array(values).T


def in_batches(function: Callable[[slice], NDArray[Any]], count: int, size: int = _BATCH) -> NDArray[Any]:
    """The results of `function` on slices that cover `count` rows, so that its working arrays stay small."""
    parts = [function(slice(row, row + size)) for row in range(0, max(count, 1), size)]
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


class Table:
    """Base for a dataclass of arrays that all have one row for each item."""

    __match_args__: ClassVar[tuple[str, ...]]  # the names of the fields

    def __len__(self) -> int:
        return len(getattr(self, self.__match_args__[0]))

    def __getitem__(self, rows: Any) -> Self:
        arrays = [getattr(self, name) for name in self.__match_args__]
        if isinstance(rows, np.ndarray) and rows.ndim == 1:  # on rows of several numbers, take is far quicker
            index = rows.nonzero()[0] if rows.dtype == bool else rows
            return type(self)(*[array[index] if array.ndim == 1 else array.take(index, 0) for array in arrays])
        return type(self)(*[array[rows] for array in arrays])

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The rows of all parts, end to end."""
        if len(parts) == 1:
            return parts[0]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in cls.__match_args__))
