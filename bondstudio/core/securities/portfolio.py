"""What a table of priced securities pays, and what it is worth when yields move."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats, ints
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.families import floating, money_market
from bondstudio.core.securities.pricing import Priced, dirty_to_worst, price_securities
from bondstudio.core.securities.table import Securities

SHIFT_SIZES = floats([0.0025, 0.005, 0.01, 0.015, 0.02])
# How far yields move at 2 years or less, and at 10 or more, for a shift of size 1.
SHIFT_SHAPES = {
    "Parallel up": (1, 1),
    "Parallel down": (-1, -1),
    "Steepening": (-0.5, 0.5),
    "Flattening": (0.5, -0.5),
}


@dataclass(frozen=True, eq=False)
class Receipts(Columns):
    """Payments to maturity, in cash; `owner` is the row of the security."""

    owner: Ints
    due: Ints
    years: Floats
    coupon: Floats
    principal: Floats


def receipts(table: Securities, priced: Priced) -> Receipts:
    """Every payment of the rows that have a cash value."""
    rows = np.flatnonzero(priced.found & np.isfinite(table.to_cash))
    listed = bundle_of(table.take(rows)).payments()
    listed = listed.take(listed.amount > 0)
    owner = rows[listed.owner]
    years = np.where(
        money_market(table)[owner], priced.macaulay[owner], listed.time / table.frequency[owner]
    )
    cash, last = table.to_cash[owner], listed.due == table.maturity[owner]
    return Receipts(
        owner,
        listed.due,
        years,
        listed.coupon * cash,
        listed.principal * np.where(last, table.principal_to_cash[owner], cash),
    )


def _shapes(years: Floats) -> Floats:
    return np.array([np.interp(years, (2, 10), ends) for ends in SHIFT_SHAPES.values()])


def spot_shifts(years: Floats) -> Floats:
    """The move at each of these terms: a row for each shape and size of shift."""
    return (_shapes(years)[:, None] * SHIFT_SIZES[:, None]).reshape(-1, len(years))


def shifted_values(table: Securities, priced: Priced) -> Floats:
    """Each row's cash value, repriced to worst, by row, shape and size of shift."""
    years = (table.maturity - table.settlement) / 365.25
    shapes = _shapes(years).T
    shapes[floating(table)] = [short for short, _ in SHIFT_SHAPES.values()]  # it resets soon
    shifts = shapes[:, :, None] * SHIFT_SIZES
    rates = priced.worst[:, None, None] + shifts
    rows = ints(np.repeat(np.arange(len(table)), len(SHIFT_SHAPES) * len(SHIFT_SIZES)))
    live = np.flatnonzero(priced.found[rows])
    moved = table.take(rows[live]).changed(
        price=np.nan, rate=rates.ravel()[live], shift=shifts.ravel()[live]
    )
    valued = price_securities(moved, calls=False)[0]
    # A yield with no price to maturity may still have one to a call.
    dirty = dirty_to_worst(moved, valued.changed(rate=moved.rate))
    values = np.full(len(rows), np.nan)
    values[live] = dirty * moved.to_cash
    return values.reshape(rates.shape)
