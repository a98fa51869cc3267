"""What the page's worker calls. It is no part of the public interface.

`session.py` turns a scene into things to draw, through `section.py`, `slices.py`, `views.py` and `intersections.py`.
`files.py` reads and writes files, through `reading.py` and `writing.py`. Each reply is an `io.payload.Payload`, and bad
input gives a reply with an ``error``. Positions are measured from the scene's centre, to keep their digits in float32.
"""

from quadrica.bridge.session import Session

__all__ = ["Session"]
