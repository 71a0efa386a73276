"""Index ratios from the published series, for whole tables. Months count from January 1800."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from bondstudio.core.cashflows import indexation
from bondstudio.core.cashflows.indexation import GILT_MARKET, LONG_LAG, USUAL_LAG, rule_of
from bondstudio.core.cashflows.price_indexes import INDEX_NAMES, PriceIndex, index_levels
from bondstudio.core.conventions import dates
from bondstudio.core.conventions.dates import NO_DATE, day_number
from bondstudio.core.conventions.markets import MARKET_CODES, MARKETS
from bondstudio.core.market_data import MarketData, MissingData
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, ints
from bondstudio.core.numerics.rounding import half_up
from bondstudio.core.securities.table import Securities

SAME_RATIO = 0.000005 + 1e-12  # a broker's factor may be unrounded
_SERIES: tuple[PriceIndex | None, ...] = (None, *INDEX_NAMES)
_SERIES_OF_MARKET = ints([_SERIES.index(rule_of(name).series) for name in MARKETS])
_MONTHS = 12 * 502
_FIRST_DAY, _LAST_DAY = day_number(dates.EARLIEST), day_number(dates.LATEST)
_FIRST_SHORT_LAG = day_number(date(2005, 1, 1))
# The two gilts with an 8-month lag that remain: their coupons, by maturity.
LONG_LAGGED = {date(2030, 7, 22): 4.125, date(2035, 1, 26): 2.0}


@lru_cache(maxsize=8)
def _grid(data: MarketData) -> Floats:
    found = np.full((len(_SERIES), _MONTHS), np.nan)
    for code, series in enumerate(INDEX_NAMES, 1):
        for record in index_levels(data, series):
            month = (record.month.year - 1800) * 12 + record.month.month - 1
            if 0 <= month < _MONTHS and record.level > 0:
                found[code, month] = record.level
    return found


def month_of(days: Ints) -> Ints:
    """The month of each day. One out of range is left for the rules to refuse."""
    return dates.split(np.minimum(np.maximum(days, _FIRST_DAY), _LAST_DAY))[0]


def first_day(month: int) -> date:
    """The day on which a month starts."""
    return date(1800 + int(month) // 12, int(month) % 12 + 1, 1)


def levels(table: Securities, months: Ints) -> Floats:
    """Each row's index in a month; NaN if that is not held."""
    return _grid(table.data)[_SERIES_OF_MARKET[table.market], months]


@dataclass(frozen=True, eq=False)
class Reference(Columns):
    """The index that counts on a day, from those of the `month` and of the one after it."""

    level: Floats
    month: Ints
    early: Floats
    late: Floats

    @property
    def lacking(self) -> Ints:
        """Where there is no level, the month that it lacks."""
        return self.month + np.isfinite(self.early)


def reference(table: Securities, days: Ints) -> Reference:
    """Each row's reference index on a day. The first of a month needs only one figure."""
    own, in_cash = month_of(days), table.in_cash
    month = own - np.where(in_cash, LONG_LAG, USUAL_LAG)
    gone = np.where(in_cash, 0, days - dates.day_in_month(own, 1))
    early = levels(table, month)
    late = np.where(gone, levels(table, month + 1), early)
    level = half_up(
        early + (late - early) * gone / dates.month_length(own), indexation.TIPS.decimals
    )
    return Reference(level, month, early, late)


def bases(table: Securities) -> Floats:
    """Each row's base index: the one given, or else the reference index of its dated date."""
    if not np.isnan(table.base_cpi).any():
        return table.base_cpi
    found = np.where(table.dated_date, reference(table, table.dated_date).level, np.nan)
    return np.where(np.isnan(table.base_cpi), found, table.base_cpi)


def published_ratios(table: Securities, days: Ints) -> Floats:
    """The ratio that turns each row's prices into cash on a day; NaN where it cannot be found."""
    found, rows = np.ones(len(table)), np.flatnonzero(table.indexed & ~table.in_cash)
    if len(rows):
        some = table.take(rows)
        with np.errstate(all="ignore"):
            found[rows] = indexation.index_ratio(reference(some, days[rows]).level, bases(some))
    return found


def with_ratios(table: Securities, rows: Bools | bool = True) -> Securities:
    """The table with the index ratios that these rows lacked, at settlement and at a purchase."""
    if not table.indexed.any():
        return table
    ratio, then = np.where(table.in_cash, 1.0, table.index_ratio), table.bought_ratio
    ratio = np.where(rows & np.isnan(ratio), published_ratios(table, table.settlement), ratio)
    if (bought := table.indexed & (table.bought_on != NO_DATE) & np.isnan(then)).any():
        then = np.where(bought, published_ratios(table, table.bought_on), then)
    return table.changed(index_ratio=ratio, bought_ratio=then)


def missing_month(series: PriceIndex, month: int, remedy: str, field: str) -> MissingData:
    """The error that asks for a month; `remedy` is what may be given instead."""
    day = first_day(month)
    message = f"The {INDEX_NAMES[series]} of {day:%B %Y} is needed: add it to the data{remedy}."
    return MissingData(field, message, series, day)


def missing(table: Securities, rows: Bools) -> dict[int, MissingData]:
    """For those of the rows whose ratio lacks only a published figure, the month to ask for."""
    rows = rows & (_SERIES_OF_MARKET[table.market] > 0)
    places = np.flatnonzero(rows & (~np.isnan(table.base_cpi) | (table.dated_date != NO_DATE)))
    if not len(places):
        return {}
    some, found = table.take(places), {}
    now, no_base = reference(some, some.settlement), np.isnan(bases(some))
    months = np.where(np.isnan(now.level), now.lacking, reference(some, some.dated_date).lacking)
    for place in np.flatnonzero(np.isnan(now.level) | no_base).tolist():
        if series := _SERIES[_SERIES_OF_MARKET[some.market[place]]]:
            remedy = ", or give the index ratio"
            found[int(places[place])] = missing_month(series, months[place], remedy, "indexed")
    return found


def doubts(table: Securities) -> dict[int, str]:
    """Where the terms that were given disagree with the published figures."""
    places = np.flatnonzero(table.indexed)
    if not len(places):
        return {}
    some, found = table.take(places), dict[int, str]()
    ours = published_ratios(some, some.settlement)
    base = bases(some.changed(base_cpi=np.nan))
    old = (some.dated_date != NO_DATE) & (some.dated_date < _FIRST_SHORT_LAG)
    for maturity, coupon in LONG_LAGGED.items():
        old |= (some.maturity == day_number(maturity)) & np.isclose(some.coupon * 100, coupon)
    old &= (some.market == MARKET_CODES[GILT_MARKET]) & ~some.in_cash
    checks = (
        (old, "Gilts first issued before 2005, as this one seems to be, have an index lag of 8."),
        (
            (np.abs(some.index_ratio - ours) > SAME_RATIO) & ~old,
            "The index ratio given is {given:.7g}, but the published index gives {ours:.5f} on "
            "{day}.",
        ),
        (
            (np.abs(some.base_cpi - base) > 0.005) & ~old,
            "The base index given is {stated:.10g}, but that of the dated date is {base:.10g}.",
        ),
    )
    for rows, words in checks:
        for place in np.flatnonzero(rows & ~dates.out_of_range(some.settlement)).tolist():
            text = words.format(
                given=some.index_ratio[place],
                ours=ours[place],
                day=dates.to_date(some.settlement[place]),
                stated=some.base_cpi[place],
                base=base[place],
            )
            row = int(places[place])
            found[row] = f"{found.get(row, '')} {text}".lstrip()
    return found


def remarks(table: Securities) -> dict[int, str]:
    """The doubts, and the month that each row without a cash value lacks."""
    found = doubts(table)
    for row, error in missing(table, np.isnan(table.index_ratio)).items():
        found[row] = f"{found.get(row, '')} It has no cash value yet. {error}".lstrip()
    return found
