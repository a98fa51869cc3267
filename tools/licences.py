"""The site's licences.txt: the terms of everything that it contains."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from tools.project import NODE_MODULES, PYODIDE, ROOT, TOOLS, BuildError, npm_version

FILE_NAME = "licences.txt"
_HEADING = "Licences of Quadrica and of the software that this site contains\n"


def is_in(folder: Path) -> bool:
    """Whether the folder has this file, which marks it as a built site."""
    path = folder / FILE_NAME
    return path.is_file() and path.read_bytes().startswith(_HEADING.encode())


def collect(bundled_sources: Iterable[str], wheels: Iterable[Path]) -> str:
    sections = [
        ("Quadrica", (ROOT / "LICENSE").read_text("utf-8")),
        *_npm_packages(bundled_sources),
        *_interpreter(),
        *(section for wheel in wheels for section in _wheel(wheel)),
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
        yield f"{name} {npm_version(folder)}", "\n".join(path.read_text("utf-8") for path in texts)


def _interpreter() -> Iterator[tuple[str, str]]:
    """Pyodide's npm package has no licence files, so tools/licences/ keeps them, each under a line of title."""
    for path in sorted((TOOLS / "licences").glob("*.txt")):
        title, _, text = path.read_text("utf-8").partition("\n\n")
        yield title.replace("{pyodide}", npm_version(PYODIDE)), text


def _wheel(wheel: Path) -> list[tuple[str, str]]:
    title = " ".join(wheel.name.split("-")[:2])
    with zipfile.ZipFile(wheel) as archive:
        matches = (re.search(r"\.dist-info/(?:licenses/|(?=LICEN[CS]E))(.*[^/])$", name) for name in archive.namelist())
        sections = [(f"{title}: {match[1]}", archive.read(match.string).decode()) for match in matches if match]
    if not sections:
        raise BuildError(f"{wheel.name} is in the site, but has no licence file to ship with it.")
    return sections
