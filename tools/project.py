"""Where things are, and what every build step needs: running commands, stamps and the lock."""

import hashlib
import json
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache"
TOOLS = ROOT / "tools"
PACKAGE = ROOT / "pysrc" / "quadrica"
NODE_MODULES = ROOT / "node_modules"
PYODIDE = NODE_MODULES / "pyodide"

Command = Sequence[str | Path]


class BuildError(Exception):
    """A failure that its message explains, so it is shown without a traceback."""


def say(message: str) -> None:
    print(message, flush=True)


def run(command: Command, *, failure: str, stdin: str = "", env: Mapping[str, str] | None = None) -> str:
    """Run a command in the project's root and return its output, which is shown only if it fails."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(
            words,
            cwd=ROOT,
            env={**os.environ, **(env or {})},
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise BuildError(f"{failure}\n$ {shlex.join(words)}\n{error}") from error
    if done.returncode:
        raise BuildError(f"{failure}\n$ {shlex.join(words)}\n{done.stdout}{done.stderr}".rstrip())
    return done.stdout


def run_aloud(command: Command, env: Mapping[str, str] | None = None) -> int:
    """Run a command in the project's root with its output on show, and return its exit status."""
    return subprocess.run(command, cwd=ROOT, env={**os.environ, **(env or {})}).returncode


def digest(*parts: bytes | str | Path) -> str:
    """A short fingerprint of some values. A path stands for its file's contents."""
    total = hashlib.sha256()
    for part in parts:
        data = part.read_bytes() if isinstance(part, Path) else part.encode() if isinstance(part, str) else part
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()[:16]


def npm_version(package: Path) -> str:
    return str(json.loads((package / "package.json").read_bytes())["version"])


def write_file(path: Path, data: bytes) -> None:
    """Replace a file in one step, so that no reader and no interruption sees half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.{os.getpid()}.part")
    partial.write_bytes(data)
    partial.replace(path)


class Stamp:
    """Remembers the inputs that a step last succeeded with. It is kept among that step's outputs."""

    def __init__(self, path: Path, *inputs: bytes | str | Path) -> None:
        self._path = path
        self._fingerprint = digest(*inputs).encode()

    @property
    def fresh(self) -> bool:
        return self._path.is_file() and self._path.read_bytes() == self._fingerprint

    @contextmanager
    def renewing(self) -> Iterator[None]:
        """Wrap the step. If it fails, its half-changed outputs are fresh for no inputs."""
        self._path.unlink(missing_ok=True)
        yield
        write_file(self._path, self._fingerprint)


@contextmanager
def exclusive() -> Iterator[None]:
    """Let one process at a time change the environments and caches. The system frees the lock if that one dies."""
    CACHE.mkdir(exist_ok=True)
    with (CACHE / "lock").open("ab") as file:
        if not _try_lock(file):
            say("Waiting for another build to finish")
            while not _try_lock(file):
                time.sleep(0.1)
        yield


def _try_lock(file: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
