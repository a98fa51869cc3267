"""Reading a scene's queries."""

from collections.abc import Collection, Mapping
from typing import Any

from quadrica import limits
from quadrica.algorithms.hidden_line.projection import read_projection
from quadrica.algorithms.level_curves.stack import read_spacing
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.formula.messages import quote, suggestion
from quadrica.numerics.planes import Plane, read_direction
from quadrica.numerics.values import (
    Parameters,
    check_keys,
    check_length,
    choice,
    count,
    describe,
    flag,
    floats,
    read_fields,
)
from quadrica.scene import model
from quadrica.scene.fields import MOST_QUERIES, read_typed
from quadrica.scene.model import Query, Scene
from quadrica.surfaces.arguments import read_angles, read_sight
from quadrica.surfaces.drawing import HIDDEN
from quadrica.surfaces.intersecting import check_intersectable

#: The required and the optional keys of each type.
_KEYS = {
    "section": (("surface", "plane"), ()),
    "slices": (("surface", "normal"), ("heights", "count", "spacing")),
    "decompose": (("surface",), ()),
    "contour": (("surface",), ("direction", "eye", "hidden_by", "frozen")),
    "isophote": (("surface", "light", "angles"), ()),
    "intersection": (("surfaces",), ("translucent",)),
    "self-intersection": (("surface",), ("translucent",)),
    "drawing": (
        ("surfaces", "projection"),
        ("hidden", "axis", "parallels", "meridians", "sections", "isophotes", "cut"),
    ),
}


def read_queries(value: object, scene: Scene) -> list[Query]:
    """Checked queries on the surfaces of a scene, whose own queries are ignored."""
    if not isinstance(value, list | tuple):
        raise QuadricaError(f"must be a list of queries, not {describe(value)}")
    check_length(value, MOST_QUERIES)
    queries, parameters = [], scene.values
    for index, entry in enumerate(value):
        with in_field(f"[{index}]"):
            queries.append(_read_query(read_typed(entry, _KEYS), scene, parameters))
    return queries


def _read_name(name: object, surfaces: Collection[str], field: str) -> str:
    if not isinstance(name, str):
        raise QuadricaError(f"must be the name of a surface, not {describe(name)}", field)
    if name not in surfaces:
        known = ", ".join(map(quote, list(surfaces)[:5])) + (", ..." if len(surfaces) > 5 else "")
        advice = suggestion(name, surfaces) or f"; the scene has {known}"
        raise QuadricaError(f"no surface is named {quote(name)}{advice}", field)
    return name


def _read_names(value: object, surfaces: Collection[str], field: str) -> list[str]:
    if not isinstance(value, list | tuple):
        raise QuadricaError(f"must be a list of names of surfaces, not {describe(value)}", field)
    return list(dict.fromkeys(_read_name(name, surfaces, f"{field}[{index}]") for index, name in enumerate(value)))


def _read_pair(value: Any, surfaces: Mapping[str, object]) -> list[str]:
    names = _read_names(value, surfaces, "surfaces")
    if len(value) != 2:
        raise QuadricaError(f"must be the names of two surfaces, not of {len(value):,}", "surfaces")
    if len(names) < 2:
        raise QuadricaError('names one surface twice; ask for its "self-intersection" instead', "surfaces")
    for index, name in enumerate(names):
        check_intersectable(surfaces[name], f"surfaces[{index}]")
    return names


def _read_query(entry: Mapping[str, Any], scene: Scene, parameters: Parameters) -> Query:
    kind, surfaces = entry["type"], scene.surfaces
    if kind == "drawing":
        return _read_drawing(entry, scene, parameters)
    translucent = flag(entry.get("translucent", False), "translucent")
    if kind == "intersection":
        return model.IntersectionQuery(_read_pair(entry["surfaces"], surfaces), translucent)
    name = _read_name(entry["surface"], surfaces, "surface")
    if kind == "self-intersection":
        check_intersectable(surfaces[name], "surface")
        return model.IntersectionQuery([name], translucent)
    if kind == "decompose":
        return model.DecomposeQuery(name)
    if kind == "slices":
        spacing = read_spacing(entry.get("heights"), entry.get("count"), entry.get("spacing"), parameters)
        return model.SlicesQuery(name, read_direction(entry["normal"], "normal", parameters), spacing)
    if kind == "isophote":
        light = Sight(read_direction(entry["light"], "light", parameters))
        return model.IsophoteQuery(name, light, read_angles(entry["angles"], parameters))
    if kind == "contour":
        sight = read_sight(entry.get("direction"), entry.get("eye"), parameters)
        others = _read_names(entry.get("hidden_by", list(surfaces)), surfaces, "hidden_by")
        frozen = flag(entry.get("frozen", False), "frozen")
        return model.ContourQuery(name, sight, [other for other in others if other != name], frozen)
    with in_field("plane"):
        return model.SectionQuery(name, _read_plane(entry["plane"], parameters))


def _read_drawing(entry: Mapping[str, Any], scene: Scene, parameters: Parameters) -> model.DrawingQuery:
    if not (names := _read_names(entry["surfaces"], scene.surfaces, "surfaces")):
        raise QuadricaError("needs at least one surface", "surfaces")
    with in_field("projection"):
        projection = read_projection(entry["projection"], scene.centre, parameters)
    with in_field("hidden"):
        hidden = choice(entry.get("hidden", "dashed"), HIDDEN) == "dashed"
    with in_field("cut"):
        cut = _read_plane(entry["cut"], parameters) if "cut" in entry else None
    parallels, meridians = (
        count(entry.get(key, 0), key, limits.FAMILY_LINES, parameters) for key in ("parallels", "meridians")
    )
    axis, sections, isophotes = (flag(entry.get(key, key != "axis"), key) for key in ("axis", "sections", "isophotes"))
    return model.DrawingQuery(names, projection, hidden, axis, parallels, meridians, sections, isophotes, cut)


def _read_plane(value: object, parameters: Parameters) -> Plane:
    return Plane(**read_fields(check_keys(value, ("normal",), ("point",)), lambda entry: floats(entry, 3, parameters)))
