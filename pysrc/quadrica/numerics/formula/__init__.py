"""Formulas as students type them: parsed, differentiated, evaluated and bounded, and never run as code."""

from .formula import Formula
from .parser import parse
from .program import Program
from .survey import survey

__all__ = ["Formula", "Program", "parse", "survey"]
