"""The scene: one JSON document that says what to compute. This layer checks it and runs its queries."""

from quadrica.scene.model import (
    VERSION,
    ContourQuery,
    DecomposeQuery,
    DrawingQuery,
    IntersectionQuery,
    IsophoteQuery,
    Parameter,
    Query,
    Scene,
    SectionQuery,
    SlicesQuery,
)
from quadrica.scene.runner import Runner, in_query, run

__all__ = [
    "VERSION",
    "ContourQuery",
    "DecomposeQuery",
    "DrawingQuery",
    "IntersectionQuery",
    "IsophoteQuery",
    "Parameter",
    "Query",
    "Runner",
    "Scene",
    "SectionQuery",
    "SlicesQuery",
    "in_query",
    "run",
]
