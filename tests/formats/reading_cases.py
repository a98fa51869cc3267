"""Small files, and ways to look at what is read from them."""

import io
from math import comb

import numpy as np
import pytest

import quadrica

VASE = [[1.5, 0], [2.25, 1], [1.75, 2.5], [2, 4]]
TABLE = "r,z\n1.5,0\n2.25,1\n1.75,2.5\n2,4\n"
NEURON = """# A round soma, a dendrite that forks, and an axon
1 1 0 0 0 5 -1
2 3 8 0 0 1 1
3 3 15 1.5 0 0.8 2
4 3 20 6 1 0.5 3
5 3 21 -4 0 0.5 3
6 3 27 -6 2 0.25 5
7 2 -12 0 0 0.5 1
"""
#: Two bicubic patches side by side, on the plane z = x / 2.
PATCHES = "\n".join(
    ["2"]
    + [",".join(str(start + index + 1) for index in range(16)) for start in (0, 12)]
    + ["28"]
    + [f"{x}.0,{y}.0,{x / 2}" for x in range(7) for y in range(4)]
    + [""]
)


def read(contents, name="shape", **options):
    return quadrica.read(contents.encode() if isinstance(contents, str) else contents, name=name, **options)


def refusal(contents, name="shape", **options):
    with pytest.raises(quadrica.QuadricaError) as caught:
        read(contents, name, **options)
    assert "\n" not in str(caught.value)
    return caught.value


def path_of(reading):
    [entry] = reading.scene["surfaces"].values()
    return entry.get("profile") or entry["spine"]


def surface_of(reading):
    [surface] = reading.surfaces.values()
    return surface


def along(reading, steps=40):
    """Points on the arcs of the one profile or spine."""
    t, parts = np.linspace(0, 1, steps + 1)[:, None], []
    for arc in path_of(reading)["arcs"]:
        k = np.arange(len(arc["points"]))
        basis = np.array([comb(k[-1], i) for i in k]) * t**k * (1 - t) ** k[::-1] * arc.get("weights", 1)
        parts.append(basis @ arc["points"] / basis.sum(axis=1)[:, None])
    return np.concatenate(parts)


def said(reading, words):
    return any(words in note for note in reading.notes)


def svg(body, size='width="100mm" height="100mm" viewBox="0 0 100 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>{body}</svg>'


def dxf(draw, version="R2010", units=4, binary=False):
    """The file in which `draw(modelspace)` has drawn."""
    import ezdxf

    document = ezdxf.new(version, units=units if version != "R12" else 0)
    draw(document.modelspace())
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, fmt="bin" if binary else "asc")
    return stream.getvalue()
