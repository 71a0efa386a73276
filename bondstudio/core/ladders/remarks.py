"""What to tell the buyer of a ladder, in sentences."""

from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np

from bondstudio.core.conventions.dates import to_date
from bondstudio.core.ladders.doubts import doubted_offers
from bondstudio.core.ladders.ladder import Ladder
from bondstudio.core.ladders.plan import STALE_DAYS, Plan
from bondstudio.core.numerics.arrays import Ints
from bondstudio.core.securities.conversion import CONVERTIBLE

Names = Callable[[int], str]  # of a row
_NAMED = 5


def no_help(plan: Plan) -> str:
    """Why there is nothing to choose from; empty if there is something."""
    if len(plan.usable):
        return ""
    if not len(plan.offers):
        return "There are no offers to choose from."
    reasons = set(plan.left_out.values())
    why = reasons.pop() if len(reasons) == 1 else ""
    why = _of_each(why) if why and len(plan.offers) > 1 else why
    return " ".join(f"No offer can help to meet these needs. {why}".split())


def _of_each(reason: str) -> str:
    """A sentence about one row, said of several."""
    first, _, rest = reason.partition(" ")
    subject = {"It": "Each", "Its": "Each one's"}.get(first)
    return f"{subject} {rest}" if subject else f"All have the same fault. {reason}"


def left_out_notes(reasons: Mapping[int, str], name: Names, what: str = "offer") -> list[str]:
    """A note for each reason, naming the first few rows that were left out for it."""
    groups = defaultdict[str, list[int]](list)
    for row, reason in reasons.items():
        groups[reason].append(row)
    notes = []
    for reason, rows in groups.items():
        names = ", ".join(map(name, rows[:_NAMED]))
        names += f" and {len(rows) - _NAMED:,} more" * (len(rows) > _NAMED)
        several = len(rows) > 1
        count = f"{len(rows):,} {what}{'s are' if several else ' is'}"
        notes.append(f"{count} left out ({names}). {_of_each(reason) if several else reason}")
    return notes


def warnings(ladder: Ladder, name: Names) -> list[str]:
    """Why this ladder may not do what its buyer wants. `name` is of an offer's row."""
    plan, ledger, bought = ladder.plan, ladder.ledger, ladder.bought.tolist()
    doubts = doubted_offers(plan)
    found = [f"{name(row)}: {doubts[row]}" for row in bought if row in doubts]
    if len(short := np.flatnonzero(ledger.shortfall)):
        count = "1 need is" if len(short) == 1 else f"{len(short):,} needs are"
        found.append(
            f"{count} not met in full, from {to_date(ledger.day[short[0]])}: "
            f"{ledger.shortfall.sum():,.2f} is lacking in all."
        )
    days = plan.offers.settlement
    if apart := [row for row in bought if abs(days[row] - plan.settlement) > STALE_DAYS]:
        found.append(
            f"Some prices are for a day far from the settlement on {to_date(plan.settlement)}: "
            f"that of {name(apart[0])} is for {to_date(days[apart[0]])}."
        )
    for row in bought:
        if ladder.counts[row] > plan.most[row] + 1e-9:
            found.append(f"{name(row)}: only {plan.most[row] * plan.terms.lot:,.0f} is available.")
        elif plan.least[row] > 1 and ladder.counts[row] < plan.least[row]:
            found.append(f"{name(row)}: its minimum is {plan.least[row] * plan.terms.lot:,.0f}.")
    return found


def _just_missed(plan: Plan) -> Ints:
    """The needs with offers due by their day, of which none arrives by then."""
    ends, rows, days = plan.last_days, plan.usable, plan.needs.day
    due = np.searchsorted(days, plan.offers.maturity[rows])
    return days[np.setdiff1d(due, np.append(np.searchsorted(days, ends[rows]), len(days)))]


def why_nothing(ladder: Ladder) -> list[str]:
    """Why it buys none of the offers, if that is so."""
    if len(ladder.bought) or not len(ladder.plan.usable):
        return []
    if not ladder.opening_cash:
        return ["Nothing is bought."]
    if ladder.bound is not None and ladder.bound < ladder.cost - 0.005:
        return ["The offers' lots or minimums are too large to help with these needs."]
    return ["No offer is worth buying: cash alone meets these needs for less."]


def notes(ladder: Ladder, name: Names) -> list[str]:
    """What else its buyer should know of the lots that it buys."""
    plan, found = ladder.plan, []
    for row in ladder.bought.tolist():
        if plan.offers.family[row] == CONVERTIBLE:
            found.append(f"{name(row)} counts as a bond that is never converted into shares.")
    if ladder.later > 0.01 * ladder.cost:
        found.append(f"After the last need, these lots pay a further {ladder.later:,.2f}.")
    if len(missed := _just_missed(plan)):
        found.append(
            f"A bond that matures on a closed day pays on the next open one, too late for "
            f"{len(missed):,} of the needs, the first on {to_date(missed[0])}. Needs a few days "
            "later may cost less."
        )
    if plan.terms.tax.given:
        found.append("Tax is estimated, and taken off the coupons and the interest on cash.")
    if plan.terms.real:
        found.append(
            "Amounts are in the money of settlement day. Cash that is carried is taken to keep "
            "up with inflation, and to earn the cash rate on top."
        )
    return found
