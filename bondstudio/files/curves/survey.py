"""Finding a curve in a file: a column for each term, or a row for each."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import get_args

from bondstudio.files.curves.headings import (
    BANK_OF_ENGLAND,
    UNITS,
    CurveMeasure,
    Meaning,
    meaning_of,
    names_rates,
    series_of,
    term_of,
)
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import Grid, Source
from bondstudio.files.tables import layouts
from bondstudio.files.tables.options import ReadOptions
from bondstudio.files.tables.values import looks_like_date

MONTH = re.compile(r"\d{4}-\d\d")
_RATE = re.compile(r"[-+−]?\d*[.,]?\d+ ?%?")
_DATE_KEYS = ("date", "timeperiod", "observationdate", "asofdate", "curvedate")
_DEEPEST_HEADER = 60
_WIDEST = 1200


@dataclass(frozen=True)
class CurveSurvey:
    """Either `terms` has each column's years, or the columns `term` and `rate` hold them all."""

    grid: Grid
    header: int
    headings: list[str]
    meaning: Meaning
    dates: int | None = None
    terms: dict[int, float] = field(default_factory=dict)
    term: int = 0
    rate: int = 0
    start: int | None = None  # the column of the terms at which forwards start


def rank(meaning: Meaning) -> tuple[bool, int]:
    """Lowest for the rates that fix a nominal curve most directly."""
    return bool(meaning.basis), get_args(CurveMeasure).index(meaning.measure or "par")


def best_of(meanings: Iterable[Meaning], title: Meaning) -> tuple[Meaning, set[Meaning]]:
    """The one kind of rates to take from several, and which of `meanings` are of that kind."""
    full = {meaning: meaning.over(title) for meaning in meanings}
    best = min(full.values(), key=lambda meaning: (rank(meaning), not meaning.publisher))
    return best, {
        own
        for own, meaning in full.items()
        if rank(meaning) == rank(best)
        and meaning.compounding in (None, best.compounding)
        and meaning.scale == best.scale
    }


def _title(grid: Grid, place: int) -> Meaning:
    """What the lines above the headings say, the nearest first, and then the sheet's name."""
    said = Meaning()
    for _, cells in reversed(grid.head[:place]):
        if len(text := " ".join(filter(None, map(str.strip, cells)))) < 120:
            said = said.over(meaning_of(text))
    return said.over(meaning_of(grid.sheet))


def _is_day(cell: str) -> bool:
    return looks_like_date(cell.strip()) or bool(MONTH.fullmatch(cell.strip()))


@dataclass(frozen=True)
class _Line:
    """A line that may hold the headings, with the first rows of figures under it."""

    grid: Grid
    place: int
    headings: list[str]
    keys: list[str]
    below: list[list[str]]

    def under(self, column: int) -> list[str]:
        return [row[column].strip() for row in self.below if column < len(row)]

    def named(self, pattern: str) -> list[int]:
        return [column for column, key in enumerate(self.keys) if re.fullmatch(pattern, key)]

    def found(self, meaning: Meaning) -> CurveSurvey:
        return CurveSurvey(self.grid, self.grid.head[self.place][0], self.headings, meaning)


def _across(line: _Line) -> CurveSurvey | None:
    label = next((heading.lower() for heading in line.headings if heading), "")
    unit = re.fullmatch(r"(?:(?:maturity|term|tenor)\W+(?:in )?)?(year|month)s\)?:?", label)
    if unit and unit[1] == "month" and line.below and "years:" in map(str.lower, line.below[0]):
        return None  # the next line has the same terms
    per_year = UNITS[unit[1]] if unit else None
    series = {c: named for c, h in enumerate(line.headings) if (named := series_of(h, per_year))}
    if not series:
        return None
    others = (column for column in range(len(line.keys)) if column not in series)
    dates = next((column for column in others if any(map(_is_day, line.under(column)))), None)
    if dates is None:
        dates = next(iter(line.named("|".join(_DATE_KEYS))), None)
    coded = any(meaning.publisher for _, meaning in series.values())
    if dates is None:
        rates = (cell for column in series for cell in line.under(column)[:1])
        if len(series) < 2 or (line.below and not any(map(_RATE.fullmatch, rates))):
            return None
    elif len(series) < 2 and len(line.keys) > 3 and not (coded and line.keys[dates] in _DATE_KEYS):
        return None
    title = _title(line.grid, line.place)
    if dates is not None:
        title = meaning_of(line.headings[dates]).over(title)
    if unit and label.endswith(":"):
        if title.measure == "forward":
            title = replace(title, measure="instant")
        if title.measure != "par" and title.compounding is None:
            title = title.over(BANK_OF_ENGLAND)
    meaning, kept = best_of((own for _, own in series.values()), Meaning() if coded else title)
    terms = {column: years for column, (years, own) in series.items() if own in kept}
    return replace(line.found(meaning.over(Meaning("par"))), dates=dates, terms=terms)


def _down(line: _Line) -> CurveSurvey | None:
    names = layouts.entries()["curves"]
    dates = next(iter(line.named("|".join(_DATE_KEYS))), None)
    codes, values = line.named("key|serieskey|datatypefm"), line.named("obsvalue")
    if codes and values and any("YC." in c or series_of(c) for c in line.under(codes[0])):
        return replace(line.found(Meaning()), dates=dates, term=codes[0], rate=values[0])
    plain = line.named(names["rate"])
    columns = [c for c, heading in enumerate(line.headings) if c in plain or names_rates(heading)]
    ends = line.named(f"{names['term']}|(to|end)(years?)?")
    if line.below or len(list(filter(None, line.keys))) > 2:  # else it is two headings alone
        ends = [c for c in ends if any(term_of(t, 365) or term_of(t, 1) for t in line.under(c))]
    ends = [c for c in ends if not any(map(looks_like_date, line.under(c)[:1]))]
    if not (columns and ends):
        return None
    rate = min(
        columns, key=lambda c: meaning_of(line.headings[c]).measure in ("forward", "instant")
    )
    usual = Meaning("par" if line.keys[rate].startswith("yield") else "spot")
    meaning = meaning_of(line.headings[rate]).over(_title(line.grid, line.place)).over(usual)
    starts = line.named("(from|start)(years?)?") if meaning.measure == "forward" else []
    start = next(iter(starts), None)
    return replace(line.found(meaning), dates=dates, term=ends[0], rate=rate, start=start)


def _bare(line: _Line) -> CurveSurvey | None:
    """Terms and rates without headings."""
    cells = line.headings
    if any(cells[2:]) or len(cells) < 2 or not (term_of(cells[0], 1) and _RATE.fullmatch(cells[1])):
        return None
    meaning = _title(line.grid, line.place).over(Meaning("spot"))
    return CurveSurvey(
        line.grid, line.grid.head[line.place][0] - 1, ["Term", "Rate"], meaning, rate=1
    )


def _in(grid: Grid, name: str) -> CurveSurvey | None:
    for place, (_, cells) in enumerate(grid.head[:_DEEPEST_HEADER]):
        headings = [" ".join(cell.split()) for cell in cells[:_WIDEST]]
        later = (row for _, row in grid.head[place + 1 : place + 8])
        below = [row for row in later if re.search(r"\d", "".join(row))][:3]  # past any units
        line = _Line(grid, place, headings, list(map(layouts.key, headings)), below)
        if found := _across(line) or _down(line) or _bare(line):
            return found
        filled = list(filter(None, headings))
        if len(filled) > 2 and line.keys[0] in _DATE_KEYS and all(map(_RATE.fullmatch, filled[1:])):
            raise FileError(
                f"{name}: the terms in the headings could be months or years. Write them as 3m or "
                "10y, or head the dates “years:” or “months:”."
            )
    return None


def survey(source: Source, options: ReadOptions) -> CurveSurvey | None:
    """Where the curve is, if the file holds one.

    The Bank of England gives one curve on several sheets: its longest spot rates are taken.
    """
    found = []
    for grid in layouts.chosen_grids(source, options.sheet):
        if here := _in(grid, source.name):
            found.append(here)
            if not grid.sheet:  # the other grids are other cuts of the same text
                break
    if found and found[0].meaning.publisher != BANK_OF_ENGLAND.publisher:
        return found[0]
    return min(
        found,
        key=lambda each: (rank(each.meaning), -max(each.terms.values(), default=0)),
        default=None,
    )
