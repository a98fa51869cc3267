"""Bézier patches in the indexed text form of the Utah teapot.

The number of patches; for each a row of indices into the vertices; the number of vertices; and for each x, y and z.
"""

import math

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.cells import Row, find_decimal, numeric_rows, split, value_of, whole
from quadrica.io.read.job import Entries, Job
from quadrica.io.read.source import Source, at_line, too_many


def read_patch_list(source: Source, job: Job) -> Entries:
    rows, separator = numeric_rows(source.lines(), job)
    patches, rows = _counted_block(rows, "patches", limits.SPANS)
    vertices, rest = _counted_block(rows, "vertices", limits.POINTS)
    if rest:
        raise at_line(rest[0].line, f"follows the last of the {len(vertices):,} vertices")
    vertices = [_separated(row) for row in vertices]
    if short := next((row for row in vertices if len(row.cells) != 3), None):
        hint = "; is the file cut short?" * (len(short.cells) < 3)
        raise at_line(short.line, f"has {len(short.cells)} values, but a vertex has 3{hint}")
    decimal = find_decimal(vertices, range(3), separator, job)
    points = np.array([[value_of(row, column, decimal) for column in range(3)] for row in vertices]) * job.scale(None)

    nets = [_indices(_separated(row)) for row in patches]
    first = 0 if min(map(min, nets)) == 0 and max(map(max, nets)) < len(points) else 1
    if not first:
        job.note("The vertices were counted from 0, as one index is 0.")
    entries = []
    for row, net in zip(patches, nets, strict=True):
        if (wrong := next((index for index in net if not 0 <= index - first < len(points)), None)) is not None:
            raise at_line(row.line, f"there is no vertex {wrong}; they count from 1 to {len(points):,}")
        side = math.isqrt(len(net))
        entries.append({"points": points[np.array(net) - first].reshape(side, side, 3).tolist()})
    return {source.stem or "patches": {"type": "patches", "patches": entries}}


def _separated(row: Row) -> Row:
    """Some files have commas between the indices and spaces between the coordinates."""
    return row if len(row.cells) > 1 else Row(row.line, max((split(row.cells[0], mark) for mark in " ,"), key=len))


def _counted_block(rows: list[Row], what: str, limit: int) -> tuple[list[Row], list[Row]]:
    """The rows that the first one counts, and those after them."""
    if not rows:
        raise QuadricaError(f"is cut short: it ends before the number of {what}", "file")
    count = whole(rows[0].cells[0]) if len(rows[0].cells) == 1 else None
    if count is None or count < 1:
        raise at_line(rows[0].line, f"must be the number of {what}")
    if count > limit:
        raise too_many(what, limit)
    if count >= len(rows):
        cause = f"line {rows[0].line} counts {count:,} {what}, but {len(rows) - 1:,} follow"
        raise QuadricaError(f"is cut short: {cause}", "file")
    return rows[1 : count + 1], rows[count + 1 :]


def _indices(row: Row) -> list[int]:
    indices = [index for index in map(whole, row.cells) if index is not None]
    if len(indices) < len(row.cells) or len(indices) not in [side**2 for side in range(2, limits.ARC_POINTS + 1)]:
        raise at_line(row.line, "must be a patch's indices: 16 whole numbers, or another square number of them")
    return indices
