"""Parts set out on sheets in rows, the tallest first."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.fabrication.outlines import as_complex, outline_of
from quadrica.fabrication.parts import Part
from quadrica.numerics.tolerances import RELATIVE_NOISE

#: A part is rotated only if it must be: by a right angle, or failing that by any.
_TURNS = (1 + 0j, 1j, *(cmath.rect(1, math.radians(degrees)) for degrees in range(1, 180)))
_ASPECT = 1.6  # width over height of a sheet of no given size, to suit a screen


class Place(NamedTuple):
    """The point p of a part goes to turn · p + shift on a sheet."""

    sheet: int
    turn: complex
    shift: complex


class _Box(NamedTuple):
    turn: complex
    corner: complex
    width: float
    height: float


@dataclass
class _Row:
    sheet: int
    bottom: float
    filled: float


def _box(part: Part, size: tuple[float, float], gap: float, tolerance: float) -> _Box:
    scores = (as_complex(score.points).ravel() for score in part.scores)
    points = np.concatenate([outline_of(part.loops[0], tolerance), *scores])
    for turn in _TURNS:
        x, y = (points * turn).real, (points * turn).imag
        box = _Box(turn, complex(x.min(), y.min()), float(np.ptp(x)), float(np.ptp(y)))
        if max((box.width + 2 * gap) / size[0], (box.height + 2 * gap) / size[1]) <= 1 + RELATIVE_NOISE:
            return box
    needs = f"part {part.name} is {np.ptp(points.real):.4g} by {np.ptp(points.imag):.4g}"
    raise QuadricaError(f"{needs}, and does not fit on {size[0]:g} by {size[1]:g} with a margin of {gap:g}", "size")


def pack(
    parts: Sequence[Part], size: tuple[float, float] | None, gap: float, tolerance: float
) -> tuple[list[Place], tuple[float, float]]:
    """The place of each part, and the size of the sheets. Without a size there is one sheet, as large as it must be."""
    boxes = [_box(part, size or (math.inf, math.inf), gap, tolerance) for part in parts]
    area = sum((box.width + gap) * (box.height + gap) for box in boxes)
    width, height = size or (max(math.sqrt(_ASPECT * area), *(box.width + 2 * gap for box in boxes)), math.inf)
    rows: list[_Row] = []
    tops: list[float] = []
    places: dict[int, Place] = {}
    for index in sorted(range(len(boxes)), key=lambda index: -boxes[index].height):
        box = boxes[index]
        row = next((row for row in rows if row.filled + box.width + gap <= width), None)
        if not row:
            sheet = next((sheet for sheet, top in enumerate(tops) if top + box.height + gap <= height), len(tops))
            tops += [gap] * (sheet == len(tops))
            rows.append(row := _Row(sheet, tops[sheet], gap))
            tops[sheet] += box.height + gap
        places[index] = Place(row.sheet, box.turn, complex(row.filled, row.bottom) - box.corner)
        row.filled += box.width + gap
    return [places[index] for index in range(len(parts))], size or (max(row.filled for row in rows), tops[0])
