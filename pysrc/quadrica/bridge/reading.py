"""Reading a file for the page, which shows what the file holds while the choices about it are made."""

import json
from typing import Any

from quadrica.bridge.opening import first_query, summary
from quadrica.errors import QuadricaError
from quadrica.io.read.job import Job, OpenChoice, Options
from quadrica.io.read.source import is_scene, open_source
from quadrica.io.units import MILLIMETRES, unit_named
from quadrica.scene import Runner
from quadrica.scene.reading import carry_out

_LIBRARIES = {"svg": "svgelements", "dxf": "ezdxf"}


def packages_for(data: bytes, name: str, options: object) -> list[str]:
    """The on-demand packages to load before `read_file`. None, for a file that is refused without them."""
    try:
        library = _LIBRARIES.get(open_source(data, name).format)
        return [library] if library else ["scipy"] * (Options.read(options).deviation is not None)
    except QuadricaError:
        return []


def read_file(data: bytes, name: str, options: object) -> dict[str, Any]:
    """JSON values for a file, with the options of `quadrica.read`. Bad input raises nothing.

    Returns:
        format: ``table``, ``svg``, ``dxf``, ``swc`` or ``patches``; None if the file is none of them.
        table: ``columns``, each with ``name``, ``role`` (r, d, x, y, z or None) and ``numeric``; the first ``rows``, as
            text; and their ``count``. Missing if the file is no table, or the reading did not get so far.
        drawing: Likewise for a drawing, in the file's own coordinates: ``up`` (-1 if y runs down); ``paths``, each with
            ``number``, ``name``, ``meaning`` and ``points``; then the chosen ``path``; its possible ``axes``, each with
            ``value``, ``meaning``, ``point`` and ``direction``; and the chosen ``axis``.
        notes: The assumptions made so far.
        scene: The scene, without queries. None if there is a `choice` or an `error`.
        summary, query: With a scene, its surfaces in words, and a section to open it on.
        choice: The ``option`` still to give, the ``cause``, and the ``choices``, each a ``value`` and its ``meaning``.
            There are no choices for a radius, which is typed.
        error: ``field`` and ``cause``.
    """
    job = Job(Options())
    outcome: dict[str, Any] = {"scene": None, "choice": None, "error": None}
    try:
        job = Job(Options.read(options))
        reading = carry_out(open_source(data, name), job)
        outcome |= {"scene": reading.scene, "summary": summary(reading), "query": first_query(reading)}
    except OpenChoice as open_choice:
        choices = [{"value": value, "meaning": meaning} for value, meaning in open_choice.choices]
        cause = open_choice.cause.partition("; choose ")[0]
        outcome["choice"] = {"option": open_choice.field, "cause": cause, "choices": choices}
    except QuadricaError as error:
        outcome["error"] = {"field": error.field, "cause": error.cause}
    return {"format": None, **job.preview, "notes": job.notes, **outcome}


def open_file(task: dict[str, Any], data: bytes) -> dict[str, Any]:
    """The reply to the task ``read`` of `bridge.files`, for a scene or a data file."""
    if is_scene(data, task["name"]):
        Runner().load(data)  # An invalid one is refused before it replaces the page's.
        return {"format": "scene", "text": data.decode(json.detect_encoding(data))}
    units = unit_named(task.get("into") or "")
    reply = read_file(data, task["name"], {**task["options"], "units": units})
    if scene := reply.pop("scene"):
        reply |= {"text": json.dumps({**scene, "queries": [reply.pop("query")]}), "units": scene.get("units")}
        if "into" in task and not units and reply["units"]:
            reply["notes"].append(f"The scene has no known units, so the lengths stay in {reply['units']}.")
    return {**reply, "unitNames": list(MILLIMETRES)}
