"""The parameter domain, cut so that poles and straight creases are sides of patches, and nothing is swept twice."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.rectangles import grid
from quadrica.numerics.roots import bisect, bracketed, lowest
from quadrica.numerics.tolerances import EPSILON, PARAMETER_INSET, PARAMETER_MARGIN, RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, units

#: Fractions of a range, and points of a box, that lie on no line of symmetry and are in step with no period.
_GENERIC = np.array([0.0831, 0.2914, 0.5573, 0.8149])
_INSIDE = np.array([(0.4137, 0.5573), (0.0831, 0.1429), (0.9213, 0.2914), (0.1671, 0.8149), (0.7319, 0.9337)])
_SAMPLES, _FEWEST_SAMPLES = 256, 12  # A search for degenerate lines samples so many in all patches, and in each.
_ROUNDS, _PARTS = 24, 8  # These narrow a search to the rounding.
_BESIDE, _GAP = 4 * EPSILON, 4  # A parameter so near a crease is on one side of it, and within so many roundings.
_DENOMINATOR = 5040  # Creases of typed formulas lie at simple fractions of the range, and all of those divide this.
_MOST_CREASES = 60  # With more, the patches would cost more than the small cells along the creases do.
_NEWTON_STEPS, _LONGEST_STEP = 12, 0.1  # A preimage is sought from the middle of a cell, so short steps suffice.
_DISTINCT = 1e-4  # Parameters that differ by less are one preimage, or one line.
_SAME_PLANE = 1e-4  # Normals with a smaller sine belong to one tangent plane, and not to two parts that cross.
_MOST_PAIRS, _MOST_BOXES = 4_000_000, 2500  # These bound the search for overlaps. Larger models are not searched.
_TWICE = "The ranges sweep a part of the surface twice, so its curves may come twice and areas may be wrong."


@dataclass(frozen=True)
class _RestrictedField:
    field: Field
    surface: "Subpatches"

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        value, rates = self.field.at(*self.surface.in_source(patch, uv))
        return value, rates * self.surface.widths[patch]

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        (patch, low), (_, high) = (self.surface.in_source(boxes.patch, uv) for uv in (boxes.low, boxes.high))
        least, most = self.field.slopes(Boxes(patch, low, high))
        return least * self.surface.widths[boxes.patch], most * self.surface.widths[boxes.patch]


class Subpatches(ParametricSurface):
    """The same surface as `source`, with each of some boxes of its parameters as a patch."""

    def __init__(self, source: ParametricSurface, boxes: Boxes, warnings: tuple[str, ...]) -> None:
        self.stand_for(source, len(boxes))
        self._source, self._boxes, self.widths, self.warnings = source, boxes, boxes.high - boxes.low, warnings

    def in_source(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        boxes = self._boxes[patch]
        return boxes.patch, boxes.at(uv)

    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        jet, (a, b) = self._source.jet(*self.in_source(patch, uv), order), self.widths[patch].T
        return jet * np.array((a**0, a, b, a * a, a * b, b * b))[: len(jet), :, None] if order else jet

    def height(self, normal: Floats) -> Field:
        return _RestrictedField(self._source.height(normal), self)

    def kinks(self) -> list[Field]:
        return [_RestrictedField(field, self) for field in self._source.kinks()]

    def branches(self, patch: Indices, signs: Floats) -> ParametricSurface:
        boxes = self._boxes[patch]
        own = Boxes(np.arange(len(patch)), boxes.low, boxes.high)
        return Subpatches(self._source.branches(boxes.patch, signs), own, self.warnings)


def _lines(patch: Indices, axis: Indices, at: Floats) -> Floats:
    """Isoparametric lines as rows of their patch, the axis that is constant on them, and its value."""
    return columns(patch, axis, at)[(at > _DISTINCT) & (at < 1 - _DISTINCT)]


def _degenerate_lines(surface: ParametricSurface, across: bool) -> Floats:
    """The inner lines that shrink to a point: *poles*. Or, with `across`, those at which the speed across is zero."""

    def measure(patch: Indices, axis: Indices, at: Floats) -> Floats:
        """For lines (..., n), how long they are; or how fast they move."""
        uv = np.where(axis[:, None] == (0, 1), at[..., None, :, None], _GENERIC[:, None, None])
        if across:
            _, du, dv = surface.jet(patch, uv, 1)
            return norms(np.where(axis[:, None], dv, du)).max(axis=-2)
        return norms(np.ptp(surface.points(patch, uv), axis=-3))

    patch, axis = np.divmod(np.arange(2 * surface.count), 2)
    at = np.linspace(0, 1, max(_SAMPLES // surface.count, _FEWEST_SAMPLES))[:, None] + 0 * axis
    values, zero = measure(patch, axis, at), surface.precision.rounding + RELATIVE_NOISE * surface.precision.size
    # Beside a zero, the least sample is at most a third of its greater neighbour. Under a root, it is somewhat more.
    least, before, after = values[1:-1], values[:-2], values[2:]
    step, row = ((least <= before) & (least < after) & (least < 0.75 * np.maximum(before, after))).nonzero()
    if not len(row):
        return np.empty((0, 3))
    patch, axis, ends = patch[row], axis[row], (at[step, row], at[step + 2, row])
    middle, value = lowest(lambda x: measure(patch, axis, x), *ends, _ROUNDS)
    # A zero of high order is the middle of the range in which it is lost in rounding.
    low, high = (bisect(lambda x: measure(patch, axis, x) <= zero, middle, end, _PARTS, _ROUNDS)[0] for end in ends)
    return _lines(patch, axis, (low + high) / 2 * (value <= surface.precision.touch + zero))


def _creases(surface: ParametricSurface) -> Floats:
    """The inner lines along which one of the surface's `kinks` is zero."""
    found: list[Floats] = [np.empty((0, 3))]
    steps = np.linspace(0, 1, _SAMPLES)
    for field, axis in product(surface.kinks(), (0, 1)):

        def values(at: Floats, field: Field = field, axis: int = axis) -> Floats:
            uv = np.where(np.arange(2) == axis, at[:, None], _GENERIC[:, None, None]).reshape(-1, 2)
            return field.at(np.zeros(len(uv), np.intp), uv)[0].reshape(len(_GENERIC), -1)

        known = values(steps)
        if len(step := np.flatnonzero(np.diff(known > 0).all(axis=0))):
            at = bracketed(lambda x, _: values(x)[0], steps[step], steps[step + 1], known[0, step], known[0, step + 1])
            simple = (at * _DENOMINATOR).round() / _DENOMINATOR  # under a root, the last digit matters
            at = np.where(abs(at - simple) < _BESIDE / 2, simple, at)
            straight = ((values(at - _BESIDE) > 0) != (values(at + _BESIDE) > 0)).all(axis=0)
            found.append(_lines(0 * step, 0 * step + axis, at * straight))
    return np.concatenate(found) if sum(map(len, found)) <= _MOST_CREASES else found[0]


def _one_sided(surface: ParametricSurface, boxes: Boxes) -> Boxes:
    """With inner sides moved in by a few roundings, so that each has its own derivatives. Not so under a root."""
    for axis, (side, way) in product((0, 1), ((boxes.low, 1), (boxes.high, -1))):
        uv, step = boxes.at(_INSIDE[0]), way * _BESIDE * (np.arange(2) == axis)
        uv[:, axis] = side[:, axis]
        moved = norms(surface.points(boxes.patch, uv + step) - surface.points(boxes.patch, uv))
        side += step * ((side[:, axis] % 1 != 0) & (moved <= _GAP * surface.precision.rounding))[:, None]
    return boxes


def _preimages(surface: ParametricSurface, patch: Indices, uv: Floats) -> tuple[Indices, Indices, Floats]:
    """The other places at which the surface passes through these points with the same tangent plane: for each, the
    row of its point, its patch and its parameters. Found by the Gauss-Newton method from the cells nearby."""
    cells, (goal, du, dv) = surface.cells, surface.jet(patch, uv, 1)
    samples = surface.points(cells.patch, cells.at(grid(3)))
    low, high, margin = samples.min(axis=0), samples.max(axis=0), norms(np.ptp(samples, axis=0))[:, None] / 8
    row, cell = ((goal[:, None] >= low - margin) & (goal[:, None] <= high + margin)).all(axis=2).nonzero()
    own, found = cells.patch[cell], cells[cell].at(np.array(0.5))
    accuracy = surface.precision.level + surface.precision.rounding
    for _ in range(_NEWTON_STEPS):
        at, a, b = surface.jet(own, found, 1)
        offset, normal = goal[row] - at, crosses(a, b)
        move = (
            columns(dots(crosses(offset, b), normal), dots(crosses(a, offset), normal)) / dots(normal, normal)[:, None]
        )
        found = (found + np.nan_to_num(move).clip(-_LONGEST_STEP, _LONGEST_STEP)).clip(0, 1)
        other = (own != patch[row]) | (norms(found - uv[row]) > _DISTINCT)
        hit = other & (norms(offset) <= accuracy) & (norms(move) <= _DISTINCT)
        hit &= norms(crosses(units(normal), units(crosses(du, dv))[row])) <= _SAME_PLANE
        row, own, found, hit = row[other], own[other], found[other], hit[other]
        if hit.all():
            break
    return row[hit], own[hit], found[hit]


def _beside_sides(count: int, inset: float) -> tuple[Indices, Floats]:
    """Points along the four sides of each patch, `inset` within it. Each side's are consecutive."""
    along = columns(np.repeat((inset, 1 - inset), len(_GENERIC)), np.tile(_GENERIC, 2))
    return np.arange(count).repeat(2 * len(along)), np.tile(np.concatenate((along, along[:, ::-1])), (count, 1))


def _overlap_lines(surface: ParametricSurface) -> Floats:
    """The inner lines on which a side is passed again. With the degenerate ones, they bound what is swept twice."""
    row, patch, uv = _preimages(surface, *_beside_sides(surface.count, 0))
    lines = np.concatenate([_lines(patch, 0 * patch + axis, uv[:, axis]) for axis in (0, 1)])
    # A parameter that is the same for two points of a side is constant along its image.
    inner = ((uv > _DISTINCT) & (uv < 1 - _DISTINCT)).T.ravel()
    line = labels(np.column_stack((np.tile(row // len(_GENERIC), 2)[inner], lines)), PARAMETER_INSET)
    seen = one_of_each(labels(columns(line, np.tile(row, 2)[inner])))
    repeated = np.bincount(line[seen], minlength=len(line))[line] > 1
    return lines[repeated]


def _cut(count: int, lines: Floats) -> list[tuple[Floats, Floats]]:
    """For each patch, the parameters from 0 to 1 at which u and v are cut. Of near lines the first is taken."""
    lines = lines[one_of_each(labels(lines, _DISTINCT))]

    def cuts(patch: int, axis: int) -> Floats:
        return np.concatenate(([0], lines[(lines[:, :2] == (patch, axis)).all(axis=1), 2], [1]))

    return [(cuts(patch, 0), cuts(patch, 1)) for patch in range(count)]


def _boxes(cuts: list[tuple[Floats, Floats]]) -> Boxes:
    corners = [np.stack(np.meshgrid(u, v, indexing="ij"), axis=2) for u, v in cuts]
    low, high = (
        np.concatenate([own[end, end].reshape(-1, 2) for own in corners]) for end in (slice(-1), slice(1, None))
    )
    return Boxes(np.arange(len(cuts)).repeat([(len(u) - 1) * (len(v) - 1) for u, v in cuts]), low, high)


def _needed(surface: ParametricSurface, boxes: Boxes) -> tuple[Mask, bool]:
    """The boxes that the others do not cover, later ones giving way to earlier; and whether those still overlap."""
    row, patch, uv = _preimages(surface, np.tile(boxes.patch, len(_INSIDE)), boxes.at(_INSIDE[:, None]).reshape(-1, 2))
    (probe, box), kept = np.divmod(row, len(boxes)), np.ones(len(boxes), bool)
    holds = (patch[:, None] == boxes.patch) & ((uv[:, None] >= boxes.low) & (uv[:, None] <= boxes.high)).all(axis=2)
    cover = holds.argmax(axis=1)
    for own in np.unique(box)[::-1].tolist():
        kept[own] = len(set(probe[(box == own) & (cover != own) & kept[cover]].tolist())) < len(_INSIDE)
    return kept, bool((kept[box] & kept[cover]).any())


def _merged(cuts: list[tuple[Floats, Floats]], kept: Mask, sides: Floats) -> Boxes:
    """The kept boxes, without the cuts that are not among the `sides` and have alike boxes on both sides."""
    fewer, masks = [], []
    for patch, (u, v) in enumerate(cuts):
        mask, kept = kept[: (len(u) - 1) * (len(v) - 1)].reshape(len(u) - 1, -1), kept[(len(u) - 1) * (len(v) - 1) :]
        own = []
        for axis, at in enumerate((u, v)):
            fixed = np.isin(at[1:-1], sides[(sides[:, :2] == (patch, axis)).all(axis=1), 2])
            starts = np.append(True, fixed | np.diff(mask, axis=axis).any(axis=1 - axis))
            mask = mask.compress(starts, axis)
            own.append(np.append(at[:-1][starts], 1))
        fewer.append((own[0], own[1]))
        masks.append(mask.ravel())
    return _boxes(fewer)[np.concatenate(masks)]


def single_cover(surface: ParametricSurface) -> ParametricSurface:
    """The same surface, covered once by patches with no pole or straight crease inside. Mostly the given one."""
    sides = np.concatenate((_creases(surface), _degenerate_lines(surface, False), _degenerate_lines(surface, True)))
    count = surface.count
    # A part of one patch that is swept twice reaches a side. Of several patches, whole ones are repeated.
    probes = _beside_sides(1, PARAMETER_MARGIN) if count == 1 else (np.arange(count), _INSIDE[[0] * count])
    searched = len(_INSIDE) * count * len(surface.cells) <= _MOST_PAIRS
    if not (searched and len(_preimages(surface, *probes)[0])):
        return Subpatches(surface, _one_sided(surface, _boxes(_cut(count, sides))), ()) if len(sides) else surface
    boxes = _boxes(cuts := _cut(count, np.concatenate((sides, _overlap_lines(surface)))))
    kept, overlap = _needed(surface, boxes) if len(boxes) <= _MOST_BOXES else (np.ones(len(boxes), bool), True)
    if kept.all() and not overlap and not len(sides):
        return surface
    return Subpatches(surface, _one_sided(surface, _merged(cuts, kept, sides)), (_TWICE,) * overlap)
