"""The packages that the page loads only when a file or an option needs them, and the manifest that lists them.

web/runtime/packages.js reads the manifest, and has micropip install the wheels.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from tools import pruning, wheels
from tools.node import Node
from tools.packs import STOCK_STDLIB, Files, Packs, cached, compiled, read_zip, to_pack
from tools.project import digest

FOLDER = "packages"

#: What each package that can be asked for takes, besides the installer. A name is a wheel's, or "numpy-rest".
_NEEDS = {
    "ezdxf": ("typing_extensions", "pyparsing", "fonttools", "ezdxf"),
    "svgelements": ("svgelements",),
    "scipy": ("numpy-rest", "scipy"),
}


def fetch_wheels() -> dict[str, Path]:
    """Every wheel that the site has something of, checked, by its name."""
    return {name: wheels.fetch(wheels.locked(name)) for name in wheels.FROM_PYODIDE} | wheels.fetch_pure()


def site_files(node: Node, packs: Packs, sources: Mapping[str, Path]) -> Files:
    def rest(name: str, title: str, archive: Path, *whole: Path) -> Path:
        """A pack of what pruning took out of an archive, which these packages expect to find."""

        def make() -> bytes:
            files = pruning.restored(read_zip(archive))
            for wheel in whole:
                files |= read_zip(wheel)
            return to_pack(compiled(node, files, packs.stdlib))

        return cached(f"{name}.pack", title, make, Path(__file__), archive, *whole)

    parts = {
        **sources,
        "installer": rest("installer", "micropip", STOCK_STDLIB, sources["micropip"]),
        "numpy-rest": rest("numpy-rest", "the rest of NumPy", sources["numpy"]),
    }
    files: Files = {}

    def shipped(name: str) -> dict[str, object]:
        path = f"{FOLDER}/{parts[name].name}"
        data = files.setdefault(path, parts[name].read_bytes())
        return {"url": f"{path}?v={digest(data)}", "bytes": len(data)}

    manifest = {package: [shipped(name) for name in ("installer", *needs)] for package, needs in _NEEDS.items()}
    return files | {f"{FOLDER}/manifest.json": json.dumps(manifest, indent=1).encode()}
