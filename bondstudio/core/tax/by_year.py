"""Each holding's taxable income in each calendar year, if it is held to maturity."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.conventions import dates
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats
from bondstudio.core.securities.amortized_cost import as_bought
from bondstudio.core.securities.families import floating, money_market
from bondstudio.core.securities.pricing import price_securities
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.payments import taxed_payments
from bondstudio.core.tax.rates import TaxRates
from bondstudio.core.tax.treatment import treatment


@dataclass(frozen=True, eq=False)
class YearlyIncome(Columns):
    """Cash for each row's face, by `owner` and then by year."""

    owner: Ints
    year: Ints
    interest: Floats  # with original issue discount and indexation, less accrued and premium
    exempt: Floats  # the same, where federal tax does not reach it
    market_discount: Floats
    gain: Floats  # only where gains are taxed
    tax: Floats

    @property
    def taxable(self) -> Floats:
        """All that federal or UK tax reaches."""
        return self.interest + self.market_discount + self.gain


def from_purchase(table: Securities) -> Bools:
    """The rows whose past is known: a floater's and an indexed bond's follow published series."""
    known = (table.bought_on != NO_DATE) & ~np.isnan(table.bought_at)
    return np.asarray(known & ~floating(table) & ~table.indexed)


def income_by_year(table: Securities, dirty: Floats, rates: TaxRates) -> YearlyIncome:
    """For sound rows: from the purchase where that is known, and else as if bought at `dirty`.

    A coupon counts when it is due. Original issue discount and indexation count day by day.
    """
    if len(rows := np.flatnonzero(from_purchase(table))):
        then = price_securities(as_bought(table.take(rows)), calls=False)[0]
        rows, start, dirty = rows[then.found], table.settlement.copy(), dirty.copy()
        start[rows], dirty[rows] = table.bought_on[rows], then.dirty[then.found]
        table = table.changed(settlement=start)
    paid, rules = taxed_payments(table, dirty, rates), treatment(table, rates)
    owner, year = paid.owner, dates.year_of(paid.due)
    since = np.where(paid.number == 0, table.settlement[owner], np.roll(paid.due, 1))
    new_year = dates.day_in_month((year - 1800) * 12, 1)
    earlier = np.maximum(new_year - since, 0) / np.maximum(paid.due - since, 1)
    earlier *= (paid.oid + paid.indexation) * ~money_market(table)[owner]
    keys, slot = np.unique(
        np.append(owner << 16 | year, owner << 16 | year - (earlier != 0)), return_inverse=True
    )
    whose = keys >> 16

    def summed(amounts: Floats, before: Floats | float = 0.0) -> Floats:
        both = np.append(amounts - before, np.broadcast_to(before, len(amounts)))
        return floats(np.bincount(slot, both, len(keys)) * np.abs(table.face[whose]) / 100)

    rules = rules.take(whose)
    interest = np.maximum(summed(paid.interest, earlier), 0)
    discount, gain = summed(paid.market_discount), summed(paid.gain) * rules.gains_taxed
    tax = interest * rules.on_interest + discount * rules.on_discount + gain * rules.on_gain
    parts = interest * ~rules.exempt, interest * rules.exempt, discount, gain, tax
    return YearlyIncome(whose, keys & 0xFFFF, *parts)
