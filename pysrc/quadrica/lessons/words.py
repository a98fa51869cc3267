"""Numbers as they stand in sentences and in formulas."""

import math

from quadrica.numerics.formula.messages import counted


def number(value: float, digits: int = 3) -> str:
    """As the page writes numbers elsewhere."""
    if not math.isfinite(value):
        return "∞"
    mantissa, exponent = f"{value + 0.0:.{digits - 1}e}".split("e")
    if -4 <= int(exponent) < 7:
        return f"{float(f'{mantissa}e{exponent}'):.12g}".replace("-", "−")
    return f"{float(mantissa):g}".replace("-", "−") + f"e{int(exponent)}"


def typeset(value: float, digits: int = 3) -> str:
    """For a formula, with a power of ten."""
    mantissa, _, exponent = number(value, digits).partition("e")
    return f"{mantissa} × 10^{{{exponent.replace('-', '−')}}}" if exponent else mantissa


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def degrees(angle: float) -> str:
    return f"{number(round(math.degrees(angle), 5))}°"


def curves_in_words(loops: int, branches: int) -> str:
    parts = [counted(loops, "loop")] * (loops > 0) + [counted(branches, "branch", "branches")] * (branches > 0)
    return " and ".join(parts) or "no curve"
