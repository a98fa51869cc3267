"""Reading people's files. A reader turns one format into a scene's surfaces, and says what it has assumed."""

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.formats.readers.dxf import read_dxf
from quadrica.formats.readers.job import Entries, Job
from quadrica.formats.readers.patch_list import read_patch_list
from quadrica.formats.readers.source import Source
from quadrica.formats.readers.svg import read_svg
from quadrica.formats.readers.swc import read_swc
from quadrica.formats.readers.table import read_table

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
