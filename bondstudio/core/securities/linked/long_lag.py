"""Gilts with an 8-month lag: prices are cash, and each payment has the RPI of its own month.

A yield at an assumed inflation is the real yield of the payments with that inflation taken out.
Taken out, all but the first two payments are the same, so the closed form still sums them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from bondstudio.core.cashflows.indexation import LONG_LAG, OLD_GILT
from bondstudio.core.cashflows.legs import Legs
from bondstudio.core.cashflows.schedule import Schedule, resolve
from bondstudio.core.cashflows.terms import CouponDates, Rule, note_problems
from bondstudio.core.conventions import dates
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.day_counts import EXACT_YEAR
from bondstudio.core.conventions.yield_methods import METHOD_CODES
from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints
from bondstudio.core.numerics.rounding import half_up
from bondstudio.core.pricing.bundle import Bundle
from bondstudio.core.securities.linked.index_ratios import bases, levels, missing_month, month_of
from bondstudio.core.securities.table import Securities

PUBLISHED_BY = 20  # the day of the month by which last month's RPI is taken to be out
CUT_DECIMALS = 4
_METHODS = [METHOD_CODES[name] for name in ("icma", "street", "money-market")]
# What may be given in place of a missing month, and the field that is marked.
_OF_PAYMENT, _OF_BASE = ("", "latest_index_month"), (", or give the base RPI", "base_cpi")
_CUT_BEFORE = dates.day_number(date(2002, 1, 1))
_LAST_CUT_BASE = 173.1  # the base of a gilt first issued in December 2001


def latest_months(table: Securities) -> Ints:
    """The last month whose RPI counts as known: the one given, or the usual one."""
    month, day = dates.split(table.settlement)
    usual = month - 1 - (day < PUBLISHED_BY)
    return np.where(table.latest_month, month_of(table.latest_month), usual)


def _rounds_down(table: Securities, base: Floats) -> Bools:
    """Which were first issued before 2002. Without a dated date, the base tells."""
    return np.where(table.dated_date, table.dated_date < _CUT_BEFORE, base <= _LAST_CUT_BASE)


@dataclass(frozen=True, eq=False)
class Uplift(Columns):
    """For one payment of each row: the month of its RPI, and that RPI, `known` or assumed."""

    month: Ints
    known: Bools
    level: Floats
    base: Floats
    down: Bools

    @classmethod
    def of(cls, table: Securities, due: Ints) -> "Uplift":
        """That of the payments due on these days."""
        month, latest = month_of(due) - LONG_LAG, latest_months(table)
        growth = (1 + table.assumed_inflation) ** (np.maximum(month - latest, 0) / 12)
        level = levels(table, np.minimum(month, latest)) * growth
        base = bases(table)
        return cls(month, month <= latest, level, base, _rounds_down(table, base))

    def cash(self, real: Floats) -> Floats:
        """The payment per 100, rounded if it is already fixed."""
        exact = real * self.level / self.base
        cut = np.floor(exact * 10**CUT_DECIMALS + 1e-7) / 10**CUT_DECIMALS
        fixed = np.where(self.down, cut, half_up(exact, OLD_GILT.decimals))
        return np.where(self.known, fixed, exact)


def _due(table: Securities, plain: Schedule, number: Ints | int) -> Ints:
    """The day of a payment, counted from 0; that of the last if there are too few."""
    return CouponDates.of(table).date(np.minimum(plain.next_number + number, 0))


def coupon_uplifts(table: Securities, sound: Bools | bool = True) -> Floats:
    """What turns each row's coupon rate into that of its next coupon, in the terms of its price."""
    found, rows = np.ones(len(table)), np.flatnonzero(table.in_cash & sound)
    if len(rows):
        some = table.take(rows)
        uplift = Uplift.of(some, resolve(some).next)
        found[rows] = uplift.level / uplift.base
    return found


def in_cash(bundle: Bundle, table: Securities) -> Bundle:
    """The bundle in which the rows quoted in cash pay their indexed amounts, less inflation."""
    rows = np.flatnonzero(table.in_cash)
    if not len(rows):
        return bundle
    some = table.take(rows)
    plain = resolve(some)
    parts = [] if bundle.legs is None else [bundle.legs.take(~table.in_cash[bundle.legs.owner])]
    # Three legs for each: its next payment, the one after, and all the rest.
    owner, number = np.divmod(np.arange(3 * len(rows)), 3)
    terms, each = some.take(owner), Legs.of(plain).take(owner)
    due, wait = _due(terms, each, number), each.wait + number
    uplift, real = Uplift.of(terms, due), (1 + terms.assumed_inflation) ** (-wait / 2)
    run = (each.run - number) * (number == 2)
    ends = each.run == number + run
    coupon = uplift.cash(np.where(number, each.coupon, each.first)) * real
    legs = each.changed(
        owner=rows[owner],
        first=coupon,
        coupon=coupon,
        redemption=uplift.cash(each.redemption) * real * ends,
        run=run,
        span=run,
        wait=wait,
        lead=each.lead + number,
        next_number=each.next_number + number,
        end=np.where(ends, each.end, due),
    )
    parts.append(legs.take((each.run >= number) & (legs.first + legs.redemption > 0)))
    legs, accrued = Legs.join(parts), bundle.accrued.copy()
    coupon = uplift.take(number == 0).cash(plain.coupon * plain.opening)
    accrued[rows] = coupon * (plain.elapsed / plain.opening - plain.ex_dividend)
    legs = legs.take(np.argsort(legs.owner, kind="stable"))
    return replace(bundle, flows=bundle.flows.changed(accrued=accrued), legs=legs)


def _rules(table: Securities) -> Iterator[Rule]:
    odd = (table.frequency != 2) | (table.last_coupon != NO_DATE) | table.schedules.astype(bool)
    yield (
        "index_lag",
        odd | (EXACT_YEAR.take(table.day_count) > 0),
        lambda _: "With an 8-month lag, a gilt pays a level coupon twice a year until maturity.",
    )
    yield (
        "method",
        ~np.isin(table.method, _METHODS),
        lambda _: "With an 8-month lag, the yield method must be icma, street or money-market.",
    )
    yield (
        "base_cpi",
        np.isnan(table.base_cpi) & (table.dated_date == NO_DATE),
        lambda _: "With an 8-month lag, the base RPI or the dated date is needed.",
    )
    yield (
        "latest_index_month",
        latest_months(table) >= month_of(table.settlement),
        lambda _: "The latest RPI month must come before the month of settlement.",
    )
    yield (
        "assumed_inflation",
        ~((table.assumed_inflation >= -0.5) & (table.assumed_inflation <= 1)),
        lambda _: "The assumed inflation must be from -50% to 100%.",
    )


def problems(table: Securities) -> dict[int, InputError]:
    """The first fault, or missing month, of rows quoted in cash whose common terms are sound."""
    found: dict[int, InputError] = {}
    note_problems(found, _rules(table))
    plain, latest = resolve(table), latest_months(table)
    due = [_due(table, plain, 0), _due(table, plain, 1), table.maturity]
    based = month_of(table.dated_date) - LONG_LAG
    needs = [(np.minimum(month_of(day) - LONG_LAG, latest), True, _OF_PAYMENT) for day in due[::-1]]
    for months, needed, how in (*needs, (based, np.isnan(table.base_cpi), _OF_BASE)):
        for row in np.flatnonzero(np.isnan(levels(table, months)) & needed).tolist():
            found.setdefault(row, missing_month("uk_rpi", months[row], *how))
    return found
