"""The parts of build.py. They use the standard library only."""
