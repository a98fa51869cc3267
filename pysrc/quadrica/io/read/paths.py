"""The paths of a drawing as exact rational Bézier arcs, and joining those that meet end to end."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from quadrica.curves.linking import link
from quadrica.io.read.job import Job
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.tolerances import PARALLEL, PARAMETER_INSET

#: Control points (k, 4): x, y, z and the weight.
Net = Floats

#: Ends are joined across these fractions of the drawing's size, the smallest first, so that short pieces survive.
_GAPS = (1e-9, 1e-6, 1e-4)
_GUIDE = re.compile(r"cent(er|re)|axis|achse|mittel|dashdot|(?<![a-z])(axe|eje|cl)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class DrawnPath:
    """Arcs end to end. A `guide` is marked as a centre line, by its name or its dashes."""

    nets: Sequence[Net]
    name: str
    guide: bool = False

    @property
    def ends(self) -> Floats:
        return np.array([self.nets[0][0, :3], self.nets[-1][-1, :3]])

    @property
    def closed(self) -> bool:
        return bool((self.nets[0][0, :3] == self.nets[-1][-1, :3]).all())

    @cached_property
    def samples(self) -> Floats:
        """Points (n, 3) along it."""
        steps = np.linspace(0, 1, int(np.clip(4000 // len(self.nets), 3, 65)))[1:]
        parts = [net[1:, :3] if len(net) == 2 else points_on(net, steps) for net in self.nets]
        return np.concatenate([self.nets[0][:1, :3], *parts])

    @cached_property
    def straight(self) -> bool:
        start, end = self.ends
        across = np.cross(self.samples - start, end - start)
        return not self.closed and bool(abs(across).max() <= PARALLEL * ((end - start) ** 2).sum())


def is_guide(*names: str) -> bool:
    return any(_GUIDE.search(name) for name in names)


def plain_net(points: object) -> Net:
    """From rows of x, y and perhaps z."""
    rows = np.array(points, float)
    net = np.zeros((len(rows), 4))
    net[:, : rows.shape[1]], net[:, 3] = rows, 1
    return net


def ellipse_nets(centre: object, first: object, second: object, start: float, sweep: float) -> list[Net]:
    """The curve centre + first cos(t) + second sin(t), from t = `start`, in arcs of up to a quarter turn."""
    count = max(1, math.ceil(min(abs(sweep), math.tau) / (math.pi / 2) - PARAMETER_INSET))
    angles = start + np.linspace(0, sweep, 2 * count + 1)
    weights = np.where(np.arange(len(angles)) % 2, math.cos(sweep / count / 2), 1.0)
    frame = plain_net([centre, first, second])[:, :3]
    circle = np.column_stack((np.cos(angles), np.sin(angles))).round(15) / weights[:, None]
    rows = np.column_stack((frame[0] + circle @ frame[1:], weights))
    return [rows[2 * index : 2 * index + 3].copy() for index in range(count)]


def lifted(net: Net) -> Floats:
    """In homogeneous coordinates."""
    return np.concatenate((net[..., :-1] * net[..., -1:], net[..., -1:]), axis=-1)


def lowered(rows: Floats) -> Net:
    return np.concatenate((rows[..., :-1] / rows[..., -1:], rows[..., -1:]), axis=-1)


def points_on(net: Net, t: Floats) -> Floats:
    rows = lifted(net)[:, None]
    while len(rows) > 1:
        rows = rows[:-1] + t[:, None] * (rows[1:] - rows[:-1])
    return lowered(rows[0])[:, :-1]


def divided(net: Net, t: float) -> tuple[Net, Net]:
    rows = [lifted(net)]
    while len(rows[-1]) > 1:
        rows.append(rows[-1][:-1] + t * (rows[-1][1:] - rows[-1][:-1]))
    return lowered(np.array([row[0] for row in rows])), lowered(np.array([row[-1] for row in reversed(rows)]))


def welded(nets: Sequence[Net], gap: float) -> list[Net]:
    """Copies of which each begins exactly where the one before ends. The last ends at the start, if within `gap`."""
    nets = [net.copy() for net in nets]
    closed = math.dist(nets[0][0, :-1], nets[-1][-1, :-1]) <= gap and sum(map(len, nets)) > 3
    for index in range(not closed, len(nets)):
        nets[index][0, :-1] = nets[index - 1][-1, :-1]
    return nets


def joined(paths: list[DrawnPath], size: float, job: Job) -> list[DrawnPath]:
    """Whole paths. Pieces are joined where exactly two ends meet, so a path stops at a fork."""
    distinct: dict[bytes, DrawnPath] = {}
    for path in paths:
        rows = (np.concatenate(path.nets) / [size, size, size, 1]).round(9) + 0.0
        distinct.setdefault(min(rows.tobytes(), rows[::-1].tobytes()), path)
    if repeated := len(paths) - len(distinct):
        job.note(f"{counted(repeated, 'piece')} lay exactly on another, and went unused.")
    paths = list(distinct.values())
    for fraction in _GAPS:
        loose = sum(not path.closed for path in paths)
        paths = list(_chains(paths, fraction * size))
        if fraction == _GAPS[-1] and loose > sum(not path.closed for path in paths):
            job.note(f"Gaps of less than {fraction * size:.2g} between the pieces were closed.")
    return paths


def _vertices(paths: list[DrawnPath], gap: float) -> Indices:
    """(n, 2) a number for each pair of ends that meet only each other, and -1 for other ends."""
    loose = [index for index, path in enumerate(paths) if not path.closed and not path.guide]
    ends = {2 * index + side: point for index in loose for side, point in enumerate(paths[index].ends.tolist())}
    cells: dict[tuple[float, ...], list[int]] = {}
    for end, point in ends.items():
        cells.setdefault((point[0] // (2 * gap), point[1] // (2 * gap)), []).append(end)
    near = {}
    for end, point in ends.items():
        around = product(*({(value - gap) // (2 * gap), (value + gap) // (2 * gap)} for value in point[:2]))
        others = (other for cell in around for other in cells.get(cell, [])[:50] if other != end)
        near[end] = [other for other in others if math.dist(point, ends[other]) <= gap]
    pairs = {end: min(end, *others) for end, others in near.items() if len(others) == 1 and near[others[0]] == [end]}
    return np.array([pairs.get(end, -1) for end in range(2 * len(paths))], np.intp).reshape(-1, 2)


def _chains(paths: list[DrawnPath], gap: float) -> Iterator[DrawnPath]:
    """Each chain has the place, name and direction of its earliest piece, with which a loop also ends."""
    vertices = _vertices(paths, gap)
    chains, alone = link(vertices), (vertices.max(axis=1) < 0).tolist()
    entered = chains.entered.tolist()
    found = zip(chains.start.tolist(), chains.stop.tolist(), chains.closed.tolist(), strict=True)
    for ends, closed in sorted(((entered[a:b], closed) for a, b, closed in found), key=lambda chain: min(chain[0])):
        first, backward = divmod(min(ends), 2)
        ends = [end ^ 1 for end in ends[::-1]] if backward else ends[closed:] + ends[:closed]
        nets = [net[:: 1 - end % 2 * 2] for end in ends for net in paths[end // 2].nets[:: 1 - end % 2 * 2]]
        yield paths[first] if alone[first] else replace(paths[first], nets=welded(nets, gap))
