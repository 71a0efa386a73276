"""Figures that only some securities have: of options, repayments, a purchase or a CD."""

from dataclasses import dataclass, fields

import numpy as np

from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.yield_methods import METHODS_BY_CODE
from bondstudio.core.numerics.arrays import Columns, Floats
from bondstudio.core.securities import amortized_cost
from bondstudio.core.securities.apy import apy_at_price, stated_apy
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.conversion import CONVERTIBLE, conversion_of
from bondstudio.core.securities.families import KIND_CODES, floating, kinds, money_market
from bondstudio.core.securities.families.term_deposit import DEPOSIT_KIND
from bondstudio.core.securities.floating import margins, spread_durations
from bondstudio.core.securities.pricing import Priced, first_yields, price_securities
from bondstudio.core.securities.table import Securities

_ROUNDS = np.array([bool(method.price_cut or method.rounding) for method in METHODS_BY_CODE])


@dataclass(frozen=True, eq=False)
class Further(Columns):
    """NaN where a figure does not apply. Yields are fractions, and `book_value` is cash."""

    yield_to_put: Floats  # to the first one
    average_life: Floats  # years
    sinking_fund_yield: Floats
    purchase_yield: Floats
    book_value: Floats
    discount_margin: Floats
    spread_duration: Floats  # years
    apy: Floats  # of a CD's own rate
    apy_at_price: Floats
    conversion_value: Floats  # per 100, as the floor is
    conversion_premium: Floats
    bond_floor: Floats
    break_even_years: Floats


def as_written(name: str, column: Floats) -> Floats:
    """One of those figures as files and the API have it, with rates in percent."""
    return column * (
        100 if any(word in name for word in ("yield", "apy", "premium", "margin")) else 1
    )


def further_figures(table: Securities, priced: Priced) -> Further:
    """The figures of the rows that have a price."""
    found = Further(*np.full((len(fields(Further)), len(table)), np.nan))
    rows = table.scheduled[priced.found[table.scheduled]]
    with np.errstate(all="ignore"):
        if (floats := floating(table)).any():
            found.discount_margin[:] = margins(table, priced.rate)
            found.spread_duration[:] = spread_durations(table, priced.rate)
        found.yield_to_put[rows] = first_yields(table.take(rows), priced.dirty[rows], "put")
        rows = rows[[bool(own.sinking or own.amortization) for own in table.schedules[rows]]]
        if len(rows):
            bundle = bundle_of(table.take(rows), drawn=True)
            found.average_life[rows] = bundle.average_life()
            sinks = [bool(own.sinking) for own in table.schedules[rows]]
            rates = bundle.at_price(priced.dirty[rows]).rate
            found.sinking_fund_yield[rows] = np.where(sinks & np.isfinite(rates), rates, np.nan)
        if len(rows := np.flatnonzero(priced.found & (kinds(table) == KIND_CODES[DEPOSIT_KIND]))):
            some = table.take(rows)
            found.apy[rows] = stated_apy(some)
            found.apy_at_price[rows] = apy_at_price(some, priced.rate[rows], priced.dirty[rows])
        if len(rows := np.flatnonzero(priced.found & (table.family == CONVERTIBLE))):
            for name, column in vars(conversion_of(table.take(rows), priced.clean[rows])).items():
                getattr(found, name)[rows] = column
        rows = np.flatnonzero(priced.found & (table.bought_on != NO_DATE) & ~floats)
        if len(rows):
            bought = amortized_cost.as_bought(table.take(rows))
            then = price_securities(bought, calls=False)[0]
            rows, bought, rates = rows[then.found], bought.take(then.found), then.rate[then.found]
            later = amortized_cost.held_until(bought, table.settlement[rows])
            later = later.changed(latest_month=table.latest_month[rows])
            carried = price_securities(later.changed(price=np.nan, rate=rates), calls=False)[0]
            # A book value is no quote, and is neither cut nor rounded as one.
            exact = np.flatnonzero(_ROUNDS.take(later.method) & ~money_market(later))
            if len(exact):
                carried.dirty[exact] = bundle_of(later.take(exact)).at_yield(rates[exact]).dirty
            found.purchase_yield[rows] = rates
            found.book_value[rows] = carried.clean * table.to_cash[rows]
    return found
