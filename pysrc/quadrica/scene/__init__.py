"""The scene: one JSON document that says what to compute. This layer checks it and runs its queries."""

from .model import (
    VERSION,
    ContourQuery,
    DecomposeQuery,
    DrawingQuery,
    IsophoteQuery,
    Parameter,
    Query,
    Scene,
    SectionQuery,
)
from .runner import Runner, in_query, run

__all__ = [
    "VERSION",
    "ContourQuery",
    "DecomposeQuery",
    "DrawingQuery",
    "IsophoteQuery",
    "Parameter",
    "Query",
    "Runner",
    "Scene",
    "SectionQuery",
    "in_query",
    "run",
]
