"""The catalogue of named shapes in tests/campaign: every question, to every form of every shape."""

import argparse
import multiprocessing
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np
from _measure import print_table

sys.path.extend(str(Path(__file__).parents[1] / "tests" / folder) for folder in ("geometry", "campaign"))
import comparing
from poses import Pose, rotation

VERDICTS = "right", "right, with a warning", "wrong, with a warning", "refused", "wrong"
#: A question whose forms take longer than this together is listed, in seconds.
SLOW = 10


def judged(case: tuple[str, str, int | None]) -> list[str]:
    name, question, seed = case
    pose = comparing.UPRIGHT
    if seed is not None:
        random = np.random.default_rng([seed, *name.encode()])
        pose = Pose(scale := float(10 ** random.uniform(-3, 3)), rotation(random), scale * random.normal(size=3))
    start, verdicts = time.process_time(), []
    for form, (fault, warnings) in comparing.ask(name, question, pose).items():
        row = bool(warnings) if not fault else 3 if fault.startswith("refused") else 2 if warnings else 4
        verdicts.append(VERDICTS[row])
        if row:
            print(f"{name} | {question} | {form}: {VERDICTS[row]}. {fault or ''} {warnings[:1] or ''}", flush=True)
    if (seconds := time.process_time() - start) > SLOW:
        print(f"{name} | {question}: {seconds:.0f} s", flush=True)
    return verdicts


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the shapes with one of these in their name")
    parser.add_argument("--ask", default="", help="only the questions that start so: cut, draw, mesh, 'cut z', …")
    parser.add_argument("--seed", type=int, help="turn, move and scale each shape at random")
    parser.add_argument("--jobs", type=int, help="how many processes; by default one for each core")
    given = parser.parse_args()
    names = [name for name in comparing.SHAPES if any(part in name for part in given.names or [""])]
    cases = [(name, own, given.seed) for name in names for own in comparing.QUESTIONS if own.startswith(given.ask)]
    with multiprocessing.Pool(given.jobs) as pool:
        answers = zip(cases, pool.imap(judged, cases), strict=True)
        tally = Counter((case[1].split()[0], verdict) for case, verdicts in answers for verdict in verdicts)
    rows = [(verb, *(f"{tally[verb, own]:,}" for own in VERDICTS)) for verb in ("cut", "draw", "mesh")]
    print_table(f"{len(names)} shapes.", ("question", *VERDICTS), rows)
    return not any(verdict == "wrong" for _, verdict in +tally)


if __name__ == "__main__":
    sys.exit(not main())
