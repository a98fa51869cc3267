"""A result as JSON, with the title and the units beside its own keys."""

import json
from collections.abc import Mapping
from typing import Any

from quadrica.io.write.figure import Label


def write(result: Mapping[str, Any], label: Label) -> bytes:
    named = {key: value for key, value in label._asdict().items() if value}
    return (json.dumps({**named, **result}, allow_nan=False) + "\n").encode("ascii")
