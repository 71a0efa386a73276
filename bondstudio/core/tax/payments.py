"""The tax on each payment, and the income of which it is made."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.cashflows.flows import Payments
from bondstudio.core.cashflows.redemptions import redemptions_by_date
from bondstudio.core.conventions import dates
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats
from bondstudio.core.numerics.roots import forces_of_return
from bondstudio.core.pricing.bundle import Bundle, DatedPayments
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.families import money_market
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.rates import TaxRates
from bondstudio.core.tax.treatment import Treatment, treatment

DE_MINIMIS = 0.25  # per 100, for each complete year
_HAIR = 1e-9


@dataclass(frozen=True, eq=False)
class Taxed(DatedPayments):
    """Payments in cash per 100 of face, each with the income that is taxed when it comes."""

    accrued: Floats  # bought with the bond, and so no income
    premium: Floats  # written off against the coupon
    oid: Floats  # original issue discount, or a bill's discount
    indexation: Floats
    market_discount: Floats  # taxed as ordinary income
    gain: Floats
    tax: Floats

    @property
    def interest(self) -> Floats:
        """All that counts as interest."""
        return self.coupon - self.accrued - self.premium + self.oid + self.indexation

    @property
    def net(self) -> Floats:
        """What is kept. It is below 0 where tax falls due on income that is not yet paid."""
        return self.amount - self.tax


@dataclass(frozen=True, eq=False)
class Basis(Columns):
    """What each purchase is for tax, per 100 as it is quoted."""

    clean: Floats
    issue_price: Floats  # adjusted to settlement; the redemption value if there is no OID
    has_oid: Bools
    discount: Floats  # below `issue_price`; 0 where the rules know no market discount
    allowance: Floats  # a smaller discount is a capital gain

    @property
    def de_minimis(self) -> Bools:
        """Which discounts are small enough to be capital gains."""
        return (self.discount > 0) & (self.discount < self.allowance - _HAIR)


def complete_years(start: Ints, end: Ints) -> Ints:
    """The anniversaries of `start` up to and on `end`."""
    (month, day), years = dates.split(start), dates.year_of(end) - dates.year_of(start)
    return years - (dates.day_in_month(month + 12 * years, day) > end)


def _values_after(listed: Payments, force: Floats) -> Floats:
    """At each payment, what its owner's later ones are worth at a force of interest a period."""
    counts = np.bincount(listed.owner, minlength=len(force))
    longest_first = np.argsort(-counts)
    ends, amount = (np.cumsum(counts) - 1)[longest_first], listed.amount
    factor = np.exp(-force[listed.owner[1:]] * np.diff(listed.time))
    values = np.zeros(len(listed))
    running = np.searchsorted(-counts[longest_first], -np.arange(1, counts.max(initial=0)))
    for back, count in enumerate(running.tolist(), 1):
        at = ends[:count] - back
        values[at] = (values[at + 1] + amount[at + 1]) * factor[at]
    return values


def _written_up(listed: Payments, force: Floats, start: Floats) -> Floats:
    """The rise of a clean value from `start`, payment by payment, at a constant yield."""
    after = _values_after(listed, force)
    before = np.where(listed.number == 0, start[listed.owner], np.roll(after, 1))
    return after + listed.principal - before


def _issue_force(table: Securities) -> Floats:
    return floats(np.log1p(table.issue_yield / table.frequency))


def basis_of(
    table: Securities, bundle: Bundle, listed: DatedPayments, dirty: Floats, rules: Treatment
) -> Basis:
    """From the rows' payments to maturity, as they are quoted."""
    par = floats(np.bincount(listed.owner, listed.principal, len(table)))
    applies, issue_price = rules.us_rules & ~money_market(table), par
    if (stated := applies & ~np.isnan(table.issue_yield)).any():
        force, flows, first = _issue_force(table), bundle.flows, listed.number == 0
        closing = (_values_after(listed, force) + listed.principal)[first]
        period = flows.elapsed + flows.wait
        opening = (closing + listed.coupon[first]) * np.exp(-force * period)
        adjusted = opening + (closing - opening) * flows.elapsed / period
        issue_price = np.where(stated & (adjusted < par - 1e-7), adjusted, par)
    clean = dirty - bundle.accrued
    discount = np.where(applies & (issue_price - clean > _HAIR), issue_price - clean, 0.0)
    allowance = DE_MINIMIS * complete_years(table.settlement, table.maturity) * applies
    return Basis(clean, issue_price, issue_price < par, discount, allowance)


def _index_ratios(
    table: Securities, listed: DatedPayments, rates: TaxRates
) -> tuple[Floats, Floats]:
    """The ratio at settlement, 1 if it is not known, and at each payment."""
    start, owner = np.nan_to_num(table.index_ratio, nan=1.0), listed.owner
    growth = 1 + (table.indexed & ~table.in_cash) * (rates.tax_inflation or 0) / 100
    return start, start[owner] * growth[owner] ** (listed.time / table.frequency[owner])


def taxed(
    table: Securities,
    listed: DatedPayments,
    dirty: Floats,
    basis: Basis,
    rules: Treatment,
    rates: TaxRates,
) -> Taxed:
    """The tax on `listed`, which are the rows' payments to maturity or to a call."""
    owner, first, clean = listed.owner, listed.number == 0, basis.clean
    final, nothing = np.roll(first, -1), np.zeros(len(listed))

    def total(values: Floats) -> Floats:
        return floats(np.bincount(owner, values, len(table)))

    repaid, accrued = total(listed.principal), (dirty - clean)[owner] * first
    share = listed.principal / repaid[owner]
    bills = money_market(table)
    strips = ~rules.us_rules & ~bills & (total(listed.coupon) == 0) & (table.coupon == 0)
    above = rules.us_rules & ~bills & (clean > repaid + _HAIR)
    premium, oid = nothing, (np.maximum(repaid - clean, 0) * bills)[owner] * final
    if (above | strips).any():
        force = forces_of_return(owner, listed.time, listed.amount, dirty)
        rise = _written_up(listed, np.nan_to_num(force), clean)
        premium = np.where(above[owner], np.minimum(-rise, listed.coupon - accrued), 0.0)
        oid = np.where(strips[owner], np.maximum(rise, 0), oid)
    if (accrues := basis.has_oid & (clean < repaid)).any():
        issued, force = basis.issue_price, _issue_force(table)
        if table.called.any():  # the rest of the discount is earned by the call
            force = forces_of_return(owner, listed.time, listed.amount, issued + dirty - clean)
        kept = np.minimum((repaid - clean) / (repaid - issued), 1.0)
        oid = np.where(accrues[owner], _written_up(listed, force, issued) * kept[owner], oid)
    left = np.where(repaid - clean - total(oid) > _HAIR, repaid - clean - total(oid), 0.0)
    ordinary = np.minimum(basis.discount * ~basis.de_minimis, left)

    start, ratio = _index_ratios(table, listed, rates)
    floored = table.floored[owner] & final
    principal = listed.principal * np.where(floored, np.maximum(ratio, 1), ratio)
    start, uplift = start[owner], nothing
    gain = (left - ordinary)[owner] * share * start
    if table.indexed.any():
        balance = _values_after(listed.changed(coupon=0.0), np.zeros(len(table))) + listed.principal
        uplift = balance * (ratio - np.where(first, start, np.roll(ratio, 1)))
        uplift += principal - listed.principal * ratio
        gain += np.maximum(total(uplift), 0)[owner] * share * ~rules.us_rules[owner]
    found = Taxed(
        **vars(listed.changed(coupon=listed.coupon * ratio, principal=principal)),
        accrued=accrued * start,
        premium=premium * start,
        oid=oid * start,
        indexation=uplift * rules.us_rules[owner],
        market_discount=ordinary[owner] * share * start,
        gain=gain,
        tax=nothing,
    )
    tax = np.maximum(found.interest, 0) * rules.on_interest[owner]
    tax += found.market_discount * rules.on_discount[owner] + found.gain * rules.on_gain[owner]
    return found.changed(tax=tax)


def at_guessed_inflation(table: Securities, rates: TaxRates) -> Securities:
    """The rows as they are projected for tax."""
    if rates.tax_inflation is None or not table.in_cash.any():
        return table
    return table.changed(assumed_inflation=rates.tax_inflation / 100)


def taxed_payments(
    table: Securities, dirty: Floats, rates: TaxRates, end: Ints | None = None
) -> Taxed:
    """What sound rows pay, bought at dirty prices as quoted, and the tax on it.

    They run to maturity, or to the call on each row's day in `end`. Indexed rows grow at the
    guess of inflation; without one their ratio stays as it is.
    """
    table, rules = at_guessed_inflation(table, rates), treatment(table, rates)
    with np.errstate(all="ignore"):
        bundle = bundle_of(table)
        listed = bundle.payments()
        basis = basis_of(table, bundle, listed, dirty, rules)
        if end is not None and (end < table.maturity).any():
            table = _called_on(table, end)
            listed = bundle_of(table).payments()
        return taxed(table, listed, dirty, basis, rules, rates)


def _called_on(table: Securities, end: Ints) -> Securities:
    calls = redemptions_by_date(table, table.options())
    calls = calls.take(calls.time == end[calls.owner])
    called, redemption = table.called.copy(), table.redemption.copy()
    called[calls.owner], redemption[calls.owner] = calls.time, calls.price
    return table.changed(called=called, redemption=redemption)
