"""The Hull-White model, `dr = (theta(t) - a*r)dt + sigma*dW`, stepped between exercise dates.

The state is the short rate's distance from its mean path, in units of sigma. Its law over any
step is Gaussian, so there is no error of time steps. Values are kept discounted to today on the
curve, which leaves weights that hold for every curve: one set serves all spreads and shifts.
"""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Floats, floats

_REACH = 5.5  # standard deviations that a grid covers
_FINENESS = 3.0  # nodes to a standard deviation of the usual step, up to 100 bp of volatility
_MOST_NODES = 2500
_SHORTEST = 1 / 400  # years; a day count can leave no time between two days
MOST_VOLATILITY, MOST_REVERSION = 0.05, 1.0

NodeRange = tuple[float, int, int]  # the spacing, and the nodes below and above 0
_TODAY: NodeRange = (1.0, 0, 0)


@dataclass(frozen=True)
class HullWhite:
    """`volatility` is of the short rate, and both are fractions a year."""

    volatility: float = 0.01
    mean_reversion: float = 0.03

    def __post_init__(self) -> None:
        if not 0 <= self.volatility <= MOST_VOLATILITY:
            given = f"{self.volatility * 1e4:g}"
            raise InputError("volatility", f"The volatility must be 0 to 500 bp, not {given}.")
        if not 0 <= self.mean_reversion <= MOST_REVERSION:
            given = f"{self.mean_reversion * 100:g}%"
            raise InputError("mean_reversion", f"Mean reversion must be 0 to 100%, not {given}.")

    @property
    def description(self) -> str:
        """A sentence for beside the figures that depend on it."""
        return (
            "Calls and puts are valued by the Hull-White model, at a volatility of "
            f"{self.volatility * 1e4:g} bp and mean reversion of {self.mean_reversion * 100:g}%."
        )

    def duration(self, years: Floats | float) -> Floats:
        """B: the share that a zero of this term loses for each unit of the short rate."""
        return _faded(self.mean_reversion, years)

    def variance(self, years: Floats | float) -> Floats:
        """Of the state, after this time."""
        return _faded(2 * self.mean_reversion, years)

    def zeros(self, now: float, states: Floats, due: Floats) -> Floats:
        """By payment and state: a zero's price at `now`, over its forward price on the curve."""
        return np.exp(self.level(now, due)[:, None] - np.outer(self._exposure(due - now), states))

    def level(self, now: Floats | float, due: Floats) -> Floats:
        """The logarithm of that in state 0. It is what fits the model to the curve."""
        exposure = self._exposure(due - now)
        lift = self.volatility * self.duration(now) ** 2
        return -exposure * (exposure * self.variance(now) + lift) / 2

    def _exposure(self, years: Floats) -> Floats:
        return self.volatility * self.duration(years)


def _faded(speed: float, years: Floats | float) -> Floats:
    return -np.expm1(-speed * floats(years)) / speed if speed > 1e-12 else floats(years)


def _states(grid: NodeRange) -> Floats:
    spacing, below, above = grid
    return spacing * np.arange(-below, above + 1.0)


def _chances(
    model: HullWhite, start: NodeRange, end: NodeRange, years: float, drift: float
) -> Floats:
    """From each state of `start` to each of `end`."""
    means = _states(start) * math.exp(-model.mean_reversion * years) + drift
    exponents = (_states(end) - means[:, None]) ** 2 / (-2 * model.variance(years))
    # The floor keeps out numbers so small that the processor is slow with them.
    weights = np.exp(np.maximum(exponents - exponents.max(axis=1, keepdims=True), -200))
    return floats(weights / weights.sum(axis=1, keepdims=True))


@lru_cache(maxsize=16)
def _weights(model: HullWhite, start: NodeRange, end: NodeRange, years: float) -> Floats:
    """From `end` back to `start`: chances under the forward measure, times the state's discount."""
    exposure = model.volatility * float(model.duration(years)[0])
    drift = -exposure * float(model.duration(years)[0]) / 2
    chances = _chances(model, start, end, years, drift)
    return np.ascontiguousarray(chances.T * np.exp(-exposure * _states(start)))


def _grids(model: HullWhite, times: Floats, gaps: Floats, end: float) -> list[NodeRange]:
    """A grid for each date. Dates with ordinary steps on both sides share one, and its weights."""
    steps, spread = np.sqrt(model.variance(gaps)), np.sqrt(model.variance(times))
    # The error at a kink grows with the volatility, and falls with the cube of the spacing.
    fineness = _FINENESS * max(model.volatility / 0.01, 1) ** (1 / 3)
    usual = min(float(np.median(steps)), math.sqrt(model.variance(0.5)[0])) / fineness
    own = np.minimum(steps / 1.2, np.append(steps[1:], np.inf))
    # Early on the state has spread over few nodes, so each one's place at the kink counts.
    own[:3] = np.minimum(own[:3], spread[:3] / (2 * fineness))
    # Discounting puts the weight on low rates, the more so the longer the bond has to run.
    lean = model.duration(times) ** 2 / 2 + spread**2 * model.duration(end - times)
    above = _REACH * spread
    below = above + model.volatility * lean
    shared = own >= usual * (1 - 1e-9)
    spacing = np.where(shared, usual, own)
    low, high = (
        np.ceil(np.where(shared, side.max(), side) / spacing).astype(int) for side in (below, above)
    )
    if (low + high).max() > _MOST_NODES:
        raise InputError(
            "volatility",
            "Over so long a term the model's rates range too widely to value the options. Lower "
            "the volatility or raise the mean reversion.",
        )
    return list(zip(spacing.round(12).tolist(), low.tolist(), high.tolist(), strict=True))


def _slopes(values: Floats) -> Floats:
    """The size of the change from node to node; never 0."""
    slopes = np.zeros(values.shape)
    np.subtract(values[:, 2:], values[:, :-2], out=slopes[:, 1:-1])
    return np.abs(slopes) / 2 + 1e-200


def _excess(gain: Floats) -> Floats:
    """`max(gain, 0)`, with the two nodes at the kink set so that weighted sums integrate it well.

    The cubic cancels the first two Euler-Maclaurin terms, wherever the kink lies between them.
    """
    excess, flat = np.maximum(gain, 0.0), gain.ravel()
    across = np.zeros(gain.shape)  # the change over two nodes
    np.subtract(flat[2:], flat[:-2], out=across.ravel()[1:-1])
    across[:, :: gain.shape[1] - 1] = 0.0
    np.abs(across, out=across)
    size = np.abs(flat)
    kink = (size + size < across.ravel()).nonzero()[0]
    span = across.take(kink)
    near = 0.5 - size.take(kink) / span
    excess.ravel()[kink] += span * near * (near * near * (2 / 3) - 1 / 12)
    return excess


def _exercised(gain: Floats) -> Floats:
    """The slope of `_excess`, for a gain in nodes: the weight with which a node counts as ended."""
    near = np.maximum(1 - np.abs(gain), 0)
    return floats((gain > 0) - np.where(gain > 0, 1, -1) * (near > 0) * (near * near / 2 - 1 / 12))


class ModelLattice:
    """The model on one bond's dates, all in years: it pays when `due`, and can end at `times`."""

    def __init__(self, model: HullWhite, due: Floats, times: Floats) -> None:
        # Payments up to and on a date are received whether or not the bond ends there.
        count = np.searchsorted(due, times + 1e-9, side="right")
        on_date = (np.diff(count, prepend=0) > 0) & (due[count - 1] > times - 1e-9)
        self._model, self._gaps = model, np.maximum(np.diff(times, prepend=0), _SHORTEST).round(11)
        clock = np.cumsum(self._gaps)
        starts = np.append(0.0, clock)
        self._grids = [_TODAY, *_grids(model, clock, self._gaps, max(due[-1], clock[-1]))]
        self._levels = np.exp(model.level(starts[:-1], clock)).tolist()
        self._weights = [
            _weights(model, *step)
            for step in zip(self._grids, self._grids[1:], self._gaps.tolist(), strict=False)
        ]
        self._on_date = np.where(on_date, count - 1, -1).tolist()
        # Those between two dates, and after the last, are valued as zeros from the date before.
        firsts, ends = np.append(0, count), np.append(count - on_date, len(due))
        self._between = {
            int(date): (
                paid := slice(firsts[date], ends[date]),
                model.zeros(starts[date], _states(self._grids[date]), due[paid]),
            )
            for date in np.flatnonzero(ends > firsts)
        }

    def values(
        self, payments: Floats, caps: Floats, floors: Floats, held: list[Floats] | None = None
    ) -> Floats:
        """Today's value under each curve. The arguments are present values, a row a curve.

        A date's column of `caps` or `floors` is NaN without a call, or a put. `held` collects,
        from the last date back, the value in each state of a bond that is kept.
        """
        calls, puts = np.isfinite(caps[0]).tolist(), np.isfinite(floors[0]).tolist()
        paid, zeros = self._between[len(calls)]
        values = payments[:, paid] @ zeros
        for date in reversed(range(len(calls))):
            if held is not None:
                held.append(values)
            if calls[date]:
                values = values - _excess(values - caps[:, date, None])
            if puts[date]:
                values = values + _excess(floors[:, date, None] - values)
            if (payment := self._on_date[date]) >= 0:
                values = values + payments[:, payment, None]
            values = values @ self._weights[date]
            values *= self._levels[date]
            if date in self._between:
                paid, zeros = self._between[date]
                values += payments[:, paid] @ zeros
        return floats(values[:, 0])

    def endings(self, payments: Floats, caps: Floats, floors: Floats) -> tuple[Floats, Floats]:
        """The risk-neutral chance that a call, and that a put, ends it on each date; one curve."""
        held: list[Floats] = []
        self.values(payments, caps, floors, held)
        chances = lru_cache(maxsize=4)(partial(_chances, self._model, drift=0.0))
        alive, called, put = floats(1.0), np.zeros(len(held)), np.zeros(len(held))
        for date, values in enumerate(reversed(held)):
            alive = alive @ chances(*self._grids[date : date + 2], self._gaps[date])
            gains = np.vstack([values - caps[0, date], floors[0, date] - values]) / _slopes(values)
            call, back = _exercised(np.nan_to_num(gains, nan=-1.0))
            call = np.minimum(call, 1 - back) if floors[0, date] > caps[0, date] else call
            called[date], put[date] = alive @ call, alive @ back
            alive = alive * (1 - call - back)
        return called.clip(0, 1), put.clip(0, 1)
