"""Marks a site's files as those of one deployment, and lists them for the service worker, web/offline/service.js."""

import base64
import hashlib
import json

from tools import on_demand
from tools.packs import Files
from tools.project import digest

SERVICE_WORKER = "service.js"

#: Stands in index.html and web/runtime/deployment.js.
_PLACEHOLDER = b"QUADRICA_BUILD_ID"
_MANIFEST = f"{on_demand.FOLDER}/manifest.json"
_ADDRESSED_BY_BUILD = ("app.js", "app.css", "worker.js", _MANIFEST)
_ADDRESSED_BY_CONTENTS = ("python/", f"{on_demand.FOLDER}/")


def as_deployment(files: Files) -> Files:
    """The files with the site's fingerprint in them, in the order in which a running server can take them."""
    build = digest(*(part for name in sorted(files) for part in (name, files[name])))
    marked = {
        name: data.replace(_PLACEHOLDER, build.encode()) if name.endswith((".js", ".html")) else data
        for name, data in files.items()
    }
    script = marked.pop(SERVICE_WORKER)
    listing: dict[str, dict[str, str]] = {"core": {}, "onDemand": {}}
    for name, data in sorted(marked.items()):
        later = name.startswith(f"{on_demand.FOLDER}/") and name != _MANIFEST
        checksum = base64.b64encode(hashlib.sha256(data).digest()).decode()
        listing["onDemand" if later else "core"][_address(name, data, build)] = checksum
    return marked | {SERVICE_WORKER: f"const SITE_FILES = {json.dumps(listing)};\n".encode() + script}


def _address(name: str, data: bytes, build: str) -> str:
    """As the page asks for it. The rest have their version in their path."""
    if name in _ADDRESSED_BY_BUILD:
        return f"{name}?v={build}"
    return f"{name}?v={digest(data)}" if name.startswith(_ADDRESSED_BY_CONTENTS) else name
