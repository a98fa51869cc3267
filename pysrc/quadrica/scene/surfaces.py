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
from quadrica.numerics.values import check_keys, check_length, describe, is_list, key_field, read_text, renaming
from quadrica.scene.fields import MOST_SURFACES, read_named, read_typed
from quadrica.surfaces.kinds import KINDS, Kind
from quadrica.surfaces.model import SurfaceModel
from quadrica.surfaces.placement import IN_PLACE, Placement, read_placement
from quadrica.surfaces.surface import model_of

Entry = Mapping[str, Any]
Values = Mapping[str, float]
_KEYS = {name: (kind.required, kind.optional) for name, kind in KINDS.items()}
#: How many surfaces of earlier scenes are kept, so that undo and switching the method back are immediate.
SPARE_SURFACES = 4
_DIGEST_BYTES = 12  # 96 bits, so that two keys never agree by chance


class _Fingerprint(NamedTuple):
    """What is known of a profile without building it."""

    profile: object
    digest: str
    available: frozenset[str]  # The scene's parameters, on which the splitting of a word such as "at" depends.
    used: list[str] | None  # The parameters in its formulas; None if one of them cannot be read.


class SurfaceStore:
    """Builds surfaces, and keeps those of the last scene and a few more."""

    def __init__(self) -> None:
        self._built: dict[tuple[str, Placement], SurfaceModel] = {}  # The least recently used comes first.
        self._fingerprints: dict[str, _Fingerprint] = {}

    def read(
        self, value: object, parameters: Values, unchanging: bool
    ) -> tuple[dict[str, SurfaceModel], dict[str, str]]:
        """The surfaces and their shape keys. `unchanging` promises that nobody will alter `value` in place."""
        entries = read_named(value, "surface", MOST_SURFACES)
        if not entries:
            raise QuadricaError("needs at least one surface")
        surfaces, shape_keys = {}, {}
        self._fingerprints = {name: self._fingerprints[name] for name in entries if name in self._fingerprints}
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

    def _read_one(self, name: str, value: object, parameters: Values, unchanging: bool) -> tuple[SurfaceModel, str]:
        given = read_typed(value, _KEYS)
        kind = KINDS[given["type"]]
        if not kind.coordinates:
            return self._read_whole(name, kind, given, parameters)
        _refuse_nulls({key: given[key] for key in ("across",) if key in given})
        entry = {**kind.optional, **given}
        with in_field(kind.required[0]):
            profile = _check_path(entry[kind.required[0]], kind.coordinates)
            known = self._fingerprint(name, profile, parameters, unchanging)
        options = {key: entry[key] for key in kind.optional}
        read_text(options["method"], "method")
        place = read_placement(options.pop("origin"), options.pop("axis"), options.pop("across", None), parameters)
        # An unreadable profile gets a key that no built surface has, and its class then says what is wrong.
        values = None if known.used is None else [(used, parameters[used]) for used in known.used]
        settings = known.digest, values, options["method"], describe(options.get("caps"))
        shape_key = short_hash(ascii(settings).encode())
        shape = self._kept(shape_key, IN_PLACE, lambda: _build(kind, profile, parameters=parameters, **options))
        return self._kept(shape_key, place, lambda: shape.placed(place)), shape_key

    def _read_whole(self, name: str, kind: Kind, given: Entry, parameters: Values) -> tuple[SurfaceModel, str]:
        """A surface with no path and no placement, so that any change of its entry is one of its shape."""
        entry = {key: item for key, item in given.items() if key != "type"}
        _refuse_nulls(entry)
        known = self._fingerprint(name, entry, parameters, False)
        values = [(used, parameters[used]) for used in (parameters if known.used is None else known.used)]
        shape_key = short_hash(ascii((known.digest, values, sorted(parameters.keys() & set("uvxy")))).encode())
        shape = self._kept(shape_key, IN_PLACE, lambda: model_of(kind.surface(**entry, parameters=parameters)))
        return shape, shape_key

    def _fingerprint(self, name: str, profile: Entry, parameters: Values, unchanging: bool) -> _Fingerprint:
        last = self._fingerprints.get(name)
        digest = last.digest if last and last.profile is profile else _digest_of(profile)
        same = last and last.digest == digest and last.available == parameters.keys()
        used = last.used if last and same else _parameters_in(profile, parameters)
        self._fingerprints[name] = _Fingerprint(profile if unchanging else None, digest, frozenset(parameters), used)
        return self._fingerprints[name]

    def _kept(self, shape_key: str, placement: Placement, build: Callable[[], SurfaceModel]) -> SurfaceModel:
        key = shape_key, placement
        surface = self._built[key] = self._built.pop(key) if key in self._built else build()
        return surface


def _refuse_nulls(entries: Entry) -> None:
    for key, entry in entries.items():
        if entry is None:  # It would be taken for an argument left out.
            raise QuadricaError("must not be null", key)


def _check_path(value: object, coordinates: str) -> Entry:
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


def _build(kind: Kind, profile: Entry, **others: Any) -> SurfaceModel:
    def in_scene(field: str) -> str:
        beside_path = field.partition("[")[0].partition(".")[0] in others
        return field if beside_path else f"{kind.required[0]}.{field}".removesuffix(".")

    with renaming(in_scene):
        return model_of(kind.surface(**profile, **others))


def short_hash(data: bytes) -> str:
    return blake2b(data, digest_size=_DIGEST_BYTES).hexdigest()


def _digest_of(profile: Entry) -> str:
    parts = []
    for key in sorted(profile):
        entry = profile[key]
        if is_list(entry):
            check_length(entry, limits.POINTS, key if key in ("points", "arcs") else "entries", key)
        try:
            parts += [key, json.dumps(entry, default=_as_json)]
        except (TypeError, ValueError, RecursionError):
            raise QuadricaError("must hold only numbers, text, lists and objects, as JSON does", key) from None
    return short_hash(" ".join(parts).encode())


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


def _parameters_in(profile: Entry, parameters: Values) -> list[str] | None:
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
