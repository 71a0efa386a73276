"""Loans as the borrower sees them, and schedules in whole cents."""

import math
from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Columns, Ints, ints
from bondstudio.core.pricing.yields import force_of_return


@dataclass(frozen=True)
class Loan:
    """`proceeds` to use now, against `count` equal payments that come `per_year` times a year."""

    proceeds: float
    payment: float
    count: int
    per_year: float

    @property
    def rate(self) -> float:
        """The true cost for one period: the rate of return of these flows."""
        times = np.arange(1.0, self.count + 1)
        return math.expm1(force_of_return(times, np.full(self.count, self.payment), self.proceeds))


@dataclass(frozen=True, eq=False)
class Instalments(Columns):
    """Each period's amounts in cents; `balance` is what is left afterwards."""

    payment: Ints
    interest: Ints
    balance: Ints


def cents(amount: float) -> int:
    """Cash in whole cents, a half going away from 0."""
    return _whole(amount * 100)


def _whole(value: float) -> int:
    # The extra hair is for a half that floating point holds short.
    return int(math.copysign(math.floor(abs(value) * (1 + 1e-14) + 0.5), value))


def repayments(loan: Loan, rate: float, fixed_total: bool) -> Instalments:
    """The schedule, whose last line closes the balance at 0.

    With a `fixed_total` the interest was agreed in advance, so the last line's interest takes up
    the rounding; otherwise its payment does.
    """
    balance, level, lines = cents(loan.proceeds), cents(loan.payment), list[tuple[int, int, int]]()
    total = cents(loan.payment * loan.count)
    for number in range(1, loan.count + 1):
        interest, payment = _whole(balance * rate), level
        if number == loan.count or payment >= balance + interest:
            payment = total if fixed_total else balance + interest
            interest = payment - balance
        balance, total = balance + interest - payment, total - payment
        lines.append((payment, interest, balance))
        if not balance:
            break
    return Instalments(*ints(lines).T)


def deposits(target: float, deposit: float, count: int, rate: float) -> Instalments:
    """A fund built up to `target`; `balance` is what is still to be saved, and closes at 0."""
    goal, level, fund, lines = cents(target), cents(deposit), 0, []
    for number in range(1, count + 1):
        interest = _whole(fund * rate)
        payment = goal - fund - interest if number == count else min(level, goal - fund - interest)
        fund += interest + payment
        lines.append((payment, interest, goal - fund))
    return Instalments(*ints(lines).T)
