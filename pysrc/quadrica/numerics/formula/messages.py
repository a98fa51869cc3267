"""Putting untrusted text and counts into one-line messages."""

from collections.abc import Iterable, Sequence
from itertools import islice

_LONGEST_QUOTE = 40  # characters, so that a message fits on a line
_MOST_CANDIDATES = 1_000  # each is compared with the misspelt word, which is slow
_LEAST_RESEMBLANCE = 0.65  # difflib's ratio; a lower one catches more slips, and suggests more unrelated words


def shorten(text: str) -> str:
    """The start of `text`, with line breaks and other unprintable characters escaped."""
    start = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_QUOTE])
    return start + "..." if len(text) > _LONGEST_QUOTE else start


def quote(text: str) -> str:
    """`text` shortened and in quotation marks."""
    return f'"{shorten(text)}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """``; did you mean "x"?`` if a known word resembles `word`, and otherwise nothing."""
    from difflib import get_close_matches  # Only errors need it, and imports are slow in the browser.

    spellings = {name[:_LONGEST_QUOTE].lower(): name for name in islice(known, _MOST_CANDIDATES)}
    cutoff = _LEAST_RESEMBLANCE if len(word) > 1 else 1.0  # One letter resembles only its other case.
    close = get_close_matches(word[:_LONGEST_QUOTE].strip().lower(), spellings, n=1, cutoff=cutoff)
    return f"; did you mean {quote(spellings[close[0]])}?" if close else ""


def counted(count: float, one: str, many: str = "") -> str:
    return f"{int(count):,} {one if count == 1 else many or one + 's'}"


def listed(words: Sequence[str], joint: str = "or") -> str:
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)
