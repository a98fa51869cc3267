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

from quadrica.bridge import writing
from quadrica.bridge.session import reply_of
from quadrica.io.payload import Payload
from quadrica.scene import Runner

_PROGRESS_WORDS = {"read": "Reading", "offer": "Preparing", "write": "Writing", "lay out": "Laying out"}


def _bytes(data: Any) -> bytes:
    """A Uint8Array arrives as a proxy."""
    return data if isinstance(data, bytes) else data.to_bytes()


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
        return json.dumps(writing.packages(task["format"]) if task["do"] == "write" else [])

    def answer(self, task_text: str, data: Any = None) -> tuple[str, bytes]:
        """A header and its arrays, as `Session` gives them. `data` is bytes, or the proxy of a Uint8Array."""
        task = json.loads(task_text)
        self._on_progress(_PROGRESS_WORDS[task["do"]], 0)
        return reply_of(lambda payload: self._carry_out(task, data, payload))

    def _carry_out(self, task: dict[str, Any], data: Any, payload: Payload) -> dict[str, Any]:
        if task["do"] == "read":
            from quadrica.bridge.reading import open_file

            return open_file(task, _bytes(data))
        scene = self._runner.load(task["scene"])
        if task["do"] == "offer":
            return {"formats": [writing.formats(scene, target) for target in task["targets"]]}
        if task["do"] == "lay out":
            return writing.describe_sheets(scene, task["target"], self._report)
        file = writing.write(scene, task["target"], task["format"], task["scene"], self._report)
        array = payload.add("u8", np.frombuffer(file.data, np.uint8))
        return {"name": file.name, "mediaType": file.media_type, "data": array, "notes": file.notes}

    def _report(self, done: int, total: int) -> None:
        self._on_progress("Slicing", done / total)
