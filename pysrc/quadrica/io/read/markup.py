"""Untrusted SVG text made safe for svgelements: well-formed, without entities, and of a bounded size when spelt out."""

import pyexpat
import re
from dataclasses import dataclass, field

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.source import at_line, too_many
from quadrica.numerics.formula.messages import quote

_DRAWN = frozenset("svg g a switch defs symbol use style path rect circle ellipse line polyline polygon".split())
_KEPT = frozenset(
    "id class style display visibility transform viewBox preserveAspectRatio href label stroke-dasharray "
    "d points x y x1 y1 x2 y2 cx cy r rx ry width height".split()
)
#: XLink's href and Inkscape's label, under whatever name a program has given their namespaces.
_PREFIX = re.compile(r"^[^:]*+:(?=(href|label)$)")
#: Of CSS, only what hides a path or marks it. A colour that svgelements cannot read would otherwise stop it.
_DECLARATION = re.compile(r"(?<![\w-])(display|visibility|transform|stroke-dasharray)\s*+:[^;}]*+")
_MOST_LEVELS, _MOST_ELEMENTS = 100, 50_000  # svgelements recurses into groups, and is slow for each element
_MOST_ENTITY_USES, _LONGEST_DEFAULT = 1_000, 200  # both are copied at each use, so they multiply the size
_CUT_SHORT = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


def parse(text: str) -> Element:
    """The root, with only the elements and attributes that shape paths. Namespaces are dropped."""
    parser = pyexpat.ParserCreate()
    stack, seen, prefix = [Element("", {})], 0, ""

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal seen, prefix
        if (seen := seen + 1) > _MOST_ELEMENTS:
            raise too_many("elements", _MOST_ELEMENTS)
        if len(stack) > _MOST_LEVELS:
            raise too_many("levels of groups", _MOST_LEVELS)
        if len(stack) == 1:
            prefix = name[: name.find(":") + 1] or "svg:"
        plain = {_PREFIX.sub("", key): value for key, value in attributes.items()}
        element = Element(name.removeprefix(prefix), {key: value for key, value in plain.items() if key in _KEPT})
        if element.tag in _DRAWN or len(stack) == 1:
            stack[-1].children.append(element)
        stack.append(element)

    def entity(name: str, _: object, value: str | None, *rest: object) -> None:
        # Illustrator gives its namespaces such names. They refer to nothing else, and are used a few times.
        namespace = name.startswith("ns_") and re.fullmatch(r"http://[\w./-]{1,80}", value or "")
        if not namespace or uses >= _MOST_ENTITY_USES:
            raise at_line(parser.CurrentLineNumber, f"declares the XML entity {quote(name)}; entities are not read")

    def default(_element: str, _name: str, _type: str, value: str | None, _required: int) -> None:
        if len(value or "") > _LONGEST_DEFAULT:
            raise at_line(parser.CurrentLineNumber, "declares a long default for an attribute, which is not read")

    uses = text.count("&ns_")
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler = lambda data: stack[-1].text.append(data) if stack[-1].tag == "style" else None
    parser.EntityDeclHandler, parser.AttlistDeclHandler = entity, default
    try:
        parser.Parse(text.lstrip(), True)
    except pyexpat.ExpatError as error:
        cause = pyexpat.ErrorString(error.code)
        line = error.lineno + text.count("\n", 0, len(text) - len(text.lstrip()))
        if cause in _CUT_SHORT:
            raise QuadricaError(f"is cut short: the SVG ends at line {line} without being closed", "file") from None
        raise at_line(line, f"is not well-formed XML ({cause})") from None
    root = stack[0].children[0]
    if root.tag != "svg":
        raise QuadricaError(f"is XML, but its root is {quote(root.tag)} and not an SVG drawing", "file")
    return root


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace('"', "&quot;")


def _shaping(css: str) -> str:
    return ";".join(found[0] for found in _DECLARATION.finditer(css))


def spelt_out(root: Element) -> str:
    """SVG text in which each <use> is a group with a copy of what it names, and style sheets come first."""
    named: dict[str, Element] = {}
    rules: list[str] = []
    everything = [root]
    for element in everything:
        everything += element.children
        named.setdefault(element.attributes.get("id", ""), element)
        for block in re.sub(r"/\*.*?(\*/|\Z)", "", "".join(element.text), flags=re.DOTALL).split("}"):
            selector, _, declarations = block.rpartition("{")
            if shaping := _shaping(declarations):
                rules.append(f"{selector.strip()}{{{shaping};}}")
    parts: list[str] = []
    length = 0

    def write(element: Element, level: int, user: Element | None = None) -> None:
        nonlocal length
        if element.tag in ("defs", "style") or (element.tag == "symbol" and not user):
            return
        if level > _MOST_LEVELS:
            raise too_many("levels of groups and copies", _MOST_LEVELS)
        tag = {"a": "g", "switch": "g", "symbol": "svg"}.get(element.tag, element.tag)
        given = {**element.attributes, "style": _shaping(element.attributes.get("style", ""))}
        target = named.get(given.pop("href", "").removeprefix("#") or "#")
        if user and tag == "svg":
            given |= {key: user.attributes[key] for key in ("width", "height") if key in user.attributes}
        parts.append(f"<{tag} " + " ".join(f'{key}="{_escaped(value)}"' for key, value in given.items()) + ">")
        length += len(parts[-1])
        if len(parts) > 2 * _MOST_ELEMENTS or length > limits.FILE_BYTES:
            raise QuadricaError("is too large once its copies (<use>) are spelt out", "file")
        if element is root:
            parts.append(f"<style>{_escaped(''.join(rules[:1_000]))}</style>")
        if tag == "use" and target:
            write(target, level + 1, element)
        for child in element.children:
            write(child, level + 1)
        parts.append(f"</{tag}>")

    write(root, 0)
    return "".join(parts)
