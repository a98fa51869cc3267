"""Readers for the parts of a scene other than its surfaces. Fields in errors are relative to the part read."""

from collections.abc import Collection, Mapping
from itertools import chain
from numbers import Real
from typing import Any

from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.values import (
    check_keys,
    check_length,
    check_parameter_name,
    choice,
    describe,
    number,
    read_fields,
)
from quadrica.scene.model import VERSION, Parameter

#: Far more than a scene by hand has. They bound the work of checking one.
MOST_PARAMETERS, MOST_SURFACES, MOST_QUERIES = 1_000, 1_000, 10_000


def check_version(value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise QuadricaError(f"must be the number {VERSION}, not {describe(value)}")
    version = number(value)
    if version > VERSION:
        raise QuadricaError(f"is {version:.15g}, newer than the {VERSION} that this Quadrica reads; update Quadrica")
    if version != VERSION:
        raise QuadricaError(f"must be {VERSION}, not {version:.15g}")


def read_named(value: object, what: str, most: int) -> Mapping[Any, object]:
    """An object whose keys are names that the user chose."""
    if not isinstance(value, Mapping):
        raise QuadricaError(f"must be an object with a key for each {what}, not {describe(value)}")
    check_length(value, most)
    return value


def read_typed(value: object, keys: Mapping[str, tuple[Collection[str], Collection[str]]]) -> Mapping[str, Any]:
    """An object with a ``type``, given the required and the optional keys of each type."""
    if not isinstance(value, Mapping) or "type" not in value:
        value = check_keys(value, ("type",), dict.fromkeys(key for both in keys.values() for key in chain(*both)))
    with in_field("type"):
        required, optional = keys[choice(value["type"], keys)]
    return check_keys(value, ("type", *required), optional)


def read_parameters(value: object) -> dict[str, Parameter]:
    return read_fields(read_named(value, "parameter", MOST_PARAMETERS), _read_parameter, check_parameter_name)


def _read_parameter(entry: object) -> Parameter:
    if not isinstance(entry, Mapping):
        return Parameter(number(entry))
    parameter = Parameter(**read_fields(check_keys(entry, ("value",), ("min", "max", "step")), number))
    if parameter.min is not None and parameter.max is not None and parameter.min > parameter.max:
        raise QuadricaError(f"is {parameter.max:g}, which is less than min, {parameter.min:g}", "max")
    if parameter.step is not None and parameter.step <= 0:
        raise QuadricaError(f"must be greater than 0, not {parameter.step:g}", "step")
    return parameter
