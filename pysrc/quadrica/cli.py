"""The command line: ``quadrica run SCENE``."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from importlib import metadata
from typing import NoReturn

from . import limits
from .errors import QuadricaError
from .formats import link
from .scene import run

FAILED = 1
BAD_INPUT = 2

# What a shell reports for a program that SIGINT or SIGPIPE has ended.
INTERRUPTED = 130
BROKEN_PIPE = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Report wrong usage like any other bad input, in one line."""
        raise QuadricaError(f"{message[:200]}; see {self.prog} --help")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    try:
        options = _parser().parse_args(arguments)
        print(json.dumps(run(_read(options.scene)), allow_nan=False), flush=True)
    except QuadricaError as error:
        return _report(str(error), BAD_INPUT)
    except MemoryError:
        return _report("out of memory; try a coarser tolerance", FAILED)
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return BROKEN_PIPE
        return _report(f"cannot write the result: {error.strerror}", FAILED)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="quadrica", description="Surfaces as chains of quadrics, and their plane sections.")
    parser.add_argument("--version", action="version", version=f"quadrica {_version()}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    summary = "Answer the queries of a scene, and print the result as JSON."
    command = commands.add_parser("run", help=summary, description=summary)
    command.add_argument("scene", metavar="SCENE", help="a JSON file, - for standard input, or a link from the page")
    return parser


def _version() -> str:
    try:
        return metadata.version("quadrica")
    except metadata.PackageNotFoundError:
        return "(not installed; run from source)"


def _read(source: str) -> str | bytes:
    """The scene that the argument names. One byte past the limit is enough to refuse it, so no more is read."""
    is_link = source.startswith(("http://", "https://")) or "#s=" in source or "#example=" in source
    if is_link and not os.path.exists(source):
        return link.decode(source)
    try:
        if source != "-":
            with open(source, "rb") as file:
                return file.read(limits.SCENE_BYTES + 1)
        return sys.stdin.buffer.read(limits.SCENE_BYTES + 1) if sys.stdin else b""
    except OSError as error:
        raise QuadricaError(f'cannot read "{source[:200]}": {error.strerror}', "scene") from None


def _report(message: str, status: int) -> int:
    line = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in message)
    print(f"quadrica: {line}", file=sys.stderr)
    return status
