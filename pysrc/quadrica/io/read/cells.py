"""Cells of text: the separator between them, and numbers as people and programs write them."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from quadrica.io.read.job import Job, ask
from quadrica.io.read.source import COMMENT_MARKS, at_line
from quadrica.io.units import unit_named
from quadrica.numerics.formula.messages import quote

#: In the order of preference. A space stands for any run of white space.
SEPARATORS = ("\t", ";", "|", ",", " ")

_LONGEST_NUMBER = 100  # characters; a longer cell is text, and is not matched
_TIED = 0.9  # a preferred separator wins with this fraction of the best score
_SIGNS = str.maketrans("−–‐\xa0\u202f\u2009’", "---   '")
_NUMBER = re.compile(
    r"""'?([-+]?) ?
    ( [1-9]\d{0,2}(?:[ ']\d{3})++(?:[.,]\d+)?  # 1 234,5
    | [1-9]\d{0,2}(?:,\d{3})++\.\d+ | [1-9]\d{0,2}(?:\.\d{3})++,\d+
    | [1-9]\d{0,2}(?:,\d{3}){2,}+ | [1-9]\d{0,2}(?:\.\d{3}){2,}+
    | \d++(?:\.\d*+|,\d++)? | [.,]\d++ )
    (?:[eEdD]([-+]?\d{1,3}))? [ ]?([^\W\d]{1,11}|["″])?""",
    re.VERBOSE,
)
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_BRACKETED = re.compile(r"\s*+[(\[{]++[-+\d\s.,;eE]++[)\]}][\s)\]},]*+$")
_MARK_NAMES = {".": "point", ",": "comma"}


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class _Numeral(NamedTuple):
    sign: str
    digits: str
    exponent: str
    unit: str | None


def is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith(COMMENT_MARKS) and not re.match(r'[\s"]*#(N/A|[A-Z/0]+[!?])', line)


def split(line: str, separator: str) -> list[str]:
    """A line's cells, without quotation marks, a comment at the end or empty cells there."""
    if "#" in line or "//" in line:
        line = re.sub(r"(?<=\d)[ \t]++(#(?![A-Z]+[/!?])|//).*", "", line)
    if _BRACKETED.match(line):  # A point as Python or GeoGebra prints it.
        line = line.strip(" \t()[]{},")
    if separator == " ":
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    elif '"' in line:
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    else:
        cells = [cell.strip() for cell in line.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _numeral(cell: str) -> _Numeral | None:
    if len(cell) > _LONGEST_NUMBER or not (
        found := _NUMBER.fullmatch(cell if cell.isascii() else cell.translate(_SIGNS))
    ):
        return None
    unit = found[4] and unit_named(found[4])
    return None if found[4] and not unit else _Numeral(found[1], found[2], found[3] or "0", unit)


def is_number(cell: str) -> bool:
    return _numeral(cell) is not None


def unit_of(cell: str) -> str | None:
    """The unit in a cell such as ``12 mm``."""
    numeral = _numeral(cell) if cell[-1:] > "9" or cell.endswith('"') else None
    return numeral.unit if numeral else None


def whole(cell: str) -> int | None:
    """The value of a cell that holds a count or an index."""
    found = re.fullmatch(r"([-+]?\d{1,15})(?:[.,]0+)?", cell.translate(_SIGNS))
    return int(found[1]) if found else None


def find_separator(lines: Sequence[str]) -> str:
    """The one that leaves the greatest fraction of numbers among the cells."""
    sample = [line[:1_000] for line in lines[:: max(1, len(lines) // 100)]]

    def score(separator: str) -> float:
        rows = ([is_number(cell) for cell in split(line, separator) if cell] for line in sample)
        return sum(sum(row) / len(row) for row in rows if sum(row) > 1)

    scores = [score(separator) for separator in SEPARATORS]
    return next(separator for separator, value in zip(SEPARATORS, scores, strict=True) if value >= _TIED * max(scores))


def find_decimal(rows: Iterable[Row], columns: Sequence[int], separator: str, job: Job) -> str:
    """The decimal mark of these columns. It is asked for if every mark in them might group thousands instead."""
    if job.options.decimal:
        return job.options.decimal
    # For each mark, the first number such as 1,250 in which it may be either, with its line.
    ambiguous: dict[str, tuple[int, str]] = {}
    # Whether some number other than 0 has no mark; and whether one has over three digits, so that none are grouped.
    bare = large = False
    for row in rows:
        if bare and large and all(row.cell(column).isdecimal() for column in columns):
            continue
        for numeral in filter(None, (_numeral(row.cell(column)) for column in columns)):
            digits = numeral.digits
            if not (marks := re.findall("[.,]", digits)):
                bare, large = bare or bool(digits.strip("0")), large or len(digits) > 3
            elif len(marks) > 1 and len(set(marks)) == 1:
                return _settled("," if marks[0] == "." else ".", job)
            elif numeral.exponent != "0" or not _THOUSANDS[marks[-1]].fullmatch(digits):
                return _settled(marks[-1], job)
            else:
                ambiguous.setdefault(marks[0], (row.line, digits))
    if not ambiguous:
        return "."
    mark = max(ambiguous)
    line, digits = ambiguous[mark]
    usual = separator != ";" if mark == "." else large
    if len(ambiguous) > 1 or (bare and not large and not usual) or (mark == "," == separator and not usual):
        readings = ((one, f"{digits} is {digits.replace(mark, '.' if one == mark else '')}") for one in ".,")
        raise ask("decimal", f"line {line}: the decimal mark is not clear from {quote(digits)}", readings)
    if mark == "," or separator == ";":
        job.note(f"The {_MARK_NAMES[mark]} in numbers such as {digits} was taken as the decimal mark.")
    return mark


def _settled(mark: str, job: Job) -> str:
    if mark == ",":
        job.note("The numbers have a decimal comma.")
    return mark


def value_of(row: Row, column: int, decimal: str) -> float:
    """A cell's number, which must be there."""
    cell = row.cell(column)
    if decimal == "." and "_" not in cell:
        try:
            if math.isfinite(value := float(cell)):
                return value
        except ValueError:
            pass
    if not cell:
        hint = "; is the file cut short?" if column >= len(row.cells) else ""
        raise at_line(row.line, f"has no value in column {column + 1}{hint}")
    if not (numeral := _numeral(cell)):
        raise at_line(row.line, f"{quote(cell)} in column {column + 1} is not a number")
    before, _, after = re.sub("[ ']", "", numeral.digits).partition(decimal)
    other = "," if decimal == "." else "."
    if not f"0{after}".isdecimal() or (other in before and not _THOUSANDS[other].fullmatch(before)):
        raise at_line(row.line, f"{quote(cell)} is not a number with a decimal {_MARK_NAMES[decimal]}, as others are")
    value = float(f"{numeral.sign}0{before.replace(other, '')}.{after}e{numeral.exponent}")
    if not math.isfinite(value):
        raise at_line(row.line, f"{quote(cell)} is too large a number")
    return value


def numeric_rows(lines: Sequence[tuple[int, str]], job: Job) -> tuple[list[Row], str]:
    """The rows of a format that has only numbers, and their separator. Comments and titles on top are passed over."""
    lines = [(number, line) for number, line in lines if not is_comment(line)]
    separator = find_separator([line for _, line in lines])
    rows = [Row(number, [cell for cell in split(line, separator) if cell]) for number, line in lines]
    rows = [row for row in rows if row.cells]
    first = next((index for index, row in enumerate(rows) if is_number(row.cells[0])), len(rows))
    if first:
        job.note(f"The text up to line {rows[first - 1].line} was taken as a title.")
    return rows[first:], separator
