"""Early redemption: the dates on which a schedule of calls or puts can be used."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from bondstudio.core.cashflows.flows import WHOLE, Flows
from bondstudio.core.cashflows.terms import Bonds, CouponDates
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats, ragged

B = TypeVar("B", bound=Bonds)


@dataclass(frozen=True, eq=False)
class Options(Columns):
    """Entries of call or put schedules; `owner` is the row of the bond.

    An entry holds on `start` and, if `onward`, on each later coupon date until the bond's next
    such entry. `start` is a day number or, for a bond without dates, a number of periods.
    """

    owner: Ints
    start: Floats
    price: Floats  # per 100
    onward: Bools
    notice: Floats  # days in which a bond that is callable already can be called; NaN for none

    @classmethod
    def of(
        cls, entries: Sequence[tuple[int, float, float, bool]], notice: float = np.nan
    ) -> "Options":
        """From (owner, start, price, onward) entries."""
        owner, start, price, onward = np.array(entries, dtype=np.float64).reshape(-1, 4).T
        return cls(owner.astype(np.int64), start, price, onward > 0, np.full(len(start), notice))


@dataclass(frozen=True, eq=False)
class Redemptions(Columns):
    """The times before maturity at which bonds can be redeemed, ordered by bond and time."""

    owner: Ints
    time: Floats  # in the unit of Options.start
    price: Floats


def _ends(options: Options, maturity: Floats) -> tuple[Options, Floats]:
    """The entries, running ones first and in order, and the time before which each one ends."""
    options = options.take(np.lexsort((options.start, options.owner, ~options.onward)))
    end = maturity[options.owner].astype(np.float64)
    followed = np.flatnonzero((options.owner[:-1] == options.owner[1:]) & options.onward[1:])
    end[followed] = np.minimum(options.start[followed + 1], end[followed])
    return options, np.where(options.onward, end, options.start)


def _merge(options: Options, entry: Ints, times: Floats, live: Bools) -> Redemptions:
    """Coupon dates and the entries' own dates together; an entry's own date wins a tie."""
    entry = np.concatenate([entry, np.flatnonzero(live)])
    times = np.concatenate([times, options.start[live]])
    order = np.lexsort((times, options.owner[entry]))
    found = Redemptions(options.owner[entry], times, options.price[entry]).take(order)
    last = np.ones(len(found), dtype=bool)
    last[:-1] = (found.owner[1:] != found.owner[:-1]) | (np.diff(found.time) > WHOLE)
    return found.take(last)


def redemptions_by_date(bonds: Bonds, options: Options) -> Redemptions:
    """Every day after settlement and before maturity on which the entries can be used."""
    if not len(options):
        return Redemptions(options.owner, options.start, options.price)
    options, end = _ends(options, bonds.maturity.astype(np.float64))
    owners = bonds.take(options.owner)
    grid, start = CouponDates.of(owners), options.start.astype(np.int64)
    # Notional dates inside a long first or last period are not coupon dates.
    after = np.maximum(np.maximum(start, owners.settlement), owners.first_coupon - 1)
    first = grid.number(after) + 1
    last = np.minimum(grid.number(end.astype(np.int64) - 1), 0)
    entry, place = ragged(np.maximum(last - first + 1, 0))
    days = grid.take(entry).date(first[entry] + place)
    live = (start > owners.settlement) & (start < owners.maturity)
    begun = options.onward & (start <= owners.settlement)
    soonest = owners.settlement + np.maximum(options.notice, 1)
    noticed = np.isin(options.owner, options.owner[begun]) & (start <= soonest) & (soonest < end)
    entry, times = (
        np.append(entry, np.flatnonzero(noticed)),
        np.append(days, soonest[noticed]),
    )
    return _merge(options, entry, floats(times), live)


def redemptions_by_period(periods: float, options: Options) -> Redemptions:
    """The same for one bond bought on a coupon date, `periods` before its maturity."""
    options, end = _ends(options, np.array([periods]))
    first = np.floor(np.maximum(options.start, 0) + WHOLE) + 1
    entry, place = ragged(np.maximum(np.ceil(end - WHOLE) - first, 0).astype(np.int64))
    live = (options.start > WHOLE) & (options.start < periods - WHOLE)
    return _merge(options, entry, first[entry] + place, live)


def redeemed_early(bonds: B, redemptions: Redemptions) -> B:
    """One bond for each redemption, ending on its day at its price."""
    return bonds.take(redemptions.owner).changed(
        called=redemptions.time.astype(np.int64), redemption=redemptions.price
    )


def has_time(flows: Flows) -> Bools:
    """Which redemptions can have a yield: a day count can leave no time before tomorrow."""
    return flows.wait + flows.span > 0
