#!/usr/bin/env python3
"""Set up, build, serve, test and benchmark Quadrica. See docs/building.md, or run with --help."""

import sys

if __name__ == "__main__":
    # Checked before importing code that an older Python cannot even parse.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("error: Quadrica needs Python 3.11 or newer, and this is " + sys.version.split()[0])

    from tools.commands import main

    sys.exit(main(sys.argv[1:]))
