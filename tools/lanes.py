"""Runs commands side by side, and shows their output as if they had run one after another."""

import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from tools.project import ROOT, Command, say

_YIELDING_NICENESS = 4


@dataclass(frozen=True)
class Check:
    name: str
    command: Command
    variables: Mapping[str, str] = field(default_factory=dict)
    #: The exit statuses that count as success.
    passing: tuple[int, ...] = (0,)
    #: Whether it only computes, and so can give way to a check that waits for a browser.
    yielding: bool = True


class _Run:
    """One check, whose output is kept until its turn to be shown."""

    def __init__(self, check: Check) -> None:
        self.check = check
        self.passed = False
        self.seconds = 0.0
        self._output: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def carry_out(self) -> None:
        check, start = self.check, time.monotonic()
        variables = {**os.environ, "PYTHONUNBUFFERED": "1", **check.variables}
        try:
            with subprocess.Popen(
                check.command, cwd=ROOT, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0
            ) as process:
                if check.yielding and sys.platform != "win32":
                    with suppress(OSError):
                        os.setpriority(os.PRIO_PROCESS, process.pid, _YIELDING_NICENESS)
                while process.stdout and (chunk := process.stdout.read(65536)):
                    self._output.put(chunk)
            self.passed = process.returncode in check.passing
        except OSError as error:
            self._output.put(f"{error}\n".encode())
        finally:
            self.seconds = time.monotonic() - start
            self._output.put(b"")

    def show(self) -> None:
        """Print what it has said so far, and then follow it to its end."""
        say(f"\n--- {self.check.name}")
        while chunk := self._output.get():
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()


def run_lanes(lanes: Sequence[Sequence[Check]]) -> bool:
    """Start all lanes at once. The checks of one lane take turns. True if all passed."""

    def work(lane: list[_Run]) -> None:
        for run in lane:
            run.carry_out()

    start = time.monotonic()
    runs = [[_Run(check) for check in lane] for lane in lanes]
    for lane in runs:
        threading.Thread(target=work, args=(lane,), daemon=True).start()
    in_order = [run for lane in runs for run in lane]
    for run in in_order:
        run.show()
    say("")
    for run in in_order:
        say(f"{'ok' if run.passed else 'FAILED':8}{run.check.name} ({run.seconds:.0f} s)")
    say(f"{time.monotonic() - start:.0f} s in all")
    return all(run.passed for run in in_order)
