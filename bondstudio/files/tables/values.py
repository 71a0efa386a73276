"""Reading whole columns of numbers and dates. What one cell leaves open, the others settle."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bondstudio.core.conventions.dates import NO_DATE, day_number
from bondstudio.core.numerics.arrays import Floats, Ints, objects, tidy
from bondstudio.files.formats.grid import Number
from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.options import Ambiguity, ReadOptions
from bondstudio.notation.dates import CENTURY_START, read_date
from bondstudio.notation.numbers import is_ambiguous, read_number, undress
from bondstudio.notation.style import NotationError, Style, quoted

_PLAIN = re.compile(r"-?[0-9]{1,15}(?:[.,][0-9]{1,30})?")
_NUMERIC_DATE = re.compile(r"(?<![\d/.-])(\d\d?) ?([/.-]) ?(\d\d?) ?\2 ?(?:\d{4}|\d\d)(?![\d/])")
_SWAPPABLE = re.compile(r"\d{4}-\d\d-(0\d|1[0-2])")
_SERIAL = re.compile(r"(\d{5}|1[01]\d{4})(?:[.,]\d+)?")
_MULTIPLE = re.compile(r"(.*\d) ?(k|mm|mn|mio|million|bn|m)", re.I)
_DECIMALS = re.compile(r"[.,](\d*)(?:[eE]([-+]?\d{1,3}))?\D*$")
_MULTIPLES = {"k": 1e3, "bn": 1e9}  # the others are millions
_SERIAL_ORIGIN = date(1899, 12, 30)
_STYLES = {"point": Style(), "comma": Style(decimal_comma=True)}


def orders(texts: Iterable[str]) -> set[str]:
    """The orders of day and month that these texts prove."""
    found = set()
    for first, _, second in set(_NUMERIC_DATE.findall("\n".join(texts))):
        if 12 < int(first) <= 31 and 1 <= int(second) <= 12:
            found.add("day-first")
        elif 12 < int(second) <= 31 and 1 <= int(first) <= 12:
            found.add("month-first")
    return found


def _digits(text: str) -> str:
    try:
        return undress(text)[1]
    except NotationError:
        return ""


def _mark(text: str, largest: float) -> str | None:
    """The decimal mark that a cell proves."""
    if isinstance(text, Number) or not ("." in text or "," in text):
        return None
    digits = text if _PLAIN.fullmatch(text) else _digits(text)
    marks = re.findall("[.,]", digits)
    if not marks or not re.fullmatch(r"[\d.,' ]+", digits):
        return None
    if is_ambiguous(digits) and text.lstrip("(-").startswith(("$", "£")):
        return "point"
    if is_ambiguous(digits) and float(re.sub("[.,]", "", digits)) <= largest:
        return None
    return "comma" if (marks[-1] == ",") == (marks.count(marks[-1]) == 1) else "point"


@dataclass
class Reader:
    """Reads the columns of one file. `problems` keeps each row's first, and `notes` the guesses.

    `numeric` pairs each column of numbers with the most that it could sensibly hold: a price of
    99,125 can only have a decimal comma.
    """

    name: str
    options: ReadOptions
    numeric: Sequence[tuple[Cells, float]]
    dated: Sequence[Cells]
    context: str
    separator: str
    usual_dates: str | None = None
    notes: list[str] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)

    def note(self, text: str) -> None:
        """Record an assumption, once."""
        if text not in self.notes:
            self.notes.append(text)

    def convert(self, cells: Cells, read: Callable[[str], Any], blank: Any) -> NDArray[Any]:
        """`read` each cell; an empty or unreadable one is `blank`, and the latter a problem."""
        values, failed = [], {}
        for code, text in enumerate(cells.texts):
            try:
                values.append(read(text) if text else blank)
            except NotationError as error:
                values.append(blank)
                failed[code] = f"{cells.heading}: {str(error).partition(' Type one')[0]}"
        if failed:
            for row in np.flatnonzero(np.isin(cells.codes, list(failed))).tolist():
                self.problems.setdefault(row, failed[int(cells.codes[row])])
        column = objects(values) if blank is None else np.array(values, np.array(blank).dtype)
        return column[cells.codes]

    @cached_property
    def _marks(self) -> list[set[str | None]]:
        return [
            {_mark(t, largest) for t in cells.texts} - {None} for cells, largest in self.numeric
        ]

    def _decimal_mark(self, cells: Cells, text: str) -> str:
        if self.options.decimal:
            return self.options.decimal
        own = [
            m for m, (column, _) in zip(self._marks, self.numeric, strict=True) if column is cells
        ]
        marks = own[0] if own and own[0] else {mark for each in self._marks for mark in each}
        if not marks and self.separator == ",":
            marks = {"point"}
        if len(marks) != 1:
            raise Ambiguity(
                self.name,
                "decimal",
                f"in the column {quoted(cells.heading)}, the mark in {quoted(text)} could be a "
                "decimal mark or could separate thousands",
            )
        mark = str(next(iter(marks)))
        if mark == "comma":
            self.note("Numbers have a decimal comma.")
        return mark

    def number(self, cells: Cells, text: str, largest: float, ticks: bool = False) -> float:
        """One cell of a column; `ticks` allows a price in 32nds."""
        if isinstance(text, Number):
            return float(text.rstrip("%"))
        plain = _PLAIN.fullmatch(text)
        if plain and (text[-4:-3] not in ".," or (largest < 1000 and "." in text)):
            return float(text.replace(",", "."))
        if not plain and largest == math.inf and (short := _MULTIPLE.fullmatch(text[:60])):
            if short[2].lower() == "m":
                raise NotationError(
                    f"{quoted(text)} could be thousands or millions: write k or mm."
                )
            return tidy(
                self.number(cells, short[1], largest) * _MULTIPLES.get(short[2].lower(), 1e6)
            )
        digits = text.lstrip("-") if plain else undress(text)[1]
        if not ticks and re.fullmatch(r"\d+[-:]\d+\+?", digits):
            raise NotationError(f"{quoted(text)} is not a number.")
        mark = "point"
        if is_ambiguous(digits):
            mark = _mark(text, largest) or self._decimal_mark(cells, text)
        if plain and is_ambiguous(digits) and (mark == "comma") == ("," in text):
            return float(text.replace(",", "."))
        return read_number(text, _STYLES[mark]).value

    def numbers(self, cells: Cells, ticks: bool = False) -> Floats:
        """A column that is among `numeric`; NaN where it is empty."""
        largest = next(most for column, most in self.numeric if column is cells)
        if not "".join(cells.texts).encode().translate(None, b"0123456789.-"):
            # Most columns hold plain decimals, and only one such as 1.500 needs thinking about.
            filled = cells.texts if all(cells.texts) else [text or "nan" for text in cells.texts]
            with suppress(ValueError):
                values = np.fromiter(map(float, filled), np.float64, len(filled))
                size = np.abs(values)
                for code in np.flatnonzero((size >= 1) & (size <= min(largest / 1000, 1000))):
                    values[code] = self.number(cells, cells.texts[code], largest)
                if not np.isinf(values).any():
                    return values[cells.codes]
        return self.convert(cells, lambda text: self.number(cells, text, largest, ticks), math.nan)

    def _date_order(self, cells: Cells) -> str | None:
        if self.options.dates:
            return self.options.dates
        doubtful = next(
            (
                match
                for match in _NUMERIC_DATE.finditer("\n".join(cells.texts))
                if int(match[1]) != int(match[3]) and max(int(match[1]), int(match[3])) <= 12
            ),
            None,
        )
        if doubtful is None:
            return None
        usual = "day-first" if doubtful[2] == "." else self.usual_dates
        found = (
            orders(cells.texts)
            or orders(text for column in self.dated for text in column.texts)
            or orders([self.context])
            or {usual} - {None}
        )
        if len(found) != 1:
            raise Ambiguity(
                self.name,
                "dates",
                f"in the column {quoted(cells.heading)}, {quoted(doubtful[0])} could have the day "
                f"or the month first{', and the file has dates of both kinds' * bool(found)}",
            )
        order = str(next(iter(found)))
        self.note(f"Dates such as {doubtful[0]} have the {order.replace('-', ' ')}.")
        return order

    def day_reader(self, cells: Cells, century: int = CENTURY_START) -> Callable[[str], int]:
        """What reads one date of this column, as a day number."""
        order = self._date_order(cells)
        style = Style(day_first=order == "day-first")

        def read(text: str) -> int:
            try:
                return day_number(date.fromisoformat(text)) or -1
            except ValueError:
                pass
            if serial := _SERIAL.fullmatch(text):
                self.note(f"Numbers under {quoted(cells.heading)} are spreadsheet dates.")
                return day_number(_SERIAL_ORIGIN + timedelta(int(serial[1])))
            if self.options.dates and orders([text]) - {order}:
                raise NotationError(f"{quoted(text)} is not {order}.")
            if re.search(r"[/.\s-]\d\d$", text) and not re.search(r"\d{4}", text):
                self.note(f"Two-digit years under {quoted(cells.heading)} count from {century}.")
            return day_number(read_date(text, style, century).value) or -1

        return read

    def days(self, cells: Cells, century: int = CENTURY_START) -> Ints:
        """A column of dates; a two-digit year is the first with those digits from `century` on."""
        if (
            not self.separator
            and orders(cells.texts)
            and any(map(_SWAPPABLE.fullmatch, cells.texts))
        ):
            self.note(
                f"{quoted(cells.heading)} mixes real dates with dates kept as text. The "
                "spreadsheet "
                "may have swapped the day and month of the real ones: check them."
            )
        return self.convert(cells, self.day_reader(cells, century), NO_DATE)


def looks_like_date(text: str) -> bool:
    """Whether a cell is a date in any order."""
    try:
        return bool(text and (_SERIAL.fullmatch(text) or date.fromisoformat(text)))
    except ValueError:
        pass
    try:
        return bool(read_date(text))
    except NotationError:
        return False


def decimals_shown(text: str) -> int:
    """How many decimals a number was written with."""
    _, point, fraction = text.rpartition(".")
    if point and fraction.isdecimal():
        return len(fraction)
    found = _DECIMALS.search(text)
    return max(len(found[1]) - int(found[2] or 0), 0) if found else 0
