"""Book value by the constant-yield method: the clean price at the yield of the purchase."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.cashflows.schedule import resolve
from bondstudio.core.conventions import dates
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats
from bondstudio.core.pricing.closed_form import Valuation
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.table import Securities


@dataclass(frozen=True, eq=False)
class CostLedger(Columns):
    """Spans of time, each closing on `day`. Amounts are per 100."""

    day: Ints
    received: Floats  # coupons paid in the span
    income: Floats  # interest earned at the constant yield
    write_up: Floats  # negative for a write-down
    repaid: Floats  # principal that comes back before the last payment
    book_value: Floats  # at the close, without accrued interest
    accrued: Floats


def as_bought(table: Securities) -> Securities:
    """Each row on the day and at the price of its purchase."""
    return table.changed(
        settlement=table.bought_on, price=table.bought_at, bought_on=NO_DATE, latest_month=NO_DATE
    )


def held_until(bought: Securities, days: Ints) -> Securities:
    """The rows on later `days`, to someone who bought on their settlement day."""
    then = resolve(bought)
    # A holder keeps the coupon through an ex-dividend period, unless bought inside it.
    without = then.ex_dividend & (days < then.next)
    return bought.changed(settlement=days, ex_dividend_days=bought.ex_dividend_days * without)


def carried(bond: Securities, rate: float, days: Ints) -> Valuation:
    """The value of one purchase on later `days`, per 100 of the balance on each."""
    return bundle_of(held_until(bond, days)).at_yield(rate)


def ledger(bond: Securities, rate: float, by_year: bool) -> CostLedger:
    """From purchase to the last payment, closed at each payment or on each 31 December."""
    listed = bundle_of(bond).payments()
    closes, end = listed.due, listed.due[-1:]
    if by_year:
        years = np.arange(dates.year_of(bond.settlement)[0], dates.year_of(end)[0])
        closes = np.append(dates.day_in_month((years - 1800) * 12 + 11, 31), end)
    slot = np.searchsorted(closes, listed.due)
    received = floats(np.bincount(slot, listed.coupon, len(closes)))
    repaid = floats(np.bincount(slot[:-1], listed.principal[:-1], len(closes)))
    left = 1 - np.append(0, np.cumsum(repaid)[:-1]) / 100
    valued = carried(bond, rate, np.append(bond.settlement, closes[:-1]))
    values = np.append(valued.clean * left, listed.principal[-1])
    accrued = np.append(valued.accrued * left, 0.0)
    write_up = np.diff(values) + repaid
    income = received + np.diff(accrued) + write_up
    return CostLedger(closes, received, income, write_up, repaid, values[1:], accrued[1:])
