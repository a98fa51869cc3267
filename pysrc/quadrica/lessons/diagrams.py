"""Plots and overlays as the page draws them: layers of lines, areas and dots, each with a role that picks its look."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.tolerances import RELATIVE_NOISE

Role = Literal["given", "faint", "guide", "first", "second", "third", "result"]


class DiagramLayer(NamedTuple):
    """Rows of points, in which a row of NaN ends a polyline; or for balls, of centre and radius.

    Layers with the same `label` share an entry in the legend, and those without one have none.
    """

    role: Role
    label: str
    points: Floats
    kind: Literal["lines", "areas", "dots", "balls"] = "lines"


class PlotAxis(NamedTuple):
    """A scale of a plot. A linear one with `from_zero` takes in 0."""

    label: str
    log: bool = False
    from_zero: bool = False


@dataclass(frozen=True)
class Diagram:
    """A plot if it has `axes`, and otherwise a drawing with equal scales. It is framed to hold `frame`, or all."""

    title: str
    layers: Sequence[DiagramLayer]
    axes: tuple[PlotAxis, PlotAxis] | None = None
    frame: Floats | None = None

    def _scaled(self, points: Floats) -> Floats:
        scaled = np.where([axis.log for axis in self.axes], np.log10(points), points) if self.axes else points
        return np.where(np.isfinite(scaled).all(axis=1, keepdims=True), scaled, np.nan)

    def _box(self) -> tuple[Floats, Floats]:
        held = np.concatenate([layer.points for layer in self.layers]) if self.frame is None else self.frame
        held = self._scaled(held)
        held = held[~np.isnan(held[:, 0])]
        low, high = (held.min(axis=0), held.max(axis=0)) if len(held) else (np.zeros(2), np.zeros(2))
        if self.axes:
            grounded = np.array([axis.from_zero for axis in self.axes])
            low, high = np.where(grounded, np.minimum(low, 0), low), np.where(grounded, np.maximum(high, 0), high)
            varies = high - low > RELATIVE_NOISE * abs(high)
            margin = np.where(varies, 0.04 * (high - low), np.where(high, abs(high) / 2, 1))
            return np.where(grounded & (low == 0), 0, low - margin), high + margin
        margin = np.full(2, 0.04 * (high - low).max() or 1.0)
        return low - margin, high + margin

    def described(self, payload: Payload) -> dict[str, Any]:
        """Points go as fractions of the frame, so that single precision serves any place and size."""
        low, high = self._box()
        scales = [
            {"label": axis.label, "log": axis.log, "low": a, "high": b}
            for axis, a, b in zip(self.axes or (PlotAxis(""), PlotAxis("")), low.tolist(), high.tolist(), strict=True)
        ]
        fractions = [np.clip((self._scaled(layer.points) - low) / (high - low), -1e3, 1e3) for layer in self.layers]
        layers = _described(self.layers, fractions, payload)
        return {"title": self.title, "chart": bool(self.axes), "x": scales[0], "y": scales[1], "layers": layers}


def _described(layers: Sequence[DiagramLayer], points: Sequence[Floats], payload: Payload) -> list[dict[str, Any]]:
    return [
        {"role": layer.role, "label": layer.label, "kind": layer.kind, "points": payload.add("f32", own)}
        for layer, own in zip(layers, points, strict=True)
        if np.isfinite(own).any()
    ]


def describe_space(layers: Sequence[DiagramLayer], centre: Vector, payload: Payload) -> list[dict[str, Any]]:
    """Layers for the 3D view, about the scene's centre."""
    return _described(layers, [layer.points - (*centre, 0)[: layer.points.shape[1]] for layer in layers], payload)
