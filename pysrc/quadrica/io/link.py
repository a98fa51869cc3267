"""Links that carry a scene: ``#s=`` and its UTF-8 JSON, raw-deflated, in base64url without padding."""

import base64
import json
import re
import zlib
from collections.abc import Mapping

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.formula.messages import quote

_RAW_DEFLATE = -15
_TOO_LARGE = f"holds a scene of more than {limits.SCENE_BYTES // limits.MEGABYTE} MB, which is the limit"
_CUT_SHORT = "is damaged: it ends too soon; copy the whole address"


def encode(scene: Mapping[str, object] | str) -> str:
    """The fragment, ``#s=...``, to put after the page's address. The scene is packed as it is, unchecked."""
    try:
        text = scene if isinstance(scene, str) else json.dumps(dict(scene), separators=(",", ":"), allow_nan=False)
        data = text.encode()
    except (TypeError, ValueError, RecursionError):
        raise QuadricaError("cannot be written as JSON in UTF-8", "scene") from None
    if len(data) > limits.SCENE_BYTES:
        raise QuadricaError(_TOO_LARGE, "link")
    return "#s=" + base64.urlsafe_b64encode(zlib.compress(data, 9, _RAW_DEFLATE)).decode().rstrip("=")


def decode(link: str) -> str:
    """The JSON text of the scene in a whole address or its fragment. Nothing is fetched.

    Raises:
        QuadricaError: With the field ``link``, if it is damaged or would inflate past the limit for a scene.
    """
    if len(link) > 2 * limits.SCENE_BYTES:
        raise QuadricaError(_TOO_LARGE, "link")
    packed = _unbase(_payload(link))
    inflater = zlib.decompressobj(_RAW_DEFLATE)
    try:
        data = inflater.decompress(packed, limits.SCENE_BYTES + 1)
    except zlib.error:
        raise QuadricaError("is damaged: its contents cannot be unpacked", "link") from None
    if len(data) > limits.SCENE_BYTES:
        raise QuadricaError(_TOO_LARGE, "link")
    if not inflater.eof:
        raise QuadricaError(_CUT_SHORT, "link")
    if inflater.unused_data:
        raise QuadricaError("is damaged: it goes on after the end of the scene", "link")
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise QuadricaError("is damaged: its contents are not UTF-8 text", "link") from None


def _payload(link: str) -> str:
    """What follows ``s=``, without the padding and line breaks that other programs add."""
    fragment = link.rpartition("#")[2].strip()
    if found := re.search(r"(?:^|&)s=([^&]*)", fragment):
        return re.sub(r"\s+|%3[dD]", "", found[1]).rstrip("=")
    if re.search(r"(?:^|&)example=", fragment):
        raise QuadricaError("names one of the page's examples, and holds no scene itself", "link")
    raise QuadricaError('holds no scene: it has no "#s="', "link")


def _unbase(payload: str) -> bytes:
    if stray := re.search(r"[^A-Za-z0-9_-]", payload):
        raise QuadricaError(f"is damaged: {quote(stray[0])} cannot be part of a link", "link")
    if len(payload) % 4 == 1:
        raise QuadricaError(_CUT_SHORT, "link")
    return base64.urlsafe_b64decode(payload + "=" * (-len(payload) % 4))
