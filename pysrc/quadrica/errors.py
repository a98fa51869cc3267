"""The one exception that bad input raises."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

#: How the library names the option that smooths points. The command line and the page put their own name for it.
DEVIATION = "quadrica.read(…, deviation=…)"
#: The advice where the detail of a surface is the cause, which no tolerance removes.
SIMPLIFY = f"smooth noisy points with {DEVIATION}, or take a smaller part of the surface"
OUT_OF_MEMORY = f"out of memory; ask for less at once, {SIMPLIFY}"


class QuadricaError(ValueError):
    """Input that Quadrica refuses.

    Attributes:
        cause: What is wrong, in one line.
        field: Where it is, as a path such as ``surfaces.vase.profile.r``; empty if nowhere in particular.
        position: For a formula, the index from 0 of the character at fault.
    """

    def __init__(self, cause: str, field: str = "", position: int | None = None) -> None:
        super().__init__(cause, field, position)
        self.cause = cause
        self.field = field
        self.position = position

    def __str__(self) -> str:
        place = "" if self.position is None else f" (at character {self.position + 1})"
        return f"{self.field}: {self.cause}{place}" if self.field else f"{self.cause}{place}"


class in_field:
    """Put `name` in front of the field of any error raised inside. A class is cheaper to enter than a generator."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, QuadricaError):
            joint = "." if error.field and not error.field.startswith("[") else ""
            raise QuadricaError(error.cause, self._name + joint + error.field, error.position) from None


def within_memory(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function refuse where memory runs out. Every entry to the package has this."""

    @wraps(function)
    def guarded(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except MemoryError:
            pass  # raising here would keep the traceback, and with it the arrays that fill the memory
        raise QuadricaError(OUT_OF_MEMORY)

    return guarded
