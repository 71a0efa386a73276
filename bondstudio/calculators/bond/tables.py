"""The Bond tab's tables."""

import math
from dataclasses import dataclass

import numpy as np

from bondstudio.calculators.bond.solution import BondSolution, compounding
from bondstudio.calculators.framework.form import whole_periods
from bondstudio.calculators.framework.report import Column, Part, Table
from bondstudio.calculators.framework.units import COUNT, FACTOR, PER_100, PERCENT, VALUE, YEARS
from bondstudio.core.errors import InputError
from bondstudio.core.numerics import rates
from bondstudio.core.numerics.arrays import Floats
from bondstudio.core.textbook.coupon_date_bond import LevelBond

PERPETUAL_YEARS = 50  # of a perpetual's payments that tables and charts show
_MOST_YIELDS, _MOST_TERMS = 500, 60


@dataclass(frozen=True)
class BondPayments:
    """The payments, one by one, at `times` in periods."""

    times: Floats
    coupons: Floats
    principal: Floats


def stream(bond: LevelBond) -> BondPayments:
    """The bond's payments. A short last period pays the interest that compounds in it."""
    periods = PERPETUAL_YEARS * bond.frequency if bond.kind == "perpetual" else bond.periods
    times = np.minimum(np.arange(1.0, math.ceil(periods) + 1), periods)
    coupons = bond.payment * rates.accumulation(np.diff(times, prepend=0), bond.period_rate)
    return BondPayments(times, coupons, np.where(times == periods, bond.principal, 0.0))


def tables(solved: BondSolution) -> list[Part[Table]]:
    """The tables that this kind of bond has."""
    if solved.bond.kind == "perpetual":
        return [
            Part(f"Cash flows, first {PERPETUAL_YEARS} years", lambda: _cash_flows(solved.bond))
        ]
    yields, periods = _table_yields(solved), _table_periods(solved)
    return [
        Part("Cash flows", lambda: _cash_flows(solved.bond)),
        Part("Book value", lambda: _book_values(solved)),
        Part("Price table", lambda: _prices(solved, yields, periods)),
    ]


def present_values(bond: LevelBond, flows: BondPayments) -> Floats:
    """The value now of each payment."""
    factors = (1 + bond.period_rate) ** -flows.times
    by_year = np.power(1 + bond.rate, -flows.times / bond.frequency) if bond.split else factors
    return np.asarray(flows.coupons * factors + flows.principal * by_year)


def _cash_flows(bond: LevelBond) -> Table:
    flows = stream(bond)
    return Table(
        [
            Column("Period", COUNT, flows.times),
            Column("Time", YEARS, flows.times / bond.frequency),
            Column("Payment" if bond.kind == "amortizing" else "Coupon", VALUE, flows.coupons),
            Column("Principal", VALUE, flows.principal),
            Column("Discount factor", FACTOR, (1 + bond.period_rate) ** -flows.times),
            Column("Present value", VALUE, present_values(bond, flows)),
        ]
    )


def _book_values(solved: BondSolution) -> Table:
    flows = stream(solved.bond)
    times = np.concatenate([[0.0], flows.times])
    values = solved.bond.book_value(times)
    rise = np.diff(values, prepend=np.nan)
    coupons = np.concatenate([[np.nan], flows.coupons])
    up = values[-1] > values[0]
    return Table(
        [
            Column("Period", COUNT, times),
            Column("Payment", VALUE, coupons),
            Column("Interest", VALUE, coupons + rise),
            Column("Write-up" if up else "Write-down", VALUE, rise if up else -rise),
            Column("Book value", VALUE, values),
        ],
        marked=solved.inputs.period,
    )


def _table_yields(solved: BondSolution) -> Floats:
    """In percent."""
    inputs, step = solved.inputs, solved.inputs.table_step
    low, high = inputs.table_low, inputs.table_high
    if low is None:
        around = round(solved.in_basis(solved.bond.rate) * 100 / step) * step
        low = around - 8 * step if high is None else high - 16 * step
    if high is None:
        return low + step * np.arange(17.0)
    if high < low:
        raise InputError("table_high", f"The highest yield must be at least the lowest, {low:g}%.")
    count = math.floor((high - low) / step + 1e-9) + 1
    if count > _MOST_YIELDS:
        raise InputError("table_step", f"The table can have {_MOST_YIELDS} yields, not {count:,}.")
    return low + step * np.arange(float(count))


def _table_periods(solved: BondSolution) -> Floats:
    inputs, frequency = solved.inputs, solved.bond.frequency

    def typed(field: str) -> int | None:
        years = getattr(inputs, field)
        return None if years is None else whole_periods(years, frequency, field)

    shortest = typed("table_shortest")
    longest = typed("table_longest") or max(math.ceil(solved.bond.periods), shortest or 1)
    span_years = (longest - (shortest or 0)) / frequency
    step = typed("table_term_step") or frequency * next(
        years for years in (1, 2, 5, 10, 20) if span_years <= 12 * years
    )
    shortest = shortest or (longest - 1) % step + 1
    if shortest > longest:
        raise InputError("table_longest", "The longest term must be at least the shortest.")
    periods = np.arange(float(shortest), longest + 1, step)
    if len(periods) > _MOST_TERMS:
        raise InputError(
            "table_term_step", f"The table can have {_MOST_TERMS} terms, not {len(periods):,}."
        )
    return periods


def _prices(solved: BondSolution, yields: Floats, periods: Floats) -> Table:
    bond, inputs = solved.bond, solved.inputs
    nominal = rates.convert(yields / 100, compounding(inputs.basis, bond.frequency), bond.frequency)
    grid = bond.at(rate=np.tile(nominal, len(periods)), periods=np.repeat(periods, len(yields)))
    prices = grid.book_value().reshape(len(periods), len(yields))
    unit, scale = (VALUE, 1.0) if inputs.in_cash else (PER_100, 100 / bond.face)
    here = np.flatnonzero(np.abs(nominal - bond.rate) < 1e-10)
    return Table(
        [
            Column("Yield", PERCENT, yields / 100),
            *(
                Column(f"{count / bond.frequency:.4g}y", unit, column * scale)
                for count, column in zip(periods, prices, strict=True)
            ),
        ],
        marked=int(here[0]) if len(here) else None,
    )
