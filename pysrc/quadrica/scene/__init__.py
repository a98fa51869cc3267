"""The scene: one JSON document that says what to compute.

`runner.py` takes it through these steps:

1. `document.py` decodes the text, after checking its size and its depth.
2. `fields.py` checks the version and the parameters.
3. `surfaces.py` builds each surface from its row in `surfaces.kinds`, unless it has kept one of the same shape.
4. `queries.py` checks the queries. `model.py` has the checked values.
5. `answers.py` answers each, as JSON values or as the contents of a file.

`reading.py` makes a scene of a data file. A whole scene is checked before anything is fitted or cut, and the field of
an error is its path in the document.
"""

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
