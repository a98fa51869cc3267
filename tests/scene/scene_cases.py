"""A scene that uses every key, and a way to change one field of it."""

import copy
import re

REMOVE = object()

SCENE = {
    "version": 1,
    "title": "Tube Ø 4",
    "units": "mm",
    "tolerance": 0.001,
    "parameters": {"a": {"value": 2, "min": 1, "max": 3, "step": 0.5}, "h": "1/2"},
    "surfaces": {
        "tube": {
            "type": "revolution",
            "profile": {"r": "a", "z": "t", "t": [0, "4/2"]},
            "origin": [0, 0, 0],
            "axis": [0, 0, 1],
            "method": "spline",
        }
    },
    "queries": [
        {"type": "section", "surface": "tube", "plane": {"normal": [0, 0, 2], "point": [0, 0, "h"]}},
        {"type": "decompose", "surface": "tube"},
    ],
}


def changed(path, value, scene=SCENE):
    """A copy of the scene with the field at `path` set to `value`, or removed."""
    scene = holder = copy.deepcopy(scene)
    *steps, last = [int(step) if step.isdigit() else step for step in re.findall(r"[^.\[\]]+", path)]
    for step in steps:
        holder = holder[step]
    if value is REMOVE:
        del holder[last]
    else:
        holder[last] = value
    return scene


def paths(value, path=""):
    """The path of every field inside `value`."""
    steps = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for step, child in steps:
        inner = f"{path}[{step}]" if isinstance(step, int) else f"{path}.{step}".removeprefix(".")
        yield inner
        yield from paths(child, inner)
