"""Units of length: their sizes, the ways in which people spell them, and their codes in DXF."""

from quadrica.errors import QuadricaError
from quadrica.numerics.values import describe

#: Each unit's length in millimetres, and its other spellings.
_UNITS = {
    "nm": (1e-6, "nanometer nanometre"),
    "µm": (1e-3, "um μm micron micrometer micrometre"),
    "mm": (1.0, "millimeter millimetre millimètre мм"),
    "cm": (10.0, "centimeter centimetre centimètre zentimeter см"),
    "dm": (100.0, "decimeter decimetre"),
    "m": (1000.0, "meter metre mètre м"),
    "km": (1e6, "kilometer kilometre"),
    "mil": (0.0254, "thou"),
    "in": (25.4, 'inch inches zoll " ″'),
    "ft": (304.8, "foot feet"),
    "yd": (914.4, "yard"),
    "pt": (25.4 / 72, ""),
    "pc": (25.4 / 6, "pica"),
    "px": (25.4 / 96, "pixel"),
}
MILLIMETRES = {unit: length for unit, (length, _) in _UNITS.items()}
_SPELLINGS = {word: unit for unit, (_, words) in _UNITS.items() for word in (unit, *words.split())}

#: The values of $INSUNITS.
DXF_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7, "mil": 9, "yd": 10, "nm": 12, "µm": 13, "dm": 14}


def unit_named(text: str) -> str | None:
    """The symbol of the unit that `text` names, if it names one."""
    word = text.strip(" ()[].").lower()
    return _SPELLINGS.get(word) or (_SPELLINGS.get(word.removesuffix("s")) if len(word) > 3 else None)


def read_unit(value: object) -> str:
    if not isinstance(value, str) or not (unit := unit_named(value)):
        raise QuadricaError(f"must be one of {', '.join(MILLIMETRES)}; not {describe(value)}")
    return unit
