"""A stack of parallel sections, and where its layers go."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica import limits
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.curves.section import PlaneSection
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics import values
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.tolerances import LARGEST

#: Is told how many layers are done, and of how many.
Progress = Callable[[int, int], object] | None


@dataclass(frozen=True)
class Spacing:
    """Where the layers go. Exactly one of the three is given."""

    heights: tuple[float, ...] | None = None
    count: int = 0
    step: float = 0.0

    def between(self, low: float, high: float) -> Floats:
        """The heights asked for; or rising ones, in the middles of equal parts of the range."""
        if self.heights is not None:
            return np.array(self.heights)
        if self.count:
            return low + (np.arange(self.count) + 0.5) * (high - low) / self.count
        if (wanted := (high - low) / self.step - 0.5) > limits.LAYERS:
            cause = f"{self.step:g} gives {wanted + 0.5:,.6g} layers from {low:g} to {high:g}"
            raise QuadricaError(f"{cause}; the limit is {limits.LAYERS:,}", "spacing")
        return low + (np.arange(math.ceil(wanted)) + 0.5) * self.step if wanted > 0 else np.array([(low + high) / 2])


def read_spacing(heights: object, count: object, spacing: object, parameters: values.Parameters = None) -> Spacing:
    if sum(value is not None for value in (heights, count, spacing)) != 1:
        raise QuadricaError('needs exactly one of "heights", "count" and "spacing"')
    if count is not None:
        if not (layers := values.count(count, "count", limits.LAYERS, parameters)):
            raise QuadricaError("must be at least 1", "count")
        return Spacing(count=layers)
    if spacing is not None:
        with in_field("spacing"):
            if (step := values.number(spacing, parameters)) <= 0:
                raise QuadricaError(f"must be a positive distance, not {step:g}")
        return Spacing(step=step)
    with in_field("heights"):
        if not values.is_list(heights):
            raise QuadricaError(f"must be a list of heights, not {values.describe(heights)}")
        if len(heights) > limits.LAYERS:
            raise QuadricaError(f"has {len(heights):,} entries; the limit is {limits.LAYERS:,}")
        listed = values.floats(heights, len(heights), parameters)
        if max(map(abs, listed), default=0) > LARGEST:
            raise QuadricaError(f"must be below {LARGEST:g}")
    return Spacing(tuple(listed))


class Stack(NamedTuple):
    """The sections at `heights` along a unit normal, with the analysis of that height."""

    sections: list[PlaneSection]
    heights: list[float]
    analysis: MorseAnalysis
    normal: Vector
    tolerance: float
