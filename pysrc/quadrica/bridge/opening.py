"""How the page first shows the surfaces of a file: in words, and by a section that tells most about them."""

import math
from typing import Any

import numpy as np

from quadrica.numerics.arrays import Floats
from quadrica.scene.reading import Reading
from quadrica.surfaces.kinds import KINDS

#: A spine counts as straight if it strays from a line by less than this fraction of its length.
_STRAIGHT = 1e-6
_UPRIGHT = 0.9  # a line with this cosine to z is too near to z to span a plane with it
_AS_WIDE = 0.99  # sides in this ratio count as equal, so that sampling does not decide which is cut


def summary(reading: Reading) -> str:
    """What was made and how large it is, so that wrong columns or units show before it is opened."""
    entries = list(reading.scene["surfaces"].values())
    noun = KINDS[entries[0]["type"]].noun if len({entry["type"] for entry in entries}) == 1 else "surface{}"
    what = f"A {noun.format('')}" if len(entries) == 1 else f"{len(entries):,} {noun.format('s')}"
    sides = np.ptp(np.concatenate([surface.bounds for surface in reading.surfaces.values()]), axis=0)
    size = " × ".join(f"{float(f'{side:.4g}'):g}" for side in sides.tolist())
    return f"{what}, {size} {reading.units or ''}".strip()


def _along_spine(spine: dict[str, Any]) -> tuple[Floats, Floats]:
    """The normal of the plane that a spine keeps nearest to, and the spine's point nearest to that plane."""
    rows = spine.get("points") or [point for arc in spine["arcs"] for point in arc["points"]]
    points = np.array(rows, float)[:, :3]
    offsets = points - points.mean(axis=0)
    spreads, directions = np.linalg.eigh(offsets.T @ offsets)
    normal = directions[:, 0]
    if spreads[1] <= _STRAIGHT**2 * spreads[2]:  # Any plane through a line would do, so take an upright one.
        normal = np.cross(directions[:, 2], (0, 0, 1) if abs(directions[2, 2]) < _UPRIGHT else (0, 1, 0))
    return normal / normal[abs(normal).argmax()], points[abs(offsets @ normal).argmin()]


def first_query(reading: Reading) -> dict[str, Any]:
    """A section along the largest surface. That of a surface of revolution is its profile."""
    name, surface = max(reading.surfaces.items(), key=lambda item: item[1].size)
    entry, (low, high) = reading.scene["surfaces"][name], surface.bounds
    if (kind := KINDS[entry["type"]]).coordinates.startswith("xyz"):
        normal, point = _along_spine(entry[kind.required[0]])
    else:
        normal, point = np.eye(3)[int(high[1] - low[1] < _AS_WIDE * (high[0] - low[0]))], (low + high) / 2
    digits = 4 - math.floor(math.log10(surface.size))
    plane = {"normal": (normal.round(3) + 0.0).tolist(), "point": (point.round(digits) + 0.0).tolist()}
    return {"type": "section", "surface": name, "plane": plane}
