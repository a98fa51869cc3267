"""What a column's name says: its role, and its unit."""

import re
import unicodedata
from typing import NamedTuple

from quadrica.io.units import unit_named

#: "along" is the position on a profile's axis under any name but x, y or z.
_WORDS = {
    "r": "r rad radius radii radial rho ρ rayon radio raggio raio straal promien радиус 半径",
    "d": "d dia diam diameter diametre diametro durchmesser od ø ⌀ диаметр 直径",
    "x": "x",
    "y": "y",
    "z": "z",
    "along": "h height hohe hoehe hauteur altura altezza hoogte elevation level axial axis station position pos "
    "length lange laenge longueur distance depth высота 高さ 高度",
    "index": "i n id no nr index idx point row",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}


class Heading(NamedTuple):
    """`role` is a key of `_WORDS`, or empty. `aside` is what stands in brackets without being a known unit."""

    role: str
    unit: str | None
    aside: str = ""


def heading_of(name: str) -> Heading:
    name, unit, aside = name[:200].strip(), None, ""
    if found := re.search(r"[(\[]([^()\[\]]*)[)\]]$", name):
        unit = unit_named(found[1].removeprefix("in "))
        if unit or heading_of(name[: found.start()]).role:
            name, aside = name[: found.start()], "" if unit else found[1]
    elif (found := re.search(r"(?:\sin\s|[\s_/,.-])\s*([^\s_/,.-]+)\.?$", name)) and (unit := unit_named(found[1])):
        name = name[: found.start()]
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z](?![A-Z]))", " ", name).lower()
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    whole_word = _ROLES.get(name.strip().lower())
    roles = {whole_word} if whole_word else {_ROLES.get(word, "") for word in re.findall(r"[^\W\d_]+|⌀", plain)}
    # "Radial position" is a radius and "position x" is x, but "x radius" is anybody's guess.
    specific = roles - {"", "along", "index"} or roles & {"along"} or roles & {"index"}
    return Heading(specific.pop() if len(specific) == 1 else "", unit, aside)


def stated_unit(title: str) -> str | None:
    """The unit in a line such as ``Units: mm`` or ``Vase, measured in inches``."""
    words = re.findall(r"(?i)(?:\b(?:units?|einheit)\b[\s:=,;\"]*|\bin (?=\w\w)|[(\[](?=\w+[)\]]))(\w+)", title[:500])
    return next(filter(None, map(unit_named, words)), None)
