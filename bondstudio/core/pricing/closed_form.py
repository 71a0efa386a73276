"""The pricing engine: price, yield and risk from cash flows, over arrays of bonds.

A run of level coupons is summed in closed form, so a bond costs the same whatever its term.
Sums are taken in the force of interest x = ln(1 + i): there the logarithm of the price is
nearly a straight line, and no step of the solver can leave the rates that have a meaning.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Protocol, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bondstudio.core.cashflows.flows import Flows, Payments
from bondstudio.core.conventions.yield_methods import METHODS_BY_CODE, Method
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Index, Ints, floats, groups

# exp() of more than this, times the moments' weights, would overflow.
_LARGEST_EXPONENT = 600.0
# Below this force, 1 + i is lost in rounding i, and the yield would not give the price back.
LOWEST_FORCE = -20.0
# Newton's method doubles its digits each step, so after a step this small the error is rounding.
_LAST_STEP = 1e-9
_MOST_STEPS = 200
_SIMPLE_LAST = np.array([method.simple_last_period for method in METHODS_BY_CODE])


@dataclass(frozen=True, eq=False)
class Valuation(Columns):
    """Yield (nominal annual), prices (per 100) and risk (years) of each bond.

    Where a price has no yield, the risk is NaN and `rate` says why: −inf for a price too high,
    +inf for one too low, and NaN when no time is left for a yield to act on.
    """

    rate: Floats
    dirty: Floats
    accrued: Floats
    macaulay: Floats
    modified: Floats
    convexity: Floats

    @property
    def clean(self) -> Floats:
        """The price without accrued interest."""
        return self.dirty - self.accrued

    @property
    def dv01(self) -> Floats:
        """The fall in price, per 100, for one basis point more of yield."""
        return self.modified * self.dirty / 10_000

    @property
    def found(self) -> Bools:
        """Which rows have a yield, a price and risk."""
        return np.isfinite(self.rate) & np.isfinite(self.dirty) & np.isfinite(self.convexity)


@dataclass(frozen=True)
class Iteration:
    """One trial of the yield solver: the yield tried and the dirty price that it gives."""

    rate: float
    dirty: float


@dataclass(frozen=True, eq=False)
class PriceTerms(Columns):
    """The pieces of a dirty price: (`coupons` + `principal`) × `stub`, or as `split` has it."""

    coupons: Floats  # value at the next payment date
    principal: Floats  # the same; under `split`, its value at settlement
    stub: Floats  # discount factor from the next payment date to settlement


def value_at_yield(flows: Flows, rate: ArrayLike) -> Valuation:
    """Price and risk at nominal annual yields. One bond may be given many yields."""
    flows, rates = _pair(flows, rate)
    out = np.empty((4, len(rates)))
    with np.errstate(all="ignore"):
        for method, rows in _kinds(flows):
            some = flows.take(rows)
            if method is None:
                out[:, rows] = _simple_value(some, rates[rows])
            else:
                out[:, rows] = _value(some, method, np.log1p(rates[rows] / some.frequency))
    out[:, ~(out[0] > 0)] = np.nan
    return Valuation(rates, out[0], flows.accrued, out[1], out[2], out[3])


def value_at_price(
    flows: Flows, dirty: ArrayLike, trace: list[Iteration] | None = None
) -> Valuation:
    """Yield and risk at dirty prices. `trace` collects the solver's trials for the first bond."""
    flows, prices = _pair(flows, dirty)
    rates, out = np.empty(len(prices)), np.empty((4, len(prices)))
    with np.errstate(all="ignore"):
        for method, rows in _kinds(flows):
            some, target = flows.take(rows), prices[rows]
            if method is None:
                rate = ((some.first + some.redemption) / target - 1) / some.wait * some.frequency
                out[:, rows] = _simple_value(some, rate)
            else:
                guess, periods = _first_guess(some, target), some.wait + some.span
                log_price = partial(_log_price, method)
                force = solve_force(some, log_price, guess, periods, target, trace)
                rate = np.expm1(force) * some.frequency
                out[:, rows] = _value(some, method, force)
                rate[force < LOWEST_FORCE] = np.nan
            rates[rows] = rate
        timeless = (flows.span == 0) & (flows.wait == 0)
        missed = ~(np.abs(out[0] / prices - 1) < 1e-8) | ~np.isfinite(rates) | ~(prices > 0)
    missed |= timeless
    if missed.any():
        undiscounted = flows.first + flows.coupon * flows.run + flows.last + flows.redemption
        rates[missed] = np.where(prices > undiscounted, -np.inf, np.inf)[missed]
        rates[timeless | np.isnan(prices)] = np.nan
        out[:, missed] = np.nan
    if trace and abs(trace[-1].dirty / prices[0] - 1) > 1e-13:
        trace.append(Iteration(float(rates[0]), float(out[0, 0])))
    return Valuation(rates, prices, flows.accrued, out[1], out[2], out[3])


def price_terms(flows: Flows, rate: ArrayLike) -> PriceTerms:
    """The terms that the engine adds and multiplies to reach each dirty price."""
    flows, rates = _pair(flows, rate)
    out = np.empty((3, len(rates)))
    with np.errstate(all="ignore"):
        for method, rows in _kinds(flows):
            some = flows.take(rows)
            period_rate = rates[rows] / some.frequency
            if method is None:
                out[:, rows] = some.first, some.redemption, 1 / (1 + some.wait * period_rate)
                continue
            force = np.log1p(period_rate)
            if method.annual_principal:
                principal = _annual_principal(some, force)[0]
            else:
                principal = some.redemption * np.exp(-some.span * force)
            coupons = _moments(some, some.last, force, second=False)[0]
            out[:, rows] = coupons, principal, np.exp(method.stub(some, force)[0])
    return PriceTerms(out[0], out[1], out[2])


def present_values(flows: Flows, rate: ArrayLike, listed: Payments) -> Floats:
    """The value at settlement of each listed payment; a bond's add up to its dirty price."""
    flows, rates = _pair(flows, rate)
    pieces, owner = price_terms(flows, rates), listed.owner
    annual = np.array([method.annual_principal for method in METHODS_BY_CODE])[flows.method]
    with np.errstate(all="ignore"):
        growth = 1 + (rates / flows.frequency)[owner]
        factor = pieces.stub[owner] * growth ** (flows.wait[owner] - listed.time)
    principal = np.where(annual, pieces.principal, pieces.principal * pieces.stub)[owner]
    return listed.coupon * factor + np.where(listed.principal > 0, principal, 0.0)


def discounts_simply(flows: Flows) -> Bools:
    """Which bonds have one payment left and a method that then uses simple interest."""
    return np.asarray(flows.in_last_period & _SIMPLE_LAST[flows.method])


def _pair(flows: Flows, values: ArrayLike) -> tuple[Flows, Floats]:
    array = floats(values)
    if len(flows) == len(array):
        return flows, array
    if len(flows) == 1:
        return flows.take(np.zeros(len(array), dtype=np.int64)), array
    return flows, np.broadcast_to(array, len(flows))


def _kinds(flows: Flows) -> Iterator[tuple[Method | None, Index]]:
    """The rows under each method; None stands for a last period at simple interest."""
    codes: Ints = np.where(discounts_simply(flows), 0, flows.method + 1)
    for code, rows in groups(codes):
        yield (METHODS_BY_CODE[code - 1] if code else None), rows


def _simple_value(flows: Flows, rate: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    years = flows.wait / flows.frequency
    growth = 1 + years * rate
    modified = years / growth
    return (flows.first + flows.redemption) / growth, years, modified, 2 * modified**2


def _level_run(count: Floats, force: Floats, second: bool) -> tuple[Floats, Floats, Floats]:
    """For 1 paid at times 1 to `count`: the value, and the mean and variance of the time."""
    one = 1 / np.expm1(force)
    exponent = count * force
    decay = np.expm1(-exponent)
    value = -decay * one
    far = -(1 + decay) / decay  # 1 / expm1(exponent)
    mean = 1 + one - count * far
    variance = one * (1 + one) - count * count * far * (1 + far) if second else mean
    near = np.flatnonzero(np.abs(exponent) < 0.02)
    if len(near):  # the closed forms cancel near a zero rate; their series do not
        n, x = count[near], force[near]
        n2, x2 = n * n, x * x
        value[near] = np.where(np.abs(x) < 1e-200, n, value[near])
        mean[near] = (n + 1) / 2 - x * (
            (n2 - 1) / 12 - x2 * ((n2**2 - 1) / 720 - x2 * (n2**3 - 1) / 30240)
        )
        if second:
            variance[near] = (n2 - 1) / 12 - x2 * ((n2**2 - 1) / 240 - x2 * (n2**3 - 1) / 6048)
    return value, mean, variance


def _moments(
    flows: Flows, closing: Floats, force: Floats, second: bool
) -> tuple[Floats, Floats, Floats]:
    """Σ PV, Σ t·PV and (if `second`) Σ t²·PV, with t counted from the next payment."""
    value, mean, variance = _level_run(flows.run, force, second)
    run = flows.coupon * value
    end = closing * np.exp(-flows.span * force)
    timed_end = end * flows.span
    timed = run * mean + timed_end
    squared = run * (variance + mean * mean) + timed_end * flows.span if second else timed
    return flows.first + run + end, timed, squared


def _annual_principal(flows: Flows, force: Floats) -> tuple[Floats, Floats, Floats]:
    """R / (1 + y)^T and its two derivatives in x."""
    rate, years = np.expm1(force) * flows.frequency, flows.principal_years
    value = flows.redemption * np.exp(-years * np.log1p(rate))
    pace = (flows.frequency + rate) / (1 + rate)
    return value, -years * pace * value, years * pace * ((years + 1) * pace - 1) * value


def _closing(flows: Flows, method: Method) -> Floats:
    return flows.last if method.annual_principal else flows.last + flows.redemption


def _value(flows: Flows, method: Method, force: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Dirty price, Macaulay duration, modified duration and convexity."""
    total, timed, squared = _moments(flows, _closing(flows, method), force, second=True)
    log_stub, stub_slope, stub_bend = method.stub(flows, force)
    stub = np.exp(log_stub)
    price = total * stub
    slope = (total * stub_slope - timed) * stub
    bend = (squared - 2 * timed * stub_slope + total * (stub_slope**2 + stub_bend)) * stub
    years = (timed + total * flows.wait) * stub / flows.frequency
    if method.annual_principal:
        principal, principal_slope, principal_bend = _annual_principal(flows, force)
        price, slope, bend = price + principal, slope + principal_slope, bend + principal_bend
        years = years + principal * flows.principal_years
    pace = np.exp(-force) / flows.frequency  # dx/dy
    return price, years / price, -slope / price * pace, (bend - slope) / price * pace * pace


def _log_price(method: Method, flows: Flows, force: Floats) -> tuple[Floats, Floats]:
    """ln(dirty price) and its derivative in x."""
    total, timed, _ = _moments(flows, _closing(flows, method), force, second=False)
    log_stub, stub_slope, _ = method.stub(flows, force)
    if not method.annual_principal:
        return np.log(total) + log_stub, stub_slope - timed / total
    stub = np.exp(log_stub)
    principal, principal_slope, _ = _annual_principal(flows, force)
    price = total * stub + principal
    return np.log(price), ((total * stub_slope - timed) * stub + principal_slope) / price


def _first_guess(flows: Flows, dirty: Floats) -> Floats:
    clean, periods = dirty - flows.accrued, flows.wait + flows.span
    rate = (flows.coupon + (flows.redemption - clean) / periods) / (
        0.6 * clean + 0.4 * flows.redemption
    )
    guess = np.log1p(rate)
    single = np.flatnonzero(flows.span == 0)
    if len(single):
        payment = flows.first[single] + flows.redemption[single]
        guess[single] = np.log(payment / dirty[single]) / flows.wait[single]
    return np.where(np.isfinite(guess), guess, 0.0)


class _Rows(Protocol):
    @property
    def frequency(self) -> Ints: ...

    def take(self, index: Index) -> Self: ...


R = TypeVar("R", bound=_Rows)


def solve_force(
    flows: R,
    log_price_at: Callable[[R, Floats], tuple[Floats, Floats]],
    guess: Floats,
    periods: Floats,
    dirty: Floats,
    trace: list[Iteration] | None,
) -> Floats:
    """The force of interest at each price: Newton's method, kept inside a shrinking bracket.

    `log_price_at` gives ln(dirty price) and its slope; `periods` is the time to the last payment.
    """
    target = np.log(dirty)
    low = -_LARGEST_EXPONENT / np.maximum(periods, 1)
    high = np.full(len(dirty), _LARGEST_EXPONENT)
    force = np.clip(guess, low, high)
    result, rows = force.copy(), np.arange(len(dirty))
    done = ~np.isfinite(target)
    for step in range(_MOST_STEPS):
        log_price, slope = log_price_at(flows, force)
        if trace is not None and rows[0] == 0 and not done[0]:
            rate = np.expm1(force[0]) * flows.frequency[0]
            trace.append(Iteration(float(rate), float(np.exp(log_price[0]))))
        gap = log_price - target
        # A price that cannot be computed lies beyond one end of the rates that have a meaning.
        too_low = ((gap > 0) & (slope < 0)) | (~np.isfinite(gap + slope) & (force < 0))
        low, high = np.where(too_low, force, low), np.where(too_low, high, force)
        move = gap / slope
        trial = force - move
        arrived = (np.abs(move) < _LAST_STEP) | (np.abs(gap) < 1e-15)
        inside = arrived | ((trial > low) & (trial < high))
        if step > 20 and step % 2:  # a slow Newton run alternates with halving, which must end
            inside = arrived
        if not inside.all():
            trial = np.where(inside, trial, (low + high) / 2)
            arrived |= high - low < 1e-14 * np.abs(trial)
        # Finished rows stay as they are, so that a bond's yield is the same in any company.
        force = np.where(done, force, trial)
        done |= arrived
        left = len(done) - np.count_nonzero(done)
        if left <= len(done) // 4:
            result[rows] = force
            if not left:
                break
            keep = np.flatnonzero(~done)
            flows, rows, target, done = flows.take(keep), rows[keep], target[keep], done[keep]
            force, low, high = force[keep], low[keep], high[keep]
    result[rows] = force
    result[np.abs(result) < 1e-15] = 0.0
    return result
