"""The same security under other conventions: the search behind "why is theirs different?".

A variant is a set of changes, at most one on each axis. Most axes change the terms or how the
quote is taken; "measure" picks another figure, and "printed" says how its digits were shown.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondstudio.core.cashflows.indexation import money_yield
from bondstudio.core.conventions import calendars, dates, thirty_seconds
from bondstudio.core.conventions.day_counts import DAY_COUNT_CODES
from bondstudio.core.conventions.markets import MARKETS
from bondstudio.core.conventions.yield_methods import METHOD_CODES, METHODS_BY_CODE
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats, ints
from bondstudio.core.numerics.rates import CONTINUOUS, from_force, to_force
from bondstudio.core.numerics.rounding import half_up
from bondstudio.core.pricing import yields
from bondstudio.core.pricing.bill_rates import MEASURES, BillTerm
from bondstudio.core.pricing.bundle import Bundle
from bondstudio.core.securities import apy, projection
from bondstudio.core.securities.bundling import bundle_of, early_endings
from bondstudio.core.securities.families import coupon_rates
from bondstudio.core.securities.linked import long_lag
from bondstudio.core.securities.pricing import (
    Priced,
    call_yields,
    dirty_to_worst,
    price_securities,
)
from bondstudio.core.securities.table import Securities


class Change(NamedTuple):
    """One thing that somebody else may have done differently."""

    axis: str
    value: Any


Variant = tuple[Change, ...]
_Settings = Sequence[dict[str, Any]]  # variants, each with its values by axis

TRUNCATED = Change("printed", "truncated")
LAGS = [Change("lag", sign * days) for days in range(1, 6) for sign in (-1, 1)]
OTHER_MONTHS = [Change("index_month", -1), Change("index_month", 1)]
ROUNDINGS = {"2 decimals": 2, "3 decimals": 3}  # of the price
COMPOUNDINGS = {"annual": 1, "semiannual": 2, "continuous": CONTINUOUS}
GILT_EX_DIVIDEND_DAYS = MARKETS["uk-gilt"].ex_dividend_days
_READINGS = ("measure", "printed")
_KEPT = -1
_ANNUAL = np.array([method.basis == "annual" for method in METHODS_BY_CODE])
_NOT_NOMINAL = np.array([method.basis != "nominal" for method in METHODS_BY_CODE])
_MISREADINGS = {"32nds": thirty_seconds.from_ticks, "decimals": thirty_seconds.to_ticks}


def combined(
    changes: Sequence[Change], unlikely: Collection[Change], partners: Collection[Change]
) -> list[Variant]:
    """Each change, then every two that can go together, those early in the list first.

    One that is `unlikely` goes only with one of the `partners`.
    """
    places = sorted(combinations(range(len(changes)), 2), key=sum)
    both = ((changes[a], changes[b]) for a, b in places if changes[a].axis != changes[b].axis)
    odd, welcome = set(unlikely), set(partners)
    return [
        *((change,) for change in changes),
        *(two for two in both if odd.isdisjoint(two) or not welcome.isdisjoint(two)),
    ]


def repriced(price: Floats, change: Change) -> Floats:
    """Prices moved, or rounded with halves going up."""
    if change.axis == "price":
        return np.asarray(price + change.value)
    return np.asarray(half_up(price, ROUNDINGS[change.value]))


def _column(settings: _Settings, axis: str, usual: Any, codes: Any = None) -> NDArray[Any]:
    values = [each.get(axis) for each in settings]
    return np.array([usual if v is None else codes[v] if codes else v for v in values])


def _varied(table: Securities, variants: _Settings, which: Ints, dirty_quote: bool) -> Securities:
    """Each row of `table` under the variant that `which` gives it."""

    def chosen(axis: str, own: Ints, codes: Any = None) -> Ints:
        wanted = _column(variants, axis, _KEPT, codes)[which]
        return np.where(wanted == _KEPT, own, wanted)

    def has(axis: str, value: str) -> Bools:
        return np.asarray((_column(variants, axis, "") == value)[which])

    settlement, lag = table.settlement.copy(), _column(variants, "lag", 0)[which]
    if (moved := lag != 0).any():
        settlement[moved] = calendars.shift(settlement[moved], lag[moved], table.calendar[moved])
    other_days = np.where(table.ex_dividend_days, 0, GILT_EX_DIVIDEND_DAYS)
    frequency = chosen("frequency", table.frequency)
    method, rate = chosen("method", table.method, METHOD_CODES), table.rate
    own = np.where(_ANNUAL.take(method), 1, frequency)
    for name, times in COMPOUNDINGS.items():
        if (restated := has("compounding", name)).any():
            rate = np.where(restated, own * np.expm1(to_force(table.rate, times) / own), rate)
    price = table.price.copy()
    for way, misread in _MISREADINGS.items():
        rows = has("quote", way)
        price[rows] = misread(price[rows])
    price += _column(variants, "price", 0.0)[which]
    price = np.where(has("quote", "cash"), price / table.index_ratio, price)
    price = np.where(has("quote", "real"), price * table.index_ratio, price)
    latest, months = table.latest_month, _column(variants, "index_month", 0)[which]
    if months.any():
        other = dates.day_in_month(long_lag.latest_months(table) + months, 1)
        latest = np.where(months, other, latest)
    for name in ROUNDINGS:
        rows = has("quote", name)
        price[rows] = repriced(price[rows], Change("quote", name))
    varied = table.changed(
        settlement=settlement,
        latest_month=latest,
        method=method,
        day_count=chosen("day_count", table.day_count, DAY_COUNT_CODES),
        frequency=frequency,
        month_end=table.month_end != has("month_end", "other"),
        ex_dividend_days=np.where(has("ex_dividend", "other"), other_days, table.ex_dividend_days),
        rate=np.where(np.isnan(table.price), rate, np.nan),
    )
    if (dirty := has("quote", "other") != dirty_quote).any():
        at_zero = varied.take(dirty).changed(price=np.nan, rate=0.0)
        price[dirty] -= price_securities(at_zero, calls=False)[0].accrued
    return varied.changed(price=price)


@dataclass(frozen=True, eq=False)
class _Calls(Columns):
    """The yield to each call date, in order of owner and date."""

    owner: Ints
    rate: Floats
    nominal: Floats  # compounded with each coupon
    at_par: Bools


@dataclass(frozen=True)
class _Valued:
    """Variants that have a price, and every figure that somebody might quote for them."""

    every: Securities
    rows: Ints
    priced: Priced

    @cached_property
    def table(self) -> Securities:
        return self.every.take(self.rows)

    @cached_property
    def bundle(self) -> Bundle:
        return bundle_of(self.table)

    @cached_property
    def term(self) -> BillTerm:
        return BillTerm.of_dates(self.table.settlement, self.table.maturity)

    @cached_property
    def calls(self) -> _Calls:
        parts = [_Calls(ints([]), floats([]), floats([]), np.zeros(0, dtype=bool))]
        for owner, bundle in early_endings(self.table) if len(self.every.scheduled) else ():
            rates = call_yields(bundle, self.priced.dirty[owner])
            at_par = np.isclose(bundle.flows.redemption, 100, rtol=1e-12)
            parts.append(_Calls(owner, rates, bundle.nominal_yields(rates), at_par))
        return _Calls.join(parts)

    def to_call(self, pick: np.ufunc = np.fmin) -> Floats:
        """The yield to the worst date or, with np.fmax, the best."""
        found = self.priced.rate.copy()
        pick.at(found, self.calls.owner, self.calls.rate)
        return found

    def to_first(self, calls: _Calls) -> Floats:
        found = np.full(len(self.rows), np.nan)
        owners, firsts = np.unique(calls.owner, return_index=True)
        found[owners] = calls.rate[firsts]
        return found

    @cached_property
    def lowest_dirty(self) -> Floats:
        return dirty_to_worst(self.table, self.priced)

    @cached_property
    def force_to_worst(self) -> Floats:
        rates, frequency = self.priced.rate.copy(), self.every.frequency[self.rows]
        if (other := _NOT_NOMINAL.take(self.every.method[self.rows])).any():
            rates[other] = bundle_of(self.every.take(self.rows[other])).nominal_yields(rates[other])
        np.fmin.at(rates, self.calls.owner, self.calls.nominal)
        return floats(frequency * np.log1p(rates / frequency))

    def apy(self) -> Floats:
        return apy.apy_at_price(self.table, self.priced.rate, self.priced.dirty)

    def true_yields(self) -> Floats:
        return yields.true_yields(self.bundle, self.priced.dirty)

    def current(self) -> Floats:
        rates = coupon_rates(self.table) * long_lag.coupon_uplifts(self.table)
        return rates * 100 / self.priced.clean

    def projected(self) -> Floats:
        payments = projection.projected_payments(self.table, self.table.assumed_inflation)
        return projection.nominal_yields(self.table, payments, self.priced.dirty)

    def approximate(self) -> Floats:
        return floats(
            yields.approximate_yield(
                coupon_rates(self.table) * 100,
                self.priced.clean,
                self.table.redemption,
                self.bundle.flows.years,
            )
        )


def _bill_measure(name: str) -> Callable[[_Valued], Floats]:
    return lambda v: MEASURES[name].rate(v.term, v.priced.dirty)


def _restated(compounding: int) -> Callable[[_Valued], Floats]:
    return lambda v: from_force(v.force_to_worst, compounding)


# Solving for every call date is most of the work, so these share one solution.
_BY_CALLS: dict[str, Callable[[_Valued], Floats]] = {
    "worst": lambda v: v.to_call(),
    "best": lambda v: v.to_call(np.fmax),
    "first call": lambda v: v.to_first(v.calls),
    "par call": lambda v: v.to_first(v.calls.take(v.calls.at_par)),
    **{name: _restated(times) for name, times in COMPOUNDINGS.items()},
}
_MEASURES: dict[str, Callable[[_Valued], Floats]] = {
    **_BY_CALLS,
    "maturity": lambda v: v.priced.rate,
    "current": _Valued.current,
    "approximate": _Valued.approximate,
    "true": _Valued.true_yields,
    "nominal": lambda v: money_yield(v.priced.rate, v.table.assumed_inflation, v.table.frequency),
    "projected": _Valued.projected,
    "adjusted": lambda v: (v.lowest_dirty - v.priced.accrued) * v.table.index_ratio,
    "adjusted dirty": lambda v: v.lowest_dirty * v.table.index_ratio,
    "adjusted accrued": lambda v: v.priced.accrued * v.table.index_ratio,
    **{name: _bill_measure(name) for name in MEASURES},
    "366": lambda v: _bill_measure("simple_yield")(v) * 366 / 365,
    "apy": lambda v: apy.stated_apy(v.table),
    "daily": lambda v: apy.daily_apy(v.table),
    "apy at price": _Valued.apy,
    "apy semiannual": lambda v: apy.as_semiannual(v.apy()),
    "year 360": lambda v: apy.simple_yield(v.table, v.priced.dirty, 360),
    "year 365": lambda v: apy.simple_yield(v.table, v.priced.dirty, 365),
    "clean": lambda v: v.lowest_dirty - v.priced.accrued,
    "dirty": lambda v: v.lowest_dirty,
    "clean to maturity": lambda v: v.priced.clean,
    "clean cash": lambda v: (v.lowest_dirty - v.priced.accrued) * v.table.to_cash,
    "dirty cash": lambda v: v.lowest_dirty * v.table.to_cash,
    "clean per 1000": lambda v: (v.lowest_dirty - v.priced.accrued) * 10,
    "dirty per 1000": lambda v: v.lowest_dirty * 10,
    "accrued": lambda v: v.priced.accrued,
    "accrued cash": lambda v: v.priced.accrued * v.table.to_cash,
    "accrued per 1000": lambda v: v.priced.accrued * 10,
}


def setup(variant: Variant) -> Variant:
    """The changes that call for pricing again; the others only read the result another way."""
    return tuple(change for change in variant if change.axis not in _READINGS)


def figures(
    table: Securities,
    variants: Sequence[Variant],
    measure: str,
    dirty_quote: bool = False,
) -> Floats:
    """A matrix of each security's (row) figure under each variant (column); NaN for none.

    `measure` is the figure unless a variant picks another. With `dirty_quote` the table's prices
    are dirty ones.
    """
    setups: dict[Variant, int] = {}
    setup_of = ints([setups.setdefault(setup(variant), len(setups)) for variant in variants])
    rows, which = np.divmod(np.arange(len(table) * len(setups)), len(setups))
    found = np.full((len(table), len(variants)), np.nan)
    names = _column([dict(variant) for variant in variants], "measure", measure)
    wanted = dict.fromkeys(names.tolist())
    by_calls = [name for name in wanted if name in _BY_CALLS]
    with np.errstate(all="ignore"):
        varied = _varied(table.take(rows), [dict(each) for each in setups], which, dirty_quote)
        priced = price_securities(varied, calls=False)[0]
        for together in (by_calls, *([name] for name in wanted if name not in _BY_CALLS)):
            used = np.zeros(len(setups), dtype=bool)
            used[setup_of[np.isin(names, together)]] = True
            live = np.flatnonzero(priced.found & used[which])
            some = _Valued(varied, live, priced.take(live))
            for name in together:
                values, columns = np.full(len(rows), np.nan), names == name
                values[live] = _MEASURES[name](some)
                found[:, columns] = values.reshape(len(table), -1)[:, setup_of[columns]]
    return found
