"""Serves a site on loopback as a real host would over a real line: compressed, late, and at a limited rate."""

import gzip
import mimetypes
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

ROUND_TRIP = 0.02
_CHUNK = 16384


@contextmanager
def serving_slowly(site: Path, bits_per_second: float) -> Iterator[str]:
    """All downloads share the rate. The packages that are loaded on demand are left out."""
    paths = [path for path in site.rglob("*") if path.is_file() and path.parent.name not in ("packages", "stock")]
    bodies = {f"/{path.relative_to(site).as_posix()}": gzip.compress(path.read_bytes(), 6) for path in paths}
    turn, free_at = threading.Lock(), 0.0

    def wait_for_room(size: int) -> None:
        nonlocal free_at
        with turn:
            free_at = sent_at = max(free_at, time.monotonic()) + 8 * size / bits_per_second
        time.sleep(max(0, sent_at - time.monotonic()))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            path = urlsplit(self.path).path
            path = "/index.html" if path == "/" else path
            if path not in bodies:
                return self.send_error(404)
            time.sleep(ROUND_TRIP)
            self.send_response(200)
            self.send_header("Content-Type", mimetypes.guess_type(path)[0] or "application/octet-stream")
            self.send_header("Content-Encoding", "gzip")
            self.end_headers()
            with suppress(ConnectionError):
                for start in range(0, len(bodies[path]), _CHUNK):
                    chunk = bodies[path][start : start + _CHUNK]
                    wait_for_room(len(chunk))
                    self.wfile.write(chunk)

        def log_message(self, format: str, *args: Any) -> None:
            """Requests are not logged."""

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}/"
        finally:
            server.shutdown()
