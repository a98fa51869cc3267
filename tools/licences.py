"""The site's licences.txt: the terms of everything that it contains."""

import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from tools.project import NODE_MODULES, PYODIDE, ROOT, TOOLS, BuildError

FILE_NAME = "licences.txt"
_HEADING = "Licences of Quadrica and of the software that this site contains\n"


def is_in(folder: Path) -> bool:
    """Whether the folder has this file, which marks it as a built site."""
    path = folder / FILE_NAME
    return path.is_file() and path.read_bytes().startswith(_HEADING.encode())


def collect(bundled_sources: Iterable[str], numpy_wheel: Path) -> str:
    sections = [
        ("Quadrica", (ROOT / "LICENSE").read_text("utf-8")),
        *_npm_packages(bundled_sources),
        *_interpreter(),
        *_numpy(numpy_wheel),
    ]
    rule = "=" * 80
    return _HEADING + "".join(f"\n{rule}\n{title}\n{rule}\n\n{text.rstrip()}\n" for title, text in sections)


def _npm_packages(sources: Iterable[str]) -> Iterator[tuple[str, str]]:
    matches = (re.match(r".*?node_modules/((?:.*/node_modules/)?(?:@[^/]+/)?[^/]+)/", source) for source in sources)
    for name in sorted({match[1] for match in matches if match}):
        folder = NODE_MODULES / name
        texts = [path for path in sorted(folder.iterdir()) if re.match(r"licen[cs]e|copying|notice", path.name, re.I)]
        if not texts:
            raise BuildError(f"The npm package {name} is in the page, but has no licence file to ship with it.")
        yield f"{name} {_version(folder)}", "\n".join(path.read_text("utf-8") for path in texts)


def _interpreter() -> Iterator[tuple[str, str]]:
    """Pyodide's npm package has no licence files, so tools/licences/ keeps them, each under a line of title."""
    for path in sorted((TOOLS / "licences").glob("*.txt")):
        title, _, text = path.read_text("utf-8").partition("\n\n")
        yield title.replace("{pyodide}", _version(PYODIDE)), text


def _numpy(wheel: Path) -> Iterator[tuple[str, str]]:
    version = wheel.name.split("-")[1]
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            _, found, path = name.partition(".dist-info/licenses/")
            if found and not name.endswith("/"):
                yield f"NumPy {version}: {path}", archive.read(name).decode()


def _version(package: Path) -> str:
    return str(json.loads((package / "package.json").read_bytes())["version"])
