"""The figures that a file states beside its quotes."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Bools, Floats, Ints
from bondstudio.core.securities.pricing import price_securities
from bondstudio.core.securities.table import Securities
from bondstudio.files.tables.fields import Fields
from bondstudio.files.tables.options import Ambiguity

MOST_ROWS_FIT = 0.8  # the share of rows that must bear a reading out


@dataclass(frozen=True)
class Stated:
    """NaN where nothing is stated. A `slack` is how far rounding can have moved a figure."""

    value: Floats
    accrued: Floats  # per 100 or in cash
    dirty: Floats
    has_face: Bools
    price_slack: float
    value_slack: float
    accrued_slack: float

    @classmethod
    def read(cls, fields: Fields, table: Securities) -> "Stated | None":
        """The file's figures, if it has any."""
        if not {"value", "accrued", "dirty_price"} & set(fields.columns):
            return None
        unquoted = np.isnan(table.price)
        only = unquoted & np.isnan(table.rate) & np.isnan(table.discount_rate)
        only &= np.isnan(table.discount_margin)
        scale = 1000 if "000" in fields.cells("value").heading else 1
        prices = [role for role in ("price", "dirty_price") if fields.cells(role).filled.any()]
        return cls(
            _column(fields, "value", only) * scale,
            _column(fields, "accrued", np.zeros_like(only)),
            _column(fields, "dirty_price", unquoted),
            fields.cells("face").filled,
            sum(fields.last_digit(role, 2) for role in prices) / 2 + 1e-5,
            fields.last_digit("value") * scale,
            fields.last_digit("accrued", 2) / 2,
        )

    def per_100(self, table: Securities) -> tuple[Floats, Floats]:
        """Each market value as a price, and the slack in that."""
        cash = np.where(self.has_face & (table.face != 0), table.to_cash, np.nan)
        # A ratio is given to five decimals at most, and moves by the day.
        indexing = np.where(table.indexed, 0.05, 0)
        return self.value / cash, self.price_slack + self.value_slack / np.abs(cash) + indexing

    def accrued_per_100(self, table: Securities) -> tuple[Floats, Floats]:
        """The column of accrued interest per 100, and its slack. Its size tells its unit."""
        given = np.isfinite(self.accrued) & (table.coupon > 0)
        unit = np.where(self.has_face, table.face / 100, 10.0)
        if (np.abs(self.accrued) <= table.coupon * 110)[given].sum() >= MOST_ROWS_FIT * given.sum():
            unit = np.ones(len(table))
        return self.accrued / unit, self.accrued_slack / np.abs(unit) + 1e-5

    def implied_accrued(self, table: Securities) -> tuple[Floats, Floats]:
        """The accrued interest per 100 that the file shows in any way, and its slack."""
        found, slack = self.accrued_per_100(table)
        value, value_slack = self.per_100(table)
        within = np.where(np.abs(value - table.price) > value_slack, value - table.price, np.nan)
        for other, loose in ((self.dirty - table.price, self.price_slack), (within, value_slack)):
            found, slack = np.where(
                np.isnan(found), (other, np.broadcast_to(loose, len(table))), (found, slack)
            )
        return np.where(table.indexed | ~(table.coupon > 0), np.nan, found), slack


def _column(fields: Fields, role: str, needed: Bools) -> Floats:
    """A column in which only a row that needs its cell suffers from a fault in it."""
    problems = fields.reader.problems
    known = set(problems)
    try:
        values = fields.numbers(role)
    except Ambiguity:
        if needed.any():
            raise
        values = np.full(len(needed), np.nan)
    for row in problems.keys() - known:
        if not needed[row]:
            del problems[row]
    return np.where(values == 0, np.nan, values)


def our_accrued(table: Securities) -> Floats:
    """Accrued interest per 100, whatever the quote; NaN for a row with a fault in its terms."""
    return price_securities(table.changed(price=100.0), calls=False)[0].accrued


def sample(rows: Bools, most: int) -> Ints:
    """Some of these rows, from all through the file."""
    places = np.flatnonzero(rows)
    return places[:: max(-(-len(places) // most), 1)]


def yield_gap(table: Securities, *others: Floats) -> float:
    """How far our yields typically are from the file's, or the nearest of its `others`."""
    ours = price_securities(table, calls=False)[0].rate
    gaps = np.fmin.reduce([np.abs(ours - theirs) for theirs in (table.rate, *others)])
    return float(np.nanmedian(gaps)) if np.isfinite(gaps).any() else np.inf
