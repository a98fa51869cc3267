"""The one table of the kinds of surface. A new kind is a folder beside this file, and a row here."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from quadrica.surfaces.canal.public import Canal
from quadrica.surfaces.parametric.public import Parametric, Patches
from quadrica.surfaces.revolution.public import Revolution
from quadrica.surfaces.surface import Surface


class Form(NamedTuple):
    """A way to type a kind on the command line. Each letter is a flag.

    Attributes:
        formulas, ranges: The flags that it must have.
        cues: Groups of flags. The form is meant if one of each group is given, and no form with more groups is.
    """

    formulas: str
    ranges: str
    cues: tuple[str, ...] = ()


class Kind(NamedTuple):
    """How a kind stands in a scene.

    Attributes:
        surface: Its public class, whose arguments are the keys.
        noun: What it is called, with braces where the plural has its s.
        required: The keys that an entry must have besides ``type``.
        optional: Its other keys. Those of a kind with a path have their defaults here; any other defaults to None.
        coordinates: If the only required key holds a path, the names of that path's coordinates.
    """

    surface: Callable[..., Surface]
    noun: str
    required: tuple[str, ...]
    optional: Mapping[str, Any]
    coordinates: str = ""
    forms: tuple[Form, ...] = ()


_PLACE = {"origin": (0.0, 0.0, 0.0), "axis": (0.0, 0.0, 1.0)}
KINDS = {
    "revolution": Kind(
        Revolution,
        "surface{} of revolution",
        ("profile",),
        _PLACE | {"method": "spline"},
        "rz",
        (Form("rz", "t", ("rt",)),),
    ),
    "canal": Kind(
        Canal,
        "canal surface{}",
        ("spine",),
        _PLACE | {"across": None, "caps": False, "method": "rq-sphere"},
        "xyzr",
        (Form("xyzr", "t", ("rt", "xy")),),
    ),
    "parametric": Kind(
        Parametric,
        "parametric surface{}",
        ("z",),
        dict.fromkeys("xyuv"),
        forms=(Form("z", "uv", ("uv",)), Form("z", "xy")),
    ),
    "patches": Kind(Patches, "surface{} of patches", ("patches",), {}),
}


def build(entry: Mapping[str, Any]) -> Surface:
    """The surface of a scene's entry whose keys are known to be right, and which has no parameters."""
    kind, keys = KINDS[entry["type"]], {key: value for key, value in entry.items() if key != "type"}
    return kind.surface(**(keys.pop(kind.required[0]) if kind.coordinates else {}), **keys)
