"""The checks on many points or rays at once."""

from collections.abc import Sequence

import numpy as np

from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.precision import LARGEST
from quadrica.numerics.values import table
from quadrica.numerics.vectors import units
from quadrica.surfaces.plane import VectorLike

Rows = VectorLike | Sequence[VectorLike]


def read_rows(value: Rows, field: str) -> Floats:
    """(n, 3) from one vector or from rows of them. An array may have any number of rows."""
    with in_field(field):
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.ndim <= 2 and value.shape[-1:] == (3,):
            rows = value.astype(float).reshape(-1, 3)
        else:
            single = isinstance(value, list | tuple) and len(value) > 0 and np.isscalar(value[0])
            rows = table([value] if single else value, 3)
        if not (sound := (abs(rows) <= LARGEST).all(axis=1)).all():
            raise QuadricaError(f"must be finite, and below {LARGEST:g}", f"[{sound.argmin()}]")
    return rows


def read_rays(origins: Rows, directions: Rows) -> tuple[Floats, ...]:
    """As many origins (n, 3) as unit directions (n, 3). A single one of either serves all rays."""
    starts, ways = read_rows(origins, "origins"), read_rows(directions, "directions")
    if len(starts) != len(ways) and 1 not in (len(starts), len(ways)):
        raise QuadricaError(f"has {len(ways):,} rows, but there are {len(starts):,} origins", "directions")
    if not (largest := abs(ways).max(axis=1, keepdims=True, initial=0)).all():
        raise QuadricaError("is the zero vector, which has no direction", f"directions[{largest.argmin()}]")
    with np.errstate(all="ignore"):
        return np.broadcast_arrays(starts, units(ways / largest))
