"""What the benchmarks share: timing, and tables in Markdown."""

import time
from collections.abc import Callable, Sequence


def best_time(work: Callable[[], object], seconds: float = 1.0, runs: int = 3) -> float:
    """The shortest of the runs that fit in `seconds`, and of at least `runs`: the one least disturbed."""
    times: list[float] = []
    while len(times) < runs or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times(works: Sequence[Callable[[], object]], seconds: float) -> list[float]:
    """As `best_time`, in at least five turns each: a shared machine can run at half its speed for seconds on end."""
    turns, end = [], time.perf_counter() + seconds
    while len(turns) < 5 or time.perf_counter() < end:
        turns.append([best_time(work, 0.15, 1) for work in works])
    return [min(times) for times in zip(*turns, strict=True)]


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")


def milliseconds(seconds: float) -> str:
    return f"{1e3 * seconds:,.2f} ms" if seconds < 0.01 else f"{1e3 * seconds:,.0f} ms"
