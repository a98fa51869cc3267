"""What the two writers of DXF share."""

from quadrica.io.units import DXF_CODES
from quadrica.io.write.figure import Group, Label

_LONGEST_VALUE = 250  # older readers take at most 255 characters


def unit_of(label: Label) -> tuple[int, float]:
    """The code of the file's unit, and the model's unit in it. What DXF has no code for becomes millimetres."""
    return (DXF_CODES[label.unit], 1.0) if label.unit in DXF_CODES else (DXF_CODES["mm"], label.millimetres)


def colour_of(group: Group) -> int:
    """Red to cut, blue to score, grey if hidden, and otherwise black or white."""
    return {"cut": 1, "score": 5}.get(group.pen, 8 if group.hidden else 7)


def title_of(label: Label) -> str:
    """The title as one short value in ASCII. A backslash or a caret would begin an escape, so they are escaped too."""
    text = ""
    for character in label.line:
        part = character if character <= "\uffff" else "?"
        if not part.isascii() or part in "\\^":
            part = f"\\U+{ord(part):04X}"
        if len(text) + len(part) > _LONGEST_VALUE:
            break
        text += part
    return text
