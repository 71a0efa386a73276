"""From a bond's terms to its cash flows: coupon dates, odd periods and accrued interest."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.cashflows.flows import Flows, Payments, payment_counts
from bondstudio.core.cashflows.terms import Bonds, CouponDates
from bondstudio.core.conventions import calendars
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.day_counts import EXACT_YEAR, OVERRUNS, count_days
from bondstudio.core.numerics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Schedule(Flows):
    """Flows, with the dates and the days from which they were worked out."""

    previous: Ints  # the day from which interest has accrued
    next: Ints  # the next payment
    end: Ints  # the day of redemption
    next_number: Ints  # the next coupon's number among the regular dates
    days_accrued: Floats  # from `previous`, by the day count
    days_gone: Floats  # of the regular period around settlement: the same unless a period is odd
    period_days: Floats
    opening: Floats  # periods from `previous` to `next`: 1 unless that coupon is odd
    ex_dividend: Bools


def resolve(bonds: Bonds) -> Schedule:
    """The flows of bonds whose terms have passed `bonds.problems`."""
    grid = CouponDates.of(bonds)
    current = grid.number(bonds.settlement)
    previous, following = grid.date(current), grid.date(current + 1)
    days_gone, period_days = count_days(
        bonds.day_count, bonds.frequency, previous, bonds.settlement, previous, following
    )
    elapsed = days_gone / period_days
    run = -1.0 - current
    columns = {
        "previous": previous,
        "next": following,
        "next_number": current + 1,
        "days_accrued": days_gone.copy(),
        "elapsed": elapsed,
        "wait": 1 - elapsed,
        "opening": np.ones(len(bonds)),
        "lead": np.zeros(len(bonds)),
        "run": run,
        "span": run.copy(),
    }
    end = np.where(bonds.called, bonds.called, bonds.maturity)
    odd = np.flatnonzero(
        bonds.dated_date | bonds.last_coupon | bonds.called | EXACT_YEAR.take(bonds.day_count)
    )
    if len(odd):
        changes = _odd_periods(bonds.take(odd), grid.take(odd), end[odd], elapsed[odd])
        for name, values in changes.items():
            columns[name][odd] = values

    late = np.flatnonzero(columns["wait"] <= 0)
    if len(late := late[OVERRUNS[bonds.day_count[late]] & (columns["span"][late] == 0)]):
        columns["wait"][late] = (columns["next"] - bonds.settlement)[late] / period_days[late]
    coupon = bonds.coupon * 100 / bonds.frequency
    first, accrued = coupon * columns["opening"], coupon * columns["elapsed"]
    ex_dividend = _ex_dividend(bonds, grid, columns["next"].astype(np.int64, copy=False))
    if ex_dividend.any():
        first, accrued = np.where(ex_dividend, 0.0, first), accrued - first * ex_dividend
    return Schedule.broadcast(
        frequency=bonds.frequency,
        method=bonds.method,
        coupon=coupon,
        first=first,
        last=coupon * (columns["span"] - run),
        redemption=bonds.redemption,
        accrued=accrued,
        principal_years=columns["span"] / bonds.frequency
        + (columns["next"] - bonds.settlement) / 365,
        end=end,
        days_gone=days_gone,
        period_days=period_days,
        ex_dividend=ex_dividend,
        **columns,
    )


def payment_dates(bonds: Bonds, schedule: Schedule, listed: Payments) -> Ints:
    """The day on which each listed payment is due."""
    owner = listed.owner
    regular = CouponDates.of(bonds).take(owner).date(schedule.next_number[owner] + listed.number)
    final = listed.number == payment_counts(schedule)[owner] - 1
    return np.where(final, schedule.end[owner], regular)


def periods_between(bonds: Bonds, grid: CouponDates, start: Ints, end: Ints) -> Floats:
    """Σ (days inside a regular period ÷ its days) from `start` to `end`; a whole period is 1.

    Under an exact day count it is the days over those of an average period.
    """
    first, last = grid.number(start), grid.number(end)

    def share(number: Ints, since: Ints, until: Ints) -> Floats:
        opens, closes = grid.date(number), grid.date(number + 1)
        since, until = np.maximum(since, opens), np.minimum(until, closes)
        days, period = count_days(bonds.day_count, bonds.frequency, since, until, opens, closes)
        return np.where((since == opens) & (until == closes), 1.0, days / period)

    later = np.where(last > first, last - first - 1 + share(last, start, end), 0.0)
    year = EXACT_YEAR.take(bonds.day_count)
    exact = (end - start) * bonds.frequency / np.maximum(year, 1)
    return np.where(year, exact, share(first, start, end) + later)


def _odd_periods(
    bonds: Bonds, grid: CouponDates, end: Ints, gone: Floats
) -> dict[str, Floats | Ints]:
    """The columns of `resolve` for bonds with an odd first or last period, or an early end."""
    current = grid.number(bonds.settlement)
    dated = np.where(bonds.dated_date, bonds.dated_date, bonds.settlement)
    first = np.where(
        bonds.first_coupon,
        grid.number(np.where(bonds.first_coupon, bonds.first_coupon, dated)),
        grid.number(dated) + 1,
    )
    in_first = (bonds.dated_date != NO_DATE) & (current < first)
    last = np.minimum(grid.number(end), 0)
    number = np.where(in_first, first, current + 1)
    regular_ahead = number <= last

    previous = np.where(in_first, dated, grid.date(np.minimum(current, 0)))
    following = np.where(regular_ahead, grid.date(number), end)
    elapsed = periods_between(bonds, grid, previous, bonds.settlement)
    opening = periods_between(bonds, grid, previous, following)
    level = EXACT_YEAR.take(bonds.day_count) == 0
    lead = np.where(regular_ahead, number - current - 1, 0.0)
    run = np.where(regular_ahead, last - number, 0.0)
    tail = np.where(regular_ahead, periods_between(bonds, grid, grid.date(last), end), 0.0)
    return {
        "previous": previous,
        "next": following,
        "next_number": number,
        "days_accrued": count_days(
            bonds.day_count, bonds.frequency, previous, bonds.settlement, previous, following
        )[0],
        "elapsed": elapsed,
        "wait": np.where(regular_ahead & level, lead + (1 - gone), opening - elapsed),
        "opening": opening,
        "lead": lead,
        "run": run,
        "span": run + tail,
    }


def _ex_dividend(bonds: Bonds, grid: CouponDates, following: Ints) -> Bools:
    ex_dividend = np.zeros(len(bonds), dtype=bool)
    rows = np.flatnonzero(bonds.ex_dividend_days)
    if len(rows):
        due, days = following[rows], bonds.ex_dividend_days[rows]
        record, business = due - days - 1, ~bonds.ex_calendar_days[rows]
        if business.any():
            open_on = bonds.calendar[rows][business]
            record[business] = calendars.shift(due[business], -days[business], open_on)
        # Interest paid with a call between coupon dates goes to whoever holds the bond then.
        is_coupon = (due == bonds.maturity[rows]) | grid.take(rows).holds(due)
        ex_dividend[rows] = (bonds.settlement[rows] > record) & is_coupon
    return ex_dividend
