from fractions import Fraction

import numpy as np
import pytest

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.values import check_keys, choice, number, parameter_values, table, vector


@pytest.mark.parametrize("value", [2, 2.0, np.float32(2), np.int8(2), np.array(2.0), Fraction(2), "2", "4a"])
def test_numbers(value):
    result = number(value, {"a": 0.5})
    assert type(result) is float
    assert result == 2


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2.0], [3, 4]],
        ((1, 2), (3, 4)),
        np.array([[1, 2], [3, 4]]),
        [np.array([1, 2]), range(3, 5)],
        [[1, "2a"], ["a + 2", 4]],
        np.array([["a", "2"], ["3", "4"]]),
    ],
)
def test_tables(rows):
    result = table(rows, 2, {"a": 1.0})
    assert result.dtype == np.float64
    assert result.tolist() == [[1, 2], [3, 4]]


def test_results_do_not_share_the_callers_memory():
    rows = np.ones((2, 2))
    assert not np.shares_memory(table(rows, 2), rows)
    assert not np.shares_memory(vector(rows[0], 2), rows)


def test_table_sizes():
    assert table([], 2).shape == (0, 2)
    assert table([[1.0, 2]] * limits.POINTS, 2).shape == (limits.POINTS, 2)
    with pytest.raises(QuadricaError, match="the limit is 200,000"):
        table(np.broadcast_to(np.int8(0), (10**9, 2)), 2)


def test_parameters():
    assert parameter_values(None) == {}
    assert parameter_values({"α": "pi/pi", "r_1": 2, "step": 3}) == {"α": 1, "r_1": 2, "step": 3}


def test_keys_and_choices_that_pass():
    assert check_keys({"a": 1, "c": 2}, ["a"], ["b", "c"]) == {"a": 1, "c": 2}
    assert choice("cone", ["conic", "cone"]) == "cone"


@pytest.mark.parametrize(
    ("reader", "arguments", "field", "cause"),
    [
        (number, (True,), "", "not true"),
        (number, (np.False_,), "", "not false"),
        (number, (None,), "", "not null"),
        (number, (1j,), "", "complex"),
        (number, ([1],), "", "a list of 1"),
        (number, (float("nan"),), "", "NaN"),
        (number, (-float("inf"),), "", "infinity"),
        (number, (10**400,), "", "too large"),
        (number, ("t",), "", 'unknown name "t"'),
        (number, ("nan",), "", "unknown name"),
        (vector, ("123", 3), "", "a list of 3 numbers"),
        (vector, ([1, 2], 3), "", "not a list of 2"),
        (vector, ([1, 2, "1,5"], 3), "[2]", "decimal point"),
        (table, ({"r": 1}, 2), "", "not an object"),
        (table, ([1, 2], 2), "[0]", "not a number"),
        (table, ([[1, 2], [1, 2, 3]], 2), "[1]", "not a list of 3"),
        (table, ([[1, 2], [True, 2]], 2), "[1][0]", "not true"),
        (table, ([[1, 2], [1, 10**400]], 2), "[1][1]", "too large"),
        (table, (np.array([[1, 2], [1, np.nan]]), 2), "[1][1]", "NaN"),
        (table, (np.ones((2, 2), bool), 2), "[0][0]", "not true"),
        (table, (np.ones((2, 2, 2)), 2), "[0][0]", "a list of 2"),
        (parameter_values, ([1],), "", "must be an object"),
        (parameter_values, ({"t": 1},), "t", "the variable"),
        (parameter_values, ({"sin": 1},), "sin", "a function"),
        (parameter_values, ({"e": 1},), "e", "a constant"),
        (parameter_values, ({"2a": 1},), "2a", "must be a letter"),
        (parameter_values, ({"a²": 1},), "a²", "must be a letter"),
        (parameter_values, ({3: 1},), "(a number)", "must be a letter"),
        (parameter_values, ({"a" * 33: 1},), "a" * 33, "at most 32"),
        (parameter_values, ({"a": 1, "b": "2a"},), "b", 'unknown name "a"'),
        (check_keys, ([], ["normal"], []), "", 'must be an object with "normal"'),
        (check_keys, ({}, ["normal"], []), "normal", "is missing"),
        (check_keys, ({"nromal": 1}, ["normal"], []), "nromal", 'did you mean "normal"'),
        (check_keys, ({"x\n": 1}, [], ["a", "b"]), "x\\n", 'the keys here are "a" and "b"'),
        (choice, ("Spline", ["spline", "cone"]), "", 'did you mean "spline"'),
        (choice, ([], {"spline": 1}), "", "not a list"),
        (choice, ("\x1b\u2028" * 10**5, ["cone"]), "", "\\x1b\\u2028"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_refusals_name_field_and_cause_in_one_short_line(reader, arguments, field, cause):
    with pytest.raises(QuadricaError) as caught:
        reader(*arguments)
    assert caught.value.field == field
    assert cause in caught.value.cause
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 300
