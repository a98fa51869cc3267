"""One question to each shape of the catalogue. `bench/named_shapes.py` puts them all."""

from itertools import cycle

import numpy as np
import pytest

import comparing
from poses import Pose, rotation

UPRIGHT = list(zip(comparing.SHAPES, cycle(["cut x", "draw xz", "cut xyz", "draw y", "cut z", "mesh"]), strict=False))


def faults(name, question, pose=comparing.UPRIGHT):
    return {form: fault for form, (fault, _) in comparing.ask(name, question, pose).items() if fault}


@pytest.mark.parametrize(("name", "question"), UPRIGHT)
def test_all_forms_of_a_shape_give_the_right_answer(name, question):
    if (name, question) == ("supertoroid", "cut x"):
        pytest.xfail("on formulas, a contact of the sixth order is long enough to count as a line")
    assert faults(name, question) == {}


@pytest.mark.parametrize(
    ("name", "question"),
    [("flanged bush", "cut x"), ("can", "cut z"), ("cone", "cut xz"), ("paraboloid", "cut x"), ("pyramid", "draw z")],
)
def test_moving_turning_and_scaling_a_shape_changes_nothing(name, question):
    random = np.random.default_rng([1, *name.encode()])
    pose = Pose(scale := float(10 ** random.uniform(-3, 3)), rotation(random), scale * random.normal(size=3))
    assert faults(name, question, pose) == {}


@pytest.mark.parametrize("name", ["cross-cap", "pseudosphere", "spinning top", "Roman surface", "Dini's surface"])
def test_the_outer_outline_is_visible_from_anywhere(name):
    surface = comparing.SHAPES[name].forms["formulas"](comparing.UPRIGHT)
    for way in np.ones(3), np.random.default_rng(list(name.encode())).normal(size=3):
        facts = comparing.drawing(name, surface, comparing.UPRIGHT, way / np.linalg.norm(way), surface, lambda own: own)
        assert facts["visible length"] > surface.size
