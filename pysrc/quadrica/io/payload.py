"""A reply as one JSON header and one block of bytes, so that it crosses to JavaScript in a single copy."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

_TYPES = {"f32": np.float32, "u32": np.uint32, "u8": np.uint8}


class Payload:
    """Collects arrays. In the header each is ``{"$array": type, "offset": bytes, "length": items}``."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def add(self, kind: str, values: NDArray[Any]) -> dict[str, Any]:
        """Append an array, and return what stands for it in the header."""
        entry = {"$array": kind, "offset": len(self._bytes), "length": values.size}
        self._bytes += values.astype(_TYPES[kind]).tobytes()
        self._bytes += bytes(-len(self._bytes) % 4)
        return entry

    def reply(self, header: dict[str, Any]) -> tuple[str, bytes]:
        return json.dumps(header, allow_nan=False), bytes(self._bytes)
