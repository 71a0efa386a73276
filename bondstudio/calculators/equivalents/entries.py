"""Writing keys and formulas, and what each gives."""

import math
from collections.abc import Sequence
from datetime import date

from bondstudio.calculators.framework.report import Step

CALCULATOR, EXCEL = "BA II Plus", "Excel"
KeyEntry = tuple[str, str]


def number(value: float) -> str:
    """As it is typed in a cell."""
    return f"{value:z.12g}".upper()


def percent(rate: float) -> str:
    """A rate, as it is typed in a cell."""
    return f"{number(rate * 100)}%"


def day(when: date) -> str:
    """A date that Excel reads alike in every country."""
    return f"DATE({when.year},{when.month},{when.day})"


def keyed(value: float) -> str:
    """As it is keyed in: ten digits at most, and the sign afterwards."""
    decimals = max(10 - len(f"{abs(value):.0f}"), 0)
    digits = f"{abs(value):.{decimals}f}"
    return (digits.rstrip("0").rstrip(".") if decimals else digits) + " [+/−]" * bool(value < 0)


def gives(what: str, value: float, unit: str = "") -> str:
    """The remark beside an entry. With the unit "%", `value` is a fraction."""
    shown = value * 100 if unit == "%" else value
    return f"{what} {shown:z.6f}{unit}" if math.isfinite(shown) else ""


def on(device: str, words: str, entries: Sequence[KeyEntry] = ()) -> Step:
    """The step for one device."""
    return Step(words, device=device, entries=entries)


def in_words(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
