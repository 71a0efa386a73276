"""Bonds against a curve: prices off the curve, Z-spreads and key-rate durations."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.curves.curve import Curve
from bondstudio.core.numerics.arrays import Floats, Ints, floats, ints
from bondstudio.core.pricing.bundle import Bundle

KEY_TERMS = floats([0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30])
_BUMP = 1e-4


def key_rate_shapes(years: Floats) -> Floats:
    """A row for each key term: 1 there, fading to 0 at its neighbours."""
    return np.array([np.interp(years, KEY_TERMS, peak) for peak in np.eye(len(KEY_TERMS))])


class ManyOnCurve:
    """The payments of many bonds, in order of `owner`, with a period's growth at each spot rate."""

    def __init__(
        self, owner: Ints, periods: Floats, amounts: Floats, growth: Floats, frequency: Ints
    ) -> None:
        self._owner, self._periods, self._amounts, self._growth = owner, periods, amounts, growth
        self._starts = np.searchsorted(owner, np.arange(len(frequency)))
        self._frequency, self._per_year = frequency, frequency[owner]

    @classmethod
    def of(cls, bundle: Bundle, curve: Curve) -> "ManyOnCurve":
        """The curve is taken to start on each bond's settlement day."""
        listed = bundle.payments()
        per_year = bundle.frequency[listed.owner]
        years = np.maximum(listed.time / per_year, 1e-9)
        growth = np.exp(-curve.log_discount(years) / (years * per_year))
        return cls(listed.owner, listed.time, listed.amount, growth, bundle.frequency)

    @property
    def years(self) -> Floats:
        """To each payment."""
        return np.maximum(self._periods / self._per_year, 1e-9)

    def _values(self, spreads: Floats, move: Floats | float) -> tuple[Floats, Floats]:
        growth = self._growth + (spreads[self._owner] + move) / self._per_year
        return self._amounts * np.exp(-self._periods * np.log(growth)), growth

    def dirty(self, spreads: Floats, move: Floats | float = 0.0) -> Floats:
        """At a spread for each bond, and a move for each payment."""
        return np.add.reduceat(self._values(spreads, move)[0], self._starts)

    @np.errstate(all="ignore")
    def z_spreads(self, dirty: Floats) -> Floats:
        """Newton's method on the logarithm of the price, which is convex in the spread."""
        lowest = -np.minimum.reduceat(self._growth, self._starts) * self._frequency
        spreads, gaps = np.zeros((2, len(dirty)))
        for _ in range(60):
            values, growth = self._values(spreads, 0.0)
            price = np.add.reduceat(values, self._starts)
            slope = np.add.reduceat(values * self._periods / growth, self._starts) / self._frequency
            gaps = np.log(price / dirty)
            spreads = np.maximum(spreads + gaps * price / slope, (spreads + lowest) / 2)
            if not (np.abs(gaps) > 1e-9).any():
                break
        return np.where((np.abs(gaps) <= 1e-9) & (np.abs(spreads) < 1e3), spreads, np.nan)


@dataclass(frozen=True)
class OnCurve:
    """One bond's payments, per 100, with the spot rate to each, compounded as its coupons are."""

    years: Floats
    amounts: Floats
    spots: Floats
    frequency: int

    @classmethod
    def of(cls, bundle: Bundle, curve: Curve) -> "OnCurve":
        """The curve is taken to start on the bond's settlement day."""
        listed, frequency = bundle.payments(), int(bundle.frequency[0])
        years = listed.time / frequency
        return cls(years, listed.amount, curve.spot(np.maximum(years, 1e-9), frequency), frequency)

    def dirty(self, spreads: Floats) -> Floats:
        """The price with each row of `spreads` added to the spot rates."""
        growth = np.log1p((self.spots + spreads.reshape(len(spreads), -1)) / self.frequency)
        return floats(np.exp(-growth * self.years * self.frequency) @ self.amounts)

    def z_spread(self, dirty: float) -> float:
        """The one spread that gives this price; NaN if none does."""
        owner, per_year = np.zeros(len(self.years), dtype=np.int64), self.frequency
        periods, growth = self.years * per_year, 1 + self.spots / per_year
        alone = ManyOnCurve(owner, periods, self.amounts, growth, ints([per_year]))
        spread = float(alone.z_spreads(floats([dirty]))[0])
        # Any nearer to a rate of -100% a period, the spread's digits no longer fix the price.
        return spread if spread >= -per_year * growth.min() * (1 - 1e-6) else np.nan

    def _durations(self, spread: float, shapes: Floats) -> Floats:
        fall = self.dirty(spread - _BUMP * shapes) - self.dirty(spread + _BUMP * shapes)
        return fall / (2 * _BUMP * self.dirty(floats(spread)))

    def effective_duration(self, spread: float) -> float:
        """The share of the price lost for each unit by which every spot rate rises."""
        return float(self._durations(spread, floats(1.0))[0])

    def key_rate_durations(self, spread: float) -> Floats:
        """The same for a rise at each key term alone, fading to 0 at its neighbours."""
        return self._durations(spread, key_rate_shapes(self.years))
