"""From the paths of an SVG or DXF drawing to a surface: choosing the path, and revolving it or making it a tube."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.axis import NEARLY, ROUNDED, Axes, DrawnAxis, halves
from quadrica.io.read.job import Entries, Job, ask
from quadrica.io.read.paths import DrawnPath, Net, joined, welded
from quadrica.io.read.points import check_extent, profile_entry, spine_entry
from quadrica.io.read.source import too_many
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import counted, quote

_MOST_PATHS, _PREVIEW_POINTS = 200, 200  # that the page is sent to choose from
_NO_EXTENT = 1e-13  # of its coordinates: a smaller arc is a point with rounding


def collect(pieces: Iterable[DrawnPath]) -> list[DrawnPath]:
    """The pieces that have an extent. It stops at the limit, before a drawing of nested copies is spelt out."""
    kept, total = [], 0
    for piece in pieces:
        total += sum(map(len, piece.nets))
        if total > limits.POINTS:
            raise too_many("control points")
        if not all(np.isfinite(net).all() for net in piece.nets):
            raise QuadricaError(f"is damaged: {quote(piece.name)} has a coordinate that is not a number", "file")
        nets = [net for net in piece.nets if abs(net[:, :3] - net[0, :3]).max() > _NO_EXTENT * abs(net[0, :3]).max()]
        if nets:
            kept.append(DrawnPath(welded(nets, 0), piece.name, piece.guide and piece.straight))
    if not kept:
        raise QuadricaError("has no lines or curves; text, pictures and hidden layers are not read", "file")
    return kept


def surfaces_of(pieces: list[DrawnPath], stem: str, scale: float, up: int, job: Job) -> Entries:
    """`scale` takes the drawing's numbers to the result's. `up` is -1 if y runs down the page."""
    points = np.concatenate([net[:, :3] for piece in pieces for net in piece.nets])
    check_extent(points)
    extent = np.ptp(points, axis=0)
    size = float(np.hypot.reduce(extent))
    tube = job.options.kind == "spine" or job.options.radius is not None
    if not tube and extent[2] > ROUNDED * size >= extent[:2].min():
        order = [int(extent[:2].argmax()), 2, int(extent[:2].argmin()), 3]
        pieces = [replace(piece, nets=[net[:, order] for net in piece.nets]) for piece in pieces]
        job.note(f"The drawing lies in the {'xy'[order[0]]}z plane; its z is called y here.")
    paths = joined(pieces, size, job)
    if len(paths) > _MOST_PATHS:
        job.note(f"Of the {len(paths):,} paths, only the {_MOST_PATHS} largest are listed.")
        paths = sorted(paths, key=lambda path: -np.ptp(np.concatenate(path.nets)[:, :3], axis=0).sum())[:_MOST_PATHS]
    preview = job.preview["drawing"] = {"up": up, "paths": [_outline(*pair) for pair in enumerate(paths, 1)]}
    index = _choose_path(paths, job)
    preview["path"] = index + 1
    if tube:
        return {stem or "spine": _tube(paths[index], scale, up, job)}
    if np.ptp(paths[index].samples[:, 2]) > ROUNDED * size:
        raise ask("radius", "the path is not flat, so it is no profile: give a radius to make it a tube's spine")
    lines = [(at + 1, path) for at, path in enumerate(paths) if at != index and path.straight]
    axes = Axes(paths[index], lines, up)
    preview["axes"] = [_line(axis) for axis in axes.all.values()]
    axis = axes.choose(job)
    preview["axis"] = _line(axis)
    profiles = _profiles(halves(paths[index], axis, axes.size, job), axes.size, scale, up, job)
    names = [f"{stem or 'profile'}{f' {place + 1}' * (len(profiles) > 1)}" for place in range(len(profiles))]
    return dict(zip(names, profiles, strict=True))


def _line(axis: DrawnAxis) -> dict[str, object]:
    return {**vars(axis), "point": axis.point.tolist(), "direction": axis.direction.tolist()}


def _summary(path: DrawnPath) -> str:
    width, height = np.ptp(path.samples[:, :2], axis=0)
    form = "a straight line" if path.straight else "closed" if path.closed else "open"
    return f"{quote(path.name)}, {form}, {width:.4g} by {height:.4g}"


def _outline(number: int, path: DrawnPath) -> dict[str, object]:
    shown = np.unique(np.linspace(0, len(path.samples) - 1, _PREVIEW_POINTS).round().astype(np.intp))
    if len(path.nets) < _PREVIEW_POINTS:  # Its corners too.
        joints = np.array([complex(*net[-1, :2]) for net in path.nets])
        shown = np.union1d(shown, np.isin(path.samples[:, :2] @ np.array([1, 1j]), joints).nonzero()[0])
    points = [[float(f"{value:.7g}") for value in point] for point in path.samples[shown, :2].tolist()]
    return {"number": number, "name": path.name[:80], "meaning": _summary(path), "points": points}


def _choose_path(paths: list[DrawnPath], job: Job) -> int:
    wanted, numbers = job.options.path, list(range(len(paths)))
    if wanted is None:
        found = [at for at in numbers if not (paths[at].guide and paths[at].straight)] or numbers
        found = [at for at in found if not paths[at].straight] or found
        cause = f"the drawing has {len(paths)} paths"
    else:
        text = str(wanted).casefold()
        found = [at for at in numbers if str(at + 1) == text]
        found = found or [at for at in numbers if paths[at].name.casefold() == text]
        cause = f"{'several paths are named' if found else 'there is no path'} {quote(str(wanted))}"
    if len(found) != 1:
        raise ask("path", cause, [(at + 1, _summary(paths[at])) for at in found or numbers])
    if wanted is None and len(paths) > 1:
        others = counted(len(paths) - 1, "straight line")
        job.note(f"Path {found[0] + 1}, {quote(paths[found[0]].name)}, was read, and not the {others} beside it.")
    return found[0]


def _arc(points: Floats, weights: Floats) -> dict[str, Any]:
    return {"points": (points + 0.0).tolist(), **({} if (weights == 1).all() else {"weights": weights.tolist()})}


def _tube(path: DrawnPath, scale: float, up: int, job: Job) -> dict[str, Any]:
    if job.options.kind == "profile":
        raise QuadricaError("goes only with a spine", "radius")
    if job.options.radius is None:
        raise ask("radius", "a drawing has no radii: give the tube's radius")
    if job.options.axis:
        raise QuadricaError("does not apply to a spine", "axis")
    if up < 0:
        job.note("y runs down an SVG page, so it was negated.")
    factors, radius = np.array([1, up, 1]) * scale, job.options.radius
    arcs = [_arc(np.insert(net[:, :3] * factors, 3, radius, axis=1), net[:, 3]) for net in path.nets]
    return spine_entry({"arcs": arcs}, job)


def _profiles(runs: list[list[Net]], size: float, scale: float, up: int, job: Job) -> list[dict[str, Any]]:
    if not runs:
        raise QuadricaError("is the path itself, which would turn into no surface", "axis")
    if len(runs) > limits.FILE_SURFACES:
        raise too_many("parts beside the axis", limits.FILE_SURFACES)
    base = 0.0
    if up < 0:
        paths = (DrawnPath([np.insert(net, 2, 0, axis=1) for net in run], "") for run in runs)
        base = min(float(path.samples[:, 1].min()) for path in paths)
        job.note("z runs up or along the page, from 0 at the profile's lowest or leftmost point.")
    gaps = [gap for run in runs for gap in (run[0][0, 0], run[-1][-1, 0]) if 0 < gap <= NEARLY * size]
    if gaps and not job.options.close:
        gap = max(gaps) * scale
        job.note(f"The profile ends {gap:.2g} short of the axis, which leaves a hole unless it is closed.")
    arcs = ([_arc((net[:, :2] - (0, base)) * scale, net[:, 2]) for net in run] for run in runs)
    return [profile_entry({"arcs": run}, job) for run in arcs]
