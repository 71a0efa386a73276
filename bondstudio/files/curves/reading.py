"""Reading yield curves: a history by date, or the quotes of one curve."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np

from bondstudio.calculators.curve import history as histories
from bondstudio.calculators.curve.inputs import QUOTES, CurveInputs, History, HistoryDay, QuoteRow
from bondstudio.core.conventions import dates
from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Floats, floats
from bondstudio.files.curves import measures
from bondstudio.files.curves.headings import OVERNIGHT, UNITS, Meaning, series_of, unit_of
from bondstudio.files.curves.survey import MONTH, CurveSurvey, best_of, survey
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import ERROR_TEXT, Source
from bondstudio.files.tables.body import Body, Cells, gather
from bondstudio.files.tables.lines import Skipped
from bondstudio.files.tables.options import Progress, ReadOptions, silent
from bondstudio.files.tables.values import Reader
from bondstudio.notation.style import quoted

MOST_DAYS = 100_000


@dataclass(frozen=True)
class Curves:
    """A history, or else one curve's quotes. `compounding` is theirs, or their coupons a year.

    `day` is that of the one curve, if the file gives it.
    """

    history: History | None
    quotes: tuple[QuoteRow, ...]
    compounding: int
    skipped: list[Skipped]
    notes: list[str]
    meaning: Meaning
    day: date | None = None

    def into(self, inputs: CurveInputs) -> CurveInputs:
        """The inputs with these curves in place of their own."""
        if self.history:
            return histories.with_history(inputs, self.history)
        return histories.with_quotes(inputs, self.quotes, self.compounding)

    def on(self, day: date) -> CurveInputs:
        """The quotes for `day`, ready to solve: of a history, those of the last date up to it."""
        if (history := self.history) is None:
            return self.into(CurveInputs()).changed(day=self.day)
        if day < (start := history.days[0].day):
            raise InputError("curve", f"There is no curve by {day}: the file starts on {start}.")
        row = histories.curve_day(history, day, "curve")
        quotes = histories.quotes_on(history, row)
        return histories.with_quotes(CurveInputs(), quotes, self.compounding).changed(day=row.day)


def curves_in(source: Source, today: date, options: ReadOptions) -> Curves:
    """All that any curve file holds; raises FileError."""
    found = survey(source, options)
    if found is None:
        raise FileError(
            f"{source.name} holds no curve: it needs a column for each term, such as 3m and 10y, "
            "or a column of terms and one of rates."
        )
    return read_curves(source, found, options, today, silent)


def read_curves(
    source: Source, found: CurveSurvey, options: ReadOptions, today: date, progress: Progress
) -> Curves:
    """The curves of a surveyed file; raises FileError, or Ambiguity."""
    one_a_row = found.terms or found.dates is None
    if one_a_row and found.grid.size - found.grid.empty - found.header > MOST_DAYS:
        raise FileError(f"{source.name} has too many rows for a curve: the limit is {MOST_DAYS:,}.")
    sheet = _RateRows(source, found, options, progress)
    days = sheet.days(today)
    if found.terms:
        meaning, (terms, by_day) = found.meaning, _across(sheet, days)
    else:
        meaning, terms, by_day = _down(sheet, days)
    if not by_day:
        raise sheet.refusal()
    order = sorted(by_day)
    values = floats([by_day[day] for day in order])
    if len(terms) > QUOTES.most and meaning.publisher:
        quarters = terms * 4 % 1 == 0
        terms, values = terms[quarters], values[:, quarters]
        sheet.reader.note(f"A curve has at most {QUOTES.most} terms: whole quarters are kept.")
    if not 0 < len(terms) <= QUOTES.most:
        raise FileError(f"{source.name} has too many terms: the limit is {QUOTES.most}.")
    values, assumed = measures.as_percent(meaning, terms, values)
    kind, compounding = measures.quoted_as(meaning)
    rows = [tuple(None if math.isnan(rate) else rate for rate in row) for row in values.tolist()]
    history = History(
        terms=tuple(terms.tolist()),
        days=tuple(
            HistoryDay(day=dates.to_date(day) if day else today, rates=row)
            for day, row in zip(order, rows, strict=True)
        ),
        kind=kind,
        compounding=compounding,
    )
    if found.grid.sheet and len(source.grids) > 1:
        assumed.insert(0, f"The sheet {quoted(found.grid.sheet)} is read.")
    if terms[0] == OVERNIGHT:
        assumed.append("The overnight rate is taken as a term of one day.")
    if kind == "forward" and found.start is None:
        assumed.append("Each forward runs from the term before it to its own.")
    notes = [*assumed, *sheet.reader.notes]
    if found.dates is not None and (found.terms or len(order) > 1):
        return Curves(history, (), compounding, sheet.skipped(), notes, meaning)
    quotes = histories.quotes_on(history, history.days[0])
    quotes = tuple(row.changed(start=sheet.starts.get(row.end, row.start)) for row in quotes)
    dated = dates.to_date(order[0]) if order[0] else None
    return Curves(None, quotes, compounding, sheet.skipped(), notes, meaning, dated)


class _RateRows:
    """The rows under a curve's headings: `rates` has a column for each column of rates."""

    def __init__(
        self, source: Source, found: CurveSurvey, options: ReadOptions, progress: Progress
    ) -> None:
        places = list(found.terms) or [found.rate]
        labels = [p for p in (found.dates, found.start) if p is not None]
        labels += [] if found.terms else [found.term]
        width = len(found.headings)
        body = gather(found.grid, found.header, width, [*labels, *places], source.name, progress)
        self.found, self.lines = found, body.lines
        self.starts: dict[float | None, float] = {}  # of forwards, by their ends
        self.labels = {p: Cells.of(found.headings[p], body.columns[p]) for p in labels}
        self._first = body.columns[(labels or places)[0]]
        self._problems = dict.fromkeys(body.overlong, "more cells than headings")
        self._unavailable: set[int] = set()
        numeric = [(self._rate_cells(body, place), 999.0) for place in places]
        self.reader = Reader(
            source.name,
            options,
            numeric,
            list(self.labels.values()),
            body.context,
            found.grid.separator,
            notes=list(source.notes),
            problems=self._problems,
        )
        self.rates = np.column_stack([self.reader.numbers(cells) for cells, _ in numeric])
        for row in np.flatnonzero(np.isnan(self.rates).all(axis=1)).tolist():
            self.fault(row, "#N/A in place of rates" if row in self._unavailable else "no rates")
        if found.meaning.measure == "factor":
            for row in np.flatnonzero((self.rates <= 0).any(axis=1)).tolist():
                self.fault(row, "a discount factor must be above 0")
        if gaps := sorted(self._unavailable - set(self._problems)):
            self.reader.note(
                f"Lines with the error #N/A for some terms, whose curves lack those terms: "
                f"{len(gaps):,}, from line {self.lines[gaps[0]]}."
            )

    def _rate_cells(self, body: Body, place: int) -> Cells:
        """A column without its gaps and error cells. An error other than #N/A spoils its line."""
        heading, texts = self.found.headings[place], list(body.columns[place])
        odd = {text for text in set(texts) if not text[-1:].isdigit() or ":" in text}
        gaps = {text for text in odd if text.strip().lower() in ("nan", "bank holiday")}
        errors = {text for text in odd if ERROR_TEXT.fullmatch(text.strip())}
        if gaps or errors:
            for row, text in enumerate(texts):
                if text in errors and text.strip().upper() == "#N/A":
                    self._unavailable.add(row)  # publishers use it for a term not yet issued
                elif text in errors:
                    self.fault(row, f"{heading}: the cell holds the error {text.strip()}")
            texts = ["" if text in gaps or text in errors else text for text in texts]
        return Cells.of(heading, texts)

    def fault(self, row: int, why: str) -> None:
        self._problems.setdefault(row, why)

    def sound(self) -> list[int]:
        return [row for row in range(len(self.lines)) if row not in self._problems]

    def days(self, today: date) -> list[int]:
        """Each row's day number, or 0 in a file without dates."""
        if self.found.dates is None:
            return [0] * len(self.lines)
        cells = self.labels[self.found.dates]
        if not self.found.terms and len(cells.texts) > 1:
            terms = self.labels[self.found.term]
            if len(terms.texts) == len(self.lines):  # no term repeats: the dates are their ends
                return [0] * len(self.lines)
        if any(map(MONTH.fullmatch, cells.texts)):
            texts = [f"{text}-01" if MONTH.fullmatch(text) else text for text in cells.texts]
            cells = Cells(cells.heading, texts, cells.codes)
            self.reader.note("A month's rates are dated on its first day.")
        numbers = self.reader.days(cells, today.year - 98)
        for row in np.flatnonzero(dates.out_of_range(numbers)).tolist():
            self.fault(row, "no date in 1900 to 2200")
        return list(numbers.tolist())

    def skipped(self) -> list[Skipped]:
        return [
            Skipped(int(self.lines[row]), why, self._first[row].strip())
            for row, why in sorted(self._problems.items())
        ]

    def refusal(self) -> FileError:
        """Why no row is left."""
        faults = [each for each in self.skipped() if each.reason != "no rates"]
        if not faults:
            return FileError(f"{self.reader.name} has no rates under its headings.")
        usual = Counter(each.reason for each in faults).most_common(1)[0][0]
        line = next(each.line for each in faults if each.reason == usual)
        return FileError(
            f"{self.reader.name} has no line that gives a curve. Line {line}: {usual.rstrip('.')}."
        )


def _across(sheet: _RateRows, days: list[int]) -> tuple[Floats, dict[int, Floats]]:
    """The terms, and each day's numbers, of a file with a column for each term."""
    found, name = sheet.found, sheet.reader.name
    seen: dict[float, int] = {}
    for column, term in found.terms.items():
        if (other := seen.setdefault(term, column)) != column:
            pair = " and ".join(quoted(found.headings[c]) for c in (other, column))
            raise FileError(f"{name} has two columns for one term, {pair}: keep one.")
    used = {found.dates, *found.terms}
    if unused := [quoted(h) for c, h in enumerate(found.headings) if h and c not in used]:
        more = f" and {len(unused) - 10} more" * (len(unused) > 10)
        sheet.reader.note(
            "These columns name no term, or other kinds of rate, and are left out: "
            f"{', '.join(unused[:10])}{more}."
        )
    if any(".LONG." in found.headings[column].upper() for column in found.terms):
        sheet.reader.note("The long benchmark bond is taken as a term of 30 years.")
    terms, order = np.unique(list(seen), return_index=True)
    values, sound = sheet.rates[:, order], sheet.sound()
    if found.dates is None and len(sound) > 1:
        raise FileError(f"{name} has several curves but no column of dates.")
    by_day: dict[int, Floats] = {}
    for row in sound:
        if days[row] not in by_day:
            by_day[days[row]] = values[row]
        elif not np.array_equal(by_day[days[row]], values[row], equal_nan=True):
            sheet.fault(row, "a date that an earlier line has too")
    return terms, by_day


def _down(sheet: _RateRows, days: list[int]) -> tuple[Meaning, Floats, dict[int, Floats]]:
    """The same, and what the numbers mean, of a file with a row for each term."""
    found, cells = sheet.found, sheet.labels[sheet.found.term]
    unit = unit_of(cells.heading)
    series = [series_of(text, UNITS[unit]) for text in cells.texts]
    if not sheet.sound():
        raise sheet.refusal()
    if not any(series):
        raise FileError(f"{sheet.reader.name} names no term under {quoted(cells.heading)}.")
    meaning, kept = best_of((each[1] for each in series if each), found.meaning)
    if not meaning.publisher:
        sheet.reader.note(
            f"A bare term is taken as {unit}s. The Curve tab can change the kind and the "
            "compounding."
        )
    sound = sheet.sound()
    if meaning.measure == "forward" and found.start is None and _is_now(cells[0]) and 0 in sound:
        raise FileError(
            f"{sheet.reader.name} has a forward at term 0, so its terms may be when the forwards "
            "start. Give each its term under “From” and “To”."
        )
    points: dict[int, dict[float, float]] = {}
    for row in sound:
        named, rate = series[cells.codes[row]], float(sheet.rates[row, 0])
        if named is None:
            sheet.fault(row, "no term of up to 200 years")
        elif named[1] not in kept:
            sheet.fault(row, "another kind of rate")
        elif points.setdefault(days[row], {}).setdefault(named[0], rate) != rate:
            raise FileError(
                f"{sheet.reader.name}, line {sheet.lines[row]}: an earlier line gives "
                f"{quoted(cells[row])} another rate. Keep one curve in the file."
            )
        elif found.start is not None:
            text = sheet.labels[found.start][row]
            start = series_of(text, UNITS[unit])
            if not (start or _is_now(text)) or len(points) > 1:
                raise FileError(
                    f"{sheet.reader.name}, line {sheet.lines[row]}: forwards need a term at which "
                    "they start, and one date for them all."
                )
            sheet.starts[named[0]] = start[0] if start else 0.0
    if len(points) > MOST_DAYS:
        raise FileError(f"{sheet.reader.name} has too many dates: the limit is {MOST_DAYS:,}.")
    # A term whose rate is missing stays, so that the next forward does not stretch over it.
    terms = sorted({each[0] for each in series if each and each[1] in kept})
    if len(terms) > 3 * QUOTES.most:
        raise FileError(f"{sheet.reader.name} has too many terms: the limit is {QUOTES.most}.")
    by_day = {d: floats([rates.get(t, math.nan) for t in terms]) for d, rates in points.items()}
    return meaning, floats(terms), by_day


def _is_now(text: str) -> bool:
    return text.startswith("0") and not text.lower().strip("0.,ym ")
