"""Quadrica, trimesh and OpenCASCADE on the same works at 1e-4. Arguments: words that select works; --plot FILE."""

import argparse
import ctypes
import multiprocessing
import platform
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from _contests import CONTENDERS, OURS, Contest, Entry, contests
from _measure import mean_times, milliseconds, print_table
from _plots import time_plot
from _truth import TOLERANCE


class Score(NamedTuple):
    entry: Entry
    set_up: float
    query: float
    numbers: int
    length: float
    error: float


def _resident(*keys: str) -> list[int]:
    status = Path("/proc/self/status").read_text(encoding="ascii")
    return [1024 * int(re.search(rf"{key}:\s*(\d+)", status)[1]) for key in keys]


def memory(entry: Entry) -> str:
    """How far set-up and query raise the peak of resident memory in a process of their own, less the code they load."""
    if platform.libc_ver()[0] != "glibc":
        return ""
    context = multiprocessing.get_context("fork")
    grown = context.Value("d")

    def work() -> None:
        ctypes.CDLL(None).malloc_trim(0)  # or the work would live in what earlier work has freed
        Path("/proc/self/clear_refs").write_text("5", encoding="ascii")  # resets the peak
        before = np.subtract(*_resident("VmRSS", "RssFile"))
        answer = entry.query(entry.set_up())
        grown.value = np.subtract(*_resident("VmHWM", "RssFile")) - before
        del answer

    (process := context.Process(target=work)).start()
    process.join()
    return f"{max(grown.value, 0) / 1e6:,.1f} MB"


def scores(contest: Contest) -> list[Score]:
    states, facts = [entry.set_up() for entry in contest.entries], []
    for entry, state in zip(contest.entries, states, strict=True):
        lines, numbers = entry.read(entry.query(state))
        points = np.random.default_rng(0).permutation(np.concatenate(lines))[:1500] if lines else None
        length = sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines)
        facts.append((numbers * entry.times, length * entry.times, contest.distance(points).max() if lines else np.inf))
    assert facts[0][2] <= TOLERANCE, f"{contest.name}: Quadrica is off by {facts[0][2]}"
    set_ups = mean_times([entry.set_up for entry in contest.entries], 1)
    queries = mean_times([lambda e=e, s=s: e.query(s) for e, s in zip(contest.entries, states, strict=True)], 5)
    return [
        Score(entry, set_up, query * entry.times, *own)
        for entry, set_up, query, own in zip(contest.entries, set_ups, queries, facts, strict=True)
    ]


def sound(score: Score, ours: Score) -> bool:
    """Within the tolerance, and whole. The length of a sampled stack is only an estimate."""
    return score.error <= TOLERANCE and abs(score.length / ours.length - 1) < (0.03 if score.entry.times > 1 else 0.002)


def rival(found: list[Score], who: str) -> Score | None:
    """A peer's quickest sound answer, or failing that its most accurate."""
    own = [score for score in found if score.entry.who == who]
    good = [score for score in own if sound(score, found[0])]
    return min(good, key=lambda score: score.query) if good else min(own, key=lambda score: score.error, default=None)


def ratios(found: list[Score], who: str) -> str:
    ours, peer = found[0], rival(found, who)
    if not peer:
        return ""
    both = peer.query / ours.query, (peer.query + peer.set_up) / (ours.query + ours.set_up)
    return "{}× ({}×)".format(*(f"{float(f'{own:.2g}'):,g}" for own in both)) + " †" * (not sound(peer, ours))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    chosen = [contest for contest in contests() if all(word in contest.name for word in options.words)]
    memories = [[memory(entry) for entry in contest.entries] for contest in chosen]
    results = {contest.name: scores(contest) for contest in chosen}
    print_table(
        "How many times faster the query is (and with set-up). † The peer is outside the tolerance, or not whole.",
        ("work", OURS, *CONTENDERS[1:]),
        [
            (name, milliseconds(own[0].query), *(ratios(own, who) for who in CONTENDERS[1:]))
            for name, own in results.items()
        ],
    )
    rows = [
        (
            name * (score is found[0]),
            score.entry.how or score.entry.who,
            milliseconds(score.set_up),
            milliseconds(score.query),
            used,
            f"{score.numbers:,}",
            f"{score.length:.5g}",
            f"{score.error:.1e}" + " †" * (not sound(score, found[0])),
        )
        for (name, found), own in zip(results.items(), memories, strict=True)
        for score, used in zip(found, own, strict=True)
    ]
    print_table("Every answer.", ("work", "by", "set-up", "query", "memory", "numbers", "length", "error"), rows)
    if options.plot:
        times = {name: [rival(own, who) for who in CONTENDERS] for name, own in results.items()}
        times = {name: [score and score.query for score in own] for name, own in times.items()}
        options.plot.write_text(time_plot(CONTENDERS, times), encoding="utf-8")


if __name__ == "__main__":
    main()
