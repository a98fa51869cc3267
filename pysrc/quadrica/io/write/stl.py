"""Triangles as binary STL. The format has no unit, and printers take it for millimetres."""

import numpy as np

from quadrica.algorithms.meshing.triangles import Triangles
from quadrica.io.write.figure import Label
from quadrica.numerics.tolerances import TINY
from quadrica.numerics.vectors import crosses, norms


def write(mesh: Triangles, label: Label) -> bytes:
    mesh = mesh.in_single_precision(label.millimetres)
    corners = mesh.points[mesh.faces]
    normals = crosses(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    records = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["normal"], records["corners"] = normals / np.maximum(norms(normals), TINY)[:, None], corners
    # A header that began with "solid" would be taken for the text form, and "=" marks a colour or a unit in it.
    header = f"Quadrica, in mm. {label.line.replace('=', ' ')}".encode("ascii", "replace")[:80].ljust(80)
    return header + len(records).to_bytes(4, "little") + records.tobytes()
