"""Formulas with abs, min and max, whose creases run aslant or in curves."""

from math import pi

import numpy as np
import pytest

import brute
import charts
from quadrica import Parametric, Plane, draw

NUMPY = {"abs": abs, "max": np.maximum, "min": np.minimum}


def graph(z, reach=1):
    return Parametric(x=(-reach, reach), y=(-reach, reach), z=z)


def random_piecewise(random):
    """A formula that joins random quadratics, and its function."""

    def quadratic():
        c = (random.normal(size=6) * random.integers(3, size=6).astype(bool)).round(random.integers(3)) / 2
        text = "({}) + ({}) x + ({}) y + ({}) x^2 + ({}) x y + ({}) y^2".format(*c)
        return text, lambda x, y: c[0] + c[1] * x + c[2] * y + c[3] * x * x + c[4] * x * y + c[5] * y * y

    text, height = quadratic()
    for name in random.choice(list(NUMPY), random.integers(1, 4)):
        other, added = quadratic()
        if name == "abs":
            text, height = f"abs({text}) + {other}", lambda x, y, f=height, g=added: abs(f(x, y)) + g(x, y)
        else:
            text = f"{name}({text}, {other})"
            height = lambda x, y, f=height, g=added, both=NUMPY[name]: both(f(x, y), g(x, y))  # noqa: E731
    return text, height


def check_piecewise(seed):
    """Returns the warnings."""
    random = np.random.default_rng(seed)
    (text, height), normal = random_piecewise(random), brute.unit(random.normal(size=3))
    stack = graph(text).slices(normal, count=4, tolerance=1e-5)
    x, y = np.meshgrid(*[np.linspace(-1, 1, 161)] * 2)
    corners = charts.triangles_of(np.stack((x, y, height(x, y)), axis=-1))
    for layer in stack.layers:
        x, y, z = charts.points_of(layer.curves).T
        assert abs(z - height(x, y)).max() < 1e-4, text
        wanted = charts.level_length(corners, corners @ normal - layer.height)
        assert layer.length == pytest.approx(wanted, abs=0.08), text
        ends = [curve.arcs[end].points[end] for curve in layer.curves if not curve.closed for end in (0, -1)]
        assert abs(np.reshape(ends, (-1, 3))[:, :2]).max(axis=1) == pytest.approx(1), text
    if set(charts.kinds(stack)) <= {"IMAX", "IMIN", "ISAD", "BMAX", "BMIN", "BMAXSAD", "BMINSAD"}:
        assert charts.euler(stack) == 1, text
    return {warning for answer in (stack, *stack.layers) for warning in answer.warnings}


@pytest.mark.parametrize("seed", range(10))
def test_slices_of_a_random_piecewise_formula_agree_with_brute_force(seed):
    assert check_piecewise(seed) == set()


@pytest.mark.parametrize(
    ("z", "reach", "normal", "point", "area", "outline"),
    [
        ("1 - max(|x|, |y|)", 1, (1, 0, 1), (0, 0, 1), 2**0.5, 2 + 2 * 3**0.5),
        ("min(0.5, 1 - x^2 - y^2)", 1, (0, 0, 1), (0, 0, 0.5), pi / 2, pi * 2**0.5),
        ("max(0, 1 - x^2 - y^2)", 1.5, (0, 0, 1), (0, 0, 0), 9, 12 + 2 * pi),
        ("sqrt(max(0, 1 - x^2 - y^2))", 1.2, (0, 0, 1), (0, 0, 0), 5.76, 9.6 + 2 * pi),
    ],
)
def test_a_flat_face_has_its_true_outline(z, reach, normal, point, area, outline):
    cut = graph(z, reach).section(Plane(normal, point), 1e-6)
    (face,) = cut.regions
    assert (cut.area, sum(curve.length for curve in face.boundary)) == pytest.approx((area, outline), rel=1e-4)
    assert (cut.curves, cut.warnings) == ((), ())


def test_a_dome_on_a_table_has_one_saddle_at_its_foot():
    stack = graph("sqrt(max(0, 0.6 - x^2 - y^2))").slices((1, 2, 3), count=3)
    assert (charts.kinds(stack), stack.warnings) == ({"BMAX": 1, "IMAX": 1, "ISAD": 1, "BMIN": 1}, ())
    (saddle,) = (own for own in stack.transitions if own.kind == "ISAD")
    assert saddle.at == pytest.approx((0.12**0.5, 0.48**0.5, 0), abs=1e-6)


@pytest.mark.parametrize("root", ["cbrt(x + y)", "sqrt(|x y - 0.1|)"])
def test_curves_go_on_across_a_crease_that_is_steep_on_both_sides(root):
    cut = graph(root).section(Plane((1, -0.2, 0), (0.5, 0, 0)))
    assert (brute.counts(cut), cut.warnings) == ((0, 1), ())


@pytest.mark.parametrize(
    ("z", "creases"),
    [
        ("1 - max(|x|, |y|)", 4 * 2**0.5),
        ("sqrt(max(0, 0.64 - x^2 - y^2))", 1.6 * pi),
        ("max(0, 0.8 - x^4 - y^4)", 7.01769794 * 0.8**0.25),  # too flat where it turns back to be cut out
    ],
)
def test_creases_are_drawn_from_above(z, creases):
    drawn = draw(graph(z), "top")
    assert (sum(curve.length for curve in drawn.visible), drawn.hidden) == (pytest.approx(8 + creases, rel=1e-3), ())


def test_a_drawings_net_follows_the_given_parameters():
    drawn = draw(graph("max(0, 0.5 - x^2 - y^2)"), "top", parallels=3)
    assert [curve.length for curve in drawn.visible if curve.kind == "parallel"] == pytest.approx([2] * 3, rel=1e-3)


@pytest.mark.parametrize(
    ("z", "most", "volume"),
    [
        ("1 - max(|x|, |y|)", 64, 4 / 3),
        ("sqrt(max(0, 0.64 - x^2 - y^2))", 25_000, 2 / 3 * pi * 0.8**3),
        ("max(0, 0.8 - x^4 - y^4)", 25_000, 3.70814935 * 2 / 3 * 0.8**1.5),
    ],
)
def test_a_mesh_follows_the_creases(z, most, volume, tmp_path):
    graph(z).save(tmp_path / "mesh.stl", tolerance=3e-4)
    rows = np.frombuffer((tmp_path / "mesh.stl").read_bytes(), "(4,3)<f4,<u2", offset=84)
    a, b, c = rows["f0"][:, 1:].transpose(1, 0, 2)
    assert len(a) <= most
    assert abs(np.cross(b - a, c - a)[:, 2] @ (a + b + c)[:, 2] / 6) == pytest.approx(volume, rel=2e-3)
