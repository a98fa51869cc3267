"""Numbers as single strokes, which a laser can score without a font."""

import numpy as np

from quadrica.fabrication.outlines import Points

_HEIGHT = 10  # of a sign and the line beneath it
#: One stroke for each sign, as pairs of digits x and y in a box 4 wide and 8 high.
_STROKES = {
    "0": "10 30 41 47 38 18 07 01 10",
    "1": "06 28 20",
    "2": "07 18 38 47 45 00 40",
    "3": "07 18 38 47 45 34 24 34 43 41 30 10 01",
    "4": "30 38 02 42",
    "5": "48 08 05 35 44 41 30 10 01",
    "6": "38 28 05 01 10 30 41 44 35 15 04",
    "7": "08 48 10",
    "8": "14 05 07 18 38 47 45 34 14 03 01 10 30 41 43 34",
    "9": "10 20 43 47 38 18 07 04 13 33 44",
    "-": "14 34",
}


def lettering(text: str) -> list[Points]:
    """The strokes of a text, 1 high and about the origin. A line beneath tells 6 from 9, and the top from the back."""
    strokes = [
        np.array([complex(6 * place + int(x), int(y)) for x, y in map(tuple, _STROKES[sign].split())])
        for place, sign in enumerate(text)
    ]
    width = 6 * len(text) - 2
    return [(stroke - complex(width / 2, 3)) / _HEIGHT for stroke in (*strokes, np.array([-2j, width - 2j]))]
