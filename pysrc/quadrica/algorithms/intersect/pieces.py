"""The exact pieces of curve in which pairs of quadric patches meet, each within one monotone cell."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.family import Circles
from quadrica.algorithms.intersect.patches import QuadricPatches, about
from quadrica.algorithms.intersect.subdivision import Cells, Pairs
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.graphs import labels
from quadrica.numerics.roots import bisect, bracketed, lowest
from quadrica.numerics.vectors import crosses, dots, norms

_TRIAL = 0.4387  # where a piece is tested: at its very middle a symmetric one can touch the border of its cell
_OVERSHOOT = 0.01  # borders are longer by this fraction, so that no vertex is at the very end of an arc
_LOPSIDED = 1.013  # for the same reason a circle's arcs are not symmetric about the cell
_WIDEST_ARC = 2.1  # radians: three arcs make a circle, and each arc costs a quartic
_SOLVED, _POLISHED = 1 / 16, 1 / 8  # the gaps, in `rounding`, at which a point and a vertex are exact to their digits
_NEWTON_STEP, _LONGEST_STEP = 1e-6, 1e-3  # the difference along an arc that polishes a vertex; the most it may move
_SHIFT, _SHIFT_ROUNDINGS = 1e-2, 4  # borders move by this much of `touch`, but at least by more than `rounding`
_EIGHTHS = np.linspace(0, 1, 9)  # the first samples of a piece that may be hidden
_INSET = 1e-7  # samples keep this fraction from the ends of a piece, which may lie on the border of the hidden part
_BESIDE, _BESIDE_ROUNDS = 1e-5, 11  # later samples lie this far to either side of a point that is located to 4^-11
_RIM_ERRORS = 4  # a proxy's curve stops within so many errors of a true rim: twice the error of each surface
_MOST_PASSES, _MOST_TESTS = 6, 1_000_000  # bounds on the search for short parts: passes, and ends times pieces


@dataclass(frozen=True)
class ExactPieces(Cells):
    """Pieces with their cells. Each is a graph over one parameter, which is `span` (n, 2) at its `ends` (n, 2, 3)."""

    span: Floats
    ends: Floats


def _solve(pairs: Pairs, pieces: ExactPieces, fraction: Floats, enough: float) -> tuple[Floats, Mask]:
    """The point (n, 3) at a fraction of each piece, and whether it lies in its cell, which holds one root at most."""
    fixed, in_v = pieces.span[:, 0] * (1 - fraction) + pieces.span[:, 1] * fraction, pieces.state == 0
    own, other = pairs.own[pieces.pair], pairs.others[pieces.pair]

    def gap(x: Floats, rows: Indices) -> Floats:
        v, angle = np.where(in_v[rows], x, fixed[rows]), np.where(in_v[rows], fixed[rows], x)
        across, y = pairs.in_other_frame(pieces.pair[rows], own[rows].meridian(v)[0], np.cos(angle), np.sin(angle))
        return other[rows].locate(np.hypot(across.real, y) + 1j * across.imag)[1]

    every = np.arange(len(pieces))
    ends = np.array((pieces.low[every, pieces.state], pieces.high[every, pieces.state]))
    values = gap(ends, every)
    inside, found = values[0] * values[1] < 0, ends[abs(values).argmin(axis=0), every]
    live = inside.nonzero()[0]
    (a, b), (fa, fb) = ends[:, live], values[:, live]
    found[live] = bracketed(lambda x, rows: gap(x, live[rows]), a, b, fa, fb, enough)
    v, angle = np.where(in_v, (found, fixed), (fixed, found))
    return own.in_space(own.meridian(v)[0], pairs.poses[pieces.pair].outward(angle)), inside


def points_at(pairs: Pairs, pieces: ExactPieces, fraction: Floats, enough: float = 0.0) -> Floats:
    """The points at fractions (..., n) of the pieces, within `enough` of both quadrics or else to rounding."""
    own, at = pieces[np.arange(fraction.size) % len(pieces)] if fraction.ndim > 1 else pieces, fraction.reshape(-1, 1)
    points, _ = _solve(pairs, own, at[:, 0], max(enough, _SOLVED * pairs.chains.precision.rounding))
    return np.where(at == 0, own.ends[:, 0], np.where(at == 1, own.ends[:, 1], points)).reshape(*fraction.shape, 3)


def _trims(patches: QuadricPatches, trim: Floats) -> tuple[Circles, Indices]:
    """The circles in which those patches that are spheres end on their planes `trim` (n, 4), and the row of each."""
    row = np.flatnonzero(trim[:, :3].any(axis=1))
    _, _, depth, rest = patches.quadric[row].T
    middle, normal = patches.origin[row] - depth[:, None] / 2 * patches.axis[row], trim[row, :3]
    height = trim[row, 3] - dots(middle, normal)
    radius = np.sqrt(np.maximum(depth * depth / 4 - rest - height * height, 0))
    return Circles(middle + height[:, None] * normal, normal, radius), row


def _borders(pairs: Pairs, cells: Cells) -> tuple[Arcs, Indices, Indices]:
    """Arcs that cover the borders of the cells and of their other patches; the cell of each; and its side, 0 or 1."""
    pair, every, precision = cells.pair, np.arange(len(cells)), pairs.chains.precision
    own, poses = pairs.own[pair], pairs.poses[pair]
    found: list[tuple[Floats, Floats, Floats, Indices, Indices]] = []
    levels = np.array((cells.low[:, 0], cells.high[:, 0])), np.array([[0.0], [1.0]])
    for side, patches in enumerate((own, pairs.others[pair])):
        for rz in patches.meridian(levels[side])[0]:
            centre, radius = patches.origin + rz.imag[:, None] * patches.axis, rz.real * (rz.real > precision.rounding)
            found.append((centre, patches.axis, radius, every, 0 * every + side))
        trims, row = _trims(patches, pairs.chains.facts.trim[pairs.patches[pair, side]])
        found.append((*trims, row, 0 * row + side))
    centre, axis, radius, cell, sides = map(np.concatenate, zip(*found, strict=True))
    # Only the part of a circle that faces the cell is needed.
    middle, reach = pairs.balls(cells)
    (rz, toward), reach = about(centre, axis, middle[cell]), reach[cell] + precision.near_contact
    half = np.where(reach < rz.real, np.arcsin(reach / rz.real), np.pi)
    arcs, row = circle_parts(centre, toward, crosses(axis, toward), radius, -half * _LOPSIDED, half, _WIDEST_ARC)
    meridians = [own.meridians(poses.outward(angle)) for angle in (cells.low[:, 1], cells.high[:, 1])]
    more = np.full(len(every), _OVERSHOOT)
    arcs = Arcs.join([arcs, *(meridian.parts(every, -more, 1 + more) for meridian in meridians)])
    return arcs, np.concatenate((cell[row], every, every)), np.concatenate((sides[row], 0 * every, 0 * every))


def _vertices(pairs: Pairs, cells: Cells) -> tuple[Indices, Floats]:
    """Every point at which a curve can enter or leave a cell or its other patch, and more: the cells and the points."""
    arcs, cell, side = _borders(pairs, cells)
    patches = pairs.chains.patches[pairs.patches[cells.pair[cell], 1 - side]]
    arc, u = patches.crossings(arcs)
    points, patches = arcs.at(arc, u), patches[arc]
    # The quartic of a nearly flat patch is ill-conditioned, so its roots get a step of Newton's method.
    gap, precision = patches.locate(patches.to_meridian(points)[0])[1], pairs.chains.precision
    if len(row := ((abs(gap) > _POLISHED * precision.rounding) & (abs(gap) < precision.near_contact)).nonzero()[0]):
        ahead = patches[row].locate(patches[row].to_meridian(arcs.at(arc[row], u[row] + _NEWTON_STEP))[0])[1]
        step = np.nan_to_num(_NEWTON_STEP * gap[row] / (gap[row] - ahead))
        points[row] = arcs.at(arc[row], u[row] + step.clip(-_LONGEST_STEP, _LONGEST_STEP))
    # At an apex the root is double. A circle there has no radius, so it is that vertex itself.
    apex = (arcs.points[:, 0] == arcs.points[:, 1]).all(axis=1).nonzero()[0]
    return cell[np.append(arc, apex)], np.concatenate((points, arcs.points[apex, 0]))


def _candidates(pairs: Pairs, cells: Cells) -> ExactPieces:
    """A piece between each two consecutive vertices that lie in a cell and on its other patch."""
    cell, points = _vertices(pairs, cells)
    near, other = 2 * pairs.chains.precision.touch, pairs.others[cells.pair[cell]]
    v, gap, _ = other.locate(other.to_meridian(points)[0])
    on = (abs(gap) <= near) & ((abs(v - 0.5) - 0.5) * abs(other.chord) <= near)
    cell, points, cells = cell[on], points[on], cells[cell[on]]
    own, poses, middle = pairs.own[cells.pair], pairs.poses[cells.pair], (cells.low + cells.high) / 2
    rz, outward = own.to_meridian(points)
    v, gap, _ = own.locate(rz)
    angle = np.angle((dots(outward, poses.x) + 1j * dots(outward, poses.y)) * np.exp(-1j * middle[:, 1]))
    uv, half = columns(v - middle[:, 0], angle), (cells.high - cells.low) / 2
    on = (abs(gap) <= near) & (((abs(uv) - half) * columns(abs(own.chord), rz.real)).max(axis=1) <= near)
    along = (middle + uv.clip(-half, half))[np.arange(len(cell)), 1 - cells.state]
    order = on.nonzero()[0][np.lexsort((along[on], cell[on]))]
    both = columns(order[:-1], order[1:])
    both = both[(np.diff(cell[both])[:, 0] == 0) & (norms(points[both[:, 0]] - points[both[:, 1]]) > near)]
    cells = cells[both[:, 0]]
    return ExactPieces(cells.pair, cells.low, cells.high, cells.state, along[both], points[both])


def find_pieces(pairs: Pairs, cells: Cells) -> ExactPieces:
    """The candidates whose trial points lie on both patches, without their hidden parts."""
    chains, precision, pieces = pairs.chains, pairs.chains.precision, _candidates(pairs, cells)
    own, other, patches = pairs.own[pieces.pair], pairs.others[pieces.pair], pairs.patches[pieces.pair]
    # All borders move back slightly, so that a curve along one belongs to just one side of it. A rim moves outward.
    shift = max(_SHIFT * precision.touch, _SHIFT_ROUNDINGS * precision.rounding)
    rim = np.isin(patches, chains.edges.patch[chains.edges.rim]) & chains.facts.sharp[patches]
    step, on_rim = shift / columns(abs(own.chord), own.radius + abs(own.chord)), rim[:, 0] & (pieces.high[:, 0] == 1)
    pieces.low[:] -= step
    pieces.high[:] -= step
    pieces.high[:, 0] += 2 * step[:, 0] * on_rim
    trial, keep = _solve(pairs, pieces, np.full(len(pieces), _TRIAL), precision.rounding)
    length = other.locate(other.to_meridian(trial)[0])[0] * abs(other.chord)
    keep &= (length >= -shift) & (length < abs(other.chord) + np.where(rim[:, 1], shift, -shift))
    for patch in patches.T:
        keep &= chains.past_trim(trial, patch) < -shift
    overlapped = keep & chains.facts.overlapped[patches].any(axis=1)
    return _trimmed(pairs, pieces[keep & ~overlapped], pieces[overlapped]) if overlapped.any() else pieces[keep]


def cut(pairs: Pairs, pieces: ExactPieces, piece: Indices, fraction: Floats) -> ExactPieces:
    """The pieces, with some cut at these fractions."""
    every = np.arange(len(pieces))
    piece, fraction = np.append(every, piece), np.append(0 * every, fraction)
    order = np.lexsort((fraction, piece))
    piece, fraction, pieces = piece[order], fraction[order], pieces[piece[order]]
    inner = (piece[1:] == piece[:-1]).nonzero()[0] + 1
    own = pieces[inner]
    pieces.ends[inner, 0] = pieces.ends[inner - 1, 1] = points_at(pairs, own, fraction[inner])
    pieces.span[inner, 0] = pieces.span[inner - 1, 1] = own.span[:, 0] + fraction[inner] * np.diff(own.span)[:, 0]
    return pieces


def passing(pairs: Pairs, pieces: ExactPieces, points: Floats, within: Floats, rounds: int) -> tuple[Indices, Floats]:
    """The pieces that pass within a distance (m,) of one of the points (m, 3), and at which fractions, to 4^-rounds."""
    chords = pieces.ends[:, 1] - pieces.ends[:, 0]
    piece, point = (norms(pieces.ends[:, None, 0] - points) <= 1.5 * norms(chords)[:, None] + within).nonzero()
    own, zero = pieces[piece], np.zeros(len(piece))
    fraction, least = lowest(lambda at: norms(points_at(pairs, own, at) - points[point]), zero, zero + 1, rounds)
    passes = (least <= within[point]) & (fraction > 0) & (fraction < 1)
    return piece[passes], fraction[passes]


def _hidden(pairs: Pairs, pieces: ExactPieces, fraction: Floats) -> Mask:
    """Whether either surface hides the pieces at fractions (..., n)."""
    points, pair = points_at(pairs, pieces, fraction), np.broadcast_to(pieces.pair, fraction.shape)
    return pairs.chains.hides(points, pairs.one[pair]) | pairs.chains.hides(points, pairs.other[pair])


def _exposed(pairs: Pairs, pieces: ExactPieces, piece: Indices, fraction: Floats) -> ExactPieces:
    """The parts of the pieces that are not hidden, as far as samples at these fractions of them tell."""
    order = np.lexsort((fraction, piece))
    piece, fraction = piece[order], fraction[order]
    state = _hidden(pairs, pieces[piece], fraction)
    row = ((state[1:] != state[:-1]) & (piece[1:] == piece[:-1])).nonzero()[0]
    changing = pieces[piece[row]]
    low, high = bisect(lambda at: _hidden(pairs, changing, at) == state[row], fraction[row], fraction[row + 1], 8, 9)
    parts = cut(pairs, pieces, piece[row], (low + high) / 2)
    return parts[~_hidden(pairs, parts, np.full(len(parts), 0.5))]


def _trimmed(pairs: Pairs, whole: ExactPieces, overlapped: ExactPieces) -> ExactPieces:
    """The `whole` pieces, and the exposed parts of the `overlapped` ones.

    An exposed part can fall between the first samples. But it begins where another ends, so the pieces that pass an
    unmatched end get more samples there.
    """
    chains, near, count = pairs.chains, pairs.chains.precision.near_contact, -1
    piece, fraction = np.arange(len(overlapped)).repeat(len(_EIGHTHS)), np.tile(_EIGHTHS, len(overlapped))
    for _ in range(_MOST_PASSES):
        found = ExactPieces.join([whole, _exposed(pairs, overlapped, piece, fraction.clip(_INSET, 1 - _INSET))])
        if len(found) == count or chains.with_itself:  # the crease of a fold has true ends
            break
        ends, count = found.ends.reshape(-1, 3), len(found)
        vertex = labels(ends, chains.coincident)
        alone = ends[np.bincount(vertex)[vertex] % 2 == 1]
        alone = alone[chains.from_edges(chains.edges.rim, alone) > _RIM_ERRORS * chains.facts.error.max() + near]
        if not 0 < len(alone) * len(overlapped) <= _MOST_TESTS:
            break
        more, at = passing(pairs, overlapped, alone, np.full(len(alone), near), _BESIDE_ROUNDS)
        piece, fraction = np.concatenate((piece, more, more)), np.concatenate((fraction, at - _BESIDE, at + _BESIDE))
    return found
