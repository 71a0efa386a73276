"""Pricing the holdings, in blocks, so that an edit reprices only the rows near it."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bondstudio.calculators.framework.form import LONGEST_CURRENCY, Field, Kind, Rows, row_problem
from bondstudio.calculators.portfolio.inputs import HOLDINGS, quoted_decimals
from bondstudio.calculators.portfolio.remarks import Remarks
from bondstudio.core.conventions.dates import day_number
from bondstudio.core.conventions.markets import market_column
from bondstudio.core.market_data import MarketData, MissingData
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Objects, ints, objects
from bondstudio.core.progress import counted
from bondstudio.core.securities import floating, portfolio
from bondstudio.core.securities.families import coupon_rates
from bondstudio.core.securities.further import Further, further_figures
from bondstudio.core.securities.linked import index_ratios
from bondstudio.core.securities.portfolio import Receipts
from bondstudio.core.securities.pricing import Priced, price_securities, priced_to_worst
from bondstudio.core.securities.security import Trade
from bondstudio.core.securities.table import Securities
from bondstudio.core.securities.tabulate import table_of

_SMALLEST, _USUAL, _LARGEST = 64, 128, 512
_AT_ONCE = 12  # new blocks: each family in a table has a cost that does not depend on its rows


def _problems(rows: Sequence[Trade], columns: tuple[Field, ...]) -> dict[int, str]:
    """What is wrong with each row that has a bad cell. Few values in a column differ."""
    suspect = any(
        column.problem(row, "")
        for column in columns
        if column.kind is not Kind.TEXT or column.longest
        for row in dict(zip(map(attrgetter(column.name), rows), rows, strict=True)).values()
    )
    found = {n: row_problem(columns, row) for n, row in enumerate(rows) if suspect or row.unread}
    return {place: problem[1] for place, problem in found.items() if problem}


class PricedBlock:
    """Some consecutive holdings, priced. `notes` has each row's problem, if any."""

    def __init__(
        self, rows: Sequence[Trade], settlement: date, data: MarketData, listed: Rows = HOLDINGS
    ) -> None:
        problems = _problems(rows, tuple(listed.columns))
        # An empty row in place of a bad one cannot be priced, and cannot upset the arrays.
        sound = [Trade() if place in problems else row for place, row in enumerate(rows)]
        table = table_of(sound, settlement, data)
        self.table = priced_to_worst(table, market_column("quoted_to_worst", table.market))
        self.priced, unpriced = price_securities(self.table)
        self.decimals = ints([quoted_decimals(row) for row in sound])
        self.notes = np.full(len(rows), "", dtype=object)
        self.notes[np.isnan(self.table.index_ratio)] = "no index ratio, so no cash value"
        for place, doubt in floating.doubts(self.table, self.priced).items():
            self.notes[place] = f"Check: {doubt}"
        self.warnings = objects([row.warning for row in rows])
        for place, remark in index_ratios.remarks(self.table).items():
            if self.notes[place]:
                self.notes[place] = remark
            else:
                self.warnings[place] = f"{self.warnings[place]} {remark}".lstrip()
        for place, problem in (unpriced | problems).items():
            self.notes[place], self.warnings[place] = str(problem), ""
        gaps = index_ratios.missing(self.table, np.isnan(self.table.index_ratio)) | unpriced
        self.missing = [error for error in gaps.values() if isinstance(error, MissingData)]
        self.currencies = np.array(  # in which every row takes the room of the longest
            [row.security.conventions.currency[:LONGEST_CURRENCY].strip().upper() for row in rows]
        )

    def part(self, rows: slice) -> "PricedBlock":
        """Some of its rows. Ask before anything further has been worked out."""
        part = copy(self)
        for name, held in vars(self).items():
            setattr(part, name, held.take(rows) if isinstance(held, Columns) else held[rows])
        return part

    @cached_property
    def receipts(self) -> Receipts:
        """Every payment."""
        return portfolio.receipts(self.table, self.priced)

    @cached_property
    def further(self) -> Further:
        """The figures that only some rows have."""
        return further_figures(self.table, self.priced)

    @cached_property
    def coupons(self) -> Floats:
        """The coupon rates in force."""
        return coupon_rates(self.table)

    @cached_property
    def shifted(self) -> Floats:
        """The values under each shift."""
        return portfolio.shifted_values(self.table, self.priced)


@dataclass(frozen=True)
class Book:
    """All the holdings, priced."""

    settlement: date
    blocks: list[PricedBlock]
    table: Securities
    priced: Priced
    currencies: NDArray[Any]

    @cached_property
    def remarks(self) -> Remarks:
        """Of the whole book, since its rows are evidence for one another."""
        return self.remarks_with(None)

    def remarks_with(self, more: Objects | None) -> Remarks:
        """The same, with a tab's own words on each row that has no others."""
        decimals = np.concatenate([block.decimals for block in self.blocks])
        notes = np.concatenate([block.notes for block in self.blocks])
        notes = notes if more is None else np.where(notes == "", more, notes)
        warnings = np.concatenate([block.warnings for block in self.blocks])
        return Remarks(self.table, self.priced, decimals, notes, warnings)

    @cached_property
    def values(self) -> Floats:
        """Each row's market value; NaN for one that has none."""
        return self.priced.dirty * self.table.to_cash

    @cached_property
    def counted(self) -> Bools:
        """The rows that can be in totals: one with its own, earlier, date may have matured."""
        return np.isfinite(self.values) & (self.table.maturity > day_number(self.settlement))

    @cached_property
    def receipts(self) -> Receipts:
        """Every payment."""
        parts = [block.receipts for block in counted("Listing the payments", self.blocks)]
        starts = np.cumsum([0, *(len(block.table) for block in self.blocks[:-1])])
        joined = Receipts.join(parts)
        return joined.changed(owner=joined.owner + np.repeat(starts, [len(part) for part in parts]))

    @property
    def further(self) -> Further:
        """The figures that only some rows have."""
        return Further.join([block.further for block in counted("Pricing", self.blocks)])

    @property
    def coupons(self) -> Floats:
        """The coupon rates in force."""
        return np.concatenate([block.coupons for block in self.blocks])

    @property
    def shifted(self) -> Floats:
        """The values by row, shape and size of shift."""
        return np.concatenate([block.shifted for block in counted("Shifting", self.blocks)])


def _cut(rows: tuple[Trade, ...]) -> Iterator[tuple[Trade, ...]]:
    """Blocks that end where the rows' contents say, so that adding one row moves no other block."""
    start = 0
    for end, row in enumerate(rows, 1):
        size = end - start
        if end == len(rows) or size >= _LARGEST or (size >= _SMALLEST and hash(row) % _USUAL == 0):
            yield rows[start:end]
            start = end


_last_blocks: dict[str, dict[tuple[tuple[Trade, ...], date, MarketData], PricedBlock]] = {}


def price_holdings(
    rows: tuple[Trade, ...], settlement: date, data: MarketData, listed: Rows = HOLDINGS
) -> Book:
    """The book of at least one row, reusing the blocks of the last list of its sort."""
    known = _last_blocks.get(listed.name, {})
    keys = [(some, settlement, data) for some in _cut(rows)]
    found = [known.get(key) for key in keys]
    new = [place for place, block in enumerate(found) if block is None]
    for start in counted("Pricing", range(0, len(new), _AT_ONCE)):
        places = new[start : start + _AT_ONCE]
        parts = [keys[place][0] for place in places]
        whole = PricedBlock(list(chain(*parts)), settlement, data, listed)
        for place, some, end in zip(places, parts, accumulate(map(len, parts)), strict=True):
            found[place] = whole.part(slice(end - len(some), end))
    blocks = [block for block in found if block is not None]
    _last_blocks[listed.name] = dict(zip(keys, blocks, strict=True))
    return Book(
        settlement,
        blocks,
        Securities.join([block.table for block in blocks]),
        Priced.join([block.priced for block in blocks]),
        np.concatenate([block.currencies for block in blocks]),
    )
