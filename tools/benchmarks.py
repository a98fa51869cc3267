"""`build.py bench`: runs the scripts of bench/. A name that starts with an underscore is a helper, not a script."""

from tools import environment
from tools.project import ROOT, BuildError, exclusive, run_aloud, say


def run_benchmarks(name: str | None, arguments: list[str]) -> bool:
    """Run one benchmark with these arguments, or all. True if none failed."""
    scripts = {path.stem: path for path in sorted((ROOT / "bench").glob("[!_]*.py"))}
    if name is not None and name not in scripts:
        raise BuildError(f"There is no benchmark named {name}. There are: {', '.join(scripts)}.")
    with exclusive():
        environment.install("test")
    passed = True
    for chosen in scripts if name is None else [name]:
        say(f"\n--- {chosen}")
        passed &= run_aloud([environment.PYTHON, scripts[chosen], *arguments], environment.source_variables()) == 0
    return passed
