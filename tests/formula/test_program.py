import pickle
import random

import numpy as np
import pytest

from formula_cases import SMOOTH, evaluate, random_formula
from quadrica.errors import QuadricaError
from quadrica.numerics.formula import Program, parse

pytestmark = pytest.mark.filterwarnings("error")


def with_derivatives(text):
    formula = parse(text)
    return Program([formula, formula.derivative("t"), formula.derivative("t").derivative("t")])


@pytest.mark.parametrize("text", SMOOTH)
def test_derivatives_match_finite_differences(text):
    program, t, h = with_derivatives(text), np.linspace(0.15, 0.85, 9), 1e-6
    at, above, below = program(t=t), program(t=t + h), program(t=t - h)
    for order in (0, 1):
        np.testing.assert_allclose(at[order + 1], (above[order] - below[order]) / (2 * h), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("text", SMOOTH)
def test_folding_constants_agrees_with_evaluating(text):
    folded = parse(text, (), {"t": 0.4}).constant
    assert folded == pytest.approx(float(evaluate(text, 0.4)), rel=1e-13)


def test_derivatives_are_exact():
    t = np.linspace(-2, 2, 9)
    _, first, second = with_derivatives("t^3 - 2t")(t=t)
    assert first.tolist() == (3 * t * t - 2).tolist()
    assert second.tolist() == (6 * t).tolist()


def test_a_corner_has_the_slope_of_one_side():
    assert abs(with_derivatives("|t|")(t=0.0)[1]) == 1
    assert with_derivatives("max(2t, 3t)")(t=0.0)[1] in (2, 3)


@pytest.mark.parametrize("text", ["sqrt(max(t, 0))", "cbrt(t + |t|)", "(t max(t, 0))^0.7", "acos(min(1 - t, 1))"])
def test_slopes_are_zero_where_a_root_is_held_at_zero(text):
    assert with_derivatives(text)(t=-0.5).tolist() == [0, 0, 0]


def test_a_root_of_a_piecewise_formula_keeps_its_curvature_at_a_summit():
    assert with_derivatives("sqrt(max(0, 1 - t^2))")(t=0.0).tolist() == [1, 0, -1]


def test_several_variables_broadcast():
    formula = parse("u^2 sin v + uv", ("u", "v"))
    u, v = np.array([[1.0], [2.0]]), np.array([0.1, 0.2, 0.3])
    program = Program([formula, formula.derivative("u").derivative("v"), parse("v", ("u", "v"))])
    value, mixed, plain = program(u=u, v=v)
    np.testing.assert_allclose(value, u * u * np.sin(v) + u * v)
    np.testing.assert_allclose(mixed, 2 * u * np.cos(v) + 1)
    assert plain.shape == (2, 3)
    lo, hi = program.bounds(u=(u, u + 1), v=(v, v + 0.1))[0]
    np.testing.assert_allclose([lo, hi], [value, program(u=u + 1, v=v + 0.1)[0]])


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 3)])
def test_results_are_separate_arrays_of_the_input_shape(shape):
    t = np.ones(shape)
    program = Program(map(parse, ["2", "t", "sin t", "sin t"]))
    results = program(t=t)
    assert len(results) == 4
    arrays = [t, *(results[row, ...] for row in range(4)), *(end for ends in program.bounds(t=(t, t)) for end in ends)]
    assert all(isinstance(a, np.ndarray) and a.shape == shape and a.dtype == np.float64 for a in arrays)
    assert not any(np.shares_memory(a, b) for index, a in enumerate(arrays) for b in arrays[:index])
    results[0] = 9
    assert (program(t=t)[0] == 2).all()


def test_common_subexpressions_are_shared_between_formulas():
    assert len(Program([parse("sin(t+1)^2"), parse("sin(1+t)"), parse("t+1")])) == len(Program([parse("sin(t+1)^2")]))


@pytest.mark.parametrize(
    ("text", "t", "value"),
    [("sqrt(2-t^2)", 2**0.5, 0), ("(2-t^2)^1.5", 2**0.5, 0), ("acos(t^2/2)", 2**0.5, 0), ("acosh(3-t^2)", 2**0.5, 0)],
)
def test_rounding_cannot_leave_a_domain(text, t, value):
    assert evaluate(text, t) == value


@pytest.mark.parametrize(
    "text",
    ["+".join("t" * 1000), "t" * 2000, "-" * 1999 + "t", "t^" * 100 + "t", "/".join(f"(t+{n})" for n in range(250))],
    ids=["sum", "product", "signs", "tower", "quotient"],
)
def test_second_derivatives_grow_only_linearly(text):
    program = with_derivatives(text)
    assert len(program) < 12 * len(text)
    assert np.isfinite(program(t=0.99)).all()


def test_a_program_that_has_run_can_be_pickled():
    program = with_derivatives("|t|^3")
    expected = program(t=-2.0).tolist()
    assert pickle.loads(pickle.dumps(program))(t=-2.0).tolist() == expected


@pytest.mark.parametrize(
    ("text", "lo", "hi", "expected"),
    [
        ("t^2", -1, 2, (0, 4)),
        ("t t", -1, 2, (0, 4)),
        ("-2t^3", -1, 2, (-16, 2)),
        ("sin t", 0, 2, (0, 1)),
        ("cos t", 1, 4, (-1, np.cos(1))),
        ("tan t", 1, 2, (-np.inf, np.inf)),
        ("1/t", 0, 2, (0.5, np.inf)),
        ("1/t", -2, 0, (-np.inf, -0.5)),
        ("1/t", -1, 2, (-np.inf, np.inf)),
        ("t^-2", -1, 2, (0.25, np.inf)),
        ("sqrt t", -1, 4, (0, 2)),
        ("ln t", 0, 1, (-np.inf, 0)),
        ("sin(t/t^2)", 0, 1, (-1, 1)),
        ("max(|t|, 1)", -3, 2, (1, 3)),
    ],
)
def test_bounds_are_tight_where_the_variable_occurs_once(text, lo, hi, expected):
    assert Program([parse(text)]).bounds(t=(lo, hi))[0] == pytest.approx(expected)


def test_bounds_enclose_samples_of_random_formulas_and_their_derivatives():
    chance, numbers = random.Random(2), np.random.default_rng(2)
    compared = 0
    for text in SMOOTH + [random_formula(chance, 3) for _ in range(300)]:
        try:
            program = with_derivatives(text)
        except QuadricaError:
            continue
        lo = np.append(numbers.uniform(-3, 3, 30), [0, -1, 0, 1])
        hi = lo + np.append(10 ** numbers.uniform(-4, 1, 30), [1, 1, 0, 0])
        t = np.linspace(lo, hi, 21)
        samples = program(t=t)
        enclosures = zip(program.bounds(t=(lo, hi)), program.outer_bounds(t=(lo, hi)), strict=True)
        for values, (plain, outer) in zip(samples, enclosures, strict=True):
            assert (plain[0] <= plain[1]).all(), text
            finite = np.isfinite(values) & (t % 0.5 != 0)  # Poles lie there, and take an arbitrary side.
            rounding = np.where(finite, 1e-9 * (1 + np.abs(values)), 0)
            assert ((plain[0] - rounding <= values) & (values <= plain[1] + rounding))[finite].all(), text
            assert ((outer[0] <= values) & (values <= outer[1]))[finite].all(), text
            compared += finite.sum()
    assert compared > 300_000
