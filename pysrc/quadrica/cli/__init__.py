"""The command line. Each command makes a scene and a query of its arguments, and writes the answer.

`parser.py` reads the arguments, `inputs.py` makes the scene, `commands.py` asks the query, and `output.py` writes. An
error is one line on standard error that names the flag at fault. Only a whole answer is written.
"""

import os
import sys
from collections.abc import Sequence

from quadrica.cli.commands import COMMANDS
from quadrica.cli.parser import parse
from quadrica.cli.progress import ProgressBar
from quadrica.errors import DEVIATION, OUT_OF_MEMORY, QuadricaError, within_memory

FAILED = 1
BAD_INPUT = 2

# What a shell reports for a program that SIGINT or SIGPIPE has ended.
INTERRUPTED = 130
BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments, COMMANDS)
        with ProgressBar(sys.stderr) as bar:
            notes = within_memory(options.work)(options, bar)
    except QuadricaError as error:
        status = FAILED if OUT_OF_MEMORY in error.cause else BAD_INPUT
        return _report(str(error).replace(DEVIATION, "--deviation"), status)
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if error.filename:
            return _report(f'cannot write "{error.filename[-200:]}": {error.strerror}', FAILED)
        # Python flushes standard output once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return BROKEN_PIPE
        return _report(f"cannot write the result: {error.strerror}", FAILED)
    for note in notes:
        _report(f"note: {note}", 0)
    return 0


def _report(message: str, status: int) -> int:
    line = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in message)
    print(f"quadrica: {line}", file=sys.stderr)
    return status
