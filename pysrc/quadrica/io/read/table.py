"""Profiles and spines from tables of text: CSV, TSV, and columns between spaces."""

from functools import cache

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.read.cells import find_decimal, unit_of, value_of
from quadrica.io.read.columns import Assignment, Roles, title_of
from quadrica.io.read.headings import heading_of
from quadrica.io.read.job import Entries, Job, ask
from quadrica.io.read.layout import Layout, find_layout
from quadrica.io.read.points import path_through, profile_entry, spine_entry
from quadrica.io.read.source import Source, at_line
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import quote

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 40


def read_table(source: Source, job: Job) -> Entries:
    layout = find_layout(source.lines(), job)

    @cache
    def decimal() -> str:
        # Columns that are no coordinates, such as dates, have no say.
        named = [column for column in layout.numeric if heading_of(layout.header[column]).role not in ("", "index")]
        return find_decimal(layout.rows, named if len(named) > 1 else layout.numeric[:12], layout.separator, job)

    @cache
    def values(column: int) -> Floats:
        mark = decimal()
        return np.array([value_of(row, column, mark) for row in layout.rows])

    assignment = Assignment(layout, values, job)
    try:
        roles = assignment.settle()
    finally:
        job.preview["table"] = _preview(layout, assignment.roles)
    _check_widths(layout)
    scales = _scales(layout, roles, job)
    found = {role: values(column) * scales[role] for role, column in roles.items()}
    if "d" in found:
        found["r"] = found["d"] / 2
    if "x" not in roles:
        if found["r"].min() < 0:
            job.note("Some radii are negative: those points lie across the axis.")
        profile = path_through(np.column_stack((found["r"], found["z"])), job)
        return {source.stem or "profile": profile_entry(profile, job)}
    found.setdefault("r", np.full(len(layout.rows), job.options.radius or 0.0))
    if found["r"].min() < 0:
        raise at_line(layout.rows[int(found["r"].argmin())].line, "the radius is negative")
    spine = path_through(np.column_stack([found.get(role, np.zeros(len(layout.rows))) for role in "xyzr"]), job)
    return {source.stem or "spine": spine_entry(spine, job)}


def _check_widths(layout: Layout) -> None:
    """Between spaces, a missing cell shifts the others; between commas, so does a decimal comma."""
    last = layout.numeric[-1] + 1
    if layout.separator == " " or (layout.separator == "," and not all(layout.header[last:])):
        for row in layout.rows:
            if len(row.cells) < last and layout.separator == " ":
                raise at_line(row.line, f"has {len(row.cells)} of {last} values; is the file cut short?")
            if row.cell(last).replace(".", "").isdecimal() and not layout.header[last]:
                raise at_line(row.line, f"has more than the {last} values of the other rows")


def _unit(layout: Layout, column: int) -> str | None:
    first = unit_of(layout.rows[0].cell(column))
    named = heading_of(layout.header[column]).unit or first
    for row in layout.rows:
        if (unit := unit_of(row.cell(column))) and unit != named:
            raise at_line(row.line, f"{quote(row.cell(column))} is not in the units of the rest of its column")
    return named


def _scales(layout: Layout, roles: Roles, job: Job) -> dict[str, float]:
    units = {role: _unit(layout, roles[role]) for role in sorted(roles, key="xyzrd".index)}
    stated = set(filter(None, units.values()))
    common = layout.unit or (min(stated) if len(stated) == 1 else None)
    for role in (role for role, unit in units.items() if not unit and not job.options.file_units):
        title = title_of(layout, roles[role])
        if aside := heading_of(layout.header[roles[role]]).aside:
            if common:
                raise ask("file_units", f"{quote(aside)} in {title} is no known unit; give one unit for all columns")
            job.note(f"{quote(aside)} in {title} is no unit that Quadrica knows.")
        if stated and not common:
            raise QuadricaError(f"{title} has no unit, and the others differ in theirs; add one to its name", "file")
        if common:
            job.note(f"The numbers of {title} were taken as {common}, as stated elsewhere in the file.")
    return {role: job.scale(unit or common) for role, unit in units.items()}


def _preview(layout: Layout, roles: Roles) -> dict[str, object]:
    role_of = {column: role for role, column in roles.items()}
    shown = list(enumerate(layout.header[:_PREVIEW_COLUMNS]))
    columns = [{"name": name[:80], "role": role_of.get(at), "numeric": at in layout.numeric} for at, name in shown]
    rows = [[row.cell(at)[:40] for at, _ in shown] for row in layout.rows[:_PREVIEW_ROWS]]
    return {"columns": columns, "rows": rows, "count": len(layout.rows)}
