"""Cash flows of bonds, in a form whose size does not depend on the number of coupons."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats, ints, ragged

# A term typed in years is a whole number of periods when it is this close to one.
WHOLE = 1e-9


@dataclass(frozen=True, eq=False)
class Flows(Columns):
    """What the buyer of each bond receives. Amounts are per 100 and times in coupon periods.

    The payments are `first`, after `wait`; then `run` level coupons, a period apart; and
    `last` with `redemption`, `span` after the first payment.
    """

    frequency: Ints
    method: Ints  # a code of methods.METHOD_CODES
    coupon: Floats
    first: Floats  # 0 when the bond is ex-dividend
    run: Floats
    last: Floats  # an odd last coupon; 0 when the last coupon is one of the above
    redemption: Floats
    span: Floats
    wait: Floats
    lead: Floats  # whole notional periods inside `wait`: above 0 only in a long first period
    elapsed: Floats  # since interest began to accrue
    accrued: Floats
    principal_years: Floats  # the `split` method's time to redemption

    @property
    def in_last_period(self) -> Bools:
        """Which bonds have one payment left."""
        return np.asarray(self.span == 0)

    @property
    def total(self) -> Floats:
        """The sum of the payments."""
        return self.first + self.coupon * self.run + self.last + self.redemption

    @property
    def years(self) -> Floats:
        """The time to the last payment."""
        return (self.wait + self.span) / self.frequency


@dataclass(frozen=True, eq=False)
class Payments(Columns):
    """The payments of many bonds laid end to end; `owner` is the row of the bond."""

    owner: Ints
    number: Ints  # from 0, within the bond
    time: Floats  # coupon periods from settlement
    coupon: Floats
    principal: Floats

    @property
    def amount(self) -> Floats:
        """Coupon and principal together."""
        return self.coupon + self.principal


def flows_by_periods(
    *,
    coupon: ArrayLike,
    redemption: ArrayLike,
    periods: ArrayLike,
    frequency: int,
    method: ArrayLike,
    elapsed: ArrayLike = 0.0,
    days_to_coupon: float | None = None,
) -> Flows:
    """Flows of bonds described without dates.

    `coupon` is one period's coupon. Redemption comes `periods` after the last coupon date, with
    accrued interest if that is not a whole number. `elapsed` of the current period has gone.
    """
    level, gone, end = floats(coupon), floats(elapsed), floats(periods)
    whole = np.floor(end + WHOLE)
    tail = np.where(end - whole > WHOLE, end - whole, 0.0)
    opening = np.where(whole > 0, 1.0, tail)
    tail = np.where(whole > 0, tail, 0.0)
    run = np.maximum(whole - 1, 0)
    wait = opening - gone
    years_to_coupon = wait / frequency if days_to_coupon is None else days_to_coupon / 365
    return Flows.broadcast(
        frequency=ints(frequency),
        method=ints(method),
        coupon=level,
        first=level * opening,
        run=run,
        last=level * tail,
        redemption=floats(redemption),
        span=run + tail,
        wait=wait,
        lead=0.0,
        elapsed=gone,
        accrued=level * gone,
        principal_years=(run + tail) / frequency + years_to_coupon,
    )


def payment_counts(flows: Flows) -> Ints:
    """How many payment dates each bond has left."""
    return flows.run.astype(np.int64) + 1 + (flows.span > flows.run)


def payments(flows: Flows) -> Payments:
    """Every payment, one by one."""
    counts = payment_counts(flows)
    owner, number = ragged(counts)
    final = number == counts[owner] - 1
    odd_last = number > flows.run[owner]
    coupon = np.where(odd_last, flows.last[owner], flows.coupon[owner])
    return Payments(
        owner=owner,
        number=number,
        time=flows.wait[owner] + np.where(final, flows.span[owner], number),
        coupon=np.where(number == 0, flows.first[owner], coupon),
        principal=np.where(final, flows.redemption[owner], 0.0),
    )
