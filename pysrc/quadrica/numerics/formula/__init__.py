"""Formulas as students type them: parsed, differentiated, evaluated and bounded, and never run as code.

1. `tokens.py` and `parser.py` read the text into a `graph.py`, in which equal subexpressions are one node. Each
   operation that can fail or have a corner leaves a *guard* (`guards.py`): an expression whose sign decides that.
2. `derivative.py` adds exact derivatives to the same graph.
3. `program.py` evaluates nodes on arrays, as values or by interval arithmetic (`intervals.py`).
4. `survey.py` finds the signs of the guards over a range (`signs.py`), and `domain.py` over a rectangle.
5. `branches.py` fixes the choices of abs, min and max, for a patch that lies between creases.

| a guard is                  | as in       | result                                |
|-----------------------------|-------------|---------------------------------------|
| negative, where that fails  | sqrt, ln    | an error with the range               |
| zero, where that is a pole  | 1/t, tan    | an error with the place               |
| zero otherwise              | abs, max    | a breakpoint, which may be a corner   |

Only the parser recurses, within `limits.FORMULA_LEVELS`. A guard stays even if its operation is simplified away.
"""

from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.parser import parse
from quadrica.numerics.formula.program import Program
from quadrica.numerics.formula.survey import survey

__all__ = ["Formula", "Program", "parse", "survey"]
