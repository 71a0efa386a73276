"""Level legs: weighted and added up, they make bonds whose payments are not level."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.cashflows.flows import payments
from bondstudio.core.cashflows.schedule import Schedule, payment_dates, periods_between, resolve
from bondstudio.core.cashflows.terms import Bonds, CouponDates
from bondstudio.core.conventions.day_counts import EXACT_YEAR
from bondstudio.core.numerics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Legs(Schedule):
    """Each pays `weight` times its flows to the bond in the row `owner`."""

    owner: Ints
    weight: Floats
    closing: Bools  # whether the owner is in its last period

    @classmethod
    def of(cls, schedule: Schedule) -> "Legs":
        """One whole leg for each bond."""
        size = len(schedule)
        return cls(
            **vars(schedule),
            owner=np.arange(size),
            weight=np.ones(size),
            closing=schedule.span == 0,
        )

    @property
    def in_last_period(self) -> Bools:
        """A leg that ends early is still discounted as its owner is."""
        return self.closing


def annuities_from(bonds: Bonds, start: Ints) -> Schedule:
    """The bonds' coupons at a rate of 1, without principal, for what accrues from `start` on.

    `start` lies after the beginning of the current period, and before the bond's end.
    """
    whole, grid = resolve(bonds.changed(coupon=1.0)), CouponDates.of(bonds)
    skipped = np.where(
        start < whole.next, 0, np.minimum(grid.number(start) + 1 - whole.next_number, whole.run + 1)
    ).astype(np.int64)
    in_tail = skipped > whole.run
    opens = np.where(skipped > 0, grid.date(whole.next_number + skipped - 1), whole.previous)
    regular = periods_between(bonds, grid, opens, grid.date(whole.next_number + skipped))
    periods = np.select([skipped == 0, in_tail], [whole.opening, whole.span - whole.run], regular)
    before = periods_between(bonds, grid, opens, start)
    first = whole.coupon * (periods - before)
    accrued = whole.coupon * np.where(start < bonds.settlement, whole.elapsed - before, 0.0)
    sellers = whole.ex_dividend & (skipped == 0)
    delay = np.where(in_tail, whole.span, skipped)
    return whole.changed(
        first=np.where(sellers, 0.0, first),
        accrued=accrued - first * sellers,
        run=np.maximum(whole.run - skipped, 0),
        last=np.where(in_tail, 0.0, whole.last),
        redemption=0.0,
        span=whole.span - delay,
        wait=whole.wait + delay,
        lead=whole.lead + delay,
        next_number=whole.next_number + skipped,
    )


def by_exact_days(legs: Legs, bonds: Bonds, plain: Schedule) -> Legs:
    """A leg for each payment, sized and timed by its own days. `bonds` and `plain` own them."""
    listed, terms = payments(legs), bonds.take(legs.owner)
    due, each = payment_dates(terms, legs, listed), legs.take(listed.owner)
    a_day = (terms.frequency / EXACT_YEAR[terms.day_count])[listed.owner]
    regular = (listed.number > 0) & (listed.number <= each.run)
    wait = (due - terms.settlement[listed.owner]) * a_day
    return each.changed(
        first=listed.coupon * np.where(regular, np.diff(due, prepend=0) * a_day, 1.0),
        redemption=listed.principal,
        accrued=np.where(listed.number == 0, each.accrued, 0.0),
        wait=wait,
        lead=np.maximum(wait - (plain.wait - plain.lead)[each.owner], 0),
        end=due,
        **dict.fromkeys(("run", "last", "span"), 0.0),
    )
