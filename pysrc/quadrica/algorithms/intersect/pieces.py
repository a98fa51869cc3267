"""The pieces in which pairs of bands meet, exactly."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.family import Circles
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches, about
from quadrica.algorithms.intersect.subdivision import Pairs, Tiles
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns
from quadrica.numerics.graphs import labels
from quadrica.numerics.roots import bracketed, lowest
from quadrica.numerics.vectors import crosses, dots, norms

#: Where a piece is tried. Its very middle is where a symmetric one would touch the border of its tile.
_TRIAL = 0.4387

_EIGHTHS = np.linspace(0, 1, 9)

#: The search for short parts that show has so many rounds, each of so many pairs of an end and a piece at most.
_MOST_LOOKS, _MOST_TESTS = 6, 1_000_000


@dataclass(frozen=True)
class ExactPieces(Table):
    """Parts of curves, each within one simple tile.

    Attributes:
        pair, low, high, way: The tile.
        span: (n, 2) at its ends, the angle if `way` is 0, and else v.
        ends: (n, 2, 3) those points.
    """

    pair: Indices
    low: Floats
    high: Floats
    way: Indices
    span: Floats
    ends: Floats


def _solve(pairs: Pairs, pieces: ExactPieces, fraction: Floats, enough: float) -> tuple[Floats, Mask]:
    """v and the angle (n, 2) at a share of each piece, and whether they lie in its tile.

    A meridian or a parallel of one band meets the other's quadric in the roots of a quartic. The tile holds just one.
    """
    fixed, lengthwise = pieces.span[:, 0] * (1 - fraction) + pieces.span[:, 1] * fraction, pieces.way == 0
    own, other = pairs.own[pieces.pair], pairs.others[pieces.pair]

    def gap(x: Floats, rows: Indices) -> Floats:
        v, angle = np.where(lengthwise[rows], x, fixed[rows]), np.where(lengthwise[rows], fixed[rows], x)
        across, y = pairs.seen(pieces.pair[rows], own[rows].meridian(v)[0], np.cos(angle), np.sin(angle))
        return other[rows].gauge(np.hypot(across.real, y) + 1j * across.imag)[1]

    every = np.arange(len(pieces))
    ends = np.array((pieces.low[every, pieces.way], pieces.high[every, pieces.way]))
    values = gap(ends, every)
    held, found = values[0] * values[1] < 0, ends[abs(values).argmin(axis=0), every]
    live = held.nonzero()[0]
    (a, b), (fa, fb) = ends[:, live], values[:, live]
    found[live] = bracketed(lambda x, rows: gap(x, live[rows]), a, b, fa, fb, enough)
    return np.where(lengthwise, (found, fixed), (fixed, found)).T, held


def points_at(pairs: Pairs, pieces: ExactPieces, fraction: Floats, enough: float = 0.0) -> Floats:
    """The point at a share of each piece, within `enough` of both quadrics or else to rounding."""
    uv, _ = _solve(pairs, pieces, fraction, max(enough, pairs.chains.precision.rounding / 16))
    points = pairs.points(pieces.pair, uv)
    return np.where(
        (fraction == 0)[:, None], pieces.ends[:, 0], np.where((fraction == 1)[:, None], pieces.ends[:, 1], points)
    )


def _parallel(bands: QuadricPatches, place: Planar, rounding: float) -> Circles:
    """The circle of each band through a place. At an apex it has no radius at all."""
    return Circles(bands.origin + place.imag[:, None] * bands.axis, bands.axis, place.real * (place.real > rounding))


def _trims(bands: QuadricPatches, trim: Floats) -> tuple[Circles, Indices]:
    """The circles in which those bands that are spheres end on their planes `trim` (n, 4), and the row of each."""
    row = np.flatnonzero(trim[:, :3].any(axis=1))
    _, _, depth, rest = bands.quadric[row].T
    middle, normal = bands.origin[row] - depth[:, None] / 2 * bands.axis[row], trim[row, :3]
    height = trim[row, 3] - dots(middle, normal)
    radius = np.sqrt(np.maximum(depth * depth / 4 - rest - height * height, 0))
    return Circles(middle + height[:, None] * normal, normal, radius), row


def _borders(pairs: Pairs, tiles: Tiles) -> tuple[Arcs, Indices, Mask]:
    """Arcs that cover the borders of the tiles and of the other bands there: the tile of each, and whether it lies on
    the first band."""
    pair, count = tiles.pair, len(tiles)
    own, other, poses = pairs.own[pair], pairs.others[pair], pairs.poses[pair]
    circles: list[Circles] = []
    tile, on_own = [], []
    for bands, band, levels in (
        (own, pairs.one, (tiles.low[:, 0], tiles.high[:, 0])),
        (other, pairs.other, (0.0, 1.0)),
    ):
        places = bands.meridian(np.array(levels).reshape(2, -1))[0]
        trims, row = _trims(bands, pairs.chains.facts.trim[band[pair]])
        circles += [*(_parallel(bands, place, pairs.chains.precision.rounding) for place in places), trims]
        tile += [np.arange(count), np.arange(count), row]
        on_own.append(np.full(2 * count + len(row), bands is own))
    (centre, axis, radius), owner = map(np.concatenate, zip(*circles, strict=True)), np.concatenate(tile)
    # Only the part of a circle that faces the tile is needed.
    place, toward = about(centre, axis, pairs.points(pair, (tiles.low + tiles.high) / 2)[owner])
    reach = (0.55 * norms(pairs.lengths(tiles)) + pairs.chains.precision.near_contact)[owner]
    half = np.where(reach < place.real, np.arcsin(reach / place.real), np.pi)
    arcs, row = circle_parts(centre, toward, crosses(axis, toward), radius, -half * 1.013, half, 2.1)
    sides = [own.meridians(poses.outward(angle)) for angle in (tiles.low[:, 1], tiles.high[:, 1])]
    sides = [side.parts(tile[0], np.full(count, -0.01), np.full(count, 1.01)) for side in sides]
    on = np.append(np.concatenate(on_own)[row], np.ones(2 * count, bool))
    return Arcs.join([arcs, *sides]), np.concatenate((owner[row], *tile[:2])), on


def _vertices(pairs: Pairs, tiles: Tiles) -> tuple[Indices, Floats]:
    """Every point at which a curve can enter or leave a tile or its other band, and more: the tiles and the points."""
    arcs, tile, on_own = _borders(pairs, tiles)
    bands = pairs.chains.bands[np.where(on_own, pairs.other[tiles.pair[tile]], pairs.one[tiles.pair[tile]])]
    arc, u = bands.crossings(arcs)
    points, bands = arcs.at(arc, u), bands[arc]
    # The quartic of an all but flat band leaves its roots rough.
    gap, precision = bands.gauge(bands.place(points)[0])[1], pairs.chains.precision
    if len(row := ((abs(gap) > precision.rounding / 8) & (abs(gap) < precision.near_contact)).nonzero()[0]):
        ahead = bands[row].gauge(bands[row].place(arcs.at(arc[row], u[row] + 1e-6))[0])[1]
        points[row] = arcs.at(arc[row], u[row] + np.nan_to_num(1e-6 * gap[row] / (gap[row] - ahead)).clip(-1e-3, 1e-3))
    # At an apex the root is double. A circle there has no radius, so it is that vertex itself.
    apex = (arcs.points[:, 0] == arcs.points[:, 1]).all(axis=1).nonzero()[0]
    return tile[np.append(arc, apex)], np.concatenate((points, arcs.points[apex, 0]))


def _candidates(pairs: Pairs, tiles: Tiles) -> tuple[Indices, Floats, Floats]:
    """Consecutive vertices that lie in a tile and on its other band: the tile (m,), and the `span` (m, 2) and the
    `ends` (m, 2, 3) of a piece between them."""
    tile, points = _vertices(pairs, tiles)
    near, pair = 2 * pairs.chains.precision.touch, tiles.pair[tile]
    other = pairs.others[pair]
    v, gap, _ = other.gauge(other.place(points)[0])
    on = (abs(gap) <= near) & ((abs(v - 0.5) - 0.5) * abs(other.chord) <= near)
    tile, points, pair = tile[on], points[on], pair[on]
    own, poses, middle = pairs.own[pair], pairs.poses[pair], (tiles.low + tiles.high)[tile] / 2
    place, outward = own.place(points)
    v, gap, _ = own.gauge(place)
    angle = np.angle((dots(outward, poses.x) + 1j * dots(outward, poses.y)) * np.exp(-1j * middle[:, 1]))
    uv, half = columns(v - middle[:, 0], angle), (tiles.high - tiles.low)[tile] / 2
    on = (abs(gap) <= near) & (((abs(uv) - half) * columns(abs(own.chord), place.real)).max(axis=1) <= near)
    along = (middle + uv.clip(-half, half))[np.arange(len(tile)), 1 - tiles.way[tile]]
    order = on.nonzero()[0][np.lexsort((along[on], tile[on]))]
    both = columns(order[:-1], order[1:])
    both = both[(np.diff(tile[both])[:, 0] == 0) & (norms(points[both[:, 0]] - points[both[:, 1]]) > near)]
    return tile[both[:, 0]], along[both], points[both]


def find_pieces(pairs: Pairs, tiles: Tiles) -> ExactPieces:
    """The curve in each tile runs between consecutive vertices, wherever a trial point lies on both bands."""
    chains, precision = pairs.chains, pairs.chains.precision
    tile, span, ends = _candidates(pairs, tiles)
    # All borders move back by a hair, so that a curve along one belongs to just one side of it. A rim moves outward.
    tiles, hair = tiles[tile], max(precision.touch / 100, 4 * precision.rounding)
    own, other = pairs.own[tiles.pair], pairs.others[tiles.pair]
    rim = np.isin(np.arange(len(chains.bands)), chains.edges.band[chains.edges.rim]) & chains.facts.sharp
    shift = hair / columns(abs(own.chord), own.radius + abs(own.chord))
    low, high = tiles.low - shift, tiles.high - shift
    high[:, 0] += 2 * shift[:, 0] * (rim[pairs.one[tiles.pair]] & (tiles.high[:, 0] == 1))
    pieces = ExactPieces(tiles.pair, low, high, tiles.way, span, ends)
    uv, held = _solve(pairs, pieces, np.full(len(pieces), _TRIAL), precision.rounding)
    trial = pairs.points(tiles.pair, uv)
    length = other.gauge(other.place(trial)[0])[0] * abs(other.chord)
    held &= (length >= -hair) & (length < abs(other.chord) + np.where(rim[pairs.other[tiles.pair]], hair, -hair))
    for band in (pairs.one, pairs.other):
        held &= chains.past_trim(trial, band[tiles.pair]) < -hair
    return pieces[held]


def cut(pairs: Pairs, pieces: ExactPieces, piece: Indices, fraction: Floats) -> ExactPieces:
    """The pieces, with some cut at these shares."""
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
    """The pieces that pass within a distance (m,) of one of the points (m, 3), and the shares at which they do.

    Each round finds those four times better.
    """
    chords = pieces.ends[:, 1] - pieces.ends[:, 0]
    piece, point = (norms(pieces.ends[:, None, 0] - points) <= 1.5 * norms(chords)[:, None] + within).nonzero()

    def distance(fraction: Floats) -> Floats:
        found = points_at(pairs, pieces[np.tile(piece, len(fraction))], fraction.ravel())
        return norms(found.reshape(*fraction.shape, 3) - points[point])

    fraction, least = lowest(distance, 0.0 * piece, 0.0 * piece + 1, rounds)
    passes = (least <= within[point]) & (fraction > 0) & (fraction < 1)
    return piece[passes], fraction[passes]


def _hidden(pairs: Pairs, pieces: ExactPieces, fraction: Floats) -> Mask:
    """Whether either surface hides the pieces at shares (..., n)."""
    own = pieces[np.broadcast_to(np.arange(len(pieces)), fraction.shape).ravel()]
    points, chains = points_at(pairs, own, fraction.ravel()), pairs.chains
    return (chains.hides(points, pairs.one[own.pair]) | chains.hides(points, pairs.other[own.pair])).reshape(
        fraction.shape
    )


def _showing(pairs: Pairs, pieces: ExactPieces, piece: Indices, fraction: Floats) -> ExactPieces:
    """The parts of the pieces that show, as far as samples at these shares of them tell."""
    order = np.lexsort((fraction, piece))
    piece, fraction = piece[order], fraction[order]
    state = _hidden(pairs, pieces[piece], fraction)
    row = ((state[1:] != state[:-1]) & (piece[1:] == piece[:-1])).nonzero()[0]
    changing, low, width = pieces[piece[row]], fraction[row], fraction[row + 1] - fraction[row]
    for _ in range(9 if len(row) else 0):
        same = _hidden(pairs, changing, low + _EIGHTHS[1:-1, None] * width) == state[row]
        width = width / 8
        low = low + width * same.cumprod(axis=0).sum(axis=0)
    parts = cut(pairs, pieces, piece[row], low + width / 2)
    return parts[~_hidden(pairs, parts, np.full(len(parts), 0.5))]


def unveiled(pairs: Pairs, pieces: ExactPieces) -> ExactPieces:
    """Without the parts that lie inside a mitre or a fold, or beyond an open end.

    A part may be too short for the first samples to find. But it begins where another goes under, so wherever an end
    is left alone, the pieces that pass there get more samples.
    """
    chains = pairs.chains
    veiled = chains.facts.veiled[pairs.one[pieces.pair]] | chains.facts.veiled[pairs.other[pieces.pair]]
    if not veiled.any():
        return pieces
    bare, own = pieces[~veiled], pieces[veiled]
    piece, fraction = np.arange(len(own)).repeat(len(_EIGHTHS)), np.tile(_EIGHTHS, len(own))
    count = -1
    for _ in range(_MOST_LOOKS):
        found = ExactPieces.join([bare, _showing(pairs, own, piece, fraction.clip(1e-7, 1 - 1e-7))])
        if len(found) == count or len(chains.skins) == 1:  # with itself, the crease of a fold has ends of its own
            break
        ends, count = found.ends.reshape(-1, 3), len(found)
        place = labels(ends, chains.coincident)
        alone = ends[np.bincount(place)[place] % 2 == 1]
        alone = alone[chains.from_rims(alone) > 4 * chains.facts.error.max() + chains.precision.near_contact]
        if not 0 < len(alone) * len(own) <= _MOST_TESTS:
            break
        more, at = passing(pairs, own, alone, np.full(len(alone), chains.precision.near_contact), 11)
        piece, fraction = np.concatenate((piece, more, more)), np.concatenate((fraction, at - 1e-5, at + 1e-5))
    return found
