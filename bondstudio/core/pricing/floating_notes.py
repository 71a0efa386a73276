"""The US Treasury's formula for floating-rate notes, from 31 CFR 356, appendix B."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.cashflows.bill_index import YEAR, daily_interest, rounded
from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats

_LOWEST = -YEAR / 93  # a rate at which the longest quarter's growth is still above 0
_MOST_STEPS = 80


@dataclass(frozen=True, eq=False)
class FloatingNotes(Columns):
    """Notes with the index held at settlement's. `due` and `days` have a column for each period.

    The first period runs from settlement, and those after a note's last have no days.
    """

    index: Floats
    spread: Floats
    accrued: Floats
    redemption: Floats
    fixed_days: Ints  # until a new auction can change the index
    due: Ints
    days: Ints

    @property
    def principal(self) -> Floats:
        """What is repaid at the end of each period."""
        last = np.arange(self.days.shape[1]) == np.count_nonzero(self.days, axis=1)[:, None] - 1
        return np.asarray(last * self.redemption[:, None])

    def interest(self, shift: Floats | float = 0.0) -> Floats:
        """Each period's interest, if the index moves by `shift` at the next auction."""
        rate = self.index + self.spread
        extra = 100 * (np.maximum(rate + shift, 0) - np.maximum(rate, 0)) / YEAR
        paid = self.days * (daily_interest(rate) + extra)[:, None]
        paid[:, 0] += self.accrued - extra * np.minimum(self.fixed_days, self.days[:, 0])
        return np.asarray(paid)

    def growth(self, rate: Floats) -> Floats:
        """What 1 grows to in each period, at index plus margin."""
        return np.where((rate > _LOWEST)[:, None], 1 + rate[:, None] * self.days / YEAR, np.nan)

    def factors(self, rate: Floats, official: bool) -> Floats:
        """What 1 grows to by the end of each period."""
        if not official:
            return floats(np.cumprod(self.growth(rate), axis=1))
        return rounded(floats(np.cumprod(rounded(self.growth(rate), 9), axis=1)), 9)

    def values(self, rate: Floats, shift: Floats | float = 0.0, official: bool = False) -> Floats:
        """Each payment's present value; if `official`, with the Treasury's rounding."""
        return np.asarray((self.interest(shift) + self.principal) / self.factors(rate, official))

    def quoted(self, rate: Floats, shift: Floats | float = 0.0) -> Floats:
        """The dirty price whose clean part is rounded as at an auction."""
        dirty = self.values(rate, shift, official=True).sum(axis=1)
        return np.asarray(rounded(dirty - self.accrued, 6) + self.accrued)

    def spread_duration(self, rate: Floats) -> Floats:
        """The relative fall in price for a rise in the margin alone, in years."""
        values, years = self.values(rate), np.cumsum(self.days / YEAR / self.growth(rate), axis=1)
        return np.asarray((values * years).sum(axis=1) / values.sum(axis=1))

    def rate_at(self, dirty: Floats) -> Floats:
        """Index plus margin at dirty prices: −inf for a price too high, +inf for one too low."""
        rate = self.index + self.spread
        for _ in range(_MOST_STEPS):
            gap = np.log(self.values(rate).sum(axis=1) / dirty)
            if not (moving := np.abs(gap) > 1e-15).any():
                break
            step = gap / self.spread_duration(rate)
            rate = np.where(moving, np.maximum(rate + step, (rate + _LOWEST) / 2), rate)
            if not (np.abs(step) > 1e-11).any():
                break
        found = np.abs(self.values(rate).sum(axis=1) / dirty - 1) < 1e-9
        return np.where(found, rate, np.where(dirty > self.redemption, -np.inf, np.inf))
