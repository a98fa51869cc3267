"""Reading Bézier, B-spline and NURBS patches, as rational Bézier patches of one degree."""

from collections.abc import Sequence

import numpy as np

from quadrica import limits
from quadrica.curves.paths.bezier import bezier_spans, elevated
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.values import Parameters, check_keys, describe, floats, table


def _listed(value: object, what: str, least: int) -> Sequence[object]:
    if not (isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)):
        raise QuadricaError(f"must be a list of {what}, not {describe(value)}")
    if not least <= len(value) <= limits.POINTS:
        raise QuadricaError(f"has {len(value):,} {what}; it needs from {least} to {limits.POINTS:,}")
    return list(value)


def _points(value: object, parameters: Parameters) -> Floats:
    rows: list[Floats] = []
    for index, row in enumerate(_listed(value, "rows of points", 2)):
        with in_field(f"[{index}]"):
            rows.append(table(_listed(row, "points", 2), 3, parameters))
            if len(rows[-1]) != len(rows[0]):
                raise QuadricaError(f"has {len(rows[-1])} points, but the first row has {len(rows[0])}")
    return np.array(rows)


def _weights(value: object, shape: tuple[int, ...], parameters: Parameters) -> Floats:
    weights = table(value, shape[1], parameters)
    if len(weights) != shape[0]:
        raise QuadricaError(f"has {len(weights)} rows, but there are {shape[0]} rows of points")
    if weights.min() <= RELATIVE_NOISE * weights.max() or weights.min() <= 0:
        where = "[{}][{}]".format(*divmod(int(weights.argmin()), shape[1]))
        raise QuadricaError("must be positive, and at least 1e-12 of the greatest weight", where)
    return weights / weights.max()


def _knots(value: object, count: int, parameters: Parameters) -> Floats:
    listed = _listed(value, "knots", 1)
    knots = np.array(floats(listed, len(listed), parameters))
    if not 1 <= (degree := len(knots) - count - 1) < min(count, limits.ARC_POINTS):
        most = count + min(count, limits.ARC_POINTS)
        raise QuadricaError(f"has {len(knots)} knots, but {count} points need from {count + 2} to {most}")
    if (falls := np.diff(knots) < 0).any():
        raise QuadricaError("is less than the knot before it", f"[{falls.argmax() + 1}]")
    if knots[degree] == knots[count]:
        raise QuadricaError("leaves the patch no range: its inner knots are all equal")
    return knots


def _patch(value: object, parameters: Parameters) -> tuple[Floats, Floats, list[Floats]]:
    entry = check_keys(value, ("points",), ("weights", "knots_u", "knots_v"))
    with in_field("points"):
        points = _points(entry["points"], parameters)
    with in_field("weights"):
        shape = points.shape[:2]
        weights = _weights(entry["weights"], shape, parameters) if "weights" in entry else np.ones(shape)
    knots = []
    for key, count in zip(("knots_u", "knots_v"), points.shape, strict=False):
        if key not in entry and count > limits.ARC_POINTS:
            cause = f'is {count} points long, but a Bézier patch has at most {limits.ARC_POINTS}; give "{key}"'
            raise QuadricaError(cause, "points")
        with in_field(key):
            knots.append(_knots(entry[key], count, parameters) if key in entry else np.repeat((0.0, 1.0), count))
    return points, weights, knots


def read_nets(value: object, parameters: Parameters) -> tuple[Floats, Floats]:
    """Control nets (n, p, q, 4) of weighted points and their weights, and the point that they are measured from."""
    patches, spans = [], 0
    for index, entry in enumerate(_listed(value, "patches", 1)):
        with in_field(f"[{index}]"):
            patches.append(_patch(entry, parameters))
        spans += (len(set(patches[-1][2][0])) - 1) * (len(set(patches[-1][2][1])) - 1)
        if spans > limits.SPANS:
            raise QuadricaError(f"has more than {limits.SPANS:,} patches, counting each span of a B-spline")
    centre, parts = patches[0][0].mean(axis=(0, 1)), []
    for points, weights, (along_u, along_v) in patches:
        net = np.dstack(((points - centre) * weights[..., None], weights))
        both = bezier_spans(bezier_spans(net, along_u).transpose(2, 0, 1, 3), along_v).transpose(2, 0, 3, 1, 4)
        parts.append(both.reshape(-1, *both.shape[2:]))
    rows, columns = (max(part.shape[axis] for part in parts) for axis in (1, 2))
    return np.concatenate([elevated(elevated(part, 1, rows), 2, columns) for part in parts]), centre
