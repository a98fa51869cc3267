"""Triangles as glTF 2.0 in one file. Its unit is the metre and its y is up, so the node scales and turns the model."""

import base64
import json
import struct
from typing import Any

from quadrica.algorithms.meshing.triangles import Triangles
from quadrica.io.write.figure import Label

_FLOAT, _UNSIGNED, _VERTICES, _INDICES = 5126, 5125, 34962, 34963


def _document(mesh: Triangles, label: Label) -> tuple[dict[str, Any], bytes]:
    # Positions are measured from the middle, which keeps their digits in single precision.
    middle, metres = (mesh.points.min(axis=0) + mesh.points.max(axis=0)) / 2, label.millimetres / 1000
    mesh = mesh._replace(points=mesh.points - middle).in_single_precision(1.0)
    x, y, z = (middle * metres).tolist()
    points, indices = mesh.points.astype("<f4").tobytes(), mesh.faces.astype("<u4").tobytes()
    box = {"min": mesh.points.min(axis=0).tolist(), "max": mesh.points.max(axis=0).tolist()}
    placing = {"translation": [x, z, -y], "rotation": [-(0.5**0.5), 0, 0, 0.5**0.5], "scale": [metres] * 3}
    finish = {"baseColorFactor": [0.62, 0.68, 0.76, 1], "metallicFactor": 0, "roughnessFactor": 0.6}
    document = {
        "asset": {"version": "2.0", "generator": "Quadrica"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": label.line or "surface", "mesh": 0, **placing}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": finish, "doubleSided": True}],
        "accessors": [
            {"bufferView": 0, "componentType": _FLOAT, "count": len(mesh.points), "type": "VEC3", **box},
            {"bufferView": 1, "componentType": _UNSIGNED, "count": mesh.faces.size, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": 0, "byteLength": len(points), "target": _VERTICES},
            {"buffer": 0, "byteOffset": len(points), "byteLength": len(indices), "target": _INDICES},
        ],
        "buffers": [{"byteLength": len(points) + len(indices)}],
    }
    return document, points + indices


def write_text(mesh: Triangles, label: Label) -> bytes:
    document, data = _document(mesh, label)
    document["buffers"][0]["uri"] = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return json.dumps(document).encode("ascii")


def write_binary(mesh: Triangles, label: Label) -> bytes:
    document, data = _document(mesh, label)
    text = json.dumps(document).encode("ascii")
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
