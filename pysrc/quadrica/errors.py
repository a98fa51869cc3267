"""The one exception that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager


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


@contextmanager
def in_field(name: str) -> Iterator[None]:
    """Put `name` in front of the field of any error raised inside."""
    try:
        yield
    except QuadricaError as error:
        joint = "." if error.field and not error.field.startswith("[") else ""
        raise QuadricaError(error.cause, name + joint + error.field, error.position) from None
