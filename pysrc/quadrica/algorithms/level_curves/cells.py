"""Monotone cells: boxes of a chart through which level curves run without turning back."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL, NOISE
from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import HUGE, PARAMETER_INSET

#: In place of an axis: the field is constant in the cell to within the resolution; or bounds proved nothing.
FLAT, UNRESOLVED = 2, 3
NARROWEST = 1e-13  # Parameters closer than this differ by a few hundred roundings, and are equal.
_STEEPEST = 4  # The field may change this many times more across a cell's axis than along it.
_MOST_ROUNDS, _MOST_CELLS = 100, 60_000  # These bound the work where bounds never decide.
#: With more than `_MANY` undecided boxes, as along a tangential curve, those narrower than `FINE` are left unresolved
#: if more than `_CROWD` of them lie in one square with the side `_NEIGHBOURHOOD`.
_MANY, FINE, _CROWD, _NEIGHBOURHOOD = 1500, 1e-3, 40, 0.032
_LOOSEST = 30  # Bounds on the boxes of one flat face are at most so many times their median.
_SHALLOW = 1000  # An edge on which the field varies by fewer resolutions than this is left to sampling.
_ZERO_SLOPE = 1e-5  # A slope below this fraction of the resolution is zero.


@dataclass(frozen=True)
class MonotoneCells(Boxes):
    """Boxes with the `axis` (0 for u, 1 for v) along which the field is monotone; or FLAT, or UNRESOLVED."""

    axis: Indices


def _seem_flat(field: Field, boxes: Boxes, change: Floats, resolution: float) -> Mask:
    """The boxes of a flat face whose formula cancels to zero, which bounds cannot show. They allow this `change`.

    A spike between the samples has only a few boxes, and far looser bounds than those around it.
    """
    rates = abs(field.at(*boxes.samples())[1]).reshape(9, -1, 2).max(axis=0)
    flat = (rates * (boxes.high - boxes.low)).sum(axis=1) <= NOISE * resolution
    return (
        flat & (change <= _LOOSEST * np.sort(change[flat])[flat.sum() // 2]) if flat.sum() > _MANY / 2 else flat & False
    )


def monotone_cells(field: Field, boxes: Boxes, resolution: float, only: float | None) -> MonotoneCells:
    """Split the boxes until bounds prove each monotone or flat. With `only`, keep those that may reach that value."""
    done: list[MonotoneCells] = []
    for depth in range(1, _MOST_ROUNDS + 1):
        (low, high), width = field.slopes(boxes), boxes.high - boxes.low
        # Rounding may leave the bounds of a zero slope in the wrong order, and a sample on a singular point has none.
        most = np.fmin(np.maximum(abs(low), abs(high)), np.inf) * width
        least = np.maximum(np.maximum(low, -high), 0) * width
        steepness = np.nan_to_num(most[:, ::-1] / least, nan=np.inf, posinf=np.inf)
        axis = np.where(steepness.min(axis=1) <= _STEEPEST, steepness.argmin(axis=1), UNRESOLVED)
        axis[(axis == UNRESOLVED) & (most.sum(axis=1) <= resolution)] = FLAT
        if len(row := (axis == UNRESOLVED).nonzero()[0]) > _MANY:
            axis[row[_seem_flat(field, boxes[row], most[row].sum(axis=1), resolution)]] = FLAT
        near = np.ones(len(boxes), bool)
        if only is not None:  # no point of a box is more than a quarter of its width from a sample
            values = field.at(*boxes.samples())[0].reshape(9, -1) - only
            margin = most.sum(axis=1) / 4 + 2 * IN_LEVEL * resolution
            near = ~((values.min(axis=0) > margin) | (values.max(axis=0) < -margin))
        cut = (most >= most[:, ::-1] / 3) & (width > NARROWEST) & (near & (axis == UNRESOLVED))[:, None]
        if (count := cut.any(axis=1).sum()) > _MANY:
            square = labels(np.column_stack((boxes.patch, boxes.low // _NEIGHBOURHOOD)))
            alone = np.bincount(square, cut.any(axis=1))[square, None] <= _CROWD
            cut &= ((width > FINE) | alone) & (count + sum(map(len, done)) < _MOST_CELLS)
        again = cut.any(axis=1) & (depth < _MOST_ROUNDS)
        done.append(MonotoneCells(boxes.patch, boxes.low, boxes.high, axis)[near & ~again])
        if not again.any():
            break
        boxes = boxes[again].split(cut[again])
    return MonotoneCells.join(done)


def undecided_parts(field: Field, edges: Boxes, resolution: float) -> Boxes:
    """The parts of edges on which bounds cannot rule out an extremum of the field."""
    for _ in range(5 if len(edges) else 0):
        (low, high), along = field.slopes(edges), edges.high > edges.low
        change = (high - low)[along] * (edges.high - edges.low)[along]
        undecided = (low[along] <= 0) & (high[along] >= 0) & (change > NOISE * resolution)
        edges, along, small = edges[undecided], along[undecided], change[undecided] <= _SHALLOW * resolution
        if small.all() or len(edges) > _MANY:
            break
        cut = along & ~small[:, None]
        edges = edges.split(cut).split(cut.repeat(2 - small, axis=0))  # in quarters, since each round is costly
    return edges


def extrema_on(field: Field, edges: Boxes, resolution: float) -> tuple[Indices, Floats]:
    """The extrema of the field along edges that nine samples of each show: the edge (m,) and the parameters (m, 2)."""
    step = edges.high - edges.low
    axis = (step[:, 1] > 0).astype(np.intp)

    def slope(fraction: Floats, edge: Indices) -> Floats:
        uv = np.minimum(edges.low[edge] + fraction[:, None] * step[edge], edges.high[edge])
        rates = field.at(edges.patch[edge], uv)[1][np.arange(len(edge)), axis[edge]]
        return np.nan_to_num(rates, posinf=HUGE, neginf=-HUGE)

    rates = slope((np.arange(9) / 8).repeat(len(edges)), np.tile(np.arange(len(edges)), 9)).reshape(9, -1)
    noticeable = abs(rates).max(axis=0) * step.sum(axis=1) > NOISE * resolution
    place, edge = (((rates[1:] > 0) != (rates[:-1] > 0)) & noticeable).nonzero()
    ends = place / 8, (place + 1) / 8, rates[place, edge], rates[place + 1, edge]
    fraction = bracketed(lambda x, rows: slope(x, edge[rows]), *ends, _ZERO_SLOPE * resolution)[:, None]
    uv = np.where(fraction > 1 - PARAMETER_INSET, edges.high[edge], edges.low[edge] + fraction * step[edge])
    return edge, np.where(fraction < PARAMETER_INSET, edges.low[edge], uv)
