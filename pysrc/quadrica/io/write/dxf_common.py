"""What the two writers of DXF share."""

from quadrica.io.units import DXF_CODES
from quadrica.io.write.figure import Group, Label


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
        code = ord(character)
        part = character if code < 127 and character not in "\\^" else f"\\U+{code:04X}" if code < 0x10000 else "?"
        if len(text) + len(part) > 250:
            break
        text += part
    return text
