"""``python -m quadrica``."""

import sys

from quadrica.cli import main

if __name__ == "__main__":
    sys.exit(main())
