"""Many securities as columns: the form in which they are priced."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import msgspec
import numpy as np

from bondstudio.core.cashflows.indexation import LONG_LAG, rule_of
from bondstudio.core.cashflows.redemptions import Options
from bondstudio.core.cashflows.terms import Bonds
from bondstudio.core.conventions.dates import day_number
from bondstudio.core.conventions.markets import MARKETS
from bondstudio.core.market_data import NO_DATA, MarketData
from bondstudio.core.numerics.arrays import Bools, Floats, Ints, Objects, floats, ints, ragged
from bondstudio.core.securities.entries import OptionEntry, Repayment

USUAL_NOTICE = 30
_FLOORS = np.array([rule_of(market).floor for market in MARKETS])


class Schedules(msgspec.Struct, frozen=True, cache_hash=True):
    """The terms of one security that do not fit in a number. `pays` are its family's own."""

    pays: Any
    options: tuple[OptionEntry, ...] = ()
    amortization: tuple[Repayment, ...] = ()
    sinking: tuple[Repayment, ...] = ()
    call_notice: int | None = USUAL_NOTICE


def notice_of(right: str, call_notice: int | None) -> float:
    """The `notice` of an entry of Options: only a call has one."""
    return call_notice if right == "call" and call_notice is not None else np.nan


@dataclass(frozen=True, eq=False)
class Securities(Bonds):
    """The quote is the first that is not NaN of `price` (clean), `rate` and the two discounts."""

    family: Ints
    schedules: Objects  # None for a security that has none, as most do
    market: Ints
    indexed: Bools
    index_ratio: Floats  # 1 unless it is indexed, and NaN if the ratio is not known
    base_cpi: Floats  # NaN unless it is given
    index_lag: Ints  # months
    latest_month: Ints  # a day in the last month whose index is known, if that is given
    assumed_inflation: Floats  # a year, after that month
    price: Floats
    rate: Floats
    discount_rate: Floats
    discount_margin: Floats
    shift: Floats  # a move of the reference rate, which coupons that are not yet fixed follow
    face: Floats
    bought_on: Ints
    bought_at: Floats
    bought_ratio: Floats
    tax: Ints  # a code of TAX_CODES
    issue_yield: Floats  # NaN unless it is given
    sources: Objects  # the same MarketData in every row

    @property
    def data(self) -> MarketData:
        """The published figures that its rows may draw on."""
        return self.sources[0] if len(self) else NO_DATA

    @property
    def in_cash(self) -> Bools:
        """Which rows are indexed, yet quoted in cash. Their `index_ratio` is 1."""
        return np.asarray(self.indexed & (self.index_lag == LONG_LAG))

    @property
    def floored(self) -> Bools:
        """Which rows are indexed, and repay at least their face."""
        return np.asarray(self.indexed & _FLOORS.take(self.market))

    @property
    def to_cash(self) -> Floats:
        """What turns a value per 100 into the cash of the holding."""
        return self.face * self.index_ratio / 100

    @property
    def principal_to_cash(self) -> Floats:
        """The same for the last principal, which in most markets deflation cannot shrink."""
        floored = self.floored & (self.index_ratio < 1)
        return np.where(floored, self.face / 100, self.to_cash)

    @property
    def scheduled(self) -> Ints:
        """The rows that have schedules."""
        if self.schedules.strides == (0,) and len(self) and self.schedules[0] is None:
            return ints([])
        return np.flatnonzero(self.schedules)

    @property
    def repaid_early(self) -> Bools:
        """The rows with amortization or a sinking fund."""
        found, rows = np.zeros(len(self), dtype=bool), self.scheduled
        found[rows] = [bool(own.amortization or own.sinking) for own in self.schedules[rows]]
        return found

    def entries(
        self, listed: Callable[[Schedules], Sequence[tuple[float, ...]]], width: int
    ) -> tuple[Ints, Floats]:
        """The row of each entry that `listed` finds in the schedules, and its `width` numbers."""
        rows, places = self.scheduled, dict[Schedules, int]()
        codes = ints([places.setdefault(each, len(places)) for each in self.schedules[rows]])
        lists = [listed(each) for each in places]
        counts = ints([len(each) for each in lists])
        numbers = floats([entry for each in lists for entry in each]).reshape(-1, width)
        owner, place = ragged(counts[codes])
        return rows[owner], numbers[(np.cumsum(counts) - counts)[codes][owner] + place].T

    def own_terms(self, *names: str) -> Floats:
        """A row of values for each of these numbers of the rows' one family; NaN if not given."""
        read = attrgetter(*names)
        return floats([read(each.pays) for each in self.schedules]).reshape(-1, len(names)).T

    def options(self, right: str = "call") -> Options:
        """The entries of every row's schedule of calls, or of puts."""
        owner, (start, price, onward, notice) = self.entries(
            lambda schedules: [
                (
                    day_number(entry.day),
                    entry.price or 100.0,
                    entry.onward,
                    notice_of(right, schedules.call_notice),
                )
                for entry in schedules.options
                if entry.right == right
            ],
            4,
        )
        return Options(owner, start, price, onward > 0, notice)
