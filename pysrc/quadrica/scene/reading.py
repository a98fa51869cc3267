"""Surfaces from files."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from quadrica.errors import QuadricaError, within_memory
from quadrica.numerics.formula.messages import quote
from quadrica.surfaces.kinds import build
from quadrica.surfaces.surface import Surface, model_of

if TYPE_CHECKING:
    from quadrica.io.read.job import Job
    from quadrica.io.read.source import Source


@dataclass(frozen=True, repr=False)
class Reading:
    """What a file holds.

    Attributes:
        surfaces: By name. Most files give one, which is named after the file.
        scene: The same as a scene document, without queries.
        units: Those of all lengths in the result; None if neither the file nor an option states any.
        notes: Every assumption that was made, in words.
    """

    surfaces: dict[str, Surface]
    scene: dict[str, Any]
    units: str | None
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        names = ", ".join(map(quote, list(self.surfaces)[:3])) + ", …" * (len(self.surfaces) > 3)
        return f"<Reading of {names}{f' in {self.units}' if self.units else ''}, notes: {len(self.notes)}>"


@within_memory
def read(
    source: str | os.PathLike[str] | bytes,
    *,
    name: str | None = None,
    kind: str | None = None,
    columns: Mapping[str, int | str] | None = None,
    decimal: str | None = None,
    skip: int | None = None,
    units: str | None = None,
    file_units: str | None = None,
    axis: str | None = None,
    path: int | str | None = None,
    radius: float | None = None,
    close: bool | None = None,
    smooth: bool | None = None,
    deviation: float | None = None,
) -> Reading:
    """Read a table, an SVG or DXF drawing, an SWC file or an indexed list of Bézier patches.

    Args:
        source: The file's path, or its contents as bytes.
        name: The file's name, for bytes.
        kind: ``profile``, ``spine`` or ``patches``.
        columns: A table's columns ``r`` or ``d`` (diameter), ``z``, ``x`` and ``y``, by name or by number from 1.
        decimal: The decimal mark, ``.`` or ``,``.
        skip: How many lines at the top of a table to pass over.
        units: The units to convert to. `radius` and `deviation` are in these.
        file_units: The units of the file's numbers, whatever it says itself.
        axis: The line of a drawing to turn about: ``x=0``, ``y=2.5``, ``left``, ``right``, ``bottom``, ``top``,
            ``centre``, ``middle``, ``ends`` or ``path 2``.
        path: Which path of a drawing: a name, or a number from 1.
        radius: One radius for a whole spine.
        close: Whether to close a profile with flat ends, or a tube with round ones.
        smooth: Whether points are joined by a spline or by straight lines.
        deviation: Smooth noisy points to a curve that passes within this distance of each. It needs SciPy.

    Raises:
        QuadricaError: With the field ``file`` if that is at fault. If the file can be read in several ways, the
            field is the option to give, and the cause lists the choices.
    """
    given = {key: value for key, value in locals().items() if key not in ("source", "name")}
    # The readers are imported here, so that they cost the page nothing at its start.
    from quadrica.io.read.job import Job, Options
    from quadrica.io.read.source import open_source

    job = Job(Options.read(given))
    return carry_out(open_source(source, name), job)


def carry_out(source: "Source", job: "Job") -> Reading:
    """As `read`, for a caller that wants the job's notes and preview even if this fails."""
    from quadrica.io.read import read_entries

    entries = read_entries(source, job)
    surfaces = {name: _build(name, entry) for name, entry in entries.items()}
    if folded := [name for name, surface in surfaces.items() if model_of(surface).folds]:
        advice = "try a larger deviation" if job.options.deviation else "smooth it to a deviation"
        cause = f"its spine bends too tightly for its radius. If that is noise, {advice}"
        job.note(f"The tube {quote(folded[0])} folds through itself: {cause}.")
    labels = {key: value for key, value in (("title", source.stem), ("units", job.units)) if value}
    return Reading(surfaces, {"version": 1, **labels, "surfaces": entries, "queries": []}, job.units, tuple(job.notes))


def _build(name: str, entry: Mapping[str, Any]) -> Surface:
    try:
        return build(entry)
    except QuadricaError as error:
        hint = " (t counts the points from 0)" * (" t " in error.cause and "points" in entry.get("spine", ()))
        raise QuadricaError(f"{quote(name)} makes no surface: {error}{hint}", "file") from None
