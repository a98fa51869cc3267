"""The elementary functions that a graph can hold, and the names that a formula can use."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np


class Function(NamedTuple):
    """A function of one argument. Arguments are clamped into [least, greatest] before it is applied."""

    scalar: Callable[[float], float]
    array: np.ufunc
    shape: Literal["rising", "falling", "even", "periodic"]
    least: float = -math.inf
    greatest: float = math.inf


FUNCTIONS = {
    "sin": Function(math.sin, np.sin, "periodic"),
    "cos": Function(math.cos, np.cos, "periodic"),
    "tan": Function(math.tan, np.tan, "periodic"),
    "asin": Function(math.asin, np.arcsin, "rising", -1.0, 1.0),
    "acos": Function(math.acos, np.arccos, "falling", -1.0, 1.0),
    "atan": Function(math.atan, np.arctan, "rising"),
    "sinh": Function(math.sinh, np.sinh, "rising"),
    "cosh": Function(math.cosh, np.cosh, "even"),
    "tanh": Function(math.tanh, np.tanh, "rising"),
    "asinh": Function(math.asinh, np.arcsinh, "rising"),
    "acosh": Function(math.acosh, np.arccosh, "rising", 1.0),
    "atanh": Function(math.atanh, np.arctanh, "rising", -1.0, 1.0),
    "exp": Function(math.exp, np.exp, "rising"),
    "ln": Function(math.log, np.log, "rising", 0.0),
    "log10": Function(math.log10, np.log10, "rising", 0.0),
    "log2": Function(math.log2, np.log2, "rising", 0.0),
    "sqrt": Function(math.sqrt, np.sqrt, "rising", 0.0),
    "cbrt": Function(math.cbrt, np.cbrt, "rising"),
    "abs": Function(abs, np.absolute, "even"),
}

#: Functions that are one over another.
RECIPROCALS = {"sec": "cos", "csc": "sin", "sech": "cosh", "csch": "sinh", "coth": "tanh"}

#: Functions that are another one applied to one over the argument.
OF_RECIPROCALS = {"asec": "acos", "acsc": "asin", "asech": "acosh", "acsch": "asinh", "acoth": "atanh"}

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")

#: What ``sin^-1`` and its like stand for.
INVERSES = {name + h: "a" + name + h for name in _CIRCULAR for h in ("", "h")}

#: Every way to write a function, and its usual name.
SPELLINGS = {
    **{name: name for name in (*FUNCTIONS, *INVERSES, *INVERSES.values(), "min", "max")},
    **{"arc" + name: inverse for name, inverse in INVERSES.items()},
    **{"ar" + name + "h": "a" + name + "h" for name in _CIRCULAR},
    "log": "ln",
    "cosec": "csc",
}

CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "e": math.e}

DISCONTINUOUS = frozenset({"floor", "ceil", "ceiling", "round", "trunc", "frac", "sign", "sgn", "mod", "heaviside"})
