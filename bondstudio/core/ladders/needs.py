"""The money that a ladder must pay, and when."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time

import numpy as np
from dateutil.relativedelta import relativedelta
from dateutil.rrule import MONTHLY, rrule

from bondstudio.core.conventions import dates
from bondstudio.core.errors import InputError, lookup
from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats, ints

MONTHS_APART = {"year": 12, "month": 1}
MOST_YEARS = 100
MOST_DATES = 12 * MOST_YEARS
LARGEST = 1e12


@dataclass(frozen=True, eq=False)
class Needs(Columns):
    """Amounts of cash, on day numbers that rise."""

    day: Ints
    amount: Floats


def check_amount(field: str, amount: float, what: str) -> None:
    """Raise InputError unless it is a sum of money that a ladder can work with."""
    if not 0.01 <= amount <= LARGEST:
        raise InputError(field, f"The {what} must be from 0.01 to 10¹², not {amount:g}.")


def regular_needs(income: float, first: date, years: int, every: str = "year") -> Needs:
    """`income` a year, in one payment each "year" or twelve, one each "month", from `first` on."""
    step = lookup(MONTHS_APART, every, "every")
    check_amount("income", income, "income")
    if not 1 <= years <= MOST_YEARS:
        raise InputError("years", f"The years must be from 1 to {MOST_YEARS}, not {years}.")
    if not dates.EARLIEST <= first <= dates.LATEST - relativedelta(years=years):
        raise InputError("first", "The needs must fall in 1900 to 2200.")
    days = rrule(
        MONTHLY,
        datetime.combine(first, time()),
        interval=step,
        count=years * 12 // step,
        # A month too short for the day pays on its last; alone, the day would skip that month.
        bymonthday=range(min(first.day, 28), first.day + 1),
        bysetpos=-1,
    )
    numbers = ints([dates.day_number(day) for day in days])
    return Needs(numbers, np.full(len(numbers), income * step / 12))


def dated_needs(rows: Iterable[tuple[date, float]]) -> Needs:
    """Any table of days and amounts, in any order. Amounts on one day are added."""
    listed = list(rows)
    for row, (day, amount) in enumerate(listed):
        if not dates.EARLIEST <= day <= dates.LATEST:
            raise InputError("needs", "A need must fall in 1900 to 2200.", (row,), "day")
        if not 0 <= amount <= LARGEST:
            rule = f"A need must be from 0 to 10¹², not {amount:g}."
            raise InputError("needs", rule, (row,), "amount")
    if not any(amount for _, amount in listed):
        raise InputError("needs", "Give at least one date and the amount needed then.")
    days, place = np.unique([dates.day_number(day) for day, _ in listed], return_inverse=True)
    if len(days) > MOST_DATES:
        raise InputError("needs", f"Needs may fall on {MOST_DATES:,} dates, not {len(days):,}.")
    return Needs(days, floats(np.bincount(place, [amount for _, amount in listed])))


def years_after(start: int, days: Ints) -> Floats:
    """Years from a day number, by calendar months, so that an anniversary is a whole number."""
    (first,), (day,) = dates.split(ints(start))
    month = dates.split(days)[0]
    month = month - (dates.day_in_month(month, day) > days)
    before, after = dates.day_in_month(month, day), dates.day_in_month(month + 1, day)
    return floats((month - first + (days - before) / (after - before)) / 12)
