"""The cash of a ladder, date by date, for any counts of lots."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.ladders.plan import Plan
from bondstudio.core.numerics.arrays import Columns, Floats, Ints

_ROUNDING = 0.005  # less than this is no shortfall


@dataclass(frozen=True, eq=False)
class Ledger(Columns):
    """A row for each need, with what has arrived since the one before.

    The `balance` is what is left after the need; where no cash is carried, it is then spent.
    A `shortfall` is taken to be found elsewhere, so it does not count against later needs.
    """

    day: Ints
    coupons: Floats
    principal: Floats
    held: Floats  # from the holdings already owned
    interest: Floats  # on the balance before
    need: Floats
    balance: Floats
    shortfall: Floats


def bought_income(plan: Plan, counts: Floats) -> tuple[Floats, Floats]:
    """The coupons and the principal of these lots for each need; last, those that come later."""
    paid = plan.receipts.take(counts[plan.receipts.owner] != 0)
    lots = counts[paid.owner]
    return plan.by_date(paid.day, lots * paid.coupon), plan.by_date(paid.day, lots * paid.principal)


def least_cash(plan: Plan, counts: Floats) -> float:
    """The opening cash with which these lots meet every need; without carry, one of that day."""
    lacking = plan.needs.amount - plan.from_holdings - np.add(*bought_income(plan, counts))[:-1]
    if plan.terms.carry:
        return max(float(np.cumsum(lacking / plan.grown).max()), 0.0)
    return max(float(lacking[0]), 0.0) if plan.needs.day[0] == plan.settlement else 0.0


def ledger_of(plan: Plan, counts: Floats, opening_cash: float) -> Ledger:
    """The ledger of a count for each offer."""
    coupons, principal = (amounts[:-1] for amounts in bought_income(plan, counts))
    net = coupons + principal + plan.from_holdings - plan.needs.amount
    rates = plan.grown / np.append(1.0, plan.grown[:-1]) - 1
    rows, cash = [], opening_cash
    for rate, amount in zip(rates.tolist(), net.tolist(), strict=True):
        left = cash + cash * rate + amount
        rows.append((cash * rate, max(left, 0.0), -left if left < -_ROUNDING else 0.0))
        cash = max(left, 0.0) if plan.terms.carry else 0.0
    interest, balance, shortfall = np.array(rows).T
    held, needs = plan.from_holdings, plan.needs
    return Ledger(needs.day, coupons, principal, held, interest, needs.amount, balance, shortfall)
