"""What the app remembers between runs, apart from the sessions themselves."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec
from PySide6.QtCore import QByteArray, QLocale, QObject, QSettings, Signal

from bondstudio.core.conventions.markets import MARKET_NAMES, MARKETS
from bondstudio.files.export.cells import COMMAS, SEMICOLONS, Dialect
from bondstudio.notation.style import DateFormat, Style

RECENT_FILES = 8


@dataclass(frozen=True)
class UserChoices:
    """The user's preferences."""

    theme: str = "system"
    rate_decimals: int = 3
    decimals: int = 6
    thirty_seconds: bool = True
    date_format: DateFormat = "iso"
    market: str = "us-treasury"
    csv: str = "system"


# Each choice's name in the dialog, and its values with their labels.
OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "theme": ("Theme", {"system": "As the system", "light": "Light", "dark": "Dark"}),
    "rate_decimals": ("Decimals of yields", {count: str(count) for count in range(2, 11)}),
    "decimals": ("Decimals of prices and working", {count: str(count) for count in range(2, 11)}),
    "thirty_seconds": ("Prices also in 32nds", {True: "Yes", False: "No"}),
    "date_format": (
        "Dates",
        {
            "iso": "2030-05-15",
            "words": "15 May 2030",
            "day-first": "15/05/2030",
            "month-first": "05/15/2030",
        },
    ),
    "market": ("Market of new problems", MARKET_NAMES),
    "csv": (
        "CSV files",
        {
            "system": "As the system",
            "commas": "Commas, decimal point",
            "semicolons": "Semicolons, decimal comma",
        },
    ),
}


class Preferences(QObject):
    """The preferences in force, kept in the user's settings."""

    changed = Signal()

    def __init__(self, settings: QSettings, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.settings = settings
        try:
            self.choices = msgspec.json.decode(
                str(settings.value("choices", "{}")), type=UserChoices
            )
        except msgspec.DecodeError:
            self.choices = UserChoices()
        if any(getattr(self.choices, name) not in labels for name, (_, labels) in OPTIONS.items()):
            self.choices = UserChoices()
        self.style = _style(self.choices)

    def choose(self, choices: UserChoices) -> None:
        """Put new preferences in force."""
        self.choices, self.style = choices, _style(choices)
        self.settings.setValue("choices", msgspec.json.encode(choices).decode())
        self.changed.emit()

    @property
    def dialect(self) -> Dialect:
        """The CSV that this user's spreadsheet opens correctly."""
        usual = SEMICOLONS if self.style.decimal_comma else COMMAS
        return {"commas": COMMAS, "semicolons": SEMICOLONS}.get(self.choices.csv, usual)

    @property
    def folder(self) -> Path:
        """Where the settings are kept, and with them the drafts and the log."""
        return Path(self.settings.fileName()).parent

    def layout(self, name: str) -> QByteArray:
        """A remembered size or position; empty if there is none."""
        stored = self.settings.value(f"layout/{name}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def keep_layout(self, name: str, state: QByteArray) -> None:
        """Remember a size or position."""
        self.settings.setValue(f"layout/{name}", state)

    @property
    def lists_problems(self) -> bool:
        """Whether the window shows the list of problems."""
        return bool(self.settings.value("layout/problems-shown", True, bool))

    @lists_problems.setter
    def lists_problems(self, shown: bool) -> None:
        self.settings.setValue("layout/problems-shown", shown)

    @property
    def recent(self) -> list[Path]:
        """The files last opened or saved, newest first."""
        self.settings.sync()  # another window may have added one
        return [Path(line) for line in str(self.settings.value("recent", "")).splitlines()]

    def remember(self, path: Path) -> None:
        """Put a file at the top of the recent ones."""
        paths = [path, *(other for other in self.recent if other != path)][:RECENT_FILES]
        self.settings.setValue("recent", "\n".join(map(str, paths)))


def _style(choices: UserChoices) -> Style:
    locale = QLocale()
    pattern = locale.dateFormat(QLocale.FormatType.ShortFormat)
    day_first = locale.language() != QLocale.Language.C and pattern.find("d") < pattern.find("M")
    # Dates must read back in the order in which they are shown.
    orders = {"day-first": True, "month-first": False}
    return Style(
        decimal_comma=locale.decimalPoint() == ",",
        day_first=orders.get(choices.date_format, day_first),
        date_format=choices.date_format,
        decimals=choices.decimals,
        rate_decimals=choices.rate_decimals,
        currency=MARKETS[choices.market].currency,
        thirty_seconds=choices.thirty_seconds,
    )
