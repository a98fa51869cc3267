"""What the benchmarks share: timing, and tables in Markdown."""

import time
from collections.abc import Callable, Sequence


def best_time(work: Callable[[], object], seconds: float = 1.0) -> float:
    """The shortest of the runs that fit in `seconds`, and of at least three: the one least disturbed."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times(works: Sequence[Callable[[], object]], seconds: float) -> list[float]:
    """As `best_time`, taking turns, so that a change in the machine's speed falls on all alike."""
    turns, end = [], time.perf_counter() + seconds
    while not turns or time.perf_counter() < end:
        turns.append([best_time(work, 0.15) for work in works])
    return [min(times) for times in zip(*turns, strict=True)]


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")


def milliseconds(seconds: float) -> str:
    return f"{1e3 * seconds:,.2f} ms" if seconds < 0.01 else f"{1e3 * seconds:,.0f} ms"
