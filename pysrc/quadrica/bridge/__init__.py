"""What the page's worker calls. It turns scenes into things to draw, and is no part of the public interface."""

from quadrica.bridge.session import Session

__all__ = ["Session"]
