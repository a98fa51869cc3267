"""Reading a scene's surfaces, and keeping them so that an unchanged one is not built and fitted again."""

import json
from collections.abc import Callable, Iterator, Mapping
from hashlib import blake2b
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.formula.tokens import tokenize
from quadrica.numerics.values import check_keys, describe, is_list, key_field
from quadrica.scene.fields import MOST_SURFACES, read_named, read_text, read_type
from quadrica.surfaces.kinds import KINDS, Kind
from quadrica.surfaces.model import SurfaceModel
from quadrica.surfaces.placement import IN_PLACE, Placement, read_placement
from quadrica.surfaces.surface import model_of

_KEYS = {name: ("type", *kind.required, *kind.optional) for name, kind in KINDS.items()}
#: How many surfaces of earlier scenes are kept, so that undo and switching the method back are immediate.
SPARE_SURFACES = 4


class _Reading(NamedTuple):
    """What is known of a profile without building it."""

    profile: object
    digest: str
    available: frozenset[str]  # The scene's parameters, on which the splitting of a word such as "at" depends.
    used: list[str] | None  # The parameters in its formulas; None if one of them cannot be read.


class SurfaceStore:
    """Builds surfaces, and keeps those of the last scene and a few more."""

    def __init__(self) -> None:
        self._built: dict[tuple[str, Placement], SurfaceModel] = {}  # The least recently used comes first.
        self._readings: dict[str, _Reading] = {}

    def read(
        self, value: object, parameters: Mapping[str, float], unchanging: bool
    ) -> tuple[dict[str, SurfaceModel], dict[str, str]]:
        """The surfaces and their shape keys. `unchanging` promises that nobody will alter `value` in place."""
        entries = read_named(value, "surface", MOST_SURFACES)
        if not entries:
            raise QuadricaError("needs at least one surface")
        surfaces, shape_keys = {}, {}
        self._readings = {name: self._readings[name] for name in entries if name in self._readings}
        try:
            for name, entry in entries.items():
                with in_field(key_field(name)):
                    if not isinstance(name, str) or not name:
                        raise QuadricaError("a surface's name must be text, and not empty")
                    surfaces[name], shape_keys[name] = self._read_one(name, entry, parameters, unchanging)
        finally:
            placed = sum(own is not self._built.get((shape_keys[name], IN_PLACE)) for name, own in surfaces.items())
            while len(self._built) > len(entries) + placed + SPARE_SURFACES:
                del self._built[next(iter(self._built))]
        return surfaces, shape_keys

    def _read_one(
        self, name: str, value: object, parameters: Mapping[str, float], unchanging: bool
    ) -> tuple[SurfaceModel, str]:
        kind = KINDS[read_type(value, _KEYS)]
        given = check_keys(value, ("type", *kind.required), kind.optional)
        if not kind.coordinates:
            return self._read_whole(name, kind, given, parameters)
        _refuse_nulls({key: given[key] for key in ("across",) if key in given})
        entry = {**kind.optional, **given}
        with in_field(kind.required[0]):
            profile = _check_path(entry[kind.required[0]], kind.coordinates)
            reading = self._readings[name] = _reading_of(profile, parameters, self._readings.get(name), unchanging)
        options = {key: entry[key] for key in kind.optional}
        with in_field("method"):
            read_text(options["method"])
        place = read_placement(options.pop("origin"), options.pop("axis"), options.pop("across", None), parameters)
        # An unreadable profile gets a key that no built surface has, and its class then says what is wrong.
        values = None if reading.used is None else [(used, parameters[used]) for used in reading.used]
        shape_key = _digest(ascii((reading.digest, values, options["method"], describe(options.get("caps")))))
        shape = self._kept(shape_key, IN_PLACE, lambda: _build(kind, profile, parameters=parameters, **options))
        return self._kept(shape_key, place, lambda: shape.placed(place)), shape_key

    def _read_whole(
        self, name: str, kind: Kind, given: Mapping[str, Any], parameters: Mapping[str, float]
    ) -> tuple[SurfaceModel, str]:
        """A surface with no path and no placement, so that any change of its entry is one of its shape."""
        entry = {key: item for key, item in given.items() if key != "type"}
        _refuse_nulls(entry)
        reading = self._readings[name] = _reading_of(entry, parameters, self._readings.get(name), False)
        values = [(used, parameters[used]) for used in (parameters if reading.used is None else reading.used)]
        shape_key = _digest(ascii((reading.digest, values, sorted(parameters.keys() & set("uvxy")))))
        return self._kept(
            shape_key, IN_PLACE, lambda: model_of(kind.surface(**entry, parameters=parameters))
        ), shape_key

    def _kept(self, shape_key: str, placement: Placement, build: Callable[[], SurfaceModel]) -> SurfaceModel:
        key = shape_key, placement
        surface = self._built[key] = self._built.pop(key) if key in self._built else build()
        return surface


def _refuse_nulls(entries: Mapping[str, Any]) -> None:
    for key, entry in entries.items():
        if entry is None:  # It would be taken for an argument left out.
            raise QuadricaError("must not be null", key)


def _check_path(value: object, coordinates: str) -> Mapping[str, Any]:
    """Check which keys a profile or a spine has. The surface's class checks their values."""
    all_forms = (((*coordinates, "t"), ()), (("points",), ("smooth", "corners")), (("arcs",), ()))
    profile = check_keys(value, (), [key for required, optional in all_forms for key in (*required, *optional)])
    forms = [form for form in all_forms if any(key in profile for key in form[0])]
    if len(forms) != 1:
        formulas = ", ".join(f'"{name}"' for name in coordinates)
        raise QuadricaError(f'needs {"only " if forms else ""}one of: {formulas} and "t"; "points"; or "arcs"')
    check_keys(profile, *forms[0])
    _refuse_nulls(profile)
    return profile


def _build(kind: Kind, profile: Mapping[str, Any], **others: Any) -> SurfaceModel:
    try:
        return model_of(kind.surface(**profile, **others))
    except QuadricaError as error:
        if error.field.partition("[")[0].partition(".")[0] in others:
            raise
        raise QuadricaError(
            error.cause, f"{kind.required[0]}.{error.field}".removesuffix("."), error.position
        ) from None


def _reading_of(
    profile: Mapping[str, Any], parameters: Mapping[str, float], last: _Reading | None, unchanging: bool
) -> _Reading:
    digest = last.digest if last and last.profile is profile else _digest_of(profile)
    if last and last.digest == digest and last.available == parameters.keys():
        used = last.used
    else:
        used = _parameters_in(profile, parameters)
    return _Reading(profile if unchanging else None, digest, frozenset(parameters), used)


def _digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=12).hexdigest()


def _digest_of(profile: Mapping[str, Any]) -> str:
    parts = []
    for key in sorted(profile):
        entry = profile[key]
        if is_list(entry) and len(entry) > limits.POINTS:
            what = key if key in ("points", "arcs") else "entries"
            raise QuadricaError(f"has {len(entry):,} {what}; the limit is {limits.POINTS:,}", key)
        try:
            parts += [key, json.dumps(entry, default=_as_json)]
        except (TypeError, ValueError, RecursionError):
            raise QuadricaError("must hold only numbers, text, lists and objects, as JSON does", key) from None
    return _digest(" ".join(parts))


def _as_json(value: object) -> object:
    """The JSON counterpart of what a Python caller may put in a scene."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if isinstance(value, np.ndarray | np.bool_):
        return value.tolist()
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    raise TypeError(describe(value))


def _parameters_in(profile: Mapping[str, Any], parameters: Mapping[str, float]) -> list[str] | None:
    used: set[str] = set()
    try:
        for text in set(_texts_in(profile)):
            if len(text) > limits.FORMULA_CHARACTERS:
                return None
            used.update(token.text for token in tokenize(text, ("t",), parameters) if token.text in parameters)
    except QuadricaError:
        return None
    return sorted(used)


def _texts_in(value: object) -> Iterator[str]:
    waiting = [value]
    while waiting:
        item = waiting.pop()
        if type(item) is float or type(item) is int:
            continue
        if isinstance(item, str):
            yield item
        elif isinstance(item, list | tuple):
            waiting.extend(item)
        elif isinstance(item, Mapping):
            waiting.extend(item.values())
        elif isinstance(item, np.ndarray) and item.dtype.kind in "OU":
            waiting.append(item.tolist())
