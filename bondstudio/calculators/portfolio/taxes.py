"""The holdings after tax: each one's yield, and the taxable income by year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from bondstudio.calculators.framework.groups import TAX
from bondstudio.calculators.framework.report import Column, Doubt, Figure, Table, figure
from bondstudio.calculators.framework.steps import Steps
from bondstudio.calculators.framework.units import PERCENT, TEXT, Unit
from bondstudio.calculators.portfolio.income import TOTAL
from bondstudio.calculators.portfolio.totals import Totals
from bondstudio.calculators.portfolio.valuation import Book, PricedBlock
from bondstudio.calculators.tax.view import ESTIMATE, yearly_table
from bondstudio.core.conventions.tax_status import MUNICIPAL, SHELTERED, TREASURY, USUAL
from bondstudio.core.numerics.arrays import BLOCK, Bools
from bondstudio.core.progress import counted
from bondstudio.core.securities.security import Trade
from bondstudio.core.tax.after_tax import AfterTax, after_tax
from bondstudio.core.tax.by_year import YearlyIncome, from_purchase, income_by_year
from bondstudio.core.tax.doubts import doubts
from bondstudio.core.tax.rates import TaxRates
from bondstudio.core.tax.treatment import statuses

AFTER_TAX, AVERAGE = "After tax", "Average after-tax yield"
BY_BOND = "Taxable income by bond"
_known: WeakKeyDictionary[PricedBlock, tuple[TaxRates, AfterTax]] = WeakKeyDictionary()
_unnamed: WeakKeyDictionary[PricedBlock, Bools] = WeakKeyDictionary()
_FEDERAL = re.compile(
    r"treas|tsy|\b(t|b|u\.?s|us-?t|tii|tips|strips?)\b|states|bill|912[78]|sample"
)
_AN_ISSUER = re.compile(r"\b(?!notes?\b|bonds?\b|due\b|years?\b|zero\b)[a-z]{3}")


def _other_issuers(block: PricedBlock, rows: Sequence[Trade]) -> Bools:
    """The rows whose names are not the Treasury's, though a file without markets makes them so."""
    if block not in _unnamed:
        names = ((row.security.name.lower(), row.security.id) for row in rows)
        _unnamed[block] = np.array(
            [not _FEDERAL.search(f"{n} {id_}") and bool(_AN_ISSUER.search(n)) for n, id_ in names],
            dtype=bool,
        )
    return _unnamed[block]


def _of_block(block: PricedBlock, rates: TaxRates) -> AfterTax:
    """Kept, so that an edit works out only the rows near it."""
    if (kept := _known.get(block)) is None or kept[0] != rates:
        _known[block] = kept = rates, after_tax(block.table, rates, block.priced.dirty)
    return kept[1]


@dataclass(frozen=True)
class BookAfterTax:
    """Each holding's yield after tax to someone who buys it at today's price."""

    book: Book
    rates: TaxRates
    holdings: Sequence[Trade]

    @cached_property
    def found(self) -> AfterTax:
        """The figures of every row."""
        blocks = counted("Working out tax", self.book.blocks)
        return AfterTax.join([_of_block(block, self.rates) for block in blocks])

    def columns(self) -> list[Column]:
        """For the table of holdings."""
        return [
            Column(AFTER_TAX, PERCENT, self.found.rate, optional=True),
            Column("Taxable equivalent", PERCENT, self.found.equivalent, optional=True),
        ]

    def _averaged(self, totals: Totals) -> Bools:
        return totals.rows & np.isfinite(self.found.rate) & (self.book.values > 0)

    def figures(self, totals: Totals) -> list[Figure]:
        """The average, if any holding has a figure."""
        if not (rows := self._averaged(totals)).any():
            return []
        mean = np.average(self.found.rate[rows], weights=self.book.values[rows])
        tip = "Of the holdings that have one, at today's prices, weighted by market value."
        return [replace(figure(AVERAGE, mean, PERCENT, tip), under=TAX)]

    def _assumed(self) -> list[tuple[Bools, str]]:
        """The rows that escape state tax only because nothing says otherwise."""
        if not self.rates.state or not self.book.blocks:
            return []
        table, others, start = self.book.table, [], 0
        for block in self.book.blocks:
            others.append(_other_issuers(block, self.holdings[start : start + len(block.table)]))
            start += len(block.table)
        status, unsaid = statuses(table), (table.tax == USUAL) & np.isfinite(self.found.rate)
        return [
            (
                unsaid & (status == TREASURY) & np.concatenate(others),
                "Taxed as a US Treasury, free of state tax. If it is not one, change its Market.",
            ),
            (
                unsaid & (status == MUNICIPAL),
                "Taken to be from your own state. If not, change its Taxed as.",
            ),
        ]

    def notes(self, totals: Totals) -> list[str]:
        """Each doubt, after the holdings that it concerns."""
        notes: list[str] = []
        for rows, sentence in (*self._assumed(), *doubts(self.found, self.rates)):
            if len(found := np.flatnonzero(rows & totals.rows)):
                first = self.holdings[found[0]].security
                name = (first.name or first.id or first.description)[:60]
                more = f" and {len(found) - 1:,} more" * (len(found) > 1)
                notes.append(Doubt(f"{name}{more}: {sentence[0].lower()}{sentence[1:]}"))
        if free := np.count_nonzero((self.book.table.tax == SHELTERED) & totals.rows):
            notes.append(f"Holdings in a tax-free account, and so not taxed here: {free:,}.")
        if (self.book.values[totals.rows] < 0).any():
            notes.append("Short positions are left out of the tax totals.")
        if self.book.table.indexed[totals.rows].any():
            guess = self.rates.tax_inflation or 0
            notes.append(f"The tax figures of indexed bonds are in cash, at {guess:g}% inflation.")
        own = np.count_nonzero(from_purchase(self.book.table) & totals.rows)
        counted_from = "Taxable income counts each holding as bought today."
        if own:
            counted_from = (
                f"Taxable income runs from the purchase for {own:,} of "
                f"{np.count_nonzero(totals.rows):,} holdings; any other counts as bought today."
            )
        return [*notes, f"{ESTIMATE} {counted_from}"]

    def working(self, steps: Steps, totals: Totals) -> None:
        """The step of the average."""
        if (rows := self._averaged(totals)).any():
            values = self.book.values[rows]
            steps.let(S=values @ self.found.rate[rows], V_taxed=values.sum())
            words = (
                "S adds up each after-tax yield times its market value. Open a holding in its "
                "calculator for the tax on each payment."
            )
            mean = steps.known["S"] / steps.known["V_taxed"]
            steps.add(words, "y_net = S/V_taxed", mean, PERCENT, AVERAGE)


@dataclass(frozen=True)
class TaxableIncome:
    """That of the long positions in the totals."""

    totals: Totals
    rates: TaxRates

    @cached_property
    def _income(self) -> YearlyIncome:
        book = self.totals.book
        rows = np.flatnonzero(self.totals.rows & (book.table.face > 0))
        parts = [YearlyIncome(rows[:0], rows[:0], *np.empty((5, 0)))]
        for start in counted("Working out tax", range(0, len(rows), BLOCK)):
            some = rows[start : start + BLOCK]
            found = income_by_year(book.table.take(some), book.priced.dirty[some], self.rates)
            parts.append(found.changed(owner=some[found.owner]))
        return YearlyIncome.join(parts)

    def by_year(self) -> Table:
        """All the holdings together."""
        return yearly_table(self._income, self.totals.cash)

    def by_bond(self, holdings: Sequence[Trade]) -> Table:
        """Each holding's in each year, under the totals of all."""
        income = self._income
        owners, row = np.unique(income.owner, return_inverse=True)
        years, column = np.unique(income.year, return_inverse=True)
        grid = np.full((len(owners), len(years)), np.nan)
        grid[row, column] = income.taxable
        grid = np.vstack([np.nansum(grid, axis=0), grid])
        held = [holdings[owner].security for owner in owners.tolist()]
        bought = from_purchase(self.totals.book.table)[owners]
        return Table(
            [
                Column("Name", TEXT, [TOTAL, *(s.name or s.id or s.description for s in held)]),
                Column("Counted from", TEXT, ["", *np.where(bought, "Purchase", "Today").tolist()]),
                Column("All years", self.totals.cash, np.nansum(grid, axis=1)),
                *(Column(str(y), Unit("", 2), each) for y, each in zip(years, grid.T, strict=True)),
            ],
            marked=0,
        )
