"""Where a command's answer goes: a file in the format of its ending, or standard output."""

import argparse
import os
import sys
from collections.abc import Callable

from quadrica.cli.inputs import Input
from quadrica.cli.parser import Options, as_flags
from quadrica.cli.progress import ProgressBar
from quadrica.errors import QuadricaError
from quadrica.io.write.exporters import EXPORTERS, format_of
from quadrica.io.write.figure import Label
from quadrica.results.saving import Contents, read_target, render, store


def declare_output(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="FILE", help="its ending tells the format; without it, all is printed")
    group.add_argument("--format", metavar="NAME", help=f"overrules the ending: {', '.join(EXPORTERS)}")


def _is_same_file(one: str | None, other: str | None) -> bool:
    return bool(one and other and os.path.isfile(one) and os.path.isfile(other) and os.path.samefile(one, other))


class Output:
    """It is made before any work is done, so that a wrong name is told at once.

    Attributes:
        format: The name of an exporter.
    """

    def __init__(self, options: Options, bar: ProgressBar, default: str = "json") -> None:
        self._options, self._bar, self._path = options, bar, None
        with as_flags("", options, path="output"):
            if options.output in (None, "-"):
                self.format = format_of("", default if options.format is None else options.format)
                if self.format in ("stl", "glb") and sys.stdout.isatty():
                    raise QuadricaError(f"is needed, since {self.format} is not text", "path")
            else:
                self._path, self.format = read_target(options.output, options.format)
        if any(_is_same_file(self._path, source) for source in (options.source, getattr(options, "other", None))):
            raise QuadricaError("is the file that is being read; choose another name", "--output")

    def write(self, make: Callable[[str], Contents], source: Input, label: Label | None = None) -> list[str]:
        """Write what `make` gives for the format. Returns the notes, with those of the source."""
        options, label = self._options, label or Label(source.scene.title, source.scene.units)
        chosen_by = "output" if options.format is None else "format"
        with as_flags(r"(?:queries\[\d+\]\.)?(?=format$)", options, format=chosen_by):
            contents = make(self.format)
            self._bar.begin("writing")
            if self._path:
                paths = store(contents, self._path, self.format, label).paths
                several = [f"There are {len(paths)} sheets, in {paths[0]} to {paths[-1]}."] * (len(paths) > 1)
                return [*source.notes, *contents.notes, *several]
            if len(contents.pages) > 1:
                raise QuadricaError(f"is needed, since there are {len(contents.pages)} sheets", "--output")
            [data] = render(contents, self.format, label)
        self._bar.stop()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return [*source.notes, *contents.notes]
