"""Files for the page to hand out. A *target* says of what, as one of:

{"query": 0}                                    the answer to a query; of `decompose`, its surface
{"query": 0, "sheets": {"thickness": 3, …}}     a `slices` query laid out, with the options of `Surface.sheets`
{"surface": "vase"}
{}                                              the scene itself
"""

import io
import json
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from quadrica.algorithms.level_curves.stack import Progress
from quadrica.errors import QuadricaError, in_field
from quadrica.io.write.exporters import EXPORTERS
from quadrica.io.write.figure import Label
from quadrica.numerics.values import check_keys, choice, count
from quadrica.results.saving import CURVE_FORMATS, FLAT_FORMATS, check_format, contents_of, numbered, render
from quadrica.scene import DecomposeQuery, DrawingQuery, Query, Scene, SectionQuery, SlicesQuery, in_query
from quadrica.scene.answers import file_contents

if TYPE_CHECKING:
    from quadrica.results.stock_sheets import Sheets

Target = Mapping[str, Any]


class File(NamedTuple):
    """A download, and what to know before using it, in words."""

    name: str
    media_type: str
    data: bytes
    notes: tuple[str, ...]


def _subject(scene: Scene, target: Target) -> tuple[Query | None, int]:
    """The query that a target stands for, and its index. A surface stands for its decomposition."""
    with in_field("target"):
        check_keys(target, (), ("surface",) if "surface" in target else ("query", "sheets"))
        if "surface" in target:
            with in_field("surface"):
                return DecomposeQuery(choice(target["surface"], scene.surfaces)), -1
        if not target:
            return None, -1
        if not scene.queries:
            raise QuadricaError("the scene has no queries", "query")
        index = count(target.get("query"), "query", len(scene.queries) - 1)
        if "sheets" in target and not isinstance(scene.queries[index], SlicesQuery):
            raise QuadricaError("only slices can be laid out on sheets", "sheets")
    return scene.queries[index], index


def _names(scene: Scene, target: Target) -> tuple[str, ...]:
    query, _ = _subject(scene, target)
    if query is None:
        return ("json",)
    if "sheets" in target:
        return FLAT_FORMATS
    if isinstance(query, DecomposeQuery):
        return scene.surfaces[query.surface].formats
    flat = isinstance(query, SectionQuery | SlicesQuery | DrawingQuery)
    return tuple(name for name in CURVE_FORMATS if flat or name != "svg")


def packages(name: str) -> list[str]:
    """What must be installed before this format is written."""
    with in_field("format"):
        return list(EXPORTERS[choice(name, EXPORTERS)].packages)


def formats(scene: Scene, target: Target) -> list[dict[str, Any]]:
    """The formats to offer, each with its `name`, `words`, `suffix` and `packages`. Nothing is computed."""
    offered = {name: EXPORTERS[name] for name in _names(scene, target)}
    return [
        {"name": name, "words": own.words, "suffix": own.suffixes[0], "packages": list(own.packages)}
        for name, own in offered.items()
    ]


def _stem(*words: str) -> str:
    """A file's name that any system takes."""
    parts = ("-".join(re.findall(r"[^\W_]+", word.lower()))[:50].strip("-") for word in words)
    return "-".join(filter(None, dict.fromkeys(parts)))


def _sheets_of(scene: Scene, target: Target, progress: Progress = None) -> "Sheets":
    """The parts of a target that has `sheets`."""
    from quadrica.results.stock_sheets import lay_out, read_cutting

    query, _ = _subject(scene, target)
    assert isinstance(query, SlicesQuery)
    with in_field("sheets"):
        given = check_keys(target["sheets"], ("thickness",), ("size", "kerf", "gap", "holes", "hole_diameter"))
        cutting = read_cutting(**given, parameters=scene.values)
        return lay_out(scene.surfaces[query.surface], query.normal, cutting, scene.tolerance, progress)


def describe_sheets(scene: Scene, target: Target, progress: Progress) -> dict[str, Any]:
    """The sheets of a target as a picture, with their facts."""
    from quadrica.results.stock_sheets import preview

    sheets = _sheets_of(scene, target, progress)
    facts = {"parts": len(sheets.parts), "count": sheets.count, "size": sheets.size, "svg": preview(sheets)}
    return facts | {"formats": formats(scene, target), "notes": sheets.warnings}


def _zipped(names: list[str], files: list[bytes]) -> bytes:
    import zipfile

    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in zip(names, files, strict=True):
            archive.writestr(name, data)
    return stream.getvalue()


def write(scene: Scene, target: Target, name: str, scene_text: str = "", progress: Progress = None) -> File:
    """The target in the format of this name. Several sheets come as one ZIP file.

    Args:
        scene_text: The JSON that the scene was loaded from, which is needed only to write the scene itself.
        progress: Is told how many layers or parts are done, and of how many.
    """
    query, index = _subject(scene, target)
    check_format(name, _names(scene, target), "this")
    exporter = EXPORTERS[name]
    if query is None:
        text = json.dumps(json.loads(scene_text), indent=2, ensure_ascii=False) + "\n"
        data = text.encode(errors="backslashreplace")  # which is also how JSON spells a lone surrogate
        return File(f"{_stem(scene.title) or 'scene'}.json", exporter.media_type, data, ())
    if "sheets" in target:
        what, contents = "sheets", contents_of(_sheets_of(scene, target, progress), name)
    elif isinstance(query, DecomposeQuery):
        what, contents = query.surface, file_contents(query, scene, name)
    else:
        with in_query(index):
            what, contents = query.type, file_contents(query, scene, name, progress)
    files, stem = render(contents, name, Label(scene.title, scene.units)), _stem(scene.title, what) or "surface"
    if len(files) == 1:
        return File(stem + exporter.suffixes[0], exporter.media_type, files[0], contents.notes)
    data = _zipped(numbered(stem + exporter.suffixes[0], len(files)), files)
    return File(f"{stem}.zip", "application/zip", data, contents.notes)
