"""Formulas for the tests: one of every operation, and random ones."""

import numpy as np

from quadrica.numerics.formula import Program, parse

#: Each is defined and smooth on 0.1 < t < 0.9.
SMOOTH = [
    *(f"{name}(t)" for name in "sin cos tan cot sec csc asin acos atan acot sinh cosh tanh coth sech csch".split()),
    *(f"{name}(t)" for name in "asinh atanh asech acsch exp ln log10 log2 sqrt cbrt abs".split()),
    *(f"{name}(t + 1)" for name in "acosh asec acsc acoth".split()),
    *("t^2", "t^7", "t^12", "t^-1", "t^-2", "(t-1)^-3", "(t-1)^-11", "t^1.5", "t^-0.3", "2^t", "t^t", "e^(-t^2)"),
    *("cbrt(t - 2)", "|t - 2|", "min(t^2, 2)", "max(t^2, sin t)", "min(3, 2t, t^2)", "max(2, t)"),
    *("(t+1)/(t^2+3)", "t/3 - 2t", "-t - (-t)^3", "sin(cos(3t)) t^2", "3 - (1 - t)", "-t + sin t", "7"),
]

_FUNCTIONS = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp ln sqrt cbrt abs".split()


def random_formula(random, depth):
    if depth == 0:
        return random.choice(["t", "t", "t", "(t-0.3)", "(2t+1)", "2", "0.5", "pi", "(-1)"])
    a, b = random_formula(random, depth - 1), random_formula(random, random.randrange(depth))
    return random.choice(
        [
            f"({a}{random.choice('+-*/')}{b})",
            f"({b}{random.choice('+-*/')}{a})",
            f"{random.choice(_FUNCTIONS)}({a})",
            f"{random.choice(_FUNCTIONS)}({a})",
            f"({a})^{random.choice(['2', '3', '-1', '-2', '1.5', '9', b])}",
            f"{random.choice(['min', 'max'])}({a},{b})",
        ]
    )


def evaluate(text, t, **parameters):
    return Program([parse(text, parameters=parameters)])(t=np.asarray(t, dtype=float))[0]
