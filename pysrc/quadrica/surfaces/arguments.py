"""The checks on the arguments of queries: points and rays, lines of sight, and angles of light."""

from collections.abc import Sequence

import numpy as np

from quadrica import limits
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.planes import VectorLike, read_direction, read_point
from quadrica.numerics.tolerances import LARGEST
from quadrica.numerics.values import Parameters, check_length, describe, floats, is_list, table
from quadrica.numerics.vectors import units

Rows = VectorLike | Sequence[VectorLike]


def read_rows(value: Rows, field: str) -> Floats:
    """(n, 3) from one vector or from rows of them. An array may have any number of rows."""
    with in_field(field):
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.ndim <= 2 and value.shape[-1:] == (3,):
            rows = value.astype(float).reshape(-1, 3)
        else:
            single = isinstance(value, list | tuple) and len(value) > 0 and np.isscalar(value[0])
            rows = table([value] if single else value, 3)
        if not (finite := (abs(rows) <= LARGEST).all(axis=1)).all():
            raise QuadricaError(f"must be finite, and below {LARGEST:g}", f"[{finite.argmin()}]")
    return rows


def read_rays(origins: Rows, directions: Rows) -> tuple[Floats, ...]:
    """As many origins (n, 3) as unit directions (n, 3). A single one of either serves all rays."""
    starts, vectors = read_rows(origins, "origins"), read_rows(directions, "directions")
    if len(starts) != len(vectors) and 1 not in (len(starts), len(vectors)):
        raise QuadricaError(f"has {len(vectors):,} rows, but there are {len(starts):,} origins", "directions")
    if not (largest := abs(vectors).max(axis=1, keepdims=True, initial=0)).all():
        raise QuadricaError("is the zero vector, which has no direction", f"directions[{largest.argmin()}]")
    with np.errstate(all="ignore"):
        return np.broadcast_arrays(starts, units(vectors / largest))


def read_sight(direction: object, eye: object, parameters: Parameters = None) -> Sight:
    if (direction is None) == (eye is None):
        raise QuadricaError('needs exactly one of "direction" and "eye"')
    if eye is None:
        return Sight(read_direction(direction, "direction", parameters))
    return Sight(eye=read_point(eye, "eye", parameters))


def read_angles(angles: object, parameters: Parameters = None) -> list[float]:
    with in_field("angles"):
        if not is_list(angles):
            raise QuadricaError(f"must be a list of angles in degrees, not {describe(angles)}")
        check_length(angles, limits.FAMILY_LINES)
        values = floats(angles, len(angles), parameters)
        for index, value in enumerate(values):
            if not 0 <= value <= 180:
                raise QuadricaError(f"must be from 0 to 180 degrees, not {value:g}", f"[{index}]")
    return values
