"""The seeded campaign of tests/campaign, on all cores. Arguments: how many scenes (10,000), and the first seed (0)."""

import multiprocessing
import sys
from collections import Counter
from pathlib import Path

from _measure import print_table

sys.path.extend(str(Path(__file__).parents[1] / "tests" / folder) for folder in ("geometry", "campaign"))
import campaign

#: Seconds after which a scene counts as a hang. The slowest take about five.
PATIENCE = 60


def verdicts(seeds: range) -> dict[int, tuple[str, str]]:
    found: dict[int, tuple[str, str]] = {}
    while len(found) < len(seeds):
        with multiprocessing.Pool() as pool:  # which is replaced after a hang
            results = pool.imap(campaign.judge, rest := seeds[len(found) :])
            for seed in rest:
                try:
                    verdict, reason = found[seed] = results.next(PATIENCE)
                except multiprocessing.TimeoutError:
                    verdict, reason = found[seed] = campaign.HANG, ""
                if verdict not in (campaign.RIGHT, campaign.WARNED):
                    print(f"seed {seed}, {campaign.trial_of(seed)}: {verdict}. {reason}", flush=True)
                if verdict == campaign.HANG:
                    break
    return found


def main(count: int = 10_000, first: int = 0) -> bool:
    found = verdicts(range(first, first + count))
    tally = Counter((campaign.trial_of(seed), verdict) for seed, (verdict, _) in found.items())
    rows = {trial: [tally[trial, verdict] for verdict in campaign.VERDICTS] for trial in campaign.TRIALS}
    rows["all"] = [sum(column) for column in zip(*rows.values(), strict=True)]
    print_table(
        f"Seeds {first:,} to {first + count - 1:,}.",
        ("trial", *campaign.VERDICTS),
        [(trial, *(f"{number:,}" for number in row)) for trial, row in rows.items()],
    )
    return not any(verdict in campaign.FAULTS for verdict, _ in found.values())


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
