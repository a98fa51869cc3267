"""What the benchmarks share: timing, and tables in Markdown."""

import time
from collections.abc import Callable, Sequence
from statistics import fmean


def _runs(work: Callable[[], object], seconds: float, least: int) -> list[float]:
    times: list[float] = []
    while len(times) < least or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return times


def best_time(work: Callable[[], object], seconds: float = 1.0) -> float:
    """The shortest of the runs that fit in `seconds`, and of at least three: the one least disturbed."""
    return min(_runs(work, seconds, 3))


def mean_times(works: Sequence[Callable[[], object]], seconds: float) -> list[float]:
    """The mean time of each work over at least five turns, so that changes in the machine's speed fall on all alike.

    The best time would favour a short work, which fits into a quiet moment more easily than a long one.
    """
    turns, end = [], time.perf_counter() + seconds
    while len(turns) < 5 or time.perf_counter() < end:
        turns.append([fmean(_runs(work, 0.15, 1)) for work in works])
    return [fmean(times) for times in zip(*turns, strict=True)]


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")


def milliseconds(seconds: float) -> str:
    return f"{1e3 * seconds:,.2f} ms" if seconds < 0.01 else f"{1e3 * seconds:,.0f} ms"
