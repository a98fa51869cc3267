"""The worker's requests about files. Each is a *task* in JSON, whose `do` is one of:

read        The bytes of the file `name`, with `options`. If it is to join a scene, `into` is that scene's units.
offer       The formats of each of some `targets` in the `scene`.
write       A `target` of the `scene` in a `format`.
lay out     The sheets of a `target` of the `scene`, as a picture.
"""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.payload import Payload
from quadrica.io.units import MILLIMETRES, unit_named
from quadrica.scene import Runner

Task = dict[str, Any]
Reply = dict[str, Any]

_STAGES = {"read": "Reading", "offer": "Preparing", "write": "Writing", "lay out": "Laying out"}


def _bytes(data: Any) -> bytes:
    """A Uint8Array arrives as a proxy."""
    return data if isinstance(data, bytes) else data.to_bytes()


def _read(task: Task, data: bytes) -> Reply:
    from quadrica.bridge.reading import read_file
    from quadrica.io.read.source import is_scene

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


class Files:
    """Reads and writes for one page. Its `runner` is the page's own, so that what is on screen is not fitted again."""

    def __init__(self, runner: Runner, on_progress: Callable[[str, float], object]) -> None:
        self._runner, self._on_progress = runner, on_progress

    def packages(self, task_text: str, data: Any = None) -> str:
        """What must be loaded before the task is answered, as a JSON list."""
        task = json.loads(task_text)
        if task["do"] == "read":
            from quadrica.bridge.reading import packages_for

            return json.dumps(packages_for(_bytes(data), task["name"], task["options"]))
        from quadrica.bridge.writing import packages

        return json.dumps(packages(task["format"]) if task["do"] == "write" else [])

    def answer(self, task_text: str, data: Any = None) -> tuple[str, bytes]:
        """A header and its arrays, as `Session` gives them. `data` is bytes, or the proxy of a Uint8Array."""
        task, payload = json.loads(task_text), Payload()
        self._on_progress(_STAGES[task["do"]], 0)
        try:
            with np.errstate(all="ignore"):
                if task["do"] == "read":
                    return payload.reply(_read(task, _bytes(data)))
                method = {"offer": self._offer, "write": self._write, "lay out": self._lay_out}[task["do"]]
                return payload.reply(method(task, payload))
        except QuadricaError as error:
            return Payload().reply({"error": {"field": error.field, "cause": error.cause}})

    def _report(self, done: int, total: int) -> None:
        self._on_progress("Slicing", done / total)

    def _offer(self, task: Task, _: Payload) -> Reply:
        from quadrica.bridge.writing import formats

        scene = self._runner.load(task["scene"])
        return {"formats": [formats(scene, target) for target in task["targets"]]}

    def _write(self, task: Task, payload: Payload) -> Reply:
        from quadrica.bridge.writing import write

        file = write(self._runner.load(task["scene"]), task["target"], task["format"], task["scene"], self._report)
        data = payload.add("u8", np.frombuffer(file.data, np.uint8))
        return {"name": file.name, "mediaType": file.media_type, "data": data, "notes": file.notes}

    def _lay_out(self, task: Task, _: Payload) -> Reply:
        from quadrica.bridge.writing import formats, sheets_of
        from quadrica.results.stock_sheets import preview

        scene = self._runner.load(task["scene"])
        sheets = sheets_of(scene, task["target"], self._report)
        return {
            "parts": len(sheets.parts),
            "count": sheets.count,
            "size": sheets.size,
            "svg": preview(sheets),
            "formats": formats(scene, task["target"]),
            "notes": sheets.warnings,
        }
