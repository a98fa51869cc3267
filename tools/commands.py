"""The command line of build.py."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from tools.project import BuildError, say
from tools.server import SiteServer
from tools.site import DIST, build_site


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("command", nargs="?", choices=["serve"])
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--out", type=Path, default=DIST)
    parser.add_argument("--wheels-from")
    options = parser.parse_args(arguments)
    try:
        build_site(options.out.resolve(), options.wheels_from)
        say(f"Built {options.out}")
        if options.command == "serve":
            with SiteServer(options.out, options.port) as server, suppress(KeyboardInterrupt):
                say(f"Serving {server.url}")
                server.serve_forever()
    except BuildError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0
