"""From measured points to a scene's profile or spine: straight lines, a spline with corners, or a smoothed curve."""

from typing import Any

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.read.job import Job
from quadrica.io.read.smoothing import smoothed, turns
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

#: This many points, most of which turn by less than this, are samples of a curve and not the corners of a polygon.
_MANY, _GENTLE = 12, np.radians(16)

#: A corner turns by more than the first angle and far more than a neighbour; or, among samples, by the second.
_KINK, _SHARP = np.radians(25), np.radians(70)

#: A step this many times as long as the next is a straight segment, which a spline would make bulge.
_LONG = 12

#: A smoothed curve may follow noise if it has many arcs on more points than this, or an arc so far below the mean.
_ENOUGH_POINTS, _SHORT = 50, 10


def path_through(points: Floats, job: Job) -> dict[str, Any]:
    """The profile or spine, as a scene has it, through points (n, 2) or (n, 4)."""
    moves = np.append(True, np.diff(points, axis=0).any(axis=1))
    if not moves.all():
        job.note(f"{counted(int((~moves).sum()), 'repeated point')} went unused.")
    points = points[moves]
    if len(points) < 2:
        raise QuadricaError("needs at least two different points", "file")
    check_extent(points)
    if (deviation := job.options.deviation) is not None:
        arcs, reached, corners = smoothed(points, deviation)
        kept = f", keeping {counted(corners, 'corner')}" * bool(corners)
        job.note(f"Smoothed to {counted(len(arcs), 'cubic arc')}{kept}; no point is farther off than {reached:.3g}.")
        chords = norms(arcs[:, -1] - arcs[:, 0])
        if 6 * len(arcs) > len(points) > _ENOUGH_POINTS or chords.min() < min(2 * deviation, chords.mean() / _SHORT):
            job.note("Some arcs are short: if the curve follows noise or a stray point, give a greater deviation.")
        return {"arcs": [{"points": arc} for arc in arcs.tolist()]}
    steps = np.diff(points[:, :3], axis=0)
    turn = turns(steps[:-1], steps[1:])
    sampled = len(points) >= _MANY and bool(np.median(turn) < _GENTLE)
    if not (sampled if job.options.smooth is None else job.options.smooth):
        if job.options.smooth is None and len(points) > 2:
            job.note("The points were joined by straight lines, as they are few or turn sharply.")
        return {"points": points.tolist(), "smooth": False}
    at = _corners(steps, turn, sampled, closed=bool((points[0] == points[-1]).all())).tolist()
    if job.options.smooth is None or at:
        kept = f", with {counted(len(at), 'corner')}" * bool(at)
        job.note(f"The points were joined by a spline{kept}.")
    return {"points": points.tolist(), "smooth": True, **({"corners": at} if at else {})}


def check_extent(points: Floats) -> None:
    try:
        Precision(float(np.hypot.reduce(np.ptp(points, axis=0))), float(abs(points).max()))
    except QuadricaError as error:
        raise QuadricaError(f"the shape {error.cause}", "file") from None


def _corners(steps: Floats, turn: Floats, sampled: bool, closed: bool) -> Indices:
    if closed:
        steps = np.concatenate((steps[-1:], steps))
        turn = turns(steps[:-1], steps[1:])
    beside = np.pad(turn, 1, "wrap") if closed else np.pad(turn, 1, constant_values=np.pi)
    corner = (turn > _KINK) & (turn > 4 * (np.minimum if sampled else np.maximum)(beside[:-2], beside[2:]))
    if sampled:
        ratio = norms(steps[1:]) / norms(steps[:-1])
        corner |= (turn > _SHARP) | (ratio > _LONG) | (ratio < 1 / _LONG)
    return corner.nonzero()[0] + (not closed)


def spine_entry(spine: dict[str, Any], job: Job) -> dict[str, Any]:
    return {"type": "canal", "spine": spine, "caps": bool(job.options.close)}


def profile_entry(profile: dict[str, Any], job: Job) -> dict[str, Any]:
    return {"type": "revolution", "profile": _closed_to_axis(profile) if job.options.close else profile}


def _closed_to_axis(profile: dict[str, Any]) -> dict[str, Any]:
    """The profile with flat ends added as far as the axis."""
    points = profile.get("points") or [profile["arcs"][0]["points"][0], profile["arcs"][-1]["points"][-1]]
    first, last = points[0], points[-1]
    if first == last:
        return profile
    before, after = [[0.0, first[1]]] * bool(first[0]), [[0.0, last[1]]] * bool(last[0])
    if "arcs" in profile:
        start, end = (
            [{"points": [centre, first]} for centre in before],
            [{"points": [last, centre]} for centre in after],
        )
        return {"arcs": start + profile["arcs"] + end}
    closed = {**profile, "points": before + points + after}
    if profile["smooth"]:
        closed["corners"] = [index + len(before) for index in (0, *profile.get("corners", ()), len(points) - 1)]
    return closed
