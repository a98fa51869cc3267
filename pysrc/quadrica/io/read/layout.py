"""The parts of a table: the titles, count line and header on top, the rows of data, and what follows them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.cells import SEPARATORS, Row, find_separator, is_comment, is_number, split, whole
from quadrica.io.read.headings import heading_of, stated_unit
from quadrica.io.read.job import Job
from quadrica.io.read.source import COMMENT_MARKS, at_line, too_many
from quadrica.io.units import unit_named
from quadrica.numerics.formula.messages import counted, quote

Lines = list[tuple[int, str]]

_SUMMARY = re.compile(r"(sub|grand )?(totals?|sum(me)?|mean|average|count|min|max|gesamt)\b", re.IGNORECASE)
_VALUE = re.compile(r"[-+−]?[.,]?\d|#\w|(nan|-?inf|n/?a|null)$", re.IGNORECASE)
_MOST_COLUMNS = 1_000  # a wider table has a point in each column
_OTHER_LINES = 1_000  # room for titles and footers beside the most points


@dataclass(frozen=True)
class Layout:
    """A table's rows of data, and what the lines around them say.

    Attributes:
        header: A name for each column; empty ones if there is no header.
        numeric: The columns that hold numbers.
        unit: What a title or a comment says of the units.
    """

    header: list[str]
    rows: list[Row]
    numeric: list[int]
    separator: str
    unit: str | None


def find_layout(lines: Lines, job: Job) -> Layout:
    lines = [line for line in _with_whole_quotes(lines) if line[0] > (job.options.skip or 0)]
    rows, separator = _split_rows([line for line in lines if not is_comment(line[1])])
    numeric = _usual_numeric_columns(rows)
    if len({heading_of(row.cell(0)).role for row in rows[-2:] if _numbers_in(row)} - {"", "index"}) == 2:
        raise QuadricaError("has a row for each coordinate; transpose it, to one point in each row", "file")

    first = _first_of_data(rows, numeric, job)
    above = [line for line in lines if line[0] < rows[first].line]
    data = _without_footer(rows[first:], numeric, job)
    header, used = _find_header(above, separator, data, numeric)
    repeated = {tuple(row.cells) for row in rows[:first] if row.line in used}
    data = [row for row in data if tuple(row.cells) not in repeated]
    titles = [line for line in above if line[0] not in used]
    _account_for(titles, separator, len(data), job)
    if data[-1].line - data[0].line >= len(data):
        job.note("Blank lines, comments and repeated headers between the rows were passed over: the rows are one path.")
    if len(data) > limits.POINTS:
        raise too_many("points")
    width = max(len(header), *(len(row.cells) for row in data))
    columns = [column for column in range(width) if column in numeric or _is_mostly_numbers(data, column)]
    unit = next(filter(None, (stated_unit(text) for _, text in titles[:100])), None)
    return Layout(header + [""] * (width - len(header)), data, columns, separator, unit)


def _with_whole_quotes(lines: Lines) -> Iterator[tuple[int, str]]:
    """A spreadsheet's cell may have line breaks in it, within quotation marks."""
    index = 0
    while index < len(lines):
        number, text = lines[index]
        index += 1
        if text.count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', text):
            rest = [line for _, line in lines[index : index + 4]]
            more = next((place + 1 for place, line in enumerate(rest) if '"' in line), 0)
            if more and rest[more - 1].count('"') % 2:
                text, index = " ".join([text, *rest[:more]])[:100_000], index + more
        yield number, text


def _split_rows(lines: Lines) -> tuple[list[Row], str]:
    """The cells of each line, and their separator."""
    if len(lines) > limits.POINTS + _OTHER_LINES:
        raise too_many("points")
    separator = find_separator([text for _, text in lines])
    rows = [Row(number, split(text, separator)) for number, text in lines]
    if separator == "\t" and _is_padded(rows):
        rows = [Row(row.line, [cell for cell in row.cells if cell]) for row in rows]
    if wide := next((row for row in rows if len(row.cells) > _MOST_COLUMNS), None):
        raise at_line(wide.line, f"has more than {_MOST_COLUMNS:,} columns; a table has one point in each row")
    return rows, separator


def _usual_numeric_columns(rows: list[Row]) -> tuple[int, ...]:
    """Where the numbers stand in most rows that have two or more."""
    patterns = Counter(_numbers_in(row) for row in rows[:: max(1, len(rows) // 300)])
    numeric = max(patterns, key=lambda pattern: (len(pattern) > 1, patterns[pattern], len(pattern)), default=())
    if len(numeric) < 2:
        raise QuadricaError("has no rows of two or more numbers", "file")
    return numeric


def _numbers_in(row: Row) -> tuple[int, ...]:
    return tuple(column for column, cell in enumerate(row.cells) if is_number(cell))


def _is_mostly_numbers(rows: list[Row], column: int) -> bool:
    sample = rows[:: max(1, len(rows) // 20)]
    return 2 * sum(is_number(row.cell(column)) for row in sample) > len(sample)


def _is_padded(rows: list[Row]) -> bool:
    """Whether tabs line the columns up, so that two of them in a row are no empty cell."""
    full = [row.cells for row in rows if sum(map(bool, row.cells)) > 1]
    return len({sum(map(bool, cells)) for cells in full}) == 1 and len(set(map(len, full))) > 1


def _first_of_data(rows: list[Row], numeric: tuple[int, ...], job: Job) -> int:
    """A damaged first row counts as data, so that it is refused and not passed over as a title."""
    first = next(index for index, row in enumerate(rows) if all(is_number(row.cell(column)) for column in numeric))
    while first and _count_in(rows[first - 1].cells, len(numeric)) is None and _is_like_data(rows, first - 1, numeric):
        first -= 1
    # Above two columns, a count line such as ``216 1`` looks like a point, except that it has no fractions.
    cells, others = rows[first].cells, rows[first + 1 :]
    if job.options.skip is None and all(cell.isdecimal() for cell in cells) and whole(cells[0]) == len(others):
        fractions = any(not row.cell(0).lstrip("-").isdecimal() for row in others)
        if fractions and len(cells) == 2 and whole(cells[1]) in (1, 2) and len(others) > 5:
            return first + 1
    return first


def _is_like_data(rows: list[Row], index: int, numeric: tuple[int, ...]) -> bool:
    row = rows[index]
    if not _has_values(row, numeric):
        return False
    above = rows[max(0, index - 20) : index]
    under_header = any(sum(bool(heading_of(cell).role) for cell in other.cells) > 1 for other in above)
    like_a_row = len(row.cells) <= len(rows[index + 1].cells) and (not row.cells[0] or is_number(row.cells[0]))
    return (under_header and len(row.cells) > 1) or (like_a_row and bool(_numbers_in(row)))


def _has_values(row: Row, numeric: tuple[int, ...]) -> bool:
    """Whether it has numbers where the data has them, be they mistyped or marked as missing."""
    return any(_VALUE.match(row.cell(column)) for column in numeric)


def _count_in(cells: list[str], width: int) -> int | None:
    """The number of points, if this is a count line: ``216``, or ``216 1`` above longer rows."""
    if len(cells) == 1 or (len(cells) == 2 < width and whole(cells[1]) in (1, width)):
        return whole(cells[0]) if cells[0].isdecimal() else None
    return None


def _without_footer(rows: list[Row], numeric: tuple[int, ...], job: Job) -> list[Row]:
    def is_footer(row: Row) -> bool:
        return not _has_values(row, numeric) or bool(_SUMMARY.match(row.cells[0]))

    end = len(rows)
    while end > 1 and is_footer(rows[end - 1]):
        end -= 1
    if end < len(rows):
        job.note(f"The text from line {rows[end].line} on was taken as a footer.")
    return rows[:end]


def _names_in(text: str, separator: str) -> list[str]:
    if is_comment(text) and not text.startswith(f"#{separator.strip() or ','}"):
        text = text.lstrip().lstrip("".join(COMMENT_MARKS)).lstrip(" ")
    text = re.sub(r"(?i)^\s*(columns?|fields|variables)\s*[:=]", "", text[:10_000])
    if separator != " " or '"' in text:
        return split(text, separator)
    names: list[str] = []
    for word in re.findall(r"[^\s(\[]*+[(\[][^)\]]{0,30}[)\]]|\S+", text):
        if names and (word[0] in "([" or unit_named(word)) and heading_of(names[-1]).role:
            names[-1] += f" {word}"  # A unit belongs to the name before it.
        else:
            names.append(word)
    return names


def _find_header(above: Lines, separator: str, rows: list[Row], numeric: tuple[int, ...]) -> tuple[list[str], set[int]]:
    """The columns' names, with the units from a row beneath them; and the lines that these come from."""
    width = numeric[-1] + 1
    units: list[str] = []
    used = set()
    fallback: tuple[list[str], set[int]] | None = None
    for place, (number, text) in enumerate(reversed(above[-20:])):
        own = _names_in(text, separator)
        named = any(heading_of(cell).role for cell in own)
        if not (units or named) and sum(bool(unit_named(cell)) for cell in own) > 1 and len(own) >= width:
            units, used = own, {number}
            continue
        others = (_names_in(text, other) for other in SEPARATORS if other != separator)
        spaced = re.split(r"\s{2,}", text.strip(" #"))
        for names in (own, spaced, *others):
            roles = sum(bool(heading_of(name).role) for name in names)
            if len(names) == width - 1 and roles > 1 and _counts_up(rows):
                names = ["", *names]  # R writes no name over its row names.
            fits = len(names) == width or (len(names) > width and names is own and separator != " ")
            if roles and (fits or len(names) == len(rows[0].cells)) and not any(map(is_number, names[1:])):
                return _with_units(names, units), used | {number}
        if place == len(used) and not is_comment(text) and len(own) > 1 and not any(map(is_number, own)):
            if all(heading_of(name).role for name in own) and len(own) < width:
                cause = f"names {len(own)} columns, but the rows have {width}"
                hint = "; with decimal commas, separate the columns by semicolons" * (separator == ",")
                raise at_line(number, cause + hint)
            if len(own) == width or (len(own) > width and separator != " "):
                fallback = _with_units(own, units), used | {number}
    return fallback or (_with_units([""] * len(units), units), used)


def _counts_up(rows: list[Row]) -> bool:
    return all(whole(row.cell(0)) == index + 1 for index, row in enumerate(rows))


def _with_units(names: list[str], units: list[str]) -> list[str]:
    padded = units + [""] * len(names)
    return [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in zip(names, padded, strict=False)]


def _account_for(titles: Lines, separator: str, points: int, job: Job) -> None:
    """Say which lines on top were passed over, and hold the table to its count line."""
    passed = []
    for number, text in titles:
        stated = _count_in(_names_in(text, separator), 3) or _count_in(text.lstrip("# ").split(), 3)
        if stated is not None and stated > points:
            cause = f"counts {counted(stated, 'point')}, but {points:,} follow, so the file seems cut short"
            raise QuadricaError(f"line {number} {cause}; to read it as it is, skip {counted(number, 'line')}", "skip")
        if stated == points:
            job.note(f"Line {number} was taken as the count of the points.")
        elif not is_comment(text):
            passed.append((number, text.strip()))
    if passed:
        more = f" and {counted(len(passed) - 1, 'more line')}" * (len(passed) > 1)
        job.note(f"Line {passed[0][0]}, {quote(passed[0][1])},{more} stood above the data and went unread.")
