"""Arguments into options: argparse, with values that may begin with a minus, and errors in one line."""

import argparse
import re
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from importlib import metadata
from typing import NamedTuple, NoReturn

from quadrica.cli.progress import ProgressBar
from quadrica.errors import QuadricaError
from quadrica.numerics.values import renaming

Options = argparse.Namespace


class Command(NamedTuple):
    """A command.

    Attributes:
        names: Its name, and any others that it answers to.
        examples: Arguments for its help. The tests run them.
        declare: Functions that add its arguments to a parser.
        work: Does it, and returns notes for standard error.
    """

    names: tuple[str, ...]
    summary: str
    examples: tuple[str, ...]
    declare: tuple[Callable[[argparse.ArgumentParser], None], ...]
    work: Callable[[Options, ProgressBar], Sequence[str]]


class _ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Report wrong usage like any other bad input, in one line."""
        raise QuadricaError(f"{message[:200]}; see {self.prog} --help")

    def attached(self, arguments: Sequence[str]) -> list[str]:
        """With values such as ``-1,0,0`` and ``-sin t`` tied to their options, or they would be taken for options."""
        known, joined = self._option_string_actions, [""]
        for argument in arguments:
            waiting = joined[-1] in known and known[joined[-1]].nargs is None
            if waiting and re.match("-[^-]", argument) and argument not in known:
                joined[-1] += f"={argument}"
            else:
                joined.append(argument)
        return joined[1:]


def _version() -> str:
    try:
        return metadata.version("quadrica")
    except metadata.PackageNotFoundError:
        return "(not installed; run from source)"


def _examples(lines: Sequence[str]) -> str:
    return "examples:\n" + "\n".join(f"  quadrica {line}" for line in lines)


def parse(arguments: Sequence[str], commands: Sequence[Command]) -> Options:
    parser = _ArgumentParser(
        prog="quadrica",
        description="Cut, slice, draw and convert surfaces. Each command has its own --help.",
        epilog=_examples([command.examples[0] for command in commands]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"quadrica {_version()}")
    choices = parser.add_subparsers(metavar="COMMAND", required=True)
    for (name, *aliases), summary, examples, declare, work in commands:
        own = choices.add_parser(
            name,
            aliases=aliases,
            help=summary,
            description=summary,
            usage=f"quadrica {name} {'SCENE' if name == 'run' else '[SOURCE]'} [options]",
            epilog=_examples(examples),
            formatter_class=parser.formatter_class,
            allow_abbrev=False,
        )
        own.set_defaults(work=work)
        for add in declare:
            add(own)
    if arguments and arguments[0] in choices.choices:
        own = choices.choices[arguments[0]]
        # The first lets options stand between two sources, but loses a "--" before a name that begins with a minus.
        method = own.parse_intermixed_args if "--" not in arguments else own.parse_args
        return method(own.attached(arguments[1:]))
    return parser.parse_args(arguments)


def split(text: str) -> list[str]:
    """The entries between commas. Those within brackets belong to a formula."""
    entries, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth <= 0:
            entries.append("")
        else:
            entries[-1] += character
    return [entry.strip() for entry in entries]


def assignments(texts: Sequence[str], flag: str, example: str) -> dict[str, str]:
    """Names and values from texts such as ``a=1,b=2``."""
    pairs = [entry.partition("=") for text in texts for entry in split(text)]
    if not all(name and value for name, _, value in pairs):
        raise QuadricaError(f"must be written like {example}", flag)
    return {name.strip(): value.strip() for name, _, value in pairs}


def as_flags(prefix: str, options: Options, **renamed: str) -> AbstractContextManager[None]:
    """In errors whose field is `prefix` (a pattern) and then the name of an option, name that option's flag instead.

    `renamed` gives the option for a field of another name; or if it is no option, the words to stand in its place.
    """

    def flag_of(field: str) -> str:
        if not (found := re.match(prefix + r"\.?(\w*)", field)):
            return field
        name = renamed.get(found[1], found[1])
        return flag_for(name) if name in options else renamed.get(found[1], field)

    return renaming(flag_of)


def flag_for(option: str) -> str:
    return f"--{option.replace('_', '-')}"
