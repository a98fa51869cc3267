"""Readers for the parts of a scene other than its surfaces. Fields in errors are relative to the part read."""

from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any

from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.tolerances import check_tolerance
from quadrica.numerics.values import check_keys, check_parameter_name, choice, describe, key_field, number
from quadrica.scene.model import VERSION, Parameter

MOST_PARAMETERS = 1_000
MOST_SURFACES = 1_000
MOST_QUERIES = 10_000


def check_version(value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise QuadricaError(f"must be the number {VERSION}, not {describe(value)}")
    version = number(value)
    if version > VERSION:
        raise QuadricaError(f"is {version:.15g}, newer than the {VERSION} that this Quadrica reads; update Quadrica")
    if version != VERSION:
        raise QuadricaError(f"must be {VERSION}, not {version:.15g}")


def read_text(value: object) -> str:
    if not isinstance(value, str):
        raise QuadricaError(f"must be text, not {describe(value)}")
    return value


def read_named(value: object, what: str, most: int) -> Mapping[Any, object]:
    """An object whose keys are names that the user chose."""
    if not isinstance(value, Mapping):
        raise QuadricaError(f"must be an object with a key for each {what}, not {describe(value)}")
    if len(value) > most:
        raise QuadricaError(f"has {len(value):,} entries; the limit is {most:,}")
    return value


def read_type(value: object, keys: Mapping[str, Collection[str]]) -> str:
    """The ``type`` of an object, given the keys of each type."""
    if not isinstance(value, Mapping) or "type" not in value:
        value = check_keys(value, ("type",), dict.fromkeys(k for names in keys.values() for k in names if k != "type"))
    kind = value["type"]
    with in_field("type"):
        return choice(kind, keys)


def read_parameters(value: object) -> dict[str, Parameter]:
    parameters = {}
    for name, entry in read_named(value, "parameter", MOST_PARAMETERS).items():
        with in_field(key_field(name)):
            check_parameter_name(name)
            parameters[name] = _read_slider(entry) if isinstance(entry, Mapping) else Parameter(number(entry))
    return parameters


def _read_slider(entry: object) -> Parameter:
    numbers = {}
    for key, value in check_keys(entry, ("value",), ("min", "max", "step")).items():
        with in_field(key):
            numbers[key] = number(value)
    parameter = Parameter(**numbers)
    if parameter.min is not None and parameter.max is not None and parameter.min > parameter.max:
        raise QuadricaError(f"is {parameter.max:g}, which is less than min, {parameter.min:g}", "max")
    if parameter.step is not None and parameter.step <= 0:
        raise QuadricaError(f"must be greater than 0, not {parameter.step:g}", "step")
    return parameter


def read_tolerance(value: object, parameters: Mapping[str, float], size: float) -> float:
    tolerance = number(value, parameters)
    check_tolerance(tolerance, size, reach=0.0)  # Each surface checks its own distance from the origin.
    return tolerance
