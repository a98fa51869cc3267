"""The command line of build.py."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from tools import environment, wheels
from tools.benchmarks import run_benchmarks
from tools.browser import find_browser
from tools.checks import GROUPS, run_checks
from tools.node import ensure_node
from tools.project import ROOT, BuildError, exclusive, run_aloud, say
from tools.server import SiteServer
from tools.site import DIST, build_site


def main(arguments: list[str]) -> int:
    options, extra = parse(arguments)
    try:
        return 0 if _carry_out(options, extra) else 1
    except (BuildError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def parse(arguments: list[str]) -> tuple[argparse.Namespace, list[str]]:
    """The options, and the arguments that are left for pytest or a benchmark."""
    # With no defaults of their own, these can stand on either side of the command.
    shared = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    shared.add_argument("--out", type=Path, metavar="DIR", help="write the site here instead of to dist/")
    shared.add_argument("--wheels-from", metavar="DIR_OR_URL", help="take binary wheels from this Pyodide distribution")
    parser = argparse.ArgumentParser(
        prog="build.py", description="With no command, writes the site to dist/.", parents=[shared], allow_abbrev=False
    )
    commands = parser.add_subparsers(dest="command")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, parents=[shared], allow_abbrev=False)

    serve = command("serve", "build the site and serve it on loopback")
    serve.add_argument("--port", type=_port, default=8000, metavar="N", help="8000 by default; 0 takes any free port")
    test = command("test", "run the linters and all tests; other arguments go to pytest")
    test.add_argument("--only", choices=GROUPS, action="append", help="run this group of checks; may be repeated")
    bench = command("bench", "run bench/NAME.py with the other arguments, or all benchmarks")
    bench.add_argument("name", nargs="?", metavar="NAME")
    command("pictures", "redraw the manual's figures, and take its screenshots")

    options, extra = parser.parse_known_args(arguments, argparse.Namespace(out=DIST, wheels_from=None))
    if extra and not (options.command == "test" or (options.command == "bench" and options.name)):
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    return options, extra


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text} is not a port number from 0 to 65535")
    return int(text)


def _carry_out(options: argparse.Namespace, extra: list[str]) -> bool:
    out = options.out.resolve()
    if options.wheels_from is not None:
        with exclusive():
            ensure_node()
            for name in wheels.FROM_PYODIDE:
                wheels.fetch(wheels.locked(name), options.wheels_from)  # Every later step finds it in the cache.
    if options.command == "test":
        return run_checks(options.only or GROUPS, extra, out)
    if options.command == "bench":
        return run_benchmarks(options.name, extra)
    if options.command == "pictures":
        return _make_pictures(out)
    if options.command == "serve":
        _serve(out, options.port)
    else:
        build_site(out)
        say(f"Built {out}")
    return True


def _make_pictures(out: Path) -> bool:
    find_browser()  # First, so that a missing one is not reported only after a long build.
    with exclusive():
        environment.install("test")
    build_site(out)
    scripts: list[list[str | Path]] = [[ROOT / "docs" / "figures" / "draw.py"], ["-m", "tools.screenshots", out]]
    return all(run_aloud([environment.PYTHON, *script], environment.source_variables()) == 0 for script in scripts)


def _serve(out: Path, port: int) -> None:
    with SiteServer(out, port) as server:  # The port first, so that a busy one is not reported only after a long build.
        build_site(out)
        with suppress(KeyboardInterrupt):
            say(f"Quadrica is at {server.url} (Ctrl+C stops it)")
            server.serve_forever()
