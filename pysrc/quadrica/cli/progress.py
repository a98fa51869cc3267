"""A line that shows long work going on, in a terminal only."""

import threading
import time
from typing import Self, TextIO

#: Work shorter than this, in seconds, shows nothing.
PATIENCE = 0.7

_WIDTH, _TICK = 24, 0.1


class ProgressBar:
    """Call it with how much is done, and of how much. Until then it shows only that time passes."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream if stream and stream.isatty() else None
        self._words, self._counts = "", (0, 0)
        self._stopped, self._thread = threading.Event(), threading.Thread(target=self._show, daemon=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.stop()

    def __call__(self, done: int, total: int) -> None:
        self._counts = done, total

    def begin(self, words: str) -> None:
        """Name the step that starts now."""
        self._words, self._counts = words, (0, 0)
        if self._stream and not self._thread.ident:
            self._thread.start()

    def stop(self) -> None:
        """Wipe the line, so that other things can be printed."""
        self._stopped.set()
        if self._thread.ident:
            self._thread.join()

    def _line(self, seconds: float) -> str:
        done, total = self._counts
        if total:
            bar, count = "#" * (_WIDTH * done // total), f" {done:,}/{total:,}"
        else:
            bar, count = " " * abs(int(10 * seconds) % (2 * _WIDTH - 6) - _WIDTH + 3) + "###", ""
        return f"{self._words} [{bar:{_WIDTH}}]{count} {seconds:.0f} s"

    def _show(self) -> None:
        start, widest = time.monotonic(), 0
        while not self._stopped.wait(_TICK if widest else PATIENCE):
            line = self._line(time.monotonic() - start)
            widest = max(widest, len(line))
            print(f"\r{line:{widest}}", end="", file=self._stream, flush=True)
        if widest:
            print(f"\r{'':{widest}}\r", end="", file=self._stream, flush=True)
