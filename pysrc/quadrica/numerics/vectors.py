"""Arrays of vectors, with the components on the last axis."""

import numpy as np

from quadrica.numerics.arrays import Floats
from quadrica.numerics.tolerances import RELATIVE_NOISE

_ROUND = np.array([1, 2, 0, 1])
_FEW_NUMBERS = 1500  # below this `np.vecdot` is the faster, and above it a sum over the components
_NEAR_X_AXIS = 0.7  # the cosine beyond which a cross product with the y axis is the longer


def dots(a: Floats, b: Floats) -> Floats:
    """Dot products along the last axis."""
    if a.size < _FEW_NUMBERS:
        return np.vecdot(a, b)
    total = a[..., 0] * b[..., 0]
    for component in range(1, a.shape[-1]):
        total += a[..., component] * b[..., component]
    return total


def norms(vectors: Floats) -> Floats:
    """Lengths along the last axis."""
    return np.sqrt(dots(vectors, vectors))


def units(vectors: Floats) -> Floats:
    """Vectors scaled to length 1 along the last axis."""
    return vectors / norms(vectors)[..., None]


def crosses(a: Floats, b: Floats) -> Floats:
    """Cross products along the last axis: `np.cross` at a fraction of its cost."""
    a, b = a[..., _ROUND], b[..., _ROUND]  # `take` would copy number by number, which is slow in WebAssembly
    return a[..., :3] * b[..., 1:] - a[..., 1:] * b[..., :3]


def perpendiculars(axes: Floats) -> Floats:
    """Some unit vector perpendicular to each unit vector."""
    return units(crosses(axes, np.where(abs(axes[..., :1]) < _NEAR_X_AXIS, (1.0, 0, 0), (0, 1.0, 0))))


def angles(a: Floats, b: Floats) -> Floats:
    """The angles between unit vectors, accurate when they are small."""
    return 2 * np.arctan2(norms(a - b), norms(a + b))


def rotation_minimising(axis: Floats, closed: bool) -> Floats:
    """A unit normal to each axis (n, 3), such that the frames do not turn about the axis from one to the next."""
    first = perpendiculars(axis)
    second = crosses(axis, first)
    mirror = units(axis[:-1] + axis[1:] + RELATIVE_NOISE * first[:-1])
    transported = first[:-1] - 2 * dots(first[:-1], mirror)[:, None] * mirror
    angle = np.append(0, np.arctan2(dots(transported, second[1:]), dots(transported, first[1:])).cumsum())
    if closed:  # what is left over after one round is spread along it
        angle -= ((angle[-1] + np.pi) % (2 * np.pi) - np.pi) * np.linspace(0, 1, len(angle))
    return np.cos(angle)[:, None] * first + np.sin(angle)[:, None] * second


def nearest_on_segments(a: Floats, along_a: Floats, b: Floats, along_b: Floats) -> tuple[Floats, Floats, Floats]:
    """For the segments from a to a + along_a and from b to b + along_b: where each is nearest, and how near."""
    apart = b - a
    aa, ab, bb = dots(along_a, along_a), dots(along_a, along_b), dots(along_b, along_b)
    on_a, on_b = dots(apart, along_a), dots(apart, along_b)
    u = np.fmin(np.fmax((on_a * bb - on_b * ab) / (aa * bb - ab * ab), 0), 1)
    v = np.fmin(np.fmax((u * ab - on_b) / bb, 0), 1)
    u = np.fmin(np.fmax((v * ab + on_a) / aa, 0), 1)
    return u, v, norms(apart + v[..., None] * along_b - u[..., None] * along_a)
