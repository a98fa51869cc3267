"""What of the standard library, NumPy and quadrica the page starts without. To ship a module, take it off its list."""

import ast
from collections.abc import Iterator

from tools.project import BuildError

_STANDARD_LIBRARY = """
    __hello__ __phello__ _markupbase _pydatetime _pyio _pyrepl antigravity bdb cProfile cmd compileall configparser
    doctest email filecmp fileinput ftplib getopt getpass html http imaplib importlib.metadata mailbox mimetypes
    modulefinder multiprocessing netrc optparse pdb pickletools plistlib poplib profile pstats pty pyclbr pydoc
    rlcompleter sched shelve smtplib socketserver sqlite3 tabnanny tarfile this trace unittest urllib.request
    urllib.robotparser wave webbrowser wsgiref xml xmlrpc zipapp zoneinfo
"""
_NUMPY = """
    _configtool _pyinstaller conftest core ctypeslib doc f2py fft linalg.lapack_lite ma.testutils matlib random testing
"""
_QUADRICA = ["quadrica.__main__", "quadrica.cli"]
LEFT_OUT = frozenset([*_STANDARD_LIBRARY.split(), *(f"numpy.{name}" for name in _NUMPY.split()), *_QUADRICA])

# The other codecs are a tenth of the standard library. zipfile needs cp437, and tables from Windows cp1252.
_ENCODINGS = frozenset(
    "__init__ aliases ascii cp437 cp1252 idna latin_1 punycode raw_unicode_escape unicode_escape "
    "utf_8 utf_8_sig utf_16 utf_16_be utf_16_le utf_32 utf_32_be utf_32_le".split()
)


def is_left_out(module: str) -> bool:
    parts = module.split(".")
    if parts[0] == "encodings" and len(parts) > 1:
        return parts[1] not in _ENCODINGS
    return any(".".join(parts[:count]) in LEFT_OUT for count in range(1, len(parts) + 1))


def shipped(files: dict[str, bytes]) -> dict[str, bytes]:
    """The files that go to the page: modules only, so no headers, type stubs or metadata."""
    return {
        name: data
        for name, data in files.items()
        if name.endswith((".py", ".so")) and not is_left_out(name.split(".")[0].replace("/", "."))
    }


def restored(files: dict[str, bytes]) -> dict[str, bytes]:
    """The modules that `shipped` leaves out. They come with the on-demand packages, which may import any of them."""
    kept = shipped(files)
    return {name: data for name, data in files.items() if name.endswith((".py", ".so")) and name not in kept}


def check_imports(sources: dict[str, bytes]) -> None:
    """Refuse sources that name a module that is left out. They would pass their tests and fail in the page."""
    for name, source in sorted(sources.items()):
        for line, module in _modules_named(ast.parse(source, name)):
            if is_left_out(module):
                raise BuildError(f"{name}:{line} uses {module}, which tools/pruning.py leaves out of the page.")


def _modules_named(tree: ast.AST) -> Iterator[tuple[int, str]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from ((node.lineno, f"{node.module}.{alias.name}") for alias in node.names)
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in ("np", "numpy"):
            yield node.lineno, f"numpy.{node.attr}"  # NumPy imports its subpackages on first use.
