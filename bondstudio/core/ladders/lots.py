"""Which securities a ladder can rely on, and what they cost and pay."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bondstudio.core.conventions import calendars
from bondstudio.core.conventions.markets import market_column
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints
from bondstudio.core.pricing.bundle import DatedPayments
from bondstudio.core.securities.families import floating
from bondstudio.core.securities.pricing import price_securities
from bondstudio.core.securities.projection import projected_payments
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.payments import taxed_payments
from bondstudio.core.tax.rates import NO_TAXES, TaxRates

CALLABLE = "It can be called early, so its payments cannot be relied on."
DRAWN = "Its sinking fund can repay it early, so its payments cannot be relied on."
FLOATING = "Its coupons float, so they cannot be relied on."
INDEXED = "Its payments follow inflation, so it suits only a real income."
NOT_INDEXED = "Its payments do not follow inflation, as those of a real income must."
NO_RATIO = "Its index ratio is not known: give the ratio, or the dated date and the index."


@dataclass(frozen=True)
class Terms:
    """How a ladder is built."""

    lot: float = 1000.0  # face
    cash_rate: float = 0.0  # a year, effective, as a fraction; above inflation if `real`
    carry: bool = True  # without it, what a date's need leaves over is spent
    whole: bool = True  # without it, fractions of a lot can be bought
    real: bool = False  # the needs are in the money of settlement day, and only linkers count
    currency: str = ""  # of the needs; if empty, that of most offers
    business_days: bool = True  # a payment due on a closed day arrives on the next open one
    tax: TaxRates = NO_TAXES  # with any rate given, payments and interest on cash are after tax

    @property
    def net_cash_rate(self) -> float:
        """What cash earns after tax, which falls on the part that only makes up inflation too."""
        if not self.tax.given:
            return self.cash_rate
        prices = 1 + self.real * (self.tax.tax_inflation or 0) / 100
        kept = ((1 + self.cash_rate) * prices - 1) * (1 - self.tax.income - self.tax.state)
        return (1 + kept) / prices - 1


@dataclass(frozen=True, eq=False)
class NetReceipts(Columns):
    """Cash per 100 of face, by the day that it arrives; `owner` is the row of the security."""

    owner: Ints
    day: Ints
    coupon: Floats  # less the tax, so below 0 where a discount is taxed
    principal: Floats
    tax: Floats


@dataclass(frozen=True)
class Reliable:
    """What the rows that a ladder can use cost and pay, and why it cannot use the others."""

    dirty: Floats  # cash per 100 of face; 0 for a row that is left out
    receipts: NetReceipts
    left_out: dict[int, str]
    currency: str


def _unreliable(table: Securities, real: bool) -> Iterator[tuple[Bools, str]]:
    called, drawn = np.zeros((2, len(table)), dtype=bool)
    called[table.options().owner] = True
    drawn[table.scheduled] = [bool(own.sinking) for own in table.schedules[table.scheduled]]
    yield table.indexed != real, NOT_INDEXED if real else INDEXED
    yield floating(table), FLOATING
    yield called, CALLABLE
    yield drawn, DRAWN


def reliable(table: Securities, terms: Terms, currencies: Sequence[str] | None = None) -> Reliable:
    """Sort the rows out. Without `currencies`, each row's is its market's."""
    left_out: dict[int, str] = {}

    def leave(rows: Bools, reason: str) -> None:
        left_out.update(dict.fromkeys(set(np.flatnonzero(rows).tolist()) - set(left_out), reason))

    dirty, none = np.zeros(len(table)), np.zeros(0, dtype=np.int64)
    nothing = NetReceipts(none, none, *np.zeros((3, 0)))
    if not len(table):
        return Reliable(dirty, nothing, left_out, terms.currency)
    for broken, reason in _unreliable(table, terms.real):
        leave(broken, reason)
    priced, problems = price_securities(table, calls=False)
    left_out.update({row: str(error) for row, error in problems.items() if row not in left_out})
    leave(np.isnan(table.index_ratio), NO_RATIO)
    leave(~(priced.dirty > 0), "Its price with accrued interest is not above 0.")
    own = market_column("currency", table.market) if currencies is None else np.array(currencies)
    counted = Counter(np.delete(own, list(left_out)).tolist() or own.tolist())
    currency = terms.currency or max(sorted(counted), key=counted.__getitem__)
    for other in counted.keys() - {currency}:
        leave(own == other, f"It pays in {other}, and the needs are in {currency}.")
    rows = np.delete(np.arange(len(table)), list(left_out))
    dirty[rows] = (priced.dirty * table.index_ratio)[rows]
    paid = _receipts(table.take(rows), priced.dirty[rows], terms) if len(rows) else nothing
    paid = paid.changed(owner=rows[paid.owner]) if len(rows) else paid
    return Reliable(dirty, paid, dict(sorted(left_out.items())), currency)


def _receipts(table: Securities, dirty: Floats, terms: Terms) -> NetReceipts:
    """A linker's are in the money of settlement day, where a floor on its principal is no help."""
    unit = table.changed(index_ratio=1.0)
    inflation = np.where(table.in_cash, table.assumed_inflation, 0.0)
    if terms.tax.given:
        inflation = table.indexed * (terms.tax.tax_inflation or 0) / 100
        taxed = taxed_payments(unit, dirty, terms.tax)
        listed: DatedPayments = taxed
        tax = taxed.tax
    else:
        listed = projected_payments(unit, inflation)
        tax = np.zeros(len(listed))
    owner, day = listed.owner, listed.due
    years = listed.time / table.frequency[owner]
    worth = table.index_ratio[owner] / (1 + inflation[owner]) ** years
    if terms.business_days:
        day = calendars.arrival(day, table.calendar[owner])
    coupon = listed.coupon - tax
    return NetReceipts(owner, day, coupon * worth, listed.principal * worth, tax * worth)
