"""Where a profile meets itself."""

import numpy as np

from quadrica.curves.paths.path import Path
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, ranges, runs
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import Precision
from quadrica.surfaces.revolution.cells import ProfileCells, folded

_MOST_PAIRS = 2_000_000  # bounds the working memory; a profile with more overlapping boxes counts as crossing itself
_INSET = 0.01  # a cell is probed this fraction from its ends, which also lie on its neighbours
_SLIVER = 4  # in `touch`: a shorter start lies on its own neighbours, and is not retraced
_NEARBY = 2  # chords measure length only roughly, so a point is sought in so many cells to either side
_REVERSED = 1e-3  # unit tangents whose sum is shorter are opposite, even where they had to be extrapolated
RETRACED = "The profile goes back along itself and then leaves another way, so curves on that part are given twice."


def _boxes(cells: ProfileCells, margin: float) -> tuple[Floats, Floats]:
    corners = np.array([cells.r, cells.z])
    return corners.min(axis=2).T - margin, corners.max(axis=2).T + margin


def _locate(profile: Path, cells: ProfileCells, r: Floats, z: Floats) -> tuple[Floats, Floats]:
    """For one point for each cell: the t at which the cell comes level with it, and the distance from there."""
    chord_r, chord_z = cells.r[:, 1] - cells.r[:, 0], cells.z[:, 1] - cells.z[:, 0]
    before, after = (cells.r.T - r) * chord_r + (cells.z.T - z) * chord_z
    t = np.where(before >= 0, cells.t[:, 0], cells.t[:, 1])
    inside = ((before < 0) & (after > 0)).nonzero()[0]

    def ahead(t: Floats, rows: Indices) -> Floats:
        (at_r, at_z), cell = profile.derivatives(t, 0)[0], inside[rows]
        return (abs(at_r) - r[cell]) * chord_r[cell] + (at_z - z[cell]) * chord_z[cell]

    t[inside] = bracketed(ahead, cells.t[inside, 0], cells.t[inside, 1], before[inside], after[inside])
    at_r, at_z = profile.derivatives(t, 0)[0]
    return t, np.hypot(abs(at_r) - r, at_z - z)


def _holders(profile: Path, cells: ProfileCells, r: float, z: float, touch: float) -> tuple[Indices, Floats]:
    """The cells that pass through a point, and the t at which they do."""
    low, high = _boxes(cells, touch)
    near = np.flatnonzero(((low <= (r, z)) & (high >= (r, z))).all(axis=1))
    t, distance = _locate(profile, cells[near], np.full(len(near), r), np.full(len(near), z))
    return near[distance <= touch], t[distance <= touch]


def _split(profile: Path, cells: ProfileCells, cell: Indices, t: Floats) -> ProfileCells:
    """Cut cells at rising parameters, each inside its own."""
    cells = cells[np.sort(np.concatenate((np.arange(len(cells)), cell)))]
    first = cell + np.arange(len(cell))
    for values, value in zip((cells.t, cells.r, cells.z, cells.dr, cells.dz), (t, *folded(profile, t)), strict=True):
        values[first, 1] = values[first + 1, 0] = value
    cells.curvature[first, 1] = cells.curvature[first + 1, 0] = cells.curvature[first].mean(axis=1)
    return cells


def _split_at(profile: Path, cells: ProfileCells, r: float, z: float, touch: float) -> ProfileCells:
    """Cut in two each cell that passes through a point on its way."""
    cell, t = _holders(profile, cells, r, z, touch)
    inner = np.hypot(cells.r[cell] - r, cells.z[cell] - z).min(axis=1) > touch
    return _split(profile, cells, cell[inner], t[inner])


def _covered(profile: Path, cells: ProfileCells, cell: Indices, other: Indices, touch: float) -> Mask:
    """Whether each cell lies on those that the pairs (cell, other) offer it."""
    covered = np.ones(len(cells), bool)
    for fraction in (_INSET, 0.5, 1 - _INSET):
        r, z, _, _ = folded(profile, cells.t @ (1 - fraction, fraction))
        found = np.zeros(len(cells), bool)
        found[cell[_locate(profile, cells[other], r[cell], z[cell])[1] <= touch]] = True
        covered &= found
    return covered


def without_retraced_ends(profile: Path, cells: ProfileCells, touch: float) -> ProfileCells:
    """Drop the start and the end of a profile as far as they sweep a part of the surface a second time.

    That happens to a whole parabola or circle centred on the axis, and to a closed curve followed past its start.
    """
    rises = cells.z[:, 1] - cells.z[:, 0]
    if (rises > 0).all() or (rises < 0).all():
        return cells
    r, z, _, _ = folded(profile, np.array([cells.t[0] @ (1 - _INSET, _INSET), cells.t[-1] @ (_INSET, 1 - _INSET)]))
    low, high = _boxes(cells, touch)
    points, ends = columns(r, z), columns(cells.r[[0, -1], [0, 1]], cells.z[[0, -1], [0, 1]])
    if np.hypot(*(ends[1] - ends[0])) > touch:
        points = np.concatenate((points, ends))
    if all(((low <= point) & (high >= point)).all(axis=1).sum() < 2 for point in points):
        return cells
    whole = cells
    cells = _split_at(profile, cells, cells.r[0, 0], cells.z[0, 0], touch)
    cells = _split_at(profile, cells, cells.r[-1, 1], cells.z[-1, 1], touch)
    pairs = meeting_boxes(*_boxes(cells, touch), _MOST_PAIRS)
    if pairs is None:
        return whole
    earlier, later = pairs.T
    stop = (~_covered(profile, cells, later, earlier, touch)).nonzero()[0][-1] + 1
    start = int((~_covered(profile, cells, earlier[later < stop], later[later < stop], touch)).argmax())
    if cells[:start].chords().sum() <= _SLIVER * touch:
        start = 0
    return whole if stop - start == len(cells) else cells[start:stop]


def _reversals(profile: Path, cells: ProfileCells, precision: Precision) -> Indices:
    """The cells after which the profile goes back the way that it came. At a cusp it only starts to."""
    opposite = np.hypot(cells.dr[:-1, 1] + cells.dr[1:, 0], cells.dz[:-1, 1] + cells.dz[1:, 0]) < _REVERSED
    if not len(cell := opposite.nonzero()[0]):
        return cell
    # The profile is probed a fair way back from the tip, or as far back as it is smooth on both sides.
    along = np.append(0, cells.chords().cumsum())
    corner = np.hypot(cells.dr[:-1, 1] - cells.dr[1:, 0], cells.dz[:-1, 1] - cells.dz[1:, 0]) > _REVERSED
    stops, tip = along[np.concatenate(([True], corner, [True]))], along[cell + 1]
    stop = stops.searchsorted(tip)
    back = np.minimum(np.minimum(tip - stops[stop - 1], stops[stop + 1] - tip) / 2, precision.extended)
    probe, near = along.searchsorted(tip + back) - 1, along.searchsorted(tip - back) - 1
    fraction = (tip + back - along[probe]) / np.diff(along)[probe]
    r, z, _, _ = folded(profile, cells.t[probe, 0] + fraction * np.diff(cells.t[probe])[:, 0])
    other, row = ranges(np.maximum(near - _NEARBY, 0), np.minimum(near + _NEARBY, cell) + 1)
    on_it = _locate(profile, cells[other], r[row], z[row])[1] <= precision.touch
    straight = (cells.curvature[cell, 1] == 0) & (cells.curvature[cell + 1, 0] == 0)
    return cell[(np.bincount(row, on_it, len(cell)) > 0) & (straight | (back > precision.near_contact))]


def without_retraced_middle(profile: Path, cells: ProfileCells, precision: Precision) -> tuple[ProfileCells, bool]:
    """Drop each part that goes back along the profile and returns to where it turned. Also tells if a spur is left.

    A spur is a fin without thickness. Its second pass is kept, since without it the sections would not be closed.
    """
    touch = precision.touch
    if not len(turn := _reversals(profile, cells, precision)):
        return cells, False
    if (pairs := meeting_boxes(*_boxes(cells, touch), _MOST_PAIRS)) is None:
        return cells, True
    tip, cell = pairs[np.isin(pairs[:, 0], turn)].T
    r, z = cells.r[tip, 1], cells.z[tip, 1]
    t, distance = _locate(profile, cells[cell], r, z)
    inner = (distance <= touch) & (np.hypot(cells.r[cell].T - r, cells.z[cell].T - z).min(axis=0) > touch)
    order = inner.nonzero()[0][t[inner].argsort()]
    apart = np.hypot(*(np.diff(own[order], prepend=np.inf) for own in (r, z))) > touch
    order = order[apart | (np.diff(cell[order], prepend=-1) > 0)]
    parts = _split(profile, cells, cell[order], t[order])
    if (pairs := meeting_boxes(*_boxes(parts, touch), _MOST_PAIRS)) is None:
        return cells, True
    start, stop = runs(_covered(profile, parts, pairs[:, 1], pairs[:, 0], touch))
    returns = np.hypot(*(own[stop - 1, 1] - own[start, 0] for own in (parts.r, parts.z))) <= touch
    if returns.any():
        cells = parts[np.delete(np.arange(len(parts)), ranges(start[returns], stop[returns])[0])]
    return cells, len(_reversals(profile, cells, precision)) > 0


def meets_itself(cells: ProfileCells, closed: bool, touch: float) -> bool:
    """Whether the chords of two cells that are not neighbours meet off the axis."""
    rises = cells.z[:, 1] - cells.z[:, 0]
    if (rises >= 0).all() or (rises <= 0).all():
        return False
    pairs = meeting_boxes(*_boxes(cells, 0.0), _MOST_PAIRS)
    if pairs is None:
        return True
    apart = pairs[:, 1] - pairs[:, 0]
    one, other = (cells[index] for index in pairs[(apart > 1) & (apart < len(cells) - closed)].T)

    def straddles(a: ProfileCells, b: ProfileCells) -> Mask:
        side = np.diff(a.r) * (b.z - a.z[:, :1]) - np.diff(a.z) * (b.r - a.r[:, :1])
        return side[:, 0] * side[:, 1] <= 0

    # Two parts that leave one point of the axis, as the petals of a rose do, only touch.
    apex_one, apex_other = (np.where(c.r == 0, c.z, -np.inf).max(axis=1) for c in (one, other))
    on_axis = abs(apex_one - apex_other) <= touch
    return bool((straddles(one, other) & straddles(other, one) & ~on_axis).any())
