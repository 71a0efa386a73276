"""Price, yield and risk of any bonds: each is plain, or a weighted sum of level legs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bondstudio.core.cashflows.flows import Flows, Payments, payments
from bondstudio.core.cashflows.legs import Legs
from bondstudio.core.cashflows.schedule import Schedule, payment_dates
from bondstudio.core.cashflows.terms import Bonds
from bondstudio.core.conventions import calendars
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.yield_methods import METHODS_BY_CODE
from bondstudio.core.numerics.arrays import Bools, Floats, Index, Ints, floats, ints, ragged
from bondstudio.core.numerics.rounding import half_up
from bondstudio.core.pricing import closed_form
from bondstudio.core.pricing.annual import AnnualPayments
from bondstudio.core.pricing.closed_form import Iteration, Valuation
from bondstudio.core.pricing.simple_interest import SimpleInterest


@dataclass(frozen=True, eq=False)
class DatedPayments(Payments):
    """Payments with the day on which each is due, and its value at a yield."""

    due: Ints  # NO_DATE for a bond without dates
    value: Floats


@dataclass(frozen=True)
class Bundle:
    """What each of some bonds pays.

    `flows` has every bond's timing and accrued interest. They are its payments too, unless it
    owns some of the `legs`, which are ordered by owner. Bonds without dates have no `terms`.
    A yield method may value some rows at `simple` interest or by their `annual` payments, or give
    them the clean price of the bonds `priced_as`.
    """

    flows: Flows
    terms: Bonds | None = None
    legs: Legs | None = None
    simple: SimpleInterest | None = None
    priced_as: "Bundle | None" = None
    annual: AnnualPayments | None = None
    growth: Floats | None = None  # a period: the inflation that its legs leave out, plus 1

    def __len__(self) -> int:
        return len(self.flows)

    @property
    def frequency(self) -> Ints:
        """Coupons a year."""
        return self.flows.frequency

    @property
    def accrued(self) -> Floats:
        """Per 100."""
        return self.flows.accrued

    def take(self, index: Index) -> "Bundle":
        """The bonds at `index`."""
        legs, annual = (_owned(self.legs, len(self), index), _owned(self.annual, len(self), index))
        terms = None if self.terms is None else self.terms.take(index)
        simple = None if self.simple is None else self.simple.take(index)
        priced_as = None if self.priced_as is None else self.priced_as.take(index)
        growth = None if self.growth is None else self.growth[index]
        return Bundle(self.flows.take(index), terms, legs, simple, priced_as, annual, growth)

    def at_simple_interest(self, rows: Ints, terms: SimpleInterest) -> "Bundle":
        """With these rows valued at simple interest, too."""
        columns = np.full((3, len(self)), np.nan)
        if self.simple is not None:
            columns[:] = list(vars(self.simple).values())
        columns[:, rows] = list(vars(terms).values())
        return replace(self, simple=SimpleInterest(*columns))

    @property
    def is_simple(self) -> bool:
        """Whether the first bond is valued at simple interest by its `simple` terms."""
        return self.simple is not None and bool(np.isfinite(self.simple.years[0]))

    @property
    def is_level(self) -> bool:
        """Whether `flows` alone give every price."""
        return self.legs is None and not self._has_rules

    @property
    def _has_rules(self) -> bool:
        return not (self.simple is None and self.priced_as is None and self.annual is None)

    def _on_basis(self, basis: str) -> Bools:
        return np.isin(self.flows.method, _BASIS[basis])

    def nominal_yields(self, rate: ArrayLike) -> Floats:
        """Yields by the rows' own methods, as they are when compounded with each coupon."""
        bundle, rates = self._paired(rate)
        with np.errstate(all="ignore"):
            annual = np.expm1(np.log1p(rates) / bundle.frequency) * bundle.frequency
        found = np.where(bundle._on_basis("annual"), annual, rates)
        if bundle.simple is not None and (rows := bundle._on_basis("simple")).any():
            dirty = bundle.simple.at_yield(rates, bundle.accrued).dirty
            found[rows] = bundle.take(rows)._solved(dirty[rows], None).rate
        return found

    def _by_rules(self, compound: Valuation, own: "Callable[[_Rule], Valuation]") -> Valuation:
        """`compound`, but for the rows that a rule values in its `own` way."""
        valued = compound
        if self.annual is not None:
            valued = _either(self._on_basis("annual"), own(self.annual), valued)
        if self.simple is not None:
            simple = own(self.simple)
            # A simple yield over many years values no single payment; the compound one does.
            macaulay = np.where(self._on_basis("simple"), compound.macaulay, simple.macaulay)
            rows = ~np.isnan(self.simple.years)
            valued = _either(rows, simple.changed(macaulay=macaulay), valued)
        return valued

    def _paired(self, values: ArrayLike) -> tuple["Bundle", Floats]:
        array = floats(values)
        if len(self) == 1 and len(array) != 1:
            return self.take(np.zeros(len(array), dtype=np.int64)), array
        return self, np.broadcast_to(array, len(self))

    def at_yield(self, rate: ArrayLike) -> Valuation:
        """Price and risk at nominal annual yields. One bond may be given many yields."""
        if not self._has_rules:
            return self._compounded(rate)
        bundle, rates = self._paired(rate)
        compound = (bundle.priced_as or bundle)._compounded(bundle.nominal_yields(rates))
        return bundle._by_rules(
            bundle._with_own_accrued(compound), lambda rule: rule.at_yield(rates, bundle.accrued)
        )

    def quoted(self, rate: ArrayLike) -> Valuation:
        """The same, with each price cut or rounded as its method quotes it."""
        valued = self.at_yield(rate)
        if (decimals := _PRICE_CUT.take(self.flows.method)).any():
            # The hair keeps a price that floating point holds just short of its last digit.
            cut = np.floor(valued.clean * 10.0**decimals + 1e-7) / 10.0**decimals
            valued = valued.changed(dirty=np.where(decimals, cut + valued.accrued, valued.dirty))
        if (decimals := ROUNDING.take(self.flows.method)).any():
            decimals = decimals * (self.simple is None or np.isnan(self.simple.years))
            valued = valued.changed(dirty=rounded(valued.dirty, decimals))
        return valued

    def at_price(self, dirty: ArrayLike, trace: list[Iteration] | None = None) -> Valuation:
        """Yield and risk at dirty prices. `trace` collects the solver's trials for one bond."""
        if not self._has_rules:
            return self._solved(dirty, trace)
        bundle, prices = self._paired(dirty)
        other = bundle.priced_as or bundle
        trace = None if bundle.is_simple or bundle._on_basis("annual")[:1].any() else trace
        valued = other._solved(prices + (other.accrued - bundle.accrued), trace)
        valued = bundle._with_own_accrued(valued).changed(dirty=prices)
        return bundle._by_rules(valued, lambda rule: rule.at_price(prices, bundle.accrued))

    def _with_own_accrued(self, valued: Valuation) -> Valuation:
        dirty = valued.dirty + (self.accrued - valued.accrued)
        with np.errstate(all="ignore"):
            scale = np.where(dirty > 0, valued.dirty / dirty, np.nan)
        risk = valued.macaulay, valued.modified * scale, valued.convexity * scale
        return Valuation(valued.rate, dirty, self.accrued, *risk)

    def _compounded(self, rate: ArrayLike) -> Valuation:
        if self.legs is None:
            return closed_form.value_at_yield(self.flows, rate)
        bundle, rates = self._paired(rate)
        valued, legs = closed_form.value_at_yield(bundle.flows, rates), bundle.legs
        if legs is None:
            return valued
        each, rows = closed_form.value_at_yield(legs, rates[legs.owner]), np.unique(legs.owner)
        # A distant leg is worth nothing at a huge yield, where alone it would have no price.
        lost = np.isnan(each.dirty) & (each.rate > 0)
        with np.errstate(all="ignore"):
            dirty, *timed = (
                np.bincount(legs.owner, np.where(lost, 0.0, legs.weight * each.dirty * part))[rows]
                for part in (1.0, each.macaulay, each.modified, each.convexity)
            )
            valued.dirty[rows] = dirty = np.where(dirty > 0, dirty, np.nan)
            valued.macaulay[rows], valued.modified[rows], valued.convexity[rows] = timed / dirty
        return valued

    def _solved(self, dirty: ArrayLike, trace: list[Iteration] | None) -> Valuation:
        if self.legs is None:
            return closed_form.value_at_price(self.flows, dirty, trace)
        bundle, prices = self._paired(dirty)
        valued = closed_form.value_at_price(bundle.flows, prices)
        rows = np.unique(bundle.legs.owner) if bundle.legs else ints([])
        some, target = bundle.take(rows), prices[rows]
        with np.errstate(all="ignore"):
            guess = np.nan_to_num(np.log1p(valued.rate[rows] / some.frequency), posinf=0, neginf=0)
            periods = some.flows.wait + some.flows.span
            force = closed_form.solve_force(some, _log_price, guess, periods, target, trace)
            found = some._compounded(np.expm1(force) * some.frequency)
            missed = ~(np.abs(found.dirty / target - 1) < 1e-8) | (periods == 0)
        why = np.where(periods == 0, np.nan, np.where(force < 0, -np.inf, np.inf))
        valued.rate[rows] = np.where(missed, why, found.rate)
        for name in ("macaulay", "modified", "convexity"):
            getattr(valued, name)[rows] = np.where(missed, np.nan, getattr(found, name))
        return valued

    def payments(self, rate: ArrayLike | None = None) -> DatedPayments:
        """Every payment, by bond and day; its `value` is NaN unless yields are given."""
        rates = None if rate is None else np.broadcast_to(floats(rate), len(self))
        if rates is None or self.terms is None or not self._has_rules:
            return self._grown(self._merged(rates))
        listed = self._grown(self._merged(self.nominal_yields(rates)))
        owner, values = listed.owner, listed.value
        if self.simple is not None:
            arrives = calendars.arrival(listed.due, self.terms.calendar[owner])
            left = self.simple.years[owner] - (arrives - self.terms.settlement[owner]) / 365
            compounds = np.isnan(left) | self._on_basis("simple")[owner]
            values = np.where(compounds, values, listed.amount * (1 + rates[owner] * left))
        if self.annual is not None:
            values[self._on_basis("annual")[owner]] = self.annual.values(rates)
        # Such methods give the price as a whole: each payment gets its share of that.
        shares = values / np.bincount(owner, values)[owner]
        return listed.changed(value=shares * self.at_yield(rates).dirty[owner])

    def _grown(self, listed: DatedPayments) -> DatedPayments:
        if self.growth is None:
            return listed
        grown = self.growth[listed.owner] ** listed.time
        return listed.changed(coupon=listed.coupon * grown, principal=listed.principal * grown)

    def _merged(self, rates: Floats | None) -> DatedPayments:
        plain, legs = _listed(self.flows, self.terms, rates), self.legs
        if legs is None or self.terms is None:
            return plain
        parts = _listed(
            legs, self.terms.take(legs.owner), None if rates is None else rates[legs.owner]
        )
        weight = legs.weight[parts.owner]
        parts = parts.changed(
            owner=legs.owner[parts.owner],
            **{name: getattr(parts, name) * weight for name in _AMOUNTS},
        )
        every = DatedPayments.join([plain.take(~np.isin(plain.owner, legs.owner)), parts])
        _, first, slot = np.unique(
            every.owner << 32 | every.due, return_index=True, return_inverse=True
        )
        return every.take(first).changed(
            number=ragged(np.bincount(every.owner[first]))[1],
            **{name: np.bincount(slot, getattr(every, name)) for name in _AMOUNTS},
        )

    def totals(self) -> Floats:
        """The sum of each bond's payments."""
        found, legs = self.flows.total, self.legs
        if legs is not None:
            found[legs.owner] = np.bincount(legs.owner, legs.weight * legs.total)[legs.owner]
        return found

    def repayments(self) -> tuple[Ints, Floats, Floats]:
        """For each repayment of principal: the bond, its share of the balance, and its years."""
        plain = np.arange(len(self))
        if self.legs is None:
            return plain, np.ones(len(self)), self.flows.years
        legs, plain = self.legs.take(self.legs.redemption > 0), np.delete(plain, self.legs.owner)
        return (
            np.append(plain, legs.owner),
            np.append(np.ones(len(plain)), legs.weight),
            np.append(self.flows.years[plain], legs.years),
        )

    def average_life(self) -> Floats:
        """The years to repayment, weighted by the principal repaid."""
        owner, shares, years = self.repayments()
        return floats(np.bincount(owner, shares * years, len(self)))


_AMOUNTS = ("coupon", "principal", "value")
_PRICE_CUT = ints([method.price_cut for method in METHODS_BY_CODE])
_BASIS = {
    basis: [code for code, method in enumerate(METHODS_BY_CODE) if method.basis == basis]
    for basis in ("annual", "simple")
}
ROUNDING = ints([method.rounding for method in METHODS_BY_CODE])
_Rule = SimpleInterest | AnnualPayments
_Owned = TypeVar("_Owned", Legs, AnnualPayments)


def rounded(values: Floats, decimals: Ints) -> Floats:
    """To each row's decimals, with halves going away from 0; as it is where they are 0."""
    near = np.copysign(half_up(np.abs(values), decimals), values) + 0.0
    return np.where(decimals, near, values)


def _owned(parts: _Owned | None, owners: int, index: Index) -> _Owned | None:
    """Those that belong to the owners at `index`."""
    if parts is None:
        return None
    counts, rows = np.bincount(parts.owner, minlength=owners), np.arange(owners)[index]
    owner, place = ragged(counts[rows])
    chosen = (np.cumsum(counts) - counts)[rows][owner] + place
    return replace(parts.take(chosen), owner=owner) if len(owner) else None


def _either(rows: Bools, these: Valuation, others: Valuation) -> Valuation:
    pairs = zip(vars(these).values(), vars(others).values(), strict=True)
    return Valuation(*(np.where(rows, own, other) for own, other in pairs))


def _listed(flows: Flows, terms: Bonds | None, rates: Floats | None) -> DatedPayments:
    listed = payments(flows)
    due = ints(NO_DATE)
    if terms is not None and isinstance(flows, Schedule):
        due = payment_dates(terms, flows, listed)
    return DatedPayments.broadcast(
        **vars(listed),
        due=due,
        value=np.nan if rates is None else closed_form.present_values(flows, rates, listed),
    )


def _log_price(bundle: Bundle, force: Floats) -> tuple[Floats, Floats]:
    valued = bundle._compounded(np.expm1(force) * bundle.frequency)
    return np.log(valued.dirty), -valued.modified * bundle.frequency * np.exp(force)
