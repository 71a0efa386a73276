"""Reading US CPI and UK RPI from BLS, FRED, the ONS or a sheet of months."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Literal

from bondstudio.core.market_data import IndexMonth, MarketData
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import Row, Source
from bondstudio.files.market_data.checks import month_name
from bondstudio.files.market_data.sheet import Sheet, key, place_of
from bondstudio.files.tables.options import ReadOptions
from bondstudio.files.tables.values import looks_like_date
from bondstudio.notation.dates import MONTHS, date_parts, read_date
from bondstudio.notation.style import NotationError, quoted

PriceIndexName = Literal["us_cpi", "uk_rpi"]
_BLS_CODE = "cuur0000sa0"
_HEADINGS: dict[PriceIndexName, str] = {
    "us_cpi": r"cpiaucns|cuur0000sa0|(us)?cpiu?(nsa|index|level)?",
    "uk_rpi": r"chaw|(uk)?rpi(index|level)?",
}
_OTHER_CODE = r"c[uw][us][rs]\w{7,}|su[us]r\w{7,}|cpi(auc|lfe)\w+|cwur\w+|pcepi|czbh|czeq|cdko"
_WHEN = r"month|date|observationdate|period|yearmonth"
_WANTED = (
    "TIPS use CPI-U for all items, not seasonally adjusted (BLS's CUUR0000SA0, FRED's CPIAUCNS), "
    "and gilts use the RPI's level (the ONS's CHAW)."
)
_DEEPEST_HEADER = 30


def read_index(source: Source, rows: list[Row], options: ReadOptions) -> MarketData | None:
    """The index in these rows, or None if they hold no price index."""
    labels = {key(c[0]): key(c[1]) for _, c in rows[:_DEEPEST_HEADER] if len(c) > 1}
    if "cdid" in labels:
        return _ons(source, rows, options)
    for at, (_, headings) in enumerate(rows[:_DEEPEST_HEADER]):
        body = rows[at + 1 :]
        if "seriesid" in labels and list(map(key, headings[:2])) == ["year", "jan"]:
            _refuse_changes(source, rows[:at])
            if labels["seriesid"] != _BLS_CODE:
                raise _wrong(source, labels["seriesid"])
            return _bls_years(source, headings, body, options)
        if all(place_of(headings, name) is not None for name in ("seriesid", "year", "period")):
            return _bls_lines(source, headings, body, options)
        if (when := place_of(headings, _WHEN)) is None:
            continue
        found = [i for i, pattern in _HEADINGS.items() if place_of(headings, pattern) is not None]
        if found and place_of(headings, "maturity(date)?|coupon") is None:
            dated = [r for r in body if len(r[1]) > when and re.search(r"\d\d", r[1][when])]
            # A line that is only a month has lost its figure; any other lone cell is a note.
            filled = [
                (line, cells)
                for line, cells in dated
                if len(cells) > 1 or month_of(cells[0]) or looks_like_date(cells[0])
            ]
            sheet = Sheet(source, headings, filled, options, "month-first")
            months = _months(sheet, when)
            series = {i: _series(sheet, months, _HEADINGS[i]) for i in found}
            return MarketData(us_cpi=series.get("us_cpi", ()), uk_rpi=series.get("uk_rpi", ()))
        if (other := place_of(headings, _OTHER_CODE)) is not None:
            raise _wrong(source, headings[other])
    return None


def _wrong(source: Source, code: str) -> FileError:
    return FileError(f"{source.name} holds the series {quoted(code.strip().upper())}. {_WANTED}")


def _refuse_changes(source: Source, titles: Sequence[Row]) -> None:
    if any(re.search(r"(percent|net) change", cell, re.I) for _, c in titles for cell in c):
        raise FileError(f"{source.name} holds changes, not levels. {_WANTED}")


def _series(sheet: Sheet, months: Sequence[date], pattern: str) -> tuple[IndexMonth, ...]:
    levels = list(zip(months, sheet.numbers(pattern), strict=True))
    sheet.unfilled.extend(month_name(month) for month, level in levels if level is None)
    return sheet.distinct(
        (n, IndexMonth(m, level)) for n, (m, level) in enumerate(levels) if level is not None
    )


def month_of(text: str) -> date | None:
    """The first day of a month written without a day: 2025-09, 2025 SEP, Sep-25, 9/2025."""
    parts = date_parts(re.sub(r"(?i)(?<=\d) ?m(?=\d\d$)", "-", text.strip()))
    if len(parts) != 2:
        return None
    month, year = parts[::-1] if parts[0].isdigit() and len(parts[0]) == 4 else parts
    if not month.isdigit() or len(year) == 4:
        try:
            spelled = f"{year}-{month}-1" if month.isdigit() else f"1 {month} {year}"
            return read_date(spelled, century_start=1950).value
        except NotationError:
            pass
    return None


def _months(sheet: Sheet, place: int) -> list[date]:
    texts = [cells[place].strip() for _, cells in sheet.rows]
    if all(map(looks_like_date, texts)):
        return _first_days(sheet, texts)
    months = list(map(month_of, texts))
    if None in months:
        row = months.index(None)
        raise sheet.fault(row, f"{quoted(texts[row])} is not a month such as 2025-09.")
    return [month for month in months if month]


def _first_days(sheet: Sheet, texts: list[str]) -> list[date]:
    """Publishers date a month on its first day, which tells 01/09/2025 from 09/01/2025."""
    parts = list(map(date_parts, texts))
    if all(len(p) == 3 and p[0] in ("1", "01") and p[1].isdigit() for p in parts) and texts[1:]:
        return [read_date(f"{p[1]}/1/{p[2]}", century_start=1950).value for p in parts]
    return [day.replace(day=1) for day in sheet.days(_WHEN, 1950) if day]


def _ons(source: Source, rows: list[Row], options: ReadOptions) -> MarketData:
    """Years and quarters come before the months, and a whole data set has many columns."""
    codes = next(cells for _, cells in rows if key(cells[0]) == "cdid")
    if place_of(codes, "chaw") is None:
        raise _wrong(source, codes[1])
    monthly = [(row, month) for row in rows if (month := month_of(row[1][0]))]
    sheet = Sheet(source, codes, [row for row, _ in monthly], options)
    return MarketData(uk_rpi=_series(sheet, [month for _, month in monthly], "chaw"))


def _bls_lines(
    source: Source, headings: list[str], body: list[Row], options: ReadOptions
) -> MarketData:
    """A line for each series and period; M13 is a year's mean, and S01 a half's."""
    whole = Sheet(source, headings, body, options)
    codes, years, periods = map(whole.texts, ("seriesid", "year", "period"))
    if any(codes) and _BLS_CODE not in codes:
        raise _wrong(source, next(filter(None, codes)))
    kept = {
        n: month
        for n, code in enumerate(codes)
        if code == _BLS_CODE and (month := month_of(f"{years[n]} {periods[n]}"))
    }
    sheet = Sheet(source, headings, [body[n] for n in kept], options)
    return MarketData(us_cpi=_series(sheet, list(kept.values()), "value|observationvalue"))


def _bls_years(
    source: Source, headings: list[str], body: list[Row], options: ReadOptions
) -> MarketData:
    """A line for each year, and a column for each month."""
    years = [row for row in body if re.fullmatch(r"(19|2[01])\d\d(\.0)?", row[1][0].strip())]
    sheet = Sheet(source, headings, years, options)
    months: list[IndexMonth] = []
    for number, name in enumerate(map(str.lower, MONTHS), 1):
        firsts = [date(int(cells[0].strip()[:4]), number, 1) for _, cells in years]
        months += _series(sheet, firsts, f"{name[:3]}|{name}")
    # The rest of the last year is still to come, and no gap.
    last = max((each.month for each in months), default=date.min)
    gaps = sorted(month for name in source.unfilled if (month := month_of(name)) and month < last)
    source.unfilled[:] = map(month_name, gaps)
    return MarketData(us_cpi=tuple(sorted(months)))
