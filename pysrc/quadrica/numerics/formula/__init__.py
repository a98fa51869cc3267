"""Formulas as students type them: parsed, differentiated, evaluated and bounded, and never run as code."""

from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.parser import parse
from quadrica.numerics.formula.program import Program
from quadrica.numerics.formula.survey import survey

__all__ = ["Formula", "Program", "parse", "survey"]
