"""Readers of untrusted values. The fields of their errors are relative, such as ``[3][0]``: see `errors.in_field`."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from itertools import chain
from numbers import Real
from typing import Any, TypeGuard, TypeVar

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula import parse
from quadrica.numerics.formula.functions import CONSTANTS, SPELLINGS
from quadrica.numerics.formula.messages import listed, quote, shorten, suggestion
from quadrica.numerics.formula.tokens import LONGEST_NAME, is_name

Parameters = Mapping[str, float] | None
Value = TypeVar("Value")
_EXACT_INTEGERS = 2**53  # smaller whole numbers are floats exactly


def describe(value: object) -> str:
    """What a value is, in a few words, for "must be ..., not ..."."""
    if value is None:
        return "null"
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str):
        return f"the text {quote(value)}"
    if isinstance(value, Real):
        return "a number"
    if isinstance(value, Mapping):
        return "an object"
    if is_list(value):
        return f"a list of {len(value):,}"
    return f"a value of type {shorten(type(value).__name__)}"


def number(value: object, parameters: Parameters = None) -> float:
    """A finite float from a number, or from a formula in the parameters."""
    if type(value) is float and math.isfinite(value):
        return value
    if type(value) is int and abs(value) < _EXACT_INTEGERS:
        return float(value)
    if isinstance(value, str):
        formula = parse(value, (), parameters)
        return formula.graph.nodes[formula.root].value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, float | int | Real):
        raise QuadricaError(f"must be a number or a formula, not {describe(value)}")
    try:
        result = float(value)
    except OverflowError:
        raise QuadricaError("is too large a number") from None
    if not math.isfinite(result):
        raise QuadricaError(f"must be a finite number, not {'NaN' if math.isnan(result) else 'infinity'}")
    return result


def vector(value: object, length: int, parameters: Parameters = None) -> Floats:
    """A new (length,) array from a list, tuple or array of numbers and formulas."""
    return np.array(floats(value, length, parameters), dtype=np.float64)


def table(value: object, columns: int, parameters: Parameters = None) -> Floats:
    """A new (n, columns) array from at most `limits.POINTS` rows, each as `vector` takes it. n may be 0."""
    rows = _items(value)
    if rows is None:
        raise QuadricaError(f"must be a list of rows of {columns} numbers, not {describe(value)}")
    check_length(rows, limits.POINTS, "points")
    plain = _plain_table(rows, columns)
    if plain is not None and np.isfinite(plain).all():
        return plain
    numbers: list[float] = []
    for index, row in enumerate(rows):
        try:
            numbers += floats(row, columns, parameters)
        except QuadricaError:
            with in_field(f"[{index}]"):
                raise
    return np.array(numbers, dtype=np.float64).reshape(-1, columns)


def parameter_values(mapping: object) -> dict[str, float]:
    """Checked parameters from None, or from a mapping of names to numbers and formulas of constants."""
    if mapping is None:
        return {}
    if not isinstance(mapping, Mapping):
        raise QuadricaError(f"must be an object of names and values, not {describe(mapping)}")
    return read_fields(mapping, number, check_parameter_name)


def check_parameter_name(name: object) -> None:
    """Refuse a name that a formula could not use for a parameter."""
    if not isinstance(name, str) or not is_name(name):
        raise QuadricaError("a parameter's name must be a letter followed by letters, digits or underscores")
    if len(name) > LONGEST_NAME:
        raise QuadricaError(f"a parameter's name has at most {LONGEST_NAME} characters")
    for taken, role in ((("t",), "the variable"), (SPELLINGS, "a function"), (CONSTANTS, "a constant")):
        if name in taken:
            raise QuadricaError(f"{quote(name)} is {role} in formulas; give the parameter another name")


def check_keys(mapping: object, required: Collection[str], optional: Collection[str] = ()) -> Mapping[str, Any]:
    """`mapping`, if it is a mapping with all the required keys and no unknown one."""
    if not isinstance(mapping, Mapping):
        keys = f" with {_listed(required, 'and')}" if required else ""
        raise QuadricaError(f"must be an object{keys}, not {describe(mapping)}")
    # Unknown keys come first, since a misspelt key is also a missing one.
    for key in mapping:
        if key not in required and key not in optional:
            known = [*required, *optional]
            close = suggestion(key, [name for name in known if name not in mapping]) if isinstance(key, str) else ""
            raise QuadricaError(f"unknown key{close or '; the keys here are ' + _listed(known, 'and')}", key_field(key))
    for key in required:
        if key not in mapping:
            raise QuadricaError("is missing", key)
    return mapping


def choice(value: object, options: Collection[str]) -> str:
    """`value`, if it is one of the options."""
    if not isinstance(value, str):
        raise QuadricaError(f"must be {_listed(options, 'or')}, not {describe(value)}")
    if value not in options:
        raise QuadricaError(f"must be {_listed(options, 'or')}, not {quote(value)}{suggestion(value, options)}")
    return value


def read_fields(
    mapping: Mapping[Any, object], read: Callable[[Any], Value], check_key: Callable[[Any], None] = lambda _: None
) -> dict[str, Value]:
    """Each value as `read` gives it. An error has its key as the field."""
    values = {}
    for key, value in mapping.items():
        with in_field(key_field(key)):
            check_key(key)
            values[key] = read(value)
    return values


@contextmanager
def renaming(rename: Callable[[str], str]) -> Iterator[None]:
    """Replace the field of any error raised inside."""
    try:
        yield
    except QuadricaError as error:
        raise QuadricaError(error.cause, rename(error.field), error.position) from None


def check_length(items: Sized, most: int, what: str = "entries", field: str = "") -> None:
    if len(items) > most:
        raise QuadricaError(f"has {len(items):,} {what}; the limit is {most:,}", field)


def read_text(value: object, field: str) -> str:
    if not isinstance(value, str):
        raise QuadricaError(f"must be text, not {describe(value)}", field)
    return value


def flag(value: object, field: str = "") -> bool:
    """`value`, if it is true or false."""
    if not isinstance(value, bool | np.bool_):
        raise QuadricaError(f"must be true or false, not {describe(value)}", field)
    return bool(value)


def count(value: object, field: str, most: int, parameters: Parameters = None) -> int:
    """A whole number from 0 to `most`."""
    with in_field(field):
        result = number(value, parameters)
        if result != int(result) or not 0 <= result <= most:
            raise QuadricaError(f"must be a whole number from 0 to {most:,}, not {result:g}")
    return int(result)


def key_field(key: object) -> str:
    """An untrusted key as one step of a field path."""
    return (shorten(key) or '""') if isinstance(key, str) else f"({describe(key)})"


def _listed(words: Collection[str], joint: str) -> str:
    return listed([quote(word) for word in words], joint)


def is_list(value: object) -> TypeGuard[Sequence[Any]]:
    """Whether it is a list, a tuple, a range, or an array that is more than a single number."""
    return value.ndim > 0 if isinstance(value, np.ndarray) else isinstance(value, list | tuple | range)


def _items(value: object) -> Sequence[Any] | np.ndarray | None:
    """`value` if it `is_list`, and otherwise None."""
    return None if not is_list(value) else np.asarray(value) if isinstance(value, np.ndarray) else value


def floats(value: object, length: int, parameters: Parameters) -> list[float]:
    """As `vector`, but as a list."""
    items = _items(value)
    if items is None or len(items) != length:
        raise QuadricaError(f"must be a list of {length} numbers, not {describe(value)}")
    numbers: list[float] = []
    try:
        for item in items:
            numbers.append(number(item, parameters))
    except QuadricaError:
        with in_field(f"[{len(numbers)}]"):
            raise
    return numbers


def _plain_table(rows: Sequence[Any] | np.ndarray, columns: int) -> Floats | None:
    """The table in one step if it holds only plain numbers. NumPy alone would also take booleans and text."""
    if isinstance(rows, np.ndarray):
        plain = rows.dtype.kind in "fiu" and rows.shape[1:] == (columns,)
        return np.array(rows, dtype=np.float64, order="C") if plain else None
    if not set(map(type, rows)) <= {list, tuple} or set(map(len, rows)) != {columns}:
        return None
    numbers = list(chain.from_iterable(rows))
    if not set(map(type, numbers)) <= {float, int, np.float64}:
        return None
    try:
        return np.array(numbers, dtype=np.float64).reshape(-1, columns)
    except OverflowError:
        return None
