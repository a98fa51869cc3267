"""The plot of the manual's page on performance, as SVG."""

import math
from collections.abc import Mapping, Sequence

_LEFT, _DECADE, _ROW, _TOP, _LETTER = 220, 88, 30, 50, 7
_TICKS = ("0.01 ms", "0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s")

#: A disc, a triangle, a square and a diamond, so that colour is not the only signal.
_MARKS = ("m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", "m-6.5 5h13l-6.5-12z", "m-5-5h10v10h-10z", "m-6 0 6-6 6 6-6 6z")
_COLOURS = ("#0b63b6", "#d98400", "#333", "#999")


def _mark(index: int, x: float, y: float) -> str:
    return f'<path d="M{x:.1f} {y}{_MARKS[index]}" fill="{_COLOURS[index]}"/>'


def time_plot(names: Sequence[str], times: Mapping[str, Sequence[float | None]]) -> str:
    """A row for each work, with a mark for each contender's seconds on a logarithmic scale."""
    width, bottom, parts = _LEFT + _DECADE * (len(_TICKS) - 1) + 30, _TOP + _ROW * (len(times) - 0.5), []
    x: float = _LEFT
    for index, name in enumerate(names):
        parts += _mark(index, x, 16), f'<text x="{x + 12}" y="21">{name}</text>'
        x += 40 + _LETTER * len(name)
    for index, tick in enumerate(_TICKS):
        x = _LEFT + _DECADE * index
        parts.append(f'<path d="M{x} {_TOP - _ROW / 2}V{bottom}" stroke="#e2e2e2"/>')
        parts.append(f'<text x="{x}" y="{bottom + 18}" text-anchor="middle">{tick}</text>')
    for row, (work, own) in enumerate(times.items()):
        y = _TOP + _ROW * row
        places = {index: _LEFT + _DECADE * math.log10(time / 1e-5) for index, time in enumerate(own) if time}
        parts.append(f'<text x="{_LEFT - 14}" y="{y + 5}" text-anchor="end">{work}</text>')
        parts.append(f'<path d="M{min(places.values()):.1f} {y}H{max(places.values()):.1f}" stroke="#aaa"/>')
        parts += [_mark(index, x, y) for index, x in places.items()]
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 30}" font-family="sans-serif" '
    return "\n".join((head + 'font-size="13">', '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"))
