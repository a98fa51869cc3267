"""The Python that the page loads: the standard library, NumPy and quadrica, as bytecode.

Compiling modules is most of what stock Pyodide does while it starts.
"""

import gzip
import io
import json
import tempfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tools import pruning
from tools.node import Node
from tools.project import CACHE, PACKAGE, PYODIDE, TOOLS, BuildError, Stamp, say, write_file

Files = dict[str, bytes]

PACKS = CACHE / "packs"
STOCK_STDLIB = PYODIDE / "python_stdlib.zip"
_RECIPE = [TOOLS / name for name in ("packs.py", "pruning.py", "bytecode.py", "bytecode.mjs")]


@dataclass(frozen=True)
class Packs:
    stdlib: Path
    numpy: Path
    quadrica: Path


def build_packs(node: Node, numpy_wheel: Path) -> Packs:
    """Bring the cached packs up to date."""

    def make_stdlib() -> bytes:
        sources = pruning.shipped(read_zip(STOCK_STDLIB))
        # Pyodide reads its own docstrings while it starts. Nothing reads the others.
        own = {name: data for name, data in sources.items() if name.startswith(("pyodide/", "_pyodide/"))}
        rest = {name: data for name, data in sources.items() if name not in own}
        modules = compiled(node, rest, STOCK_STDLIB, optimize=2) | compiled(node, own, STOCK_STDLIB)
        return to_zip(modules, zipfile.ZIP_DEFLATED)

    def make_numpy() -> bytes:
        return to_pack(compiled(node, pruning.shipped(read_zip(numpy_wheel)), stdlib, optimize=2))

    def make_quadrica() -> bytes:
        modules = compiled(node, package, stdlib)
        pruning.check_imports(package)
        return to_pack(modules)

    package = pruning.shipped(package_sources())
    stdlib = cached("stdlib.zip", "the standard library", make_stdlib)
    return Packs(
        stdlib,
        cached("numpy.pack", "NumPy", make_numpy, numpy_wheel),
        cached("quadrica.pack", "quadrica", make_quadrica, to_zip(package)),
    )


def package_sources() -> Files:
    return {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in PACKAGE.rglob("*.py")}


def cached(name: str, title: str, make: Callable[[], bytes], *inputs: bytes | Path) -> Path:
    path = PACKS / name
    stamp = Stamp(PACKS / f"{name}.stamp", PYODIDE / "package.json", *_RECIPE, *inputs)
    if not (stamp.fresh and path.is_file()):
        say(f"Compiling {title} for Pyodide")
        with stamp.renewing():
            write_file(path, make())
    return path


def compiled(node: Node, files: Files, stdlib: Path, optimize: int = 0) -> Files:
    """The same files, with NAME.pyc for each NAME.py. `optimize=2` drops docstrings and asserts."""
    sources = {name: data for name, data in files.items() if name.endswith(".py")}
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "source.zip"), Path(folder, "target.zip")
        source.write_bytes(to_zip(sources))
        request = {"source": str(source), "target": str(target), "optimize": optimize, "stdlib": str(stdlib)}
        error = node.script("bytecode.mjs", request, failure="Pyodide failed under Node.js.")["error"]
        if error:
            raise BuildError(f"A Python file does not compile.\n{error.rstrip()}")
        return {name: data for name, data in files.items() if name not in sources} | read_zip(target)


def read_zip(path: Path) -> Files:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def to_zip(files: Files, compression: int = zipfile.ZIP_STORED) -> bytes:
    """A zip file that depends on nothing but the files' names and contents."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], compression, compresslevel=9)
    return buffer.getvalue()


def to_pack(files: Files, level: int = 9) -> bytes:
    """The format that web/runtime/pack.js describes and reads."""
    names = sorted(files)
    index = json.dumps([[name, len(files[name])] for name in names]).encode()
    parts = [len(index).to_bytes(4, "little"), index, *(files[name] for name in names)]
    return gzip.compress(b"".join(parts), level, mtime=0)
