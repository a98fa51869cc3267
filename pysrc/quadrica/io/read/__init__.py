"""Reading people's files. A reader turns one format into a scene's surfaces.

`source.py` decodes the bytes and tells the format. `job.py` has the options, and collects the notes.

| format     | steps                                                                                              |
|------------|----------------------------------------------------------------------------------------------------|
| table      | `layout.py` finds the rows (`cells.py`, `headings.py`), `columns.py` their roles; then `points.py` |
| SVG, DXF   | `paths.py` joins exact arcs, `drawing.py` chooses a path, and `axis.py` its axis                   |
| SWC        | each unbranched run goes through `points.py`                                                       |
| patch list | `patch_list.py`                                                                                    |

Every assumption gets a note. A file that can be read in several ways raises an `OpenChoice`, which lists them.
"""

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.read.dxf import read_dxf
from quadrica.io.read.job import Entries, Job
from quadrica.io.read.patch_list import read_patch_list
from quadrica.io.read.source import Source
from quadrica.io.read.svg import read_svg
from quadrica.io.read.swc import read_swc
from quadrica.io.read.table import read_table

_DRAWING = "path axis close radius"

#: For each format: its reader, its name in words, the kinds that it can hold, and its own options.
_FORMATS = {
    "table": (read_table, "a table", "profile spine", "columns decimal skip smooth deviation close radius"),
    "svg": (read_svg, "an SVG drawing", "profile spine", _DRAWING),
    "dxf": (read_dxf, "a DXF drawing", "profile spine", _DRAWING),
    "swc": (read_swc, "an SWC file", "spine", "decimal smooth deviation radius"),
    "patches": (read_patch_list, "a list of patches", "patches", "decimal"),
}


def read_entries(source: Source, job: Job) -> Entries:
    """The surfaces of a file as a scene has them. `job` keeps the notes and the preview, even if this fails."""
    name = "patches" if job.options.kind == "patches" and source.format == "table" else source.format
    reader, title, kinds, options = _FORMATS[name]
    job.preview["format"] = name
    if job.options.kind not in (None, *kinds.split()):
        raise QuadricaError(f"cannot be {job.options.kind} for {title}; choose {' or '.join(kinds.split())}", "kind")
    job.options.allow_only(f"kind units file_units {options}".split(), title)
    if source.legacy and name == "table":
        job.note("The text is not Unicode, and was read as Western European. The numbers do not depend on that.")
    with np.errstate(all="ignore"):
        return reader(source, job)
