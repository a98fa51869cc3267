"""Seeded damage to good input raises nothing but QuadricaError. QUADRICA_FUZZ multiplies the number of cases."""

import contextlib
import json
import os
import random
import re

import pytest

import quadrica
from quadrica.bridge.reading import read_file
from quadrica.io import link
from quadrica.numerics.formula import parse
from reading_cases import NEURON, PATCHES, TABLE, dxf, svg

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PIECES = [
    *"0 -1 1 2 7 0.0 1e308 1e-320 1e999 1e30 1e-9 nan inf 1,234 1.234,5 ٣ ² ½ − π".split(),
    *"r z x d mm (in) sin sqrt t ^ ** e".split(),
    *"\n\r\t ,;|.\"'#-+*/()[]{}<>&=:\\\0\ufeff\u2028",
    "9" * 400,
    "(" * 200,
]
VALUES = [
    None,
    True,
    0,
    -1,
    0.5,
    1e308,
    1e-300,
    10**400,
    "",
    "t",
    "1/0",
    "\ud800",
    [],
    {},
    [0, 0, 0],
    [[]],
    {"type": 1},
]
OPTIONS = [
    *({"kind": kind} for kind in ("profile", "spine", "patches")),
    *({"columns": columns} for columns in ({"r": 1, "z": 2}, {"d": "z"}, {"x": 1}, {"z": 3})),
    *({"axis": axis} for axis in ("x=1", "ends", "centre", "top", "path 2", "y=1e300")),
    *({key: value} for key in ("deviation", "radius") for value in (0.05, 1e-7, 1e300)),
    *[{"decimal": ","}, {"skip": 2}, {"units": "nm"}, {"close": True}, {"smooth": True}, {"path": 1}],
]
SCENE = {
    "version": 1,
    "parameters": {"a": {"value": 1, "min": 0, "max": 2}},
    "tolerance": 0.01,
    "surfaces": {
        "vase": {"type": "revolution", "profile": {"r": "2 + a*t", "z": "t", "t": [0, 1]}, "axis": [0, 0, 1]},
        "pipe": {"type": "canal", "spine": {"points": [[0, 0, 0, 1], [4, 0, 0, 1]]}, "caps": True},
    },
    "queries": [
        {"type": "section", "surface": "vase", "plane": {"normal": [1, 0, 1], "point": [0, 0, 0]}},
        {"type": "slices", "surface": "pipe", "normal": [1, 0, 0], "heights": [1, 2]},
    ],
}
FILES = {
    "a.csv": lambda: TABLE,
    "b.csv": lambda: 'A pipe\n3\n"x (mm)";y;z;d\n0;0;0;1,5\n4;0,5;1;1\n4;5;3;1\n',
    "c.dat": lambda: "14 1\n" + "".join(f"{z / 2} {z * (13 - z) / 20} 0\n" for z in range(14)),
    "d.swc": lambda: NEURON,
    "e.txt": lambda: PATCHES,
    "f.svg": lambda: svg('<g transform="scale(2)"><path d="M0 0 h4 a3 2 9 0 1 1 5 c1 1 0 2 -5 3z"/></g><line y2="9"/>'),
    "g.dxf": lambda: dxf(
        lambda s: [s.add_arc((0, 0), 2, 0, 90), s.add_polyline2d([(2, 0, 1), (0, -3, 0)], "xyb")], "R12"
    ),
}


def cases(seed, count):
    """A generator of random numbers for each case, so that one can be repeated alone."""
    return (random.Random(f"{seed} {index}") for index in range(count * int(os.environ.get("QUADRICA_FUZZ", 1))))


def damaged(text, rng):
    for _ in range(rng.choice((1, 1, 2, 4))):
        parts = text.splitlines(True) if rng.random() < 0.25 else re.findall(r"[\w.]+|\W", text)
        if not parts:
            break
        at, piece = rng.randrange(len(parts)), rng.choice(PIECES)
        end = len(parts) if rng.random() < 0.05 else at + 1
        parts[at:end] = rng.choice(([], [piece], [piece], [piece, parts[at]], [parts[at]] * 2, [rng.choice(parts)]))
        text = "".join(parts)
    return text


def changed(value, rng):
    if not (isinstance(value, dict | list) and value) or rng.random() < 0.1:
        return rng.choice(VALUES)
    copy = value.copy()
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if rng.random() < 0.1:
        del copy[key]
    else:
        copy[key] = changed(value[key], rng)
    return copy


@contextlib.contextmanager
def only_our_error(*given):
    try:
        yield
    except quadrica.QuadricaError as error:
        assert len(str(error).splitlines()) == 1, given
    except Exception as error:
        error.add_note(f"With {given!r}")
        raise


@pytest.mark.parametrize("name", FILES)
def test_files(name):
    good = FILES[name]()
    head, mark, body = good.rpartition("ENTITIES")
    for rng in cases(name, 150):
        data = (head + mark + damaged(body, rng)).encode(rng.choice(["utf-8"] * 5 + ["utf-16", "cp1252"]), "replace")
        options = {key: value for _ in range(rng.choice((0, 0, 1, 2))) for key, value in rng.choice(OPTIONS).items()}
        with only_our_error(data[len(head) :], options):
            reply = read_file(data, name, options)
            json.dumps(reply, allow_nan=False)
            if problem := reply["error"] or reply["choice"]:
                raise quadrica.QuadricaError(problem["cause"])


def test_formulas():
    for rng in cases("formula", 1000):
        text = damaged(rng.choice(["2 + a sin(t)^2", "sqrt(1 - t²)/|t - 3|", "max(t, 1e-3) * exp(-t/2pi)"]), rng)
        with only_our_error(text):
            parse(text, ("t",), {"a": 1.0})
            if rng.random() < 0.2:
                quadrica.Revolution(r=text, z="t", t=(0, 1), parameters={"a": 1})


def test_scenes():
    for rng in cases("scene", 300):
        scene = damaged(json.dumps(SCENE), rng) if rng.random() < 0.4 else changed(SCENE, rng)
        with only_our_error(scene):
            json.dumps(quadrica.run(scene), allow_nan=False)


def test_links():
    good = link.encode(SCENE)
    for rng in cases("link", 500):
        at = rng.randrange(len(good))
        text = good[:at] + rng.choice([*PIECES, *"ABab_-"]) + good[at + rng.choice((0, 1, 1, 4, 999)) :]
        with only_our_error(text):
            quadrica.run(link.decode(text))
