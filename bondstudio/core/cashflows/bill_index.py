"""The index of US Treasury floating-rate notes: the 13-week bill's rate, day by day."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bondstudio.core.conventions import calendars, dates
from bondstudio.core.conventions.calendars import CALENDAR_CODES
from bondstudio.core.market_data import MarketData
from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats, ints
from bondstudio.core.numerics.rounding import half_up

YEAR = 360
_CALENDAR = CALENDAR_CODES["sifma"]
_A_MONDAY = 5  # 6 January 1800
_FRIDAY = 4
_LOCKOUT = 2  # business days


def rounded(values: Floats, decimals: int) -> Floats:
    """Halves go up. With up to 11 decimals, floating point needs a wider hair than usual."""
    return half_up(values, decimals, hair=1e-5)


def daily_interest(rate: Floats) -> Floats:
    """A day's interest per 100 at an annual rate, which is never below 0."""
    return rounded(100 * np.maximum(rate, 0) / YEAR, 9)


@dataclass(frozen=True, eq=False)
class Fixings(Columns):
    """The auction that sets each day's index. Where it is not known, the figures are NaN."""

    auction: Ints  # its day, or else the Monday of its week
    term: Floats  # the bill's days
    discount_rate: Floats
    index: Floats


def _monday(days: Ints) -> Ints:
    return days - (days - _A_MONDAY) % 7


@lru_cache(maxsize=8)
def _auctions(data: MarketData) -> Fixings:
    """Each week's auction, after a row that stands for an unknown one."""
    day = ints([0, *(dates.day_number(bill.day) for bill in data.bills)])
    term = floats([np.nan, *(bill.days for bill in data.bills)])
    discount = floats([np.nan, *(bill.discount_rate for bill in data.bills)]) / 100
    return Fixings(day, term, discount, rounded(discount / (1 - discount * term / YEAR), 11))


def fixings(days: Ints, data: MarketData) -> Fixings:
    """The auction in force on each day: a rate applies from the day after it."""
    known = _auctions(data)
    weeks = _monday(known.auction)

    def of_week(monday: Ints) -> Ints:
        place = np.searchsorted(weeks, monday, "right") - 1
        return np.where(weeks[place] == monday, place, 0)

    days, slot = np.unique(days, return_inverse=True)
    monday = _monday(days)
    own = of_week(monday)
    held = np.where(own > 0, known.auction[own], calendars.shift(monday, 0, _CALENDAR))
    monday = np.where(held < days, monday, monday - 7)
    place = of_week(monday)
    found = known.take(place).changed(auction=np.where(place > 0, known.auction[place], monday))
    return found.take(slot)


def next_reset(days: Ints) -> Ints:
    """The first later day that a new auction can set: Monday's, or Tuesday's after a holiday."""
    this, following = (calendars.shift(_monday(days) + n, 0, _CALENDAR) for n in (0, 7))
    return np.where(this >= days, this, following) + 1


def issue_dates(dated: Ints) -> Ints:
    """A column for each note: its first issue, and its reopenings in the next two months."""
    ends = dates.day_in_month(dates.split(dated)[0] + ints([[1], [2]]), 31)
    fridays = ends - (ends - _A_MONDAY - _FRIDAY) % 7
    return calendars.shift(np.append(dated, fridays), 0, _CALENDAR).reshape(3, -1)


def locked(days: Ints, owner: Ints, events: Ints) -> Ints:
    """The day whose rate each day takes. `events` has a column of dates for each owner.

    From the second business day before such a date, through the date, the day before's rate stays.
    """
    starts = calendars.shift(events.ravel(), -_LOCKOUT, _CALENDAR).reshape(events.shape)
    found = days
    for start, end in zip(starts[:, owner], events[:, owner], strict=True):
        found = np.where((start <= days) & (days <= end), np.minimum(found, start - 1), found)
    return found
