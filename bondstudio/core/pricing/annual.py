"""Annual compounding of listed payments: dirty = Σ a/(1 + y)^t, with t in years."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Columns, Floats, Ints, floats
from bondstudio.core.numerics.roots import forces_of_return
from bondstudio.core.pricing.closed_form import LOWEST_FORCE, Valuation


@dataclass(frozen=True, eq=False)
class AnnualPayments(Columns):
    """The payments of some bonds, in order of `owner`. A bond that owns none is valued as NaN."""

    owner: Ints
    years: Floats
    amount: Floats

    def values(self, rate: Floats) -> Floats:
        """What each payment is worth at its owner's yield."""
        with np.errstate(all="ignore"):
            return floats(self.amount * np.exp(-self.years * np.log1p(rate)[self.owner]))

    def at_yield(self, rate: Floats, accrued: Floats) -> Valuation:
        """Price and risk."""
        values, years = self.values(rate), self.years
        with np.errstate(all="ignore"):
            dirty, timed, bent = (
                floats(np.bincount(self.owner, values * weight, len(rate)))
                for weight in (1.0, years, years * (years + 1))
            )
            dirty = np.where((dirty > 0) & (dirty < np.inf), dirty, np.nan)
            mean, growth = timed / dirty, 1 + rate
            return Valuation(rate, dirty, accrued, mean, mean / growth, bent / dirty / growth**2)

    def at_price(self, dirty: Floats, accrued: Floats) -> Valuation:
        """Yield and risk."""
        rows, owner = np.unique(self.owner, return_inverse=True)
        force = np.full(len(dirty), np.nan)
        force[rows] = forces_of_return(owner, self.years, self.amount, dirty[rows])
        with np.errstate(all="ignore"):
            valued = self.at_yield(np.expm1(force), accrued)
        missed = np.where(dirty > np.bincount(self.owner, self.amount, len(dirty)), -np.inf, np.inf)
        found = valued.found & (force > LOWEST_FORCE)
        return valued.changed(rate=np.where(found, valued.rate, missed), dirty=dirty)
