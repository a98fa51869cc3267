"""Loading scenes and answering their queries."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.numerics.values import check_keys, describe
from quadrica.scene.answers import result_of
from quadrica.scene.document import DocumentReader
from quadrica.scene.fields import check_version, read_parameters, read_text, read_tolerance
from quadrica.scene.model import VERSION, Scene
from quadrica.scene.queries import read_queries
from quadrica.scene.surfaces import SurfaceStore
from quadrica.surfaces.model import SurfaceModel, common_bounds

Source = Mapping[str, Any] | str | bytes

_SHORT_TEXT = 10_000


def run(scene: Source) -> dict[str, Any]:
    """Answer the queries of a scene, given as a mapping, as JSON text, or as the bytes of a JSON file.

    Returns:
        ``{"version": 1, "results": [...]}``, one entry for each query, made of plain JSON values.

    Raises:
        QuadricaError: With the path of the field at fault, such as ``queries[0].plane.normal``.
    """
    return Runner().run(scene)


class Runner:
    """Runs one scene after another. A surface that has not changed is the same object, and so keeps its fit."""

    def __init__(self) -> None:
        self._documents = DocumentReader()
        self._surfaces = SurfaceStore()
        self._last: tuple[str, Scene] | None = None

    def load(self, scene: Source) -> Scene:
        """Check a whole scene and build its surfaces. Nothing is fitted or cut yet."""
        document = _check_top(self._documents.read(scene) if isinstance(scene, str | bytes | bytearray) else scene)
        # A plane move changes only the queries. A long text is not worth spelling out again to learn that.
        short = isinstance(scene, str) and len(scene) < _SHORT_TEXT
        setting = repr({**document, "queries": None}) if short else ""
        if not (short and self._last and self._last[0] == setting):
            self._last = setting, self._read_setting(document, unchanging=document is not scene)
        loaded = self._last[1]
        with in_field("queries"):
            queries = read_queries(document["queries"], loaded.surfaces, loaded.values, loaded.centre)
        return replace(loaded, queries=queries)

    def _read_setting(self, document: Mapping[str, Any], unchanging: bool) -> Scene:
        """All of a scene but its queries."""
        with in_field("title"):
            title = read_text(document.get("title", ""))
        with in_field("notes"):
            notes = read_text(document.get("notes", ""))
        with in_field("units"):
            units = read_text(document.get("units", ""))
        with in_field("parameters"):
            parameters = read_parameters(document.get("parameters", {}))
        values = {name: parameter.value for name, parameter in parameters.items()}
        with in_field("surfaces"):
            surfaces, shape_keys = self._surfaces.read(document["surfaces"], values, unchanging)
            bounds, size = _extent(list(surfaces.values()))
            if size == 0:
                raise QuadricaError("are too small for floating point so far from the origin")
        with in_field("tolerance"):
            tolerance = read_tolerance(document.get("tolerance", DEFAULT_TOLERANCE * size), values, size)
        return Scene(title, notes, units, tolerance, size, bounds, parameters, surfaces, shape_keys, [])

    def run(self, scene: Source) -> dict[str, Any]:
        """As `quadrica.run`."""
        loaded = self.load(scene)
        results = []
        for index, query in enumerate(loaded.queries):
            with in_query(index):
                results.append(result_of(query, loaded))
        return {"version": VERSION, "results": results}


@contextmanager
def in_query(index: int) -> Iterator[None]:
    """Give errors raised while answering a query their field in the scene: the query, unless it is the tolerance."""
    try:
        yield
    except QuadricaError as error:
        if error.field == "tolerance":
            raise
        raise QuadricaError(error.cause, f"queries[{index}].{error.field}".removesuffix("."), error.position) from None


def _check_top(document: object) -> Mapping[str, Any]:
    if not isinstance(document, Mapping):
        cause = f'must be an object with "version", "surfaces" and "queries", not {describe(document)}'
        raise QuadricaError(cause, "scene")
    if "version" in document:  # First, since a newer scene may well have keys that are unknown here.
        with in_field("version"):
            check_version(document["version"])
    optional = ("title", "notes", "units", "tolerance", "parameters")
    return check_keys(document, ("version", "surfaces", "queries"), optional)


def _extent(surfaces: list[SurfaceModel]) -> tuple[Floats, float]:
    """The box around all the surfaces, and its diagonal."""
    if len(surfaces) == 1:
        return surfaces[0].bounds, surfaces[0].size
    bounds = common_bounds(surfaces)
    return bounds, math.dist(*bounds.tolist())
