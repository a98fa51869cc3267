"""Cutting the text of a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from quadrica.errors import QuadricaError
from quadrica.numerics.formula.functions import CONSTANTS, DISCONTINUOUS, SPELLINGS
from quadrica.numerics.formula.messages import quote, suggestion

LONGEST_NAME = 32  # bounds the search for names in a run of letters

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+\u2212]?[0-9]+)?")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_SUPERSCRIPT = re.compile(f"⁻?[{_RAISED[:-1]}]+")
_LOWERED = str.maketrans(_RAISED, "0123456789-")
_DIGITS = "0123456789"

_SIGNS = {
    **{sign: sign for sign in "+-*/^,|°"},
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),  # The minus sign, hyphens and dashes.
    **dict.fromkeys("\u00d7\u00b7\u22c5\u2219\u2022\u2217", "*"),  # The cross, dots and the asterisk operator.
    **dict.fromkeys("\u00f7\u2215\u2044", "/"),
    **dict.fromkeys("([{", "("),
    **dict.fromkeys(")]}", ")"),
    **dict.fromkeys("√∛", "root"),
}

_HINTS = {
    "\\": "LaTeX is not read; write sin(t), pi and (a)/(b)",
    "%": "a remainder jumps, and a formula must be continuous",
    "!": "there are no factorials",
    ";": "arguments are separated by commas",
    ":": "write / to divide",
    "<": "there are no conditions; min and max can join pieces",
    ">": "there are no conditions; min and max can join pieces",
}

#: The kinds of token that can begin and end an operand.
STARTS = frozenset({"number", "name", "function", "root", "(", "open bar"})
_ENDS = frozenset({"number", "name", ")", "close bar", "superscript", "°"})


class Token(NamedTuple):
    """`kind` is a member of STARTS or _ENDS, the plain form of a sign, or ``end``."""

    kind: str
    text: str
    position: int

    def error(self, cause: str) -> QuadricaError:
        return QuadricaError(cause, position=self.position)


def is_name(text: str) -> bool:
    """Whether `text` is a letter followed by letters, digits and underscores."""
    return text[:1].isalpha() and _word_end(text, 0) == len(text)


def number_of(token: Token) -> float:
    """The value of a number or a superscript."""
    return float(token.text.translate(_LOWERED).replace("\u2212", "-"))


def tokenize(text: str, variables: Sequence[str], parameters: Mapping[str, float]) -> list[Token]:
    """The tokens of `text`, closed by one of kind ``end``."""
    if "=" in text:
        left = text.partition("=")[0].strip()
        cause = f"write only the right-hand side, without {quote(left + ' =' if left else '=')}"
        raise QuadricaError(cause, position=text.index("="))
    names = _Names(text, variables, parameters)
    tokens = []
    at = 0
    while at < len(text):
        character = text[at]
        if character.isspace() or unicodedata.category(character) == "Cf":  # Pasted text has invisible marks.
            at += 1
            continue
        if character.isalpha():
            word = names.at(at)
            token = Token("function" if word in SPELLINGS and word not in variables else "name", word, at)
        elif text.startswith("**", at):
            token = Token("^", "**", at)
        elif character in _SIGNS:
            token = Token(_SIGNS[character], character, at)
        elif found := _NUMBER.match(text, at):
            token = Token("number", found.group(), at)
        elif found := _SUPERSCRIPT.match(text, at):
            token = Token("superscript", found.group(), at)
        else:
            hint = f": {_HINTS[character]}" if character in _HINTS else ""
            raise QuadricaError(f"unexpected {quote(character)}{hint}", position=at)
        tokens.append(token)
        at += len(token.text)
    tokens.append(Token("end", "", len(text)))
    if "|" in text:
        _orient_bars(tokens)
    return tokens


def _word_end(text: str, at: int) -> int:
    while at < len(text) and (text[at].isalpha() or text[at] in "0123456789_₀₁₂₃₄₅₆₇₈₉"):
        at += 1
    return at


class _Names:
    """Splits runs of letters into known names, the longest first: ``2asinht`` or ``πt``."""

    def __init__(self, text: str, variables: Sequence[str], parameters: Mapping[str, float]) -> None:
        self._text, self._variables, self._parameters = text, variables, parameters
        self._ends: dict[int, int] = {}

    def at(self, start: int) -> str:
        """The name that begins at `start`."""
        if start not in self._ends:
            word = self._text[start : _word_end(self._text, start)]
            if self._is_known(word):
                return word
            if word in DISCONTINUOUS:
                raise QuadricaError(f"{word} jumps, and a formula must be continuous", position=start)
            self._split(start, start + len(word))
            if start not in self._ends:
                raise QuadricaError(f"unknown name {quote(word)}{self._advice(word)}", position=start)
        return self._text[start : self._ends[start]]

    def _is_known(self, word: str) -> bool:
        return word in self._variables or word in SPELLINGS or word in CONSTANTS or word in self._parameters

    def _split(self, start: int, stop: int) -> None:
        """Record, from the right, each place from which the rest of the word can be read."""
        text = self._text
        readable = {stop}
        for at in range(stop - 1, start - 1, -1):
            if text[at] in _DIGITS:
                if at + 1 in readable:
                    readable.add(at)
                continue
            for end in range(min(stop, at + LONGEST_NAME), at, -1):
                cuts_number = text[end - 1] in _DIGITS and text[end : end + 1].isdigit()  # log100 is not log10(0).
                if end in readable and not cuts_number and self._is_known(text[at:end]):
                    readable.add(at)
                    self._ends[at] = end
                    break

    def _advice(self, word: str) -> str:
        known = [*self._variables, *CONSTANTS, *SPELLINGS, *self._parameters]
        # "kt" is more likely a missing parameter k than a misspelt t.
        if close := suggestion(word, [name for name in known if len(name) > 1 or len(word) == 1]):
            return close
        if not self._variables:
            return "; it is not a parameter"
        return f"; write the formula in {' and '.join(self._variables)}, or add a parameter for what is missing"


def _orient_bars(tokens: list[Token]) -> None:
    """Decide which bars open and which close. Where both readings work, a bar closes: |a|b|c| is |a| b |c|."""
    groups: list[list[int]] = [[]]
    enclosing = [groups[0]]
    for index, token in enumerate(tokens):
        if token.kind == "(":
            groups.append([])
            enclosing.append(groups[-1])
        elif token.kind == ")" and len(enclosing) > 1:
            enclosing.pop()
        elif token.kind == "|":
            enclosing[-1].append(index)
    for bars in groups:
        # The depth that the later bars need, given that one with no operand after it can only close.
        needed: dict[int, int] = {}
        closers: set[int] = set()
        depth = 0
        for index in reversed(bars):
            needed[index] = depth
            if index + 1 in closers or tokens[index + 1].kind not in (*STARTS, "|", "+", "-"):
                closers.add(index)
            depth = depth + 1 if index in closers else max(depth - 1, 0)
        depth = 0
        for index in bars:
            closes = depth > 0 and tokens[index - 1].kind in _ENDS
            if closes and index not in closers:
                # Nobody takes the absolute value of a bare number: |2|t| - 1| is nested.
                bare = tokens[index - 1].kind == "number" and tokens[index - 2].kind == "open bar"
                closes = depth > needed[index] and not (bare and tokens[index + 1].kind in STARTS and index != bars[-1])
            depth += -1 if closes else 1
            tokens[index] = tokens[index]._replace(kind="close bar" if closes else "open bar")
