"""The ranges of a spine on which it makes no surface, a folded one, or the same one again."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.distance import least_distance
from quadrica.curves.paths.formula import FormulaPath
from quadrica.curves.paths.path import Path
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Table, columns, groups
from quadrica.numerics.roots import bracketed, lowest
from quadrica.numerics.tolerances import PARAMETER_MARGIN, TINY
from quadrica.numerics.vectors import crosses, norms, units
from quadrica.surfaces.canal.envelope import regularity

_LASTING = 0.01  # a condition that holds on less than this fraction of t counts as holding at a point
_STOPPED = 1e-7  # below this fraction of the mean speed, the direction of the spine is unreliable
_DEGENERATE = 1e-9  # a dimensionless margin this small is zero, but for the rounding of derivatives
_DETOUR = 1.5  # no point of a cell is so many chords from its two ends together
_EXHAUSTING = 26  # rounds that narrow a cell to the rounding
_INNER = np.linspace(0.02, 0.98, 9)[:, None]  # where a range is probed: off its ends, which may be joints


@dataclass(frozen=True)
class Pivots(Table):
    """Circular arcs of a spine that are no wider than the tube, whose circles therefore all have two points in common.

    Attributes:
        t: (n, 2) the parameters.
        centre, axis: (n, 3) those of the arc.
        height: How far the two points are from the centre, along the axis. At a *horn* it is 0.
    """

    t: Floats
    centre: Floats
    axis: Floats
    height: Floats

    def points(self) -> Floats:
        """(m, 3) with that of a horn once."""
        offset = self.height[:, None] * self.axis
        return np.concatenate((self.centre + offset, (self.centre - offset)[self.height > 0]))


def jets(path: Path, t: Floats, order: int) -> list[Floats]:
    """The ball and its derivatives, each (*t.shape, 4)."""
    return [values.transpose(*range(1, t.ndim + 1), 0) for values in path.derivatives(t, order)]


def _dips(function: Callable[[Floats], Floats], cells: Floats) -> tuple[Floats, Floats, Floats]:
    """For cells (n, 2): the function at both ends (n, 2); and where it is least and its value, if that may be <= 0."""
    t = np.array([cells[:, 0], cells.sum(axis=1) / 2, cells[:, 1]])
    values = np.fmin(function(t), np.inf)
    best, column = values.argmin(axis=0), np.arange(len(cells))
    place, least = t[best, column], values[best, column]
    unsure = ((least >= 0) & (3 * least < 2 * values.max(axis=0))).nonzero()[0]
    if len(unsure):
        place[unsure], least[unsure] = lowest(function, *cells[unsure].T)
    return values[::2].T, place, least


def _negative_ranges(function: Callable[[Floats], Floats], cells: Floats) -> Floats:
    """The ranges (k, 2) of t on which a function is negative. It is smooth and simple on each of the cells (n, 2)."""
    ends, place, least = _dips(function, cells)
    bad = (least < 0).nonzero()[0]
    if not len(bad):
        return np.empty((0, 2))
    ends, t = ends[bad], cells[bad]
    row, side = (ends > 0).nonzero()
    t[row, side] = bracketed(lambda t, _: function(t), t[row, side], place[bad[row]], ends[row, side], least[bad[row]])
    first, last = groups((bad[1:] == bad[:-1] + 1) & (ends[:-1, 1] <= 0) & (ends[1:, 0] <= 0))
    return columns(t[first, 0], t[last, 1])


def in_words(path: Path, ranges: Floats) -> str:
    """Such as "for t from 1 to 2" or "at t = 0"."""
    (start, end), span = path.label(ranges[0]).tolist(), path.span
    digits = 5 + max(0, int(np.log10(max(abs(start), abs(end), span) / span)))
    start, end = (f"{value * (abs(value) > PARAMETER_MARGIN * span) + 0.0:.{digits}g}" for value in (start, end))
    others = len(ranges) - 1
    more = f", and in {others:,} more place{'s' * (others > 1)}" if others else ""
    return (f"at t = {start}" if start == end else f"for t from {start} to {end}") + more


def check_spine(path: Path, cells: Floats, mean_speed: float, touch: float) -> None:
    """Refuse a spine that has no envelope. The cells stop just short of its joints."""

    def radius(t: Floats) -> Floats:
        return path.derivatives(t, 0)[0][3]

    def speed(t: Floats) -> Floats:
        return norms(jets(path, t, 1)[1][..., :3])

    def speed_margin(t: Floats) -> Floats:
        rate = jets(path, t, 1)[1]
        return 1 - abs(rate[..., 3]) / norms(rate[..., :3])

    def refuse(cause: str, ranges: Floats) -> None:
        if len(ranges):
            field = "r" if isinstance(path, FormulaPath) and cause.startswith("the radius") else ""
            raise QuadricaError(cause.format(in_words(path, ranges)), field)

    def lasting(ranges: Floats) -> Floats:
        return ranges[ranges[:, 1] - ranges[:, 0] > _LASTING * (cells[-1, 1] - cells[0, 0])]

    def below(function: Callable[[Floats], Floats], bound: float) -> Floats:
        return _negative_ranges(lambda t: function(t) - bound, cells)

    refuse("the radius is negative {}", below(radius, -touch))
    refuse("the radius is zero {}", lasting(below(radius, TINY)))
    refuse("the spine stops {}", below(speed, _STOPPED * mean_speed + TINY))
    if len(close := below(speed_margin, _DEGENERATE)):
        refuse("the radius changes faster than the spine moves {}", below(speed_margin, -_DEGENERATE))
        # At an end the circle may shrink to a point, as on a whole ellipsoid.
        inner = (close[:, 0] > cells[0, 0]) & (close[:, 1] < cells[-1, 1])
        refuse("the radius changes as fast as the spine moves {}", np.concatenate((close[inner], lasting(close))))


def pinches(path: Path, cells: Floats, touch: float) -> Floats:
    """The parameters inside cells at which the radius falls to zero and rises again."""
    rate = path.derivatives(cells, 1)[1][3]
    _, place, least = _dips(lambda t: path.derivatives(t, 0)[0][3], cells)
    falls = rate[:, 0] < 0
    return place[(least <= touch) & falls & ~np.append(falls[1:] & (rate[:-1, 1] < 0), rate[-1, 1] < 0)]


def folds(path: Path, cells: Floats) -> tuple[Floats, Pivots]:
    """The ranges (k, 2) of t on which the surface folds back through itself, and the pivots. A horn is no fold."""
    found = _negative_ranges(lambda t: regularity(*jets(path, t, 2)) - _DEGENERATE, cells)
    if not len(found):
        return found, Pivots(found, np.empty((0, 3)), np.empty((0, 3)), np.empty(0))
    ball, rate, bend = jets(path, found[:, 0] + _INNER * np.diff(found).T, 2)
    r, rate, across = ball[0, :, 3], rate[..., :3], crosses(rate[..., :3], bend[..., :3])
    radius, axis = norms(rate) ** 3 / norms(across), units(across)
    centre = ball[..., :3] + radius[..., None] * crosses(axis, units(rate))
    circular = norms(np.ptp(centre, axis=0)) + np.ptp(radius, axis=0) + np.ptp(ball[..., 3], axis=0) <= _DEGENERATE * r
    circular &= (norms(np.ptp(axis, axis=0)) <= _DEGENERATE) & (norms(np.ptp(ball, axis=0)) > _LASTING * r)
    horn = circular & (abs(r - radius[0]) <= 2 * _DEGENERATE * r)
    return found[~horn], Pivots(found, centre[0], axis[0], np.where(horn, 0, np.sqrt(r * r - radius[0] ** 2)))[circular]


def first_lap(path: Path, t: Floats, ball: Floats, touch: float) -> float | None:
    """Where a spine with these balls (n, 4) at its nodes t is back at its start, if from there on it only retraces."""
    chords, away = norms(np.diff(ball, axis=0)), norms(ball - ball[0])
    cell = ((away[:-1] + away[1:] <= _DETOUR * chords + touch) & (np.maximum.accumulate(away)[:-1] > touch)).nonzero()[
        0
    ]
    cell = cell[(away[cell] > touch) & ((cell < len(chords) - 1) | (away[-1] > touch))]
    if not len(cell):
        return None
    back, miss = lowest(lambda t: norms(jets(path, t, 0)[0] - ball[0]), t[cell], t[cell + 1], _EXHAUSTING)
    back = np.where(away[cell + 1] <= touch, t[cell + 1], back)
    if not (miss <= touch).any():
        return None
    last, end = cell[miss <= touch][0], float(back[miss <= touch][0])
    rest = np.append(end, t[t > end])
    rest = jets(path, np.append(rest, (rest[1:] + rest[:-1]) / 2), 0)[0]
    lap = columns(t[: last + 1], np.append(t[1 : last + 1], end))
    off, _ = least_distance(
        lambda row, t: norms(jets(path, t, 0)[0] - rest[row]), len(rest), lap, 2 * chords[: last + 1]
    )
    return end if off.max() <= touch else None
