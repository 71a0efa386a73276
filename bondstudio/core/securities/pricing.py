"""Pricing a table of securities row by row: one bad row never stops the others."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Bools, Floats, floats, groups
from bondstudio.core.pricing import quoting
from bondstudio.core.pricing.bundle import Bundle
from bondstudio.core.pricing.closed_form import Valuation
from bondstudio.core.securities import rules
from bondstudio.core.securities.bundling import bundle_of, early_endings
from bondstudio.core.securities.families import by_family
from bondstudio.core.securities.family import Family
from bondstudio.core.securities.floating import rate_risk
from bondstudio.core.securities.table import Securities


@dataclass(frozen=True, eq=False)
class Priced(Valuation):
    """Yield and risk to maturity, and the yield to worst. A row with a problem is all NaN."""

    worst: Floats


def price_securities(table: Securities, calls: bool = True) -> tuple[Priced, dict[int, InputError]]:
    """The figures of every row, and the problem of each row that has none.

    Without `calls`, the time is saved and `worst` is the yield to maturity.
    """
    out = np.full((7, len(table)), np.nan)
    problems = rules.problems(table)
    sound = np.ones(len(table), dtype=bool)
    sound[list(problems)] = False
    rows = np.flatnonzero(sound)
    some = table.take(rows) if problems else table
    with np.errstate(all="ignore"):
        for family, places in by_family(some):
            own = some.take(places)
            valued = _floating(family, own) if family.floating else family.value(own)
            where = rows[places] if len(own) < len(table) else slice(None)
            for place, column in enumerate(vars(valued or _by_method(own)).values()):
                out[place, where] = column
        priced = Priced(*out)
        for row in np.flatnonzero(sound & ~priced.found).tolist():
            problems[row] = _unpriced(table, row, priced)
        out[:, list(problems)] = np.nan
        out[6] = out[0]
        if calls and len(rows := table.scheduled):
            rows = rows[priced.found[rows]]
            for owner, bundle in early_endings(table.take(rows)):
                yields = call_yields(bundle, priced.dirty[rows[owner]])
                np.fmin.at(priced.worst, rows[owner], yields)
    return priced, problems


def _floating(family: type[Family], table: Securities) -> Valuation:
    if (by_margin := np.isnan(table.price) & np.isnan(table.rate)).any():
        rate = family.reference(table) + table.discount_margin
        table = table.changed(rate=np.where(by_margin, rate, table.rate))
    return family.value(table) or rate_risk(table, _by_method(table))


def _by_method(table: Securities) -> Valuation:
    bundle, out = bundle_of(table), np.empty((6, len(table)))
    for by_rate, rows in groups(np.isnan(table.price).astype(np.int64)):
        some = bundle if isinstance(rows, slice) else bundle.take(rows)
        if by_rate:
            valued = some.quoted(table.rate[rows])
        else:
            valued = some.at_price(table.price[rows] + some.accrued)
        for place, column in enumerate(vars(valued).values()):
            out[place, rows] = column
    return Valuation(*out)


def _unpriced(table: Securities, row: int, priced: Priced) -> InputError:
    if not np.isnan(table.price[row]):
        return InputError("price", quoting.no_yield(priced.rate[row], priced.dirty[row]))
    if not np.isnan(table.rate[row]):
        return InputError("yield", quoting.no_price(table.rate[row]))
    if np.isnan(table.discount_rate[row]):
        return InputError("discount_margin", "This discount margin leaves no price above 0.")
    return InputError("discount_rate", "Over this term the discount rate leaves no price above 0.")


def dirty_to_worst(table: Securities, priced: Valuation) -> Floats:
    """The price that guarantees each yield: to maturity, unless a call makes it lower."""
    found = priced.dirty.copy()
    for owner, bundle in early_endings(table):
        np.fmin.at(found, owner, bundle.quoted(priced.rate[owner]).dirty)
    return found


def priced_to_worst(table: Securities, rows: Bools) -> Securities:
    """The table in which these rows' yields, where they are the only quote, are taken to worst."""
    chosen = table.scheduled[(rows & np.isnan(table.price))[table.scheduled]]
    chosen = chosen[[bool(own.options) for own in table.schedules[chosen]]]
    if not len(chosen):
        return table
    priced, prices = price_securities(table.take(chosen), calls=False)[0], table.price.copy()
    chosen, priced = chosen[priced.found], priced.take(priced.found)
    prices[chosen] = dirty_to_worst(table.take(chosen), priced) - priced.accrued
    return table.changed(price=prices)


def call_yields(bundle: Bundle, dirty: Floats) -> Floats:
    """The yield to each call. A loss too steep to solve for is all of the money in one period."""
    rates = bundle.at_price(dirty).rate
    return np.where(np.isneginf(rates), -floats(bundle.frequency), rates)


def first_yields(table: Securities, dirty: Floats, right: str) -> Floats:
    """The yield to each row's first call or put; NaN if it has none."""
    found = np.full(len(table), np.nan)
    for owner, bundle in early_endings(table, right):
        owners, firsts = np.unique(owner, return_index=True)
        found[owners] = call_yields(bundle.take(firsts), dirty[owners])
    return found
