import math
import random
from math import cos, e, pi, sin, sqrt

import numpy as np
import pytest

from formula_cases import evaluate
from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.formula import Program, parse, survey

T, A, B = 0.7, 1.3, -2.5
PARAMETERS = {"a": A, "b": B, "α": 0.25, "r1": 4.0, "R_0": 5.0, "width": 3.0}

READINGS = {
    "2sin(t)": 2 * sin(T),
    "2pi": 2 * pi,
    "2πt": 2 * pi * T,
    "at": A * T,
    "a t": A * T,
    "abt": A * B * T,
    "bsint": B * sin(T),
    "pit": pi * T,
    "αt + r1t + R_0 + 2width": 4.25 * T + 11,
    "asin(t)": math.asin(T),
    "a sin(t)": A * sin(T),
    "(t+1)(t-1)": T * T - 1,
    "[t+1]{t-1}2": 2 * (T * T - 1),
    "t(t+1)": T * (T + 1),
    "sin t": sin(T),
    "sin 2t": sin(2 * T),
    "sin2.5t": sin(2.5 * T),
    "sin -t": -sin(T),
    "sin t + 1": sin(T) + 1,
    "sin t/2": sin(T) / 2,
    "sin t cos 2t": sin(T) * cos(2 * T),
    "sin t (1 + cos t)": sin(T) * (1 + cos(T)),
    "sin 2(t + 1)": sin(2 * (T + 1)),
    "sin cos t": sin(cos(T)),
    "sin t^2": sin(T * T),
    "sin(t)^2": sin(T) ** 2,
    "sin^2(t)": sin(T) ** 2,
    "sin^2 3t": sin(3 * T) ** 2,
    "sin²t": sin(T) ** 2,
    "sin^-1(t) + cos⁻¹t + tan^(-1) t": pi / 2 + math.atan(T),
    "sin 30°": 0.5,
    "sinht": math.sinh(T),
    "t**2 + t^2 + t²": 3 * T * T,
    "t⁻¹²": T**-12,
    "2^-t": 2**-T,
    "-t^2": -T * T,
    "-2^2": -4,
    "2^3^2": 512,
    "b^3": B**3,
    "b^(0.1*30)": B**3,
    "e^t": e**T,
    "e^-t^2": e ** -(T * T),
    "e^2t": e * e * T,
    "1/2t": T / 2,
    "8/4/2 - 3 - 2": -4,
    "2*-t - -1": 1 - 2 * T,
    "1e-3": 0.001,
    "1E+3 + .5 + 2.": 1002.5,
    "2e": 2 * e,
    "2e-t": 2 * e - T,
    "2e - 3": 2 * e - 3,
    "2exp(t)": 2 * e**T,
    "tau + τ": 4 * pi,
    "ln t + log(t)": 2 * math.log(T),
    "log10(1000) + log2(8)": 6,
    "log100": math.log(100),
    "√t + √(t+1) + ∛8": sqrt(T) + sqrt(T + 1) + 2,
    "√2t": sqrt(2) * T,
    "|t - 1|": 1 - T,
    "||t - 1| - 1|": T,
    "|t - |b||": 2.5 - T,
    "|b||t|": 2.5 * T,
    "|b|t|b|": 6.25 * T,
    "|2|t| - 3|": 3 - 2 * T,
    "|1 - 2|t||": 2 * T - 1,
    "|(t|b|) - 9|": 9 - 2.5 * T,
    "ln|b|": math.log(2.5),
    "3 − t × 2 · a ÷ 4": 3 - T * A / 2,
    "\u00a0t\u200b +\n1\t": T + 1,
    "min(t, a, b) + max(1,5)": B + 5,
    "arcsin t + arccos t + arctan t + arccot t": pi,
    "sec t + csc t + cot t": 1 / cos(T) + 1 / sin(T) + 1 / math.tan(T),
    "arsinh t + arccosh 2 + artanh t": math.asinh(T) + math.acosh(2) + math.atanh(T),
    "cbrt(-8)": -2,
    "sqrt(0.3 - 0.1*3)": 0,
    "asin(0.1*3/0.3)": pi / 2,
}


@pytest.mark.parametrize("text", READINGS)
def test_reads(text):
    assert evaluate(text, T, **PARAMETERS) == pytest.approx(READINGS[text], rel=1e-13)


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        (" ", 0, "is empty"),
        ("2 + sni(t)", 4, 'unknown name "sni"; did you mean "sin"'),
        ("Sin(t)", 0, 'did you mean "sin"'),
        ("2widht", 1, 'did you mean "width"'),
        ("sin(nt)", 4, "add a parameter"),
        ("2n", 1, "add a parameter"),
        ("2T", 1, 'did you mean "t"'),
        ("2x", 1, "write the formula in t"),
        ("1,5t", 1, 'decimal point, not a comma: "1.5"'),
        ("sin(0,5t)", 5, "decimal point"),
        ("atan(t, 1)", 6, "only min and max"),
        ("2(t + 1", 1, "never closed"),
        ("2|t + 1", 1, "never closed"),
        ("t + 1)", 5, "never opened"),
        ("(t]", 2, "is closed by"),
        ("r = 2t", 2, 'without "r ="'),
        ("r(t)=2t", 4, 'without "r(t) ="'),
        ("t +", 2, "missing after"),
        ("t * / 2", 4, "missing before"),
        ("()", 1, "missing before"),
        ("t2", 1, "^ for a power"),
        ("1 000", 2, "operator is missing"),
        ("1.2.3", 3, "operator is missing"),
        ("1 + sin", 4, "needs an argument"),
        ("max(t)", 0, "two or more"),
        ("ln^-1(t)", 2, "ambiguous"),
        ("1 + floor(t)", 4, "must be continuous"),
        ("sign t", 0, "must be continuous"),
        ("t % 2", 2, "must be continuous"),
        ("\\sin t", 0, "LaTeX"),
        ("t\x00", 1, '"\\x00"'),
        ("😀 + 😀", 0, "unexpected"),
        ("__import__('os')", 0, "unexpected"),
        ("9^9^9^9", 3, "overflows"),
        ("1e999", 0, "too large"),
        ("t/(a - a)", 1, "division by zero"),
        ("tan(pi/2)", 0, "right angle"),
        ("1/sin(pi)", 1, "division by zero"),
        ("t + sqrt(b)", 4, "square root of a negative"),
        ("ln 0", 0, "logarithm of zero"),
        ("(-8)^(1/3)", 4, "cbrt"),
        ("b^t", 1, "negative number to a varying power"),
        ("0^-1", 1, "zero to a negative power"),
    ],
)
def test_errors_point_at_the_character(text, position, cause):
    with pytest.raises(QuadricaError) as caught:
        parse(text, parameters=PARAMETERS)
    assert cause in caught.value.cause
    assert caught.value.position == position


def test_a_whole_name_beats_its_parts():
    assert evaluate("ab + ba", 0, a=2, b=3, ab=10) == 16


def test_a_split_backs_off_from_a_dead_end():
    assert evaluate("abc", 0, a=2, ab=100, bc=3) == 6


def test_constants_that_round_to_nearly_zero_are_zero():
    assert parse("cos(pi/2)").constant == 0
    assert parse("1e-300").constant == 1e-300
    assert parse("1.000000000001 - 1").constant == pytest.approx(1e-12, rel=1e-3, abs=0)
    assert parse("t").constant is None


def test_length_limit():
    assert parse("1" + " " * (limits.FORMULA_CHARACTERS - 1)).constant == 1
    with pytest.raises(QuadricaError, match="2,000"):
        parse("1" + " " * limits.FORMULA_CHARACTERS)


@pytest.mark.parametrize(
    ("before", "after"), [("(", ")"), ("sin(", ")"), ("sin ", ""), ("t^", ""), ("√", ""), ("|", "|")]
)
def test_depth_limit(before, after):
    levels = limits.FORMULA_LEVELS
    assert 0 < evaluate(before * levels + "t" + after * levels, 0.5) <= 1
    with pytest.raises(QuadricaError, match="100 levels"):
        parse(before * (levels + 1) + "t" + after * (levels + 1))


def test_powers_of_functions_count_as_levels():
    with pytest.raises(QuadricaError, match="100 levels"):
        parse("sin^(" * 250 + "2" + ")t" * 250)


def test_random_text_gives_finite_values_or_a_one_line_error():
    pieces = [*"ttta012.,+-*/^()()|| e²√π°=\n\ud800", "sin", "ln", "max", "asin", "tan", "1e300", "^-1", "**", "⁻"]
    chance = random.Random(1)
    accepted, errors = 0, []
    for _ in range(4000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 8)))
        try:
            formula = parse(text, parameters={"a": -2.0})
            survey(formula, "t", -1, 2)
        except QuadricaError as error:
            errors.append((text, error))
            continue
        values, _ = Program([formula, formula.derivative("t")])(t=np.linspace(-1, 2, 31))
        assert np.isfinite(values).all(), text
        accepted += 1
    assert accepted > 200
    assert all(str(error).isprintable() and 0 <= error.position < max(len(text), 1) for text, error in errors)
