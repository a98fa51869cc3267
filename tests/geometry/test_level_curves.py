"""Level curves of fields with known zero sets, on charts that have no surface behind them."""

from math import gamma, pi

import numpy as np
import pytest

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.morse import analyse_grid, grid_warnings
from quadrica.algorithms.level_curves.tracing import LevelCurves
from quadrica.algorithms.parametric.chart import Boxes, Chart
from quadrica.algorithms.parametric.seams import Borders
from quadrica.numerics.formula import Program, parse
from quadrica.numerics.tolerances import Precision

TOLERANCE = 1e-6
LEMNISCATE = "(x^2 + y^2)^2 - x^2 + y^2"


@pytest.fixture(autouse=True)
def quiet():
    with np.errstate(all="ignore"):
        yield


class Square(Chart):
    """The square of x and y from -2 to 2, in the plane z = 0."""

    cells = Boxes(np.zeros(1, np.intp), np.zeros((1, 2)), np.ones((1, 2)))
    for _ in range(3):
        cells = cells.split(np.ones((len(cells), 2), bool))
    precision = Precision(32**0.5, 2)

    def jet(self, patch, uv, order):
        points = (4 * uv - 2) @ np.eye(2, 3)
        return np.array([points, 0 * points + (4, 0, 0), 0 * points + (0, 4, 0)][: 1 + 2 * order])


class Cylinder(Square):
    """The same square rolled up, with x as the angle in quarter turns and y as the height."""

    def jet(self, patch, uv, order):
        cos, sin, zero = np.cos(2 * pi * uv[..., 0]), np.sin(2 * pi * uv[..., 0]), 0 * uv[..., 0]
        jet = [(cos, sin, 4 * uv[..., 1] - 2), (-2 * pi * sin, 2 * pi * cos, zero), (zero, zero, zero + 4)]
        return np.moveaxis(jet[: 1 + 2 * order], 1, -1)


class FormulaField:
    def __init__(self, text):
        formula = parse(text, ("x", "y"), None)
        self.program = Program([formula, formula.derivative("x"), formula.derivative("y")])

    def at(self, patch, uv):
        jet = self.program(x=4 * uv[:, 0] - 2, y=4 * uv[:, 1] - 2)
        return jet[0], 4 * jet[1:].T

    def slopes(self, boxes):
        x, y = zip(4 * boxes.low.T - 2, 4 * boxes.high.T - 2, strict=True)
        return tuple(4 * np.array(self.program.bounds(x=x, y=y))[1:].transpose(1, 2, 0))


def zeros(text, only=0.0, resolution=1e-10):
    return LevelCurves(ContouringGrid(Square(), FormulaField(text), resolution, only=only), np.zeros(1), TOLERANCE)


def places_on(network):
    return np.linspace(0, len(network.arcs), 8 * len(network.arcs) + 1)


def test_circles_for_values_in_any_order():
    grid = ContouringGrid(Square(), FormulaField("x^2 + y^2"), 1e-10)
    found = LevelCurves(grid, np.array([2.25, -1, 0.25, 2.25, 1e-6]), TOLERANCE)
    for index, radius in ((0, 1.5), (2, 0.5), (3, 1.5), (4, 1e-3)):
        network = found.networks[index]
        assert ([curve.closed for curve in network.curves], list(network.points)) == ([True], [])
        assert np.linalg.norm(network.at(places_on(network)), axis=1) == pytest.approx(radius, abs=TOLERANCE)
        assert network.arcs.lengths.sum() == pytest.approx(2 * pi * radius, abs=1e-5)
        _, uv = found.parameters(index, places_on(network))
        assert np.hypot(*(4 * uv.T - 2)) == pytest.approx(radius, abs=1e-9)
    assert not found.networks[1].curves


@pytest.mark.parametrize("only", [0.0, None])
@pytest.mark.parametrize(
    ("text", "curves", "length", "points"),
    [
        (LEMNISCATE, [(True, False)], gamma(0.25) ** 2 / (2 * pi) ** 0.5, [("crossing", 0, 0)]),
        ("(x - .3)^2 + 2(y + .7)^2", [], 0, [("isolated", 0.3, -0.7)]),
        ("(x - .3) (y - .1)", [(False, False)] * 2, 8, [("crossing", 0.3, 0.1)]),
        ("(x^2 + y^2) (x - 1)", [(False, False)], 4, [("isolated", 0, 0)]),
        ("(x - .3)^2", [(False, True)], 4, []),
        ("x^2 + y^2 + 1", [], 0, []),
    ],
    ids=["lemniscate", "point", "two lines", "line and point", "double line", "nothing"],
)
def test_zero_sets(text, curves, length, points, only):
    (network,) = zeros(text, only).networks
    assert [(curve.closed, curve.touching) for curve in network.curves] == curves
    assert (network.arcs.lengths.sum(), network.warnings) == (pytest.approx(length, abs=1e-4), ())
    assert [(own.kind, own.at) for own in network.points] == [
        (kind, pytest.approx((x, y, 0), abs=TOLERANCE)) for kind, x, y in points
    ]


@pytest.mark.parametrize("unit", [1e-12, 1e9])
def test_the_unit_of_a_field_does_not_matter(unit):
    (usual,), (scaled,) = zeros(LEMNISCATE, None).networks, zeros(f"{unit} ({LEMNISCATE})", None, 1e-10 * unit).networks
    assert ([own.kind for own in scaled.points], len(scaled.curves)) == (["crossing"], 1)
    assert scaled.arcs.lengths.sum() == pytest.approx(usual.arcs.lengths.sum(), abs=1e-5)


def test_a_field_that_is_zero_everywhere_gives_a_region():
    (network,) = zeros("x - x").networks
    assert [(curve.closed, curve.region is None) for curve in network.curves] == [(True, False)]
    assert network.arcs.lengths.sum() == pytest.approx(16)


def test_parameters_follow_a_curve_through_its_crossing():
    found = zeros(LEMNISCATE)
    (network,) = found.networks
    joints = np.arange(len(network.arcs), dtype=float)
    apart = np.linalg.norm(Square().points(*found.parameters(0, joints)) - network.at(joints), axis=1)
    knot = apart > 1e-9  # between the two parabolas of one span
    assert not (knot[1:] & knot[:-1]).any()
    assert (apart < network.arcs.lengths).all()
    nearest = joints[np.linalg.norm(network.at(joints), axis=1).argmin()]
    assert np.linalg.norm(network.at(nearest + np.linspace(-1, 1, 20001)), axis=1).min() < TOLERANCE


@pytest.mark.parametrize("joined", [False, True])
def test_a_curve_closes_across_a_seam_if_the_borders_are_given(joined):
    chart = Cylinder()
    grid = ContouringGrid(chart, FormulaField("y + sin(pi x / 2)"), 1e-10, Borders(chart) if joined else None)
    found = LevelCurves(grid, np.array([0.3]), TOLERANCE)
    (network,) = found.networks
    assert [curve.closed for curve in network.curves] == [joined]
    _, y, z = network.at(places_on(network)).T
    assert z - y == pytest.approx(0.3, abs=2 * TOLERANCE)
    u, v = found.parameters(0, places_on(network))[1].T
    assert 4 * v - 2 - np.sin(2 * pi * u) == pytest.approx(0.3, abs=1e-9)


def test_critical_points_in_one_level_are_merged_before_anything_is_asked():
    """Two pits and their saddle differ in height by half the width of a level."""
    grid = ContouringGrid(Square(), FormulaField("(x^2 - .0001)^2 + y^2"), 2e-9)
    before = grid.cell_complex.heights.copy()
    (network,) = LevelCurves(grid, np.zeros(1), TOLERANCE).networks
    transitions = analyse_grid(grid, np.zeros(3), np.zeros(3)).transitions
    assert ([own.kind for own in network.points], grid_warnings(grid)) == (["isolated"], ())
    assert [own.kind for own in transitions if own.kind[0] == "I"] == ["IMIN"]
    assert np.array_equal(grid.cell_complex.heights, before)
