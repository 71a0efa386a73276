"""What the user can settle about a table, and the question asked when the file cannot."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from bondstudio.core.market_data import NO_DATA, MarketData
from bondstudio.files.errors import FileError

# Told the stage and how far along it is, from 0 to 1. It may raise, to cancel.
Progress = Callable[[str, float], None]


def silent(_stage: str, _done: float) -> None:
    """The Progress that nobody watches."""


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a matter to the file. `roles` gives each column's role, "" for none.

    `for_window` takes a callable municipal's only yield to worst, as dealers quote it. Scripts
    have always had it taken to maturity.
    """

    settle: date | None = None
    market: str | None = None
    dates: str | None = None
    decimal: str | None = None
    prices: str | None = None
    sheet: str | None = None
    roles: tuple[str, ...] | None = None
    for_window: bool = False
    data: MarketData = NO_DATA
    taxed: bool = False  # whether yields after tax are wanted


# The answers to each Ambiguity, with their labels. The key is the option's name and the flag's.
ANSWERS = {
    "dates": {"day-first": "Day first", "month-first": "Month first"},
    "decimal": {"point": "Decimal point", "comma": "Decimal comma"},
    "prices": {"decimal": "Decimals", "32nds": "Points and 32nds"},
}


class Ambiguity(FileError):
    """The file can be read in two ways; `option` names what would settle it."""

    def __init__(self, name: str, option: str, question: str) -> None:
        flags = " or ".join(f"--{option} {answer}" for answer in ANSWERS[option])
        super().__init__(f"{name}: {question}; say which with {flags}.")
        self.option, self.question = option, question
