"""Units of length, and the ways in which people spell them."""

from quadrica.errors import QuadricaError
from quadrica.numerics.values import describe

_UNITS = {
    "nm": (1e-9, "nanometer nanometre"),
    "µm": (1e-6, "um μm micron micrometer micrometre"),
    "mm": (1e-3, "millimeter millimetre millimètre мм"),
    "cm": (1e-2, "centimeter centimetre centimètre zentimeter см"),
    "dm": (1e-1, "decimeter decimetre"),
    "m": (1.0, "meter metre mètre м"),
    "km": (1e3, "kilometer kilometre"),
    "mil": (0.0254e-3, "thou"),
    "in": (0.0254, 'inch inches zoll " ″'),
    "ft": (0.3048, "foot feet"),
    "yd": (0.9144, "yard"),
    "pt": (0.0254 / 72, ""),
    "pc": (0.0254 / 6, "pica"),
    "px": (0.0254 / 96, "pixel"),
}
METRES = {unit: metres for unit, (metres, _) in _UNITS.items()}
_SPELLINGS = {word: unit for unit, (_, words) in _UNITS.items() for word in (unit, *words.split())}


def unit_named(text: str) -> str | None:
    """The symbol of the unit that `text` names, if it names one."""
    word = text.strip(" ()[].").lower()
    return _SPELLINGS.get(word) or (_SPELLINGS.get(word.removesuffix("s")) if len(word) > 3 else None)


def read_unit(value: object) -> str:
    if not isinstance(value, str) or not (unit := unit_named(value)):
        raise QuadricaError(f"must be one of {', '.join(METRES)}; not {describe(value)}")
    return unit
