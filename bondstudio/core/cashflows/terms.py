"""The terms of dated bonds, and the rules that they must keep."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from bondstudio.core.conventions import dates
from bondstudio.core.conventions.calendars import CALENDAR_CODES
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.day_counts import DAY_COUNT_CODES
from bondstudio.core.conventions.markets import DEFAULT_MARKET, FREQUENCIES, MARKETS
from bondstudio.core.conventions.yield_methods import METHOD_CODES
from bondstudio.core.errors import InputError, lookup
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats, ints


@dataclass(frozen=True, eq=False)
class Bonds(Columns):
    """Terms of bonds as bought on `settlement`. Dates are day numbers and conventions are codes."""

    settlement: Ints
    maturity: Ints
    coupon: Floats  # a year, as a fraction of face
    redemption: Floats  # per 100
    frequency: Ints
    day_count: Ints
    method: Ints
    month_end: Bools
    ex_dividend_days: Ints
    ex_calendar_days: Bools  # those count every day, not only business days
    calendar: Ints
    dated_date: Ints
    first_coupon: Ints
    last_coupon: Ints
    called: Ints  # when set, `redemption` is paid on this day instead of at maturity


def make_bonds(
    *,
    settlement: Any,
    maturity: Any,
    coupon: Any,
    market: str = DEFAULT_MARKET,
    redemption: Any = 100.0,
    frequency: Any = None,
    day_count: str | None = None,
    method: str | None = None,
    month_end: bool = True,
    ex_dividend_days: int | None = None,
    calendar: str | None = None,
    dated_date: Any = None,
    first_coupon: Any = None,
    last_coupon: Any = None,
) -> Bonds:
    """Bonds from dates and names, one or an array of each. What is left out is the market's."""
    usual = lookup(MARKETS, market, "market")
    return Bonds.broadcast(
        settlement=dates.day_numbers(settlement),
        maturity=dates.day_numbers(maturity),
        coupon=floats(coupon),
        redemption=floats(redemption),
        frequency=ints(usual.frequency if frequency is None else frequency),
        day_count=lookup(DAY_COUNT_CODES, day_count or usual.day_count, "day_count"),
        method=lookup(METHOD_CODES, method or usual.method, "method"),
        month_end=month_end,
        ex_dividend_days=usual.ex_dividend_days if ex_dividend_days is None else ex_dividend_days,
        ex_calendar_days=usual.ex_calendar_days,
        calendar=lookup(CALENDAR_CODES, calendar or usual.calendar, "calendar"),
        dated_date=dates.day_numbers(dated_date),
        first_coupon=dates.day_numbers(first_coupon),
        last_coupon=dates.day_numbers(last_coupon),
        called=NO_DATE,
    )


@dataclass(frozen=True, eq=False)
class CouponDates(Columns):
    """The regular coupon dates of each bond, numbered so that the last regular one is 0.

    Each date is counted from that anchor itself, so that a short month never shifts the others.
    """

    month: Ints
    day: Ints  # 31 for a schedule on month ends
    step: Ints  # months

    @classmethod
    def of(cls, bonds: Bonds) -> "CouponDates":
        """The schedule that each bond's terms imply."""
        month, day = dates.split(np.where(bonds.last_coupon, bonds.last_coupon, bonds.maturity))
        on_month_ends = bonds.month_end & (day == dates.month_length(month))
        schedule = cls(month, np.where(on_month_ends, 31, day), _STEPS.take(bonds.frequency))
        if bonds.first_coupon.any():
            # A first coupon on, say, 28 August shows that a 28 February is no month end.
            first_day = dates.split(bonds.first_coupon)[1]
            fixed_day = on_month_ends & (bonds.first_coupon != NO_DATE) & (first_day >= day)
            fixed_day &= ~schedule.holds(bonds.first_coupon)
            schedule = schedule.changed(day=np.where(fixed_day, first_day, schedule.day))
        return schedule

    def date(self, number: Ints) -> Ints:
        """The coupon date with this number."""
        return dates.day_in_month(self.month + number * self.step, self.day)

    def number(self, days: Ints) -> Ints:
        """The number of the last coupon date on or before each day."""
        # Dividing floats is exact at this size, and much faster than dividing integers.
        number = np.floor((dates.split(days)[0] - self.month) / self.step).astype(np.int64)
        return number - (self.date(number) > days)

    def holds(self, days: Ints) -> Bools:
        """Which days are coupon dates."""
        return np.asarray(self.date(self.number(days)) == days)


_STEPS = np.array([12 // frequency if frequency else 12 for frequency in range(13)])
# A rule: the field at fault, the rows that break it, and the message for one of them.
Rule = tuple[str, Bools, Callable[[int], str]]


def note_problems(
    found: dict[int, InputError], rules: Iterator[Rule], rows: Ints | None = None
) -> None:
    """Add to `found` each row's first broken rule; `rows` are the rows that the rules looked at."""
    for field, broken, message in rules:
        for row in np.flatnonzero(broken).tolist():
            place = row if rows is None else int(rows[row])
            if place not in found:
                found[place] = InputError(field, message(row))


def problems(bonds: Bonds) -> dict[int, InputError]:
    """The first broken rule of each row that has one."""
    found: dict[int, InputError] = {}
    note_problems(found, _plain_rules(bonds))
    odd = (bonds.dated_date | bonds.first_coupon | bonds.last_coupon) != NO_DATE
    odd[list(found)] = False
    if odd.any():
        note_problems(found, _odd_date_rules(bonds.take(odd)), np.flatnonzero(odd))
        odd[list(found)] = False
        note_problems(found, _odd_schedule_rules(bonds.take(odd)), np.flatnonzero(odd))
    return found


def check(bonds: Bonds) -> None:
    """Raise the first problem, if there is one."""
    for error in problems(bonds).values():
        raise error


def _day(days: Ints, row: int) -> date:
    return dates.to_date(days[row])


def _in_range(field: str, days: Ints, optional: bool = False) -> Rule:
    broken = dates.out_of_range(days)
    what = field.replace("_", " ")
    return (
        field,
        broken & (days != NO_DATE) if optional else broken,
        lambda _: f"The {what} must be a date in 1900 to 2200.",
    )


def _before(field: str, early: str, first: Ints, late: str, second: Ints) -> Rule:
    return (
        field,
        (first != NO_DATE) & (second != NO_DATE) & (first >= second),
        lambda row: (
            f"The {late} ({_day(second, row)}) must come after the {early} ({_day(first, row)})."
        ),
    )


def term_rules(settlement: Ints, maturity: Ints) -> Iterator[Rule]:
    """The rules for any security's two main dates."""
    yield _in_range("settlement", settlement)
    yield _in_range("maturity", maturity)
    yield _before("maturity", "settlement", settlement, "maturity", maturity)
    yield (
        "maturity",
        maturity - settlement > dates.LONGEST_YEARS * 365.25,
        lambda row: f"The maturity ({_day(maturity, row)}) must be at most 200 years away.",
    )


def _plain_rules(bonds: Bonds) -> Iterator[Rule]:
    yield from term_rules(bonds.settlement, bonds.maturity)
    yield (
        "coupon",
        ~((bonds.coupon >= 0) & (bonds.coupon <= 10)),
        lambda row: f"The coupon must be from 0 to 1000%, not {bonds.coupon[row] * 100:g}%.",
    )
    yield (
        "redemption",
        ~((bonds.redemption > 0) & (bonds.redemption < 1e15)),
        lambda row: f"The redemption must be above 0, not {bonds.redemption[row]:g}.",
    )
    yield (
        "frequency",
        np.logical_and.reduce([bonds.frequency != frequency for frequency in FREQUENCIES]),
        lambda row: f"The frequency must be 1, 2, 4 or 12, not {bonds.frequency[row]}.",
    )


def _odd_date_rules(bonds: Bonds) -> Iterator[Rule]:
    for field in ("dated_date", "first_coupon", "last_coupon"):
        yield _in_range(field, getattr(bonds, field), optional=True)


def _odd_schedule_rules(bonds: Bonds) -> Iterator[Rule]:
    dated, first, last = bonds.dated_date, bonds.first_coupon, bonds.last_coupon
    yield (
        "dated_date",
        dated > bonds.settlement,
        lambda row: (
            f"The dated date ({_day(dated, row)}) must not be after the settlement "
            f"({_day(bonds.settlement, row)}): no interest accrues before it."
        ),
    )
    yield _before("first_coupon", "dated date", dated, "first coupon", first)
    yield _before("last_coupon", "last regular coupon", last, "maturity", bonds.maturity)
    yield _before("last_coupon", "dated date", dated, "last regular coupon", last)
    yield (
        "first_coupon",
        first > np.where(last, last, bonds.maturity),
        lambda row: f"The first coupon ({_day(first, row)}) must not be after the last one.",
    )
    yield (
        "dated_date",
        (dated == NO_DATE) & (first > bonds.settlement),
        lambda row: (
            f"The first coupon ({_day(first, row)}) is still to come, so the dated date is "
            "needed to work out its size."
        ),
    )
    yield (
        "first_coupon",
        (first != NO_DATE) & ~CouponDates.of(bonds).holds(np.where(first, first, bonds.maturity)),
        lambda row: (
            f"The first coupon ({_day(first, row)}) is not a whole number of periods before the "
            "last one; if the last period is odd, give the last regular coupon date."
        ),
    )
