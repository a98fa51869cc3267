"""Centre lines with radii from SWC, the format of traced neurons and vessels: each unbranched run is a canal surface.

A row is a node: its number, its type, x, y, z, its radius, and its parent's number or -1.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.cells import Row, find_decimal, numeric_rows, value_of, whole
from quadrica.io.read.headings import stated_unit
from quadrica.io.read.job import Entries, Job, Options, ask
from quadrica.io.read.points import path_through, profile_entry, spine_entry
from quadrica.io.read.source import Source, at_line, too_many
from quadrica.numerics.formula.messages import counted

_SOMA = 1
_TYPES = {_SOMA: "soma", 2: "axon", 3: "dendrite", 4: "apical dendrite"}
_STEEPEST = 0.999  # the radius changes by less than this for each unit of length; at 1 there is no envelope

Ball = tuple[float, ...]


class _Node(NamedTuple):
    line: int
    type: int
    ball: Ball
    parent: int

    @property
    def in_soma(self) -> bool:
        return self.type == _SOMA


def read_swc(source: Source, job: Job) -> Entries:
    nodes = _read_nodes(source, job)
    # One job for all runs, whose own notes would repeat for each.
    deviation = job.options.deviation
    each = Job(Options(smooth=job.options.smooth or deviation is not None, deviation=deviation, close=True))
    entries: Entries = {}
    hidden = 0
    for run in _runs(nodes):
        if len(entries) == limits.FILE_SURFACES:
            raise too_many("unbranched runs", limits.FILE_SURFACES)
        balls = [nodes[number].ball for number in run]
        if len(run) > 1 and nodes[run[0]].in_soma and not nodes[run[1]].in_soma:
            balls[0] = (*balls[0][:3], balls[1][3])
            job.note("A run that leaves the soma starts there with its own radius, not with the soma's.")
        kept = _outermost(balls)
        hidden += len(balls) - len(kept)
        name = f"{_TYPES.get(nodes[run[-1]].type, 'run')} {run[0]}{f'-{run[-1]}' * (len(run) > 1)}"
        if len(kept) > 1:
            entries[name] = spine_entry(path_through(np.array(kept), each), each)
        elif kept[0][3] > 0:
            entries[name] = profile_entry(_semicircle(kept[0][3]), job) | {"origin": list(kept[0][:3])}
    if not entries:
        raise QuadricaError("has only nodes without any extent", "file")
    if hidden:
        job.note(f"{counted(hidden, 'node')} lay wholly inside the next or the last one's sphere, and went unused.")
    joined = "straight lines" if not each.options.smooth else "a spline"
    joined += f" that passes within {deviation:g} of them" if deviation else ""
    job.note(f"{counted(len(nodes), 'node')} gave {counted(len(entries), 'surface')} with round ends.")
    job.note(f"The nodes of each run were joined by {joined}.")
    return entries


def _read_nodes(source: Source, job: Job) -> dict[int, _Node]:
    lines = source.lines()
    rows, separator = numeric_rows(lines, job)
    if not rows:
        raise QuadricaError("has no nodes", "file")
    if len(rows) > limits.POINTS:
        raise too_many("nodes")
    decimal = find_decimal(rows, range(2, 6), separator, job)
    unit = next(filter(None, (stated_unit(text) for number, text in lines[:200] if number < rows[0].line)), None)
    if not unit and not job.options.file_units:
        job.note("The numbers were taken as µm, as is usual in SWC.")
    scale = job.scale(unit or job.options.file_units or "µm")
    nodes: dict[int, _Node] = {}
    for row in rows:
        number, kind, parent = _labels(row)
        if number in nodes:
            raise at_line(row.line, f"node {number} is already on line {nodes[number].line}")
        *centre, radius = (value_of(row, column, decimal) * scale for column in range(2, 6))
        if radius < 0 and job.options.radius is None:
            raise at_line(row.line, "the radius is negative")
        nodes[number] = _Node(row.line, kind, (*centre, job.options.radius or radius), parent)
    root = (-1,) if 0 in nodes else (-1, 0)
    for node in nodes.values():
        if node.parent not in nodes and node.parent not in root:
            raise at_line(node.line, f"the parent {node.parent} is not in the file; is it cut short?")
        if node.parent in nodes and node.ball[3] == 0 == nodes[node.parent].ball[3]:
            raise ask("radius", f"line {node.line}: the radius is 0 along a stretch; give one radius for all nodes")
    return nodes


def _labels(row: Row) -> tuple[int, int, int]:
    if len(row.cells) < 7:
        raise at_line(row.line, f"has {len(row.cells)} of the 7 values of a node; is the file cut short?")
    number, kind, parent = (whole(row.cells[column]) for column in (0, 1, 6))
    if number is None or kind is None or parent is None or number < 0:
        raise at_line(row.line, "a node's number, type and parent must be whole numbers")
    return number, kind, parent


def _runs(nodes: dict[int, _Node]) -> Iterator[list[int]]:
    """The nodes from each root or fork to the next fork or leaf. A soma that is one sphere is a run by itself."""
    children: dict[int, list[int]] = {number: [] for number in nodes}
    for number, node in nodes.items():
        children.get(node.parent, []).append(number)
    forks = [number for number, node in nodes.items() if node.parent not in nodes]
    reached = set(forks)
    for fork in forks:
        is_root, own = nodes[fork].parent not in nodes, [at for at in children[fork] if nodes[at].in_soma]
        # NeuroMorpho writes a round soma as its centre and two points on it.
        three_points = len(own) == 2 and all(_is_on_sphere(nodes[at].ball, nodes[fork].ball) for at in own)
        sphere = is_root and nodes[fork].in_soma and (three_points or not own)
        if sphere or (is_root and not children[fork]):
            yield [fork]
        for child in children[fork]:
            run = [fork, child]
            while len(after := children[run[-1]]) == 1 and nodes[run[-1]].in_soma == nodes[after[0]].in_soma:
                run += after
            reached.update(run)
            forks.append(run[-1])
            if not (sphere and child in own and len(run) == 2):
                yield run
    if lost := nodes.keys() - reached:
        raise at_line(nodes[min(lost)].line, f"node {min(lost)} leads to no root: its parents run in a circle")


def _is_on_sphere(ball: Ball, centre: Ball) -> bool:
    return ball[3] == centre[3] and math.isclose(math.dist(ball[:3], centre[:3]), centre[3], rel_tol=0.05)


def _outermost(balls: list[Ball]) -> list[Ball]:
    """Without those inside a neighbour, between which the radius would change faster than the centre moves."""

    def holds(outer: Ball, inner: Ball) -> bool:
        return outer[3] - inner[3] >= _STEEPEST * math.dist(outer[:3], inner[:3])

    kept: list[Ball] = []
    for ball in balls:
        while kept and holds(ball, kept[-1]):
            kept.pop()
        if not kept or not holds(kept[-1], ball):
            kept.append(ball)
    return kept


def _semicircle(radius: float) -> dict[str, Any]:
    quarters = [[0, -radius], [radius, -radius], [radius, 0]], [[radius, 0], [radius, radius], [0, radius]]
    return {"arcs": [{"points": points, "weights": [1, math.sqrt(0.5), 1]} for points in quarters]}
