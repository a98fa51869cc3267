import random
from math import pi, sqrt

import numpy as np
import pytest

from formula_cases import random_formula
from quadrica.errors import QuadricaError
from quadrica.numerics.formula import Program, parse, survey

pytestmark = pytest.mark.filterwarnings("error")


def breaks(text, lo, hi):
    return survey(parse(text), "t", lo, hi)


@pytest.mark.parametrize(
    ("text", "lo", "hi", "expected"),
    [
        ("2 + sin t", 0, 12, []),
        ("exp(-t^2)", -100, 100, []),
        ("sqrt(1-t^2)", -1, 1, []),
        ("sqrt(2-t^2)", -sqrt(2), sqrt(2), []),
        ("sqrt(sin t)", 0, pi, []),
        ("sqrt(sin t)", 2 * pi, 3 * pi, []),
        ("sqrt(t)", 0.3 - 0.1 * 3, 1, []),
        ("sqrt(t - sin t)", 0, 2, []),
        ("sqrt(sin²t + cos²t - 1)", 0, 3, []),
        ("1/(t^2-2t+1.0001)", 0, 3, []),
        ("1/(1.0001 + sin 1000t)", 0, 7, []),
        ("t^t", 0.1, 2, []),
        ("t^t", 0, 2, []),
        ("ln t", 1e-20, 1, []),
        ("tan t", -1.57, 1.57, []),
        ("acos t", -1, 1, []),
        ("|t|", 0, 1, []),
        ("|t|", -1, 2, [0]),
        ("|t|", 2, -1, [0]),
        ("|t - 1e-9|", -1, 2, [1e-9]),
        ("|t - 1000000.1|", 1e6, 1e6 + 1, [1000000.1]),
        ("|t^2 - 2|", -2, 2, [-sqrt(2), sqrt(2)]),
        ("|sin t|", 0, 3 * pi, [pi, 2 * pi]),
        ("||t| - 0.3|", -1, 1, [-0.3, 0, 0.3]),
        ("|(t - 0.7)^3|", 0, 1, [0.7]),
        ("|(t - 0.5)(t - 0.500001)|", 0, 1.1, [0.5, 0.500001]),
        ("min(t, 1 - t, 0.4)", 0, 1.1, [0.4, 0.5, 0.6]),
        ("cbrt(t - 0.1)", -1, 1, [0.1]),
        ("sqrt(t^2-2t+1)", 0, 3, [1]),
        ("sqrt(t^2-2t+1) + |t - 1|", 0, 3, [1]),
        ("((t - 0.3)^2)^0.7", 0, 1, [0.3]),
        ("sqrt(1-sin(t)^2)", 0, 7, [pi / 2, 3 * pi / 2]),
        ("asin(sin t)", 0, 7, [pi / 2, 3 * pi / 2]),
        ("sqrt(max(t - 0.3, 0))", -1, 1, [0.3]),
    ],
)
def test_finds_the_breaks_to_a_few_ulps(text, lo, hi, expected):
    assert breaks(text, lo, hi).tolist() == pytest.approx(expected, rel=1e-15, abs=1e-30)


def test_a_zero_lost_in_rounding_is_given_once():
    assert breaks("sqrt(t^4-4t^3+6t^2-4t+1)", 0, 3).tolist() == pytest.approx([1], abs=1e-4)


def test_finds_thousands_of_corners():
    np.testing.assert_allclose(breaks("|sin 1000t|", 0, 2 * pi), np.arange(1, 2000) * pi / 1000, rtol=1e-15)


@pytest.mark.parametrize(
    ("text", "lo", "hi", "position", "cause"),
    [
        ("1 + sqrt(t)", -1, 1, 4, "is undefined for t from -1 to 0: the square root of a negative number"),
        ("sqrt(1-t^2)", -1, 1.000001, 0, "is undefined for t from 1 to 1.000001"),
        ("sqrt((t-0.3137)^2 - 1e-14)", 0, 1, 0, "from 0.3136999 to 0.3137001"),
        ("sqrt(1 - 2exp(-1e12(t-0.3)^2))", 0, 1, 0, "from 0.29999917 to 0.30000083"),
        ("sqrt(t^2 - 2t + 0.9999999999)", 0, 3, 0, "from 0.99999 to 1.00001"),
        ("t^(1/3)", -1, 1, 1, "cbrt"),
        ("t^t", -1, 1, 1, "varying power"),
        ("asin(2t)", 0, 1, 0, "from 0.5 to 1: asin of a number outside"),
        ("acosh t", 0, 2, 0, "from 0 to 1"),
        ("0ln(t)", -2, -1, 1, "logarithm of a negative number"),
        ("1/(t-0.3137)^2", 0, 1, 1, "is unbounded near t = 0.3137: division by zero"),
        ("1/(t^2-2t+1)", 0, 3, 1, "is unbounded near t = 1:"),
        ("1/(t^4-4t^3+6t^2-4t+1)", 0, 3, 1, "division by zero"),
        ("1/(1 - cos t)", 1, 7, 1, "is unbounded near t = 6.2832"),
        ("1/sin t", 1, pi, 1, "is unbounded near t = 3.1416"),
        ("1/sqrt(2-t^2)", 0, sqrt(2), 1, "is unbounded near t = 1.4142"),
        ("tan(t)", 0, 3, 0, "is unbounded near t = 1.5708"),
        ("tan(t)", 0, pi / 2, 0, "is unbounded near t = 1.5708"),
        ("ln|t|", -1, 2, 0, "is unbounded near t = 0"),
        ("ln t", 0, 1, 0, "is unbounded near t = 0"),
        ("t^-2", -1, 2, 1, "zero to a negative power"),
        ("|t - 0.3|^-t", 0, 1, 9, "is unbounded near t = 0.3"),
        ("atanh t", 0, 1, 0, "is unbounded near t = 1"),
        ("sin(1/t)", -1, 2, 5, "is undefined at t = 0: division by zero"),
        ("sin(t)/t", -1, 2, 6, "is undefined at t = 0: division by zero"),
        ("1 + exp(t^2)", 0, 100, 4, "overflows near t = 26.6"),
        ("9^9^9^t", 0, 9, 1, "overflows"),
        ("exp(1e-6/((t-0.3137)^2 + 1e-12))", 0, 1, 0, "overflows near t = 0.313"),
        ("|sin 1e9t|", 0, 6, 0, "more than 10,000 corners"),
        ("1/(sin²t + cos²t - 1 + 1e-13)", 0, 3, 1, "cannot rule out division by zero"),
    ],
)
def test_refuses_with_place_and_cause(text, lo, hi, position, cause):
    with pytest.raises(QuadricaError) as caught:
        breaks(text, lo, hi)
    assert cause in caught.value.cause
    assert caught.value.position == position


def test_the_work_is_bounded():
    text = "+".join(f"|sin²({n}t)+cos²({n}t)-1|" for n in range(1, 80))
    with pytest.raises(QuadricaError, match="too intricate"):
        breaks(text, 0, 3)


def test_random_formulas_agree_with_dense_samples():
    chance, t = random.Random(3), np.linspace(-1.1, 1.7, 2001)
    accepted = crossings = 0
    for _ in range(300):
        text = random_formula(chance, 3)
        try:
            formula = parse(text)
            found = survey(formula, "t", t[0], t[-1])
        except QuadricaError:
            continue
        accepted += 1
        assert np.isfinite(Program([formula])(t=t)[0]).all(), text
        # Around every sign change of the formula, its absolute value must have a break.
        values = Program([formula])(t=t)[0]
        cells = np.flatnonzero(np.sign(values[:-1]) * np.sign(values[1:]) * (np.abs(np.diff(values)) > 1e-9) < 0)
        if 0 < len(cells) < 20:
            found = breaks(f"abs({text})", t[0], t[-1])
            assert all(((t[cell] - 1e-9 <= found) & (found <= t[cell + 1] + 1e-9)).any() for cell in cells), text
            crossings += len(cells)
    assert accepted > 50
    assert crossings > 20
