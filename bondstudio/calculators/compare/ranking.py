"""The offers in order of what they leave, and the tax rates at which the first changes."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from bondstudio.calculators.compare.inputs import COMPARED, CompareInputs
from bondstudio.calculators.offers.accounts import ACCOUNTS, as_deposit
from bondstudio.calculators.portfolio.valuation import Book, PricedBlock, price_holdings
from bondstudio.core.numerics.arrays import Bools, Floats, Ints, floats
from bondstudio.core.progress import counted
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.after_tax import AfterTax, Held, after_tax
from bondstudio.core.tax.payments import taxed_payments
from bondstudio.core.tax.rates import TaxRates
from bondstudio.core.tax.treatment import treatment

HIGHEST = {"income_tax": 60.0, "state_tax": 15.0}  # percent: how far each rate is searched
LEVEL = 5e-6  # yields this close are the same to the three decimals shown
_AT_ONCE, _FEW, _RIVALS = 2000, 100, 12
_kept = WeakKeyDictionary[PricedBlock, tuple[float | None, Callable[[TaxRates], AfterTax]]]()


def _taxing(table: Securities, dirty: Floats, rates: TaxRates) -> Callable[[TaxRates], AfterTax]:
    """What taxes these rows at any rates that have the same guess of inflation."""
    if len(table) <= _AT_ONCE:  # the payments of more would take much memory to keep
        return Held(table, dirty, rates).at
    parts = [slice(start, start + _AT_ONCE) for start in range(0, len(table), _AT_ONCE)]
    return lambda other: AfterTax.join(
        [after_tax(table.take(p), other, dirty[p]) for p in counted("Taxing", parts)]
    )


def _taxing_of(book: Book, rates: TaxRates) -> Callable[[TaxRates], AfterTax]:
    """Kept for a short list, so that a key in a tax rate finds its payments ready."""
    if len(book.blocks) > 1:
        return _taxing(book.table, book.priced.dirty, rates)
    (block,), guess = book.blocks, rates.tax_inflation
    if block not in _kept or _kept[block][0] != guess:
        _kept[block] = guess, _taxing(book.table, book.priced.dirty, rates)
    return _kept[block][1]


@dataclass(frozen=True)
class Switch:
    """Past `rate` percent of the tax that `name` names, the offer in `row` leaves most."""

    name: str
    rate: float
    above: bool
    row: int


@dataclass(frozen=True)
class Ranking:
    """Arrays are in the order of the inputs. Without tax rates, `net` is before tax."""

    inputs: CompareInputs
    book: Book
    rates: TaxRates
    net: AfterTax
    taxing: Callable[[TaxRates], AfterTax]

    @cached_property
    def accounts(self) -> Bools:
        """Which offers are savings accounts or money funds."""
        return np.array([bool(row.account) for row in self.inputs.offers])

    @cached_property
    def ranked(self) -> Ints:
        """The rows that have a yield, best first."""
        rows = np.flatnonzero(np.isfinite(self.net.effective))
        return rows[np.argsort(-self.net.effective[rows].round(12), kind="stable")]

    @property
    def best(self) -> int:
        """The row that leaves most."""
        return int(self.ranked[0])

    @cached_property
    def quoted(self) -> Floats:
        """Each yield before tax as it is advertised, to worst."""
        found = self.book.priced.worst.copy()
        for row in np.flatnonzero(self.accounts & np.isfinite(found)).tolist():
            found[row] = self.inputs.offers[row].security.coupon / 100
        return found

    @cached_property
    def own(self) -> Floats:
        """Each yield after tax, on the basis on which it is quoted."""
        return self._as_quoted(self.net.rate)

    @cached_property
    def equivalent(self) -> Floats:
        """What fully taxed interest must pay, on the same basis, to leave as much."""
        return self._as_quoted(self.net.equivalent)

    def _as_quoted(self, rates: Floats) -> Floats:
        worst = self.book.priced.worst
        return floats(rates * np.where(self.accounts & (worst > 0), self.quoted / worst, 1.0))

    @cached_property
    def years(self) -> Floats:
        """The time to maturity; 0 for an account, which can be drawn on at once."""
        table = self.book.table
        return floats((table.maturity - table.settlement) / 365.25 * ~self.accounts)

    @cached_property
    def kept_in_all(self) -> Floats:
        """What the sum gains after tax by the worst date, with nothing reinvested."""
        found, rows = np.full(len(self.net), np.nan), self.ranked[~self.accounts[self.ranked]]
        for start in counted("Taxing", range(0, len(rows), _AT_ONCE)):
            some = rows[start : start + _AT_ONCE]
            table, dirty = self.book.table.take(some), self.book.priced.dirty[some]
            paid = taxed_payments(table, dirty, self.rates, self.net.end[some])
            cost = dirty * np.nan_to_num(table.index_ratio, nan=1.0)
            found[some] = np.bincount(paid.owner, paid.net, len(some)) / cost - 1
        return floats(found * self.inputs.amount)

    def name(self, row: int) -> str:
        """What an offer is called in a sentence: with its maturity, if another has its name."""
        offer = self.inputs.offers[row]
        name, due = " ".join(offer.security.name.split())[:60], offer.security.maturity
        if not name:
            return ACCOUNTS[offer.account].label if offer.account else offer.security.description
        return f"{name} due {due}" if due and self._names[offer.security.name] > 1 else name

    @cached_property
    def _names(self) -> Counter[str]:
        return Counter(row.security.name for row in self.inputs.offers)

    @cached_property
    def switches(self) -> list[Switch]:
        """The nearest changes of the best offer, by income tax or, if it has none, by state tax."""
        if len(self.ranked) < 2 or not self.rates.given:
            return []
        for name in self.searched:
            found = [each for end in (0, self.highest(name)) if (each := self._switch(name, end))]
            if found:
                return found
        return []

    @property
    def searched(self) -> list[str]:
        """The names of the rates that are tried."""
        return list(HIGHEST)[: 1 + self.federal]

    @cached_property
    def federal(self) -> bool:
        """Whether any offer is taxed by the rules of the United States."""
        return bool(treatment(self.book.table, self.rates).us_rules.any())

    def highest(self, name: str) -> float:
        """The most that a rate is raised to. With the other, it must stay below 100%."""
        rates = self.rates
        other = rates.state if name == "income_tax" else max(rates.income, rates.gains)
        return max(min(HIGHEST[name], 95 - other * 100), getattr(rates, name) or 0.0)

    def at_other_rates(self, rows: Ints) -> Callable[[TaxRates], Floats]:
        """What gives the effective yields of these rows."""
        if len(self.net) <= _FEW:
            return lambda rates: self.taxing(rates).effective[rows]
        some = _taxing(self.book.table.take(rows), self.book.priced.dirty[rows], self.rates)
        return lambda rates: some(rates).effective

    def _switch(self, name: str, end: float) -> Switch | None:
        def leads(yields: Callable[[TaxRates], Floats], rate: float) -> Floats:
            """How far each row is ahead of the first."""
            net = yields(self.rates.changed(**{name: rate}))
            return floats(np.nan_to_num(net[1:] - net[0], nan=-1.0))

        near, rows = float(getattr(self.rates, name) or 0), self.ranked
        if end == near:
            return None
        ahead = leads(self.at_other_rates(rows), end)
        if not (passes := ahead > LEVEL).any():
            return None
        # A yield is nearly straight in the rate, which tells the few that can pass first.
        behind = (self.net.effective[rows[1:]] - self.net.effective[rows[0]])[passes]
        first = np.argsort(behind / (behind - ahead[passes]), kind="stable")[:_RIVALS]
        rows = np.append(rows[0], rows[1:][passes][first])
        far, behind, ahead = end, behind[first], ahead[passes][first]
        rivals = self.at_other_rates(rows)
        gaps = ahead
        for _ in range(13):
            shares = np.where(ahead > 0, behind / (behind - ahead), np.inf)
            rate = near + (far - near) * max(float(shares.min()), 0.0)
            if abs(gaps.max()) < 1e-7:  # from so near, this last step needs no trial
                break
            gaps = leads(rivals, rate)
            if gaps.max() > 0:
                far, ahead = rate, gaps
            else:
                near, behind = rate, gaps
        return Switch(
            name, rate, end > (getattr(self.rates, name) or 0), int(rows[1 + gaps.argmax()])
        )


def rank(inputs: CompareInputs) -> Ranking:
    """Of at least one offer; raises InputError for rates that make no sense."""
    day, rates = inputs.settlement, inputs.taxes
    rows = tuple(as_deposit(row, day) if row.account else row for row in inputs.offers)
    book = price_holdings(rows, day, inputs.data, COMPARED)
    if not rates.given:
        rates = TaxRates(tax_inflation=rates.tax_inflation)
    rates.check()
    taxing = _taxing_of(book, rates)
    return Ranking(inputs, book, rates, taxing(rates), taxing)
