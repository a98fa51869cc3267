"""Keeping the last few results of slow work, since a slider asks for most of them again."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    """The values of the `count` keys that were asked for last."""

    def __init__(self, count: int = 1) -> None:
        self._count = count
        self._kept: dict[Hashable, Value] = {}  # the least recently used comes first

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """The kept value, or else a new one. Room is made first, so that no more than `count` are ever in memory."""
        if key in self._kept:
            value = self._kept.pop(key)
        else:
            self._kept = dict(list(self._kept.items())[max(len(self._kept) + 1 - self._count, 0) :])
            value = make()
        self._kept[key] = value
        return value
