"""Assembles the static site."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path

from tools import examples, licences, offline, on_demand, wheels
from tools.node import Node, ensure_node
from tools.packs import Files, Packs, build_packs
from tools.project import PYODIDE, ROOT, BuildError, digest, exclusive, npm_version, write_file

DIST = ROOT / "dist"
WEB = ROOT / "web"
_COPIED_SUFFIXES = (".html", ".svg", ".png", ".ico", ".webmanifest")
_WORKERS = {"worker": WEB / "runtime" / "worker.js", "service": WEB / "offline" / "service.js"}
_PYODIDE_FILES = {"loader": "pyodide.mjs", "glue": "pyodide.asm.mjs", "wasm": "pyodide.asm.wasm"}


def build_site(out: Path = DIST, web: Path = WEB) -> None:
    """Build the page in `web` into `out`, which is not touched until every step has succeeded."""
    check_replaceable(out)
    with exclusive():
        node = ensure_node()
        sources = on_demand.fetch_wheels()
        packs = build_packs(node, sources["numpy"])
        runtime, manifest = _python_runtime(packs)
        runtime |= on_demand.site_files(node, packs, sources)
        prepared, folder = examples.site_files(node, packs)
        entry_points = {"app": web / "main.jsx", **_WORKERS}
        scripts, inputs = bundle(node, entry_points, {"PYTHON_RUNTIME": manifest, "EXAMPLES_FOLDER": folder})
        copied = {path.name: path.read_bytes() for path in web.iterdir() if path.suffix in _COPIED_SUFFIXES}
        notices = {licences.FILE_NAME: licences.collect(inputs, sources.values()).encode()}
        publish(offline.as_deployment(notices | runtime | prepared | scripts | copied), out)


def bundle(node: Node, entry_points: Mapping[str, Path], constants: Mapping[str, object]) -> tuple[Files, list[str]]:
    """The bundles, and the paths of the sources that went into them."""
    with tempfile.TemporaryDirectory() as folder:
        request = {
            "entryPoints": {name: str(path) for name, path in entry_points.items()},
            "outdir": folder,
            "define": {name: json.dumps(value) for name, value in constants.items()},
        }
        inputs = node.script("bundle.mjs", request, failure="The page does not bundle.")["inputs"]
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}, inputs


def _python_runtime(packs: Packs) -> tuple[Files, object]:
    """The files that the worker downloads, and its PYTHON_RUNTIME (see web/runtime/build.d.ts).

    An address changes whenever its contents do, so that a browser's cache cannot mix two builds.
    """
    version = npm_version(PYODIDE)
    files, entries = {}, {}
    for role, name in _PYODIDE_FILES.items():
        path = f"pyodide-{version}/{name}"
        files[path] = (PYODIDE / name).read_bytes()
        entries[role] = {"url": path, "bytes": len(files[path])}
    for role, source in vars(packs).items():
        path = f"python/{source.name}"
        files[path] = source.read_bytes()
        entries[role] = {"url": f"{path}?v={digest(files[path])}", "bytes": len(files[path])}
    return files, {"files": entries, "lock": {"info": wheels.pyodide_lock()["info"], "packages": {}}}


def check_replaceable(out: Path) -> None:
    """Publishing deletes what does not belong to the site, so it must never be aimed at somebody's own files."""
    if out.exists() and not (out.is_dir() and (licences.is_in(out) or not any(out.iterdir()))):
        raise BuildError(f"{out} is neither an empty folder nor an earlier build, so it will not be replaced.")


def publish(files: Files, out: Path) -> None:
    """Make `out` hold exactly these files. It changes file by file, so a running server never finds one missing."""
    for name, data in files.items():
        path = out / name
        if not (path.is_file() and path.read_bytes() == data):
            write_file(path, data)
    for path in sorted(out.rglob("*"), reverse=True):
        name = path.relative_to(out).as_posix()
        if name.startswith("."):
            continue  # .git, .nojekyll and the like belong to whoever deploys the folder.
        if path.is_dir() and not path.is_symlink():
            if not any(path.iterdir()):
                path.rmdir()
        elif name not in files:
            path.unlink()
