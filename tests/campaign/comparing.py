"""The questions put to each shape of the catalogue. Its forms are judged by brute force, and against each other.

Planes are perpendicular to an axis or to a diagonal, and lie at each tangency, between them, and through the origin.
"""

import tempfile
import traceback
from functools import lru_cache
from pathlib import Path

import numpy as np

import brute
import charts
from catalogue import SHAPES
from poses import Pose
from quadrica import QuadricaError, draw

UPRIGHT = Pose(1.0, np.eye(3), np.zeros(3))
DIRECTIONS = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1), "xz": (1, 0, 1), "xyz": (1, 1, 1)}
QUESTIONS = [*(f"{verb} {way}" for verb in ("cut", "draw") for way in DIRECTIONS), "mesh"]
#: The most tangencies that are tried for one normal.
MOST_PLANES = 5
#: Lengths, areas and volumes agree to this fraction of themselves, or of the size to its power.
RELATIVE, ABSOLUTE = 0.005, 0.002
#: Visibility is decided to half this fraction of the size, as the manual says, so a shorter piece may be either.
BLUR = 1e-3


@lru_cache(1)
def triangles(name):
    return SHAPES[name].triangles() if SHAPES[name].at else None


def close(a, b, unit):
    return abs(a - b) <= RELATIVE * max(abs(a), abs(b)) + ABSOLUTE * unit


def offsets(surface, normal):
    """Each with whether it is clear of every tangency."""
    tangent = np.unique(surface.tangent_offsets(normal))
    tangent = tangent[np.append(True, np.diff(tangent) > 1e-6 * surface.size)]
    some = np.unique(np.linspace(0, len(tangent) - 1, MOST_PLANES).round().astype(int))
    between = [0.43 * tangent[row] + 0.57 * tangent[row + 1] for row in some[:-1]]
    middle = [0.0] if abs(tangent).min() > 1e-6 * surface.size else []
    return [(own, False) for own in (*tangent[some].tolist(), *middle)] + [(float(own), True) for own in between]


def cut_facts(cut, shape, pose, size):
    curves = brute.all_curves(cut)
    assert all(curve.length > 1e-7 * size * pose.scale for curve in curves), "a curve of no length"
    assert all(np.isfinite(curve.length) for curve in curves), "a curve that is not finite"
    facts = {
        "length": sum(curve.length for curve in curves) / pose.scale,
        "regions": len(cut.regions),
        "isolated points": sum(point.kind == "isolated" for point in cut.points),
    }
    if shape.simple:
        facts |= {"area": cut.area / pose.scale**2, "loops and branches": brute.counts(cut)}
        facts["crossings"] = len(cut.points) - facts["isolated points"]
    return facts


def cut(name, surface, pose, normal, reference, note):
    shape, size, planes, facts = SHAPES[name], reference.size, offsets(reference, normal), {}
    way, tolerance = normal @ pose.frame, 1e-4 * size * pose.scale
    heights = [offset * pose.scale + pose.shift @ way for offset, _ in planes]
    stack = note(surface.slices(way, heights=heights, tolerance=tolerance))
    nodes = [node.height for node in stack.graph.nodes]
    for (offset, clear), layer in zip(planes, stack.layers, strict=True):
        where = f"at {offset:.6g}"
        own = cut_facts(note(layer), shape, pose, size)
        alone = cut_facts(note(surface.section(pose.plane(normal, offset), tolerance)), shape, pose, size)
        assert not (odd := list(differences(own, alone, size))), f"{where}, a layer is not the section: {odd}"
        facts |= {f"{key} {where}": value for key, value in own.items()}
        if not clear:
            continue
        assert not (shape.closed and brute.counts(layer)[1]), f"{where}, a closed surface has an open curve"
        passing = [edge.closed for edge in stack.graph.edges if nodes[edge.lower] < layer.height < nodes[edge.upper]]
        assert (sum(passing), passing.count(False)) == brute.counts(layer), f"{where}, the graph has {passing}"
        if (corners := triangles(name)) is not None:
            wanted = charts.level_length(corners, corners @ normal - offset)
            assert close(own["length"], wanted, 15 * size), f"{where}, a length of {own['length']}, not {wanted}"
    levels = (np.array(nodes) - pose.shift @ way) / pose.scale
    facts["heights of transitions"] = np.unique(levels.round(4 - int(np.log10(size))) + 0.0).tolist()
    return facts | {"kinds of transition": charts.kinds(stack)}


@lru_cache(1)
def true_outline(name, picture, size):
    """For lines along both axes of the picture: the order of the coordinates, the line's level, and its `reach`.

    That is also given just above and below, since it jumps where a line grazes a lobe.
    """
    if (corners := triangles(name)) is None:
        return []
    found = []
    for turn in 1, -1:
        edges = (corners[:, [0, 1, 1, 2]].reshape(-1, 3) @ np.reshape(picture, (2, 3))[::turn].T).reshape(-1, 2, 2)
        levels = np.linspace(edges[..., 1].min(), edges[..., 1].max(), 23)[1:-1] + 1e-3 * size
        bands = levels[:, None] + size * np.array([-5e-4, 0, 5e-4])
        edges = edges[np.diff(bands.ravel().searchsorted(edges[..., 1]))[:, 0] != 0]
        found += [(turn, band[1], np.array([reach(edges, level) for level in band])) for band in bands]
    return found


def drawing(name, surface, pose, way, reference, note):
    """Seen from outside the picture, along any line, the first thing that one meets is a visible curve."""
    size = reference.size
    right = brute.unit(np.cross(way, (0.3, 0.5, 0.1)))
    picture = np.array((right, np.cross(right, way)))
    projection = {"type": "orthographic", "direction": way @ pose.frame, "up": picture[1] @ pose.frame}
    drawn = note(draw(surface, projection, tolerance=1e-4 * size * pose.scale))
    assert all(curve.length > 0 for curve in (*drawn.visible, *drawn.hidden)), "a curve of no length"
    origin = picture @ pose.frame @ pose.shift
    decided = [curve for curve in drawn.visible if curve.length > BLUR * size * pose.scale]
    lines = [(curve.polyline(1e-4 * size * pose.scale) - origin) / pose.scale for curve in decided]
    chords = np.concatenate([np.stack((line[:-1], line[1:]), axis=1) for line in lines])
    for turn, level, true in true_outline(name, tuple(picture.ravel()), size):
        seen = reach(chords[..., ::turn], level)
        assert (abs(seen - true) < 0.03 * size).any(axis=0).all(), f"the outline is at {seen}, not at {true[1]}"
    # Along an axis, different curves often lie on one another in the picture, and may be drawn once or twice.
    length = {"visible length": sum(curve.length for curve in drawn.visible) / pose.scale} if way.all() else {}
    return length | {"ink": chords}


def stray(chords, others):
    """How far the middle of any of the chords (n, 2, 2) is from the nearest of the others."""
    start, along = others[:, 0], others[:, 1] - others[:, 0]
    offset = chords[:: 1 + len(chords) // 400].mean(axis=1)[:, None] - start
    u = ((offset * along).sum(axis=2) / ((along * along).sum(axis=1) + 1e-300)).clip(0, 1)
    return np.linalg.norm(offset - u[..., None] * along, axis=2).min(axis=1).max()


def reach(segments, level):
    """The least and the greatest x at which segments (n, 2, 2) cross a level of y."""
    (x0, y0), (x1, y1) = segments[(segments[:, 0, 1] > level) != (segments[:, 1, 1] > level)].transpose(1, 2, 0)
    x = x0 + (level - y0) / (y1 - y0) * (x1 - x0)
    return np.array((x.min(initial=1e9), x.max(initial=-1e9)))


def measures(corners):
    corners = corners - corners.mean(axis=(0, 1))
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return np.linalg.norm(normals, axis=1).sum() / 2, (normals * corners[:, 0]).sum() / 6


def mesh(name, surface, pose, _, reference, note):
    shape, size = SHAPES[name], reference.size
    with tempfile.TemporaryDirectory() as folder:
        saved = surface.save(Path(folder, "mesh.stl"), tolerance=2e-4 * size * pose.scale)
        rows = np.frombuffer(Path(folder, "mesh.stl").read_bytes(), "(4,3)<f4,<u2", offset=84)
    area, volume = measures(pose.local(rows["f0"][:, 1:]))
    assert not (shape.closed and any("not watertight" in own for own in saved.notes)), "the mesh is open"
    if (corners := triangles(name)) is not None:
        assert close(area, wanted := measures(corners)[0], 5 * size**2), f"an area of {area}, not {wanted}"
    return {"area": area} | ({"volume": volume} if shape.closed and shape.simple else {})


def differences(one, other, size):
    for key, value in one.items():
        if key == "ink":
            extra, missing = stray(value, other[key]), stray(other[key], value)
            if max(extra, missing) > 0.01 * size:
                yield f"visible lines stray by {extra:.3g}, and are missed by {missing:.3g}"
            continue
        if isinstance(value, float):
            same = close(value, other[key], size ** (2 if "area" in key else 3 if "volume" in key else 1))
        elif isinstance(value, list):
            same = len(value) == len(other[key]) and np.allclose(value, other[key], atol=ABSOLUTE * size)
        else:
            same = value == other[key]
        if not same:
            yield f"{key}: {value} against {other[key]}"


def ask(name, question, pose=UPRIGHT):
    """For each form of a shape, what is wrong with its answer, or else None; and its warnings."""
    verb, _, way = question.partition(" ")
    put, way = {"cut": cut, "draw": drawing, "mesh": mesh}[verb], brute.unit(np.array(DIRECTIONS[way or "z"], float))
    forms = SHAPES[name].forms
    reference, first, found = next(iter(forms.values()))(UPRIGHT), None, {}
    for form, build in forms.items():
        fault, warnings = None, []

        def note(answer, warnings=warnings):
            warnings.extend(answer.warnings)
            return answer

        try:
            facts = put(name, build(pose), pose, way, reference, note)
            first = first or (form, facts)
            if odd := list(differences(facts, first[1], reference.size)):
                fault = f"unlike its {first[0]}: {'; '.join(odd[:4])}"
        except QuadricaError as error:
            fault = f"refused: {error}"
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1]
            ours = isinstance(error, AssertionError) and "pysrc" not in where.filename
            fault = str(error) if ours else f"crash: {error!r} in {where.name}, line {where.lineno}"
        found[form] = fault, list(dict.fromkeys(warnings))
    return found
