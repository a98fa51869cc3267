"""One reading of a file: the options that were given, and what has been found out so far."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from importlib import import_module
from typing import Any

from quadrica import limits
from quadrica.errors import QuadricaError, in_field
from quadrica.io.units import MILLIMETRES, read_unit
from quadrica.numerics.formula.messages import shorten
from quadrica.numerics.values import check_keys, choice, count, describe, flag, number, read_fields

#: Surfaces by name, as in a scene.
Entries = dict[str, dict[str, Any]]

_LISTED_CHOICES = 12


class OpenChoice(QuadricaError):
    """A file that can be read in several ways. `choices` has values for the option `field`, each with its meaning."""

    choices: tuple[tuple[object, str], ...] = ()


def ask(option: str, cause: str, choices: Iterable[tuple[object, str]] = ()) -> OpenChoice:
    """The error that names a choice to make."""
    choices = tuple(choices)
    listed = [f"{_spelt(value)} ({meaning})" for value, meaning in choices[:_LISTED_CHOICES]]
    listed += [f"one of {len(choices) - len(listed):,} more"] * (len(choices) > len(listed))
    error = OpenChoice(f"{cause}; choose {' or '.join(listed)}" if listed else cause, option)
    error.choices = choices
    return error


def _spelt(value: object) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={item}" for key, item in value.items())
    return f'"{value}"' if isinstance(value, str) else str(value)


def _name_or_number(value: object) -> int | str:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, int) and not isinstance(value, bool) and 0 < value <= limits.FILE_BYTES:
        return value
    raise QuadricaError("must be a name, or a whole number counted from 1")


def _columns(value: object) -> dict[str, int | str] | None:
    columns = read_fields(check_keys(value, (), tuple("rdxyz")), _name_or_number)
    if "r" in columns and "d" in columns:
        raise QuadricaError('takes the radius "r" or the diameter "d", not both')
    return columns or None


def _decimal(value: object) -> str:
    marks = {".": ".", ",": ",", "point": ".", "comma": ","}
    return marks[choice(value, marks)]


def _distance(value: object) -> float:
    if (distance := number(value)) <= 0:
        raise QuadricaError(f"must be a positive distance, not {distance:g}")
    return distance


def _axis(value: object) -> str:
    if not isinstance(value, str):
        raise QuadricaError(f'must be text such as "x=0" or "left", not {describe(value)}')
    return value.strip().lower()


def _option(check: Callable[[Any], object]) -> Any:
    return field(default=None, metadata={"check": check})


@dataclass(frozen=True)
class Options:
    """Checked options; None is one that was not given. `quadrica.read` describes them."""

    kind: str | None = _option(lambda value: choice(value, ("profile", "spine", "patches")))
    columns: Mapping[str, int | str] | None = _option(_columns)
    decimal: str | None = _option(_decimal)
    skip: int | None = _option(lambda value: count(value, "", limits.FILE_BYTES))
    units: str | None = _option(read_unit)
    file_units: str | None = _option(read_unit)
    axis: str | None = _option(_axis)
    path: int | str | None = _option(_name_or_number)
    radius: float | None = _option(_distance)
    close: bool | None = _option(flag)
    smooth: bool | None = _option(flag)
    deviation: float | None = _option(_distance)

    @classmethod
    def read(cls, given: object) -> "Options":
        checks, checked = {option.name: option.metadata["check"] for option in fields(cls)}, {}
        for name, value in check_keys(given, (), checks).items():
            if value is not None:
                with in_field(name):
                    checked[name] = checks[name](value)
        if checked.get("smooth") is False and "deviation" in checked:
            raise QuadricaError("makes a smooth curve, so it does not go with straight lines", "deviation")
        return cls(**checked)

    def allow_only(self, names: Collection[str], subject: str) -> None:
        for name, value in vars(self).items():
            if value is not None and value is not False and name not in names:
                raise QuadricaError(f"does not apply to {subject}", name)


@dataclass
class Job:
    """What a reader is told, and what it tells in return.

    Attributes:
        notes: The assumptions made, in words.
        preview: What the file holds, as JSON values, for choosing from. See `bridge.reading`.
        units: Those of the result, once `scale` has settled them.
    """

    options: Options
    notes: list[str] = field(default_factory=list)
    preview: dict[str, Any] = field(default_factory=dict)
    units: str | None = None

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def scale(self, stated: str | None) -> float:
        """The factor from numbers in the `stated` units to the result's. The first call settles the result's units."""
        own = self.options.file_units or stated
        self.units = self.units or self.options.units or own
        if stated and own != stated:
            self.note(f"The file says {stated}, but its numbers were taken as {own}.")
        if not own or not self.units:
            taken = f"its numbers were taken as {self.units}" if self.units else "its numbers were kept as they are"
            self.note(f"The file states no units; {taken}.")
            return 1.0
        if own != self.units:
            self.note(f"Lengths in {own} were converted to {self.units}.")
        return float(f"{MILLIMETRES[own] / MILLIMETRES[self.units]:.15g}")


def library(module: str, purpose: str, field: str = "file") -> Any:
    """A module that is imported only when it is needed."""
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise QuadricaError(f"{purpose} needs the package {package}: pip install {package}", field) from None


@contextmanager
def refusing(what: str) -> Iterator[None]:
    """Wrap calls of a library on a file. Neither ezdxf nor svgelements keeps to one type of error on damaged input."""
    try:
        yield
    except (QuadricaError, MemoryError):
        raise
    except Exception as error:
        words = " ".join(str(error).split())
        detail = f" ({shorten(words[:40])}{shorten(words[40:])})" if words else ""
        raise QuadricaError(f"is damaged: {what}{detail}", "file") from None
