"""What each security yields after tax to someone who holds it to the end."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats, in_blocks
from bondstudio.core.pricing.bundle import Bundle, DatedPayments
from bondstudio.core.securities.bundling import bundle_of, early_endings
from bondstudio.core.securities.families import money_market
from bondstudio.core.securities.pricing import price_securities
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.net_yields import net_yields
from bondstudio.core.tax.payments import at_guessed_inflation, basis_of, taxed
from bondstudio.core.tax.rates import TaxRates
from bondstudio.core.tax.treatment import treatment

NEAR = 0.5  # per 100: a price this close to the de minimis line may cross it before the trade


@dataclass(frozen=True, eq=False)
class AfterTax(Columns):
    """Yields are fractions, in cash terms, to the worst date; NaN for a row that has none."""

    rate: Floats  # by the row's own method
    effective: Floats  # a year: the one by which to rank
    equivalent: Floats  # `rate` ÷ (1 − the rate on fully taxed interest)
    end: Ints  # the day of the worst call, or maturity
    line: Floats  # at or below this clean price a discount is ordinary income; NaN if none is
    issue_price: Floats  # adjusted to settlement; NaN without original issue discount
    de_minimis: Bools  # its discount is a capital gain
    near_de_minimis: Bools  # its price is close to `line`, on either side
    market_discount: Bools  # its discount is ordinary income
    oid: Bools
    to_call: Bools
    needs_inflation: Bools  # it is indexed, and has no figures without a guess
    needs_issue_yield: Bools  # it has no coupon, so most of its discount must be OID
    us_rules: Bools
    rules_unknown: Bools  # its figures are by a plain treatment


def after_tax(table: Securities, rates: TaxRates, dirty: Floats | None = None) -> AfterTax:
    """The figures of every row. `dirty` saves pricing them again, and is NaN for a bad row.

    Raises InputError for rates that make no sense.
    """
    rates.check()
    prices = price_securities(table, calls=False)[0].dirty if dirty is None else dirty
    return in_blocks(len(table), lambda at: Held(table.take(at), prices[at], rates).at(rates))


class Held:
    """Rows at their prices, with the payments that no tax changes, to be taxed at several rates."""

    def __init__(self, table: Securities, dirty: Floats, rates: TaxRates) -> None:
        """`dirty` is NaN for a bad row. Of `rates`, only the guess of inflation counts."""
        self._size, self._rows = len(table), np.flatnonzero(np.isfinite(dirty))
        if len(self._rows):
            sound = at_guessed_inflation(table.take(self._rows), rates)
            with np.errstate(all="ignore"):
                self._sound = _Sound(sound, dirty[self._rows])

    def at(self, rates: TaxRates) -> AfterTax:
        """The figures of every row."""
        found = {
            name: np.zeros(self._size, dtype=bool if kind is Bools else np.int64)
            if kind is not Floats
            else np.full(self._size, np.nan)
            for name, kind in AfterTax.__annotations__.items()
        }
        if len(self._rows):
            with np.errstate(all="ignore"):
                for name, values in vars(_taxed(self._sound, rates)).items():
                    found[name][self._rows] = values
        return AfterTax(**found)


class _Sound:
    """The payments of sound rows to maturity, and to each call that can be the worst."""

    def __init__(self, table: Securities, dirty: Floats) -> None:
        self.table, self.dirty, self.bundle = table, dirty, bundle_of(table)
        self.listed = self.bundle.payments()
        self.calls: list[tuple[Ints, Securities, Bundle, DatedPayments]] = []
        for owner, calls in early_endings(table):
            if len(places := _candidates(owner, calls)):
                owner, calls = owner[places], calls.take(places)
                assert calls.terms is not None
                ended = table.take(owner).changed(
                    called=calls.terms.called, redemption=calls.terms.redemption
                )
                self.calls.append((owner, ended, calls, calls.payments()))


def _taxed(held: _Sound, rates: TaxRates) -> AfterTax:
    table, dirty, bundle, listed = held.table, held.dirty, held.bundle, held.listed
    rules = treatment(table, rates)
    basis = basis_of(table, bundle, listed, dirty, rules)
    paid = taxed(table, listed, dirty, basis, rules, rates)
    rate, effective = net_yields(table, bundle, paid, dirty)
    end = table.maturity.copy()
    for owner, ended, calls, until_called in held.calls:
        own = dirty[owner], basis.take(owner), rules.take(owner), rates
        paid = taxed(ended, until_called, *own)
        to_call, yearly = net_yields(ended, calls, paid, dirty[owner])
        order = np.lexsort((to_call, owner))
        lowest = order[np.unique(owner[order], return_index=True)[1]]
        lowest = lowest[to_call[lowest] < rate[owner[lowest]] - 1e-12]
        rate[owner[lowest]], effective[owner[lowest]] = to_call[lowest], yearly[lowest]
        end[owner[lowest]] = ended.called[lowest]
    unguessed = table.indexed & (rates.tax_inflation is None)
    none = unguessed | ~np.isfinite(rate) | ~np.isfinite(effective)
    rate[none] = effective[none] = np.nan
    line = np.where(basis.allowance > 0, basis.issue_price - basis.allowance, np.nan)
    no_coupons = (np.bincount(listed.owner, listed.coupon) == 0) & ~money_market(table)
    return AfterTax(
        rate=rate,
        effective=effective,
        equivalent=rate / (1 - rules.on_taxable),
        end=end,
        line=line,
        issue_price=np.where(basis.has_oid, basis.issue_price, np.nan),
        de_minimis=basis.de_minimis,
        near_de_minimis=(np.abs(basis.clean - line) <= NEAR) & (basis.discount > 0),
        market_discount=(basis.discount > 0) & ~basis.de_minimis,
        oid=basis.has_oid,
        to_call=end < table.maturity,
        needs_inflation=unguessed,
        needs_issue_yield=no_coupons & (basis.discount > 0) & np.isnan(table.issue_yield),
        us_rules=rules.us_rules,
        rules_unknown=~rules.covered,
    )


def _candidates(owner: Ints, calls: Bundle) -> Ints:
    """The calls that can be the worst.

    Along dates with one price and one coupon the yield moves one way, so only the ends count:
    two at each, as the outermost may lie between coupon dates.
    """
    price = floats(calls.flows.redemption)
    changes = np.append(True, (np.diff(owner) != 0) | (np.diff(price) != 0))
    keep = changes | np.roll(changes, 1) | np.roll(changes, -1) | np.roll(changes, -2)
    if calls.legs is not None:
        keep |= np.isin(owner, owner[calls.legs.owner])
    return np.flatnonzero(keep)
