"""Simple interest: dirty·(1 + y·t) = Σ a·(1 + y·u), for payments a made u before the end."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Columns, Floats
from bondstudio.core.pricing.closed_form import Valuation


@dataclass(frozen=True, eq=False)
class SimpleInterest(Columns):
    """t, Σ a and Σ a·u, with times in years; NaN for a bond that compounds."""

    years: Floats
    total: Floats
    reinvested: Floats

    def at_yield(self, rate: Floats, accrued: Floats) -> Valuation:
        """Price and risk."""
        with np.errstate(all="ignore"):
            growth, end = 1 + rate * self.years, self.total + rate * self.reinvested
            dirty = np.where((growth > 0) & (end > 0), end / growth, np.nan)
            modified = self.years / growth - self.reinvested / end + 0 * dirty
            macaulay = self.years - self.reinvested / self.total + 0 * dirty
            convexity = 2 * self.years * modified / growth
        return Valuation(rate, dirty, accrued, macaulay, modified, convexity)

    def at_price(self, dirty: Floats, accrued: Floats) -> Valuation:
        """Yield and risk."""
        with np.errstate(all="ignore"):
            rate = (self.total - dirty) / (dirty * self.years - self.reinvested)
        valued = self.at_yield(rate, accrued)
        missed = np.where(self.years > 0, np.where(dirty > self.total, -np.inf, np.inf), np.nan)
        return valued.changed(rate=np.where(valued.found, rate, missed), dirty=dirty)
