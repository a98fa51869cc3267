"""Loading scenes and answering their queries."""

import math
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from quadrica.algorithms.level_curves.stack import Progress
from quadrica.errors import QuadricaError, in_field, within_memory
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE, check_tolerance
from quadrica.numerics.values import check_keys, describe, number, read_text, renaming
from quadrica.scene.answers import result_of
from quadrica.scene.document import LONG_TEXT, DocumentReader
from quadrica.scene.fields import check_version, read_parameters
from quadrica.scene.model import VERSION, Scene
from quadrica.scene.queries import read_queries
from quadrica.scene.surfaces import SurfaceStore
from quadrica.surfaces.model import common_bounds

Source = Mapping[str, Any] | str | bytes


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
        short = isinstance(scene, str) and len(scene) < LONG_TEXT
        setting = repr({**document, "queries": None}) if short else ""
        if not (short and self._last and self._last[0] == setting):
            self._last = setting, self._read_setting(document, unchanging=document is not scene)
        loaded = self._last[1]
        with in_field("queries"):
            queries = read_queries(document["queries"], loaded)
        return replace(loaded, queries=queries)

    def _read_setting(self, document: Mapping[str, Any], unchanging: bool) -> Scene:
        """All of a scene but its queries."""
        title, notes, units = (read_text(document.get(key, ""), key) for key in ("title", "notes", "units"))
        with in_field("parameters"):
            parameters = read_parameters(document.get("parameters", {}))
        values = {name: parameter.value for name, parameter in parameters.items()}
        with in_field("surfaces"):
            surfaces, shape_keys = self._surfaces.read(document["surfaces"], values, unchanging)
            bounds = common_bounds(list(surfaces.values()))
            if not (size := math.dist(*bounds.tolist())):
                raise QuadricaError("are too small for floating point so far from the origin")
        with in_field("tolerance"):
            tolerance = number(document.get("tolerance", DEFAULT_TOLERANCE * size), values)
            check_tolerance(tolerance, size, reach=0.0)  # Each surface checks its own distance from the origin.
        return Scene(title, notes, units, tolerance, size, bounds, parameters, surfaces, shape_keys, [])

    @within_memory
    def run(self, scene: Source) -> dict[str, Any]:
        """As `quadrica.run`."""
        loaded = self.load(scene)
        return result_document(loaded, range(len(loaded.queries)))


def result_document(scene: Scene, indices: Sequence[int], progress: Progress = None) -> dict[str, Any]:
    """The answers to the queries with these indices."""
    results = []
    for done, index in enumerate(indices):
        if progress and len(indices) > 1:
            progress(done, len(indices))
        with in_query(index):
            results.append(result_of(scene.queries[index], scene))
    return {"version": VERSION, "results": results}


def in_query(index: int) -> AbstractContextManager[None]:
    """Give errors raised while answering a query their field in the scene: the query, unless it is the tolerance."""
    return renaming(lambda field: field if field == "tolerance" else f"queries[{index}].{field}".removesuffix("."))


def _check_top(document: object) -> Mapping[str, Any]:
    if not isinstance(document, Mapping):
        cause = f'must be an object with "version", "surfaces" and "queries", not {describe(document)}'
        raise QuadricaError(cause, "scene")
    if "version" in document:  # First, since a newer scene may well have keys that are unknown here.
        with in_field("version"):
            check_version(document["version"])
    optional = ("title", "notes", "units", "tolerance", "parameters")
    return check_keys(document, ("version", "surfaces", "queries"), optional)
