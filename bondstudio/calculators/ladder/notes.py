"""What stands beside a ladder's figures: doubts, what was left out, and what is not counted."""

from functools import partial

import numpy as np

from bondstudio.calculators.framework.problem import Others
from bondstudio.calculators.framework.questions import Offer, Question
from bondstudio.calculators.framework.report import Doubt
from bondstudio.calculators.ladder.inputs import LadderInputs
from bondstudio.calculators.ladder.outcome import Outcome, years_in_words
from bondstudio.calculators.ladder.solution import Solution
from bondstudio.core.errors import InputError
from bondstudio.core.ladders import remarks
from bondstudio.notation.numbers import write_money
from bondstudio.notation.style import PLAIN, quoted

_MUCH = 0.1  # of the income
_MOST_NOTES = 6  # of one sort: the tables have the rest
CREDIT = "Credit risk is not counted: every issuer is taken to pay in full."


def compare_offers(inputs: LadderInputs, others: Others) -> list[str]:
    """The way to the user's offers on the Compare tab, while this one has none of theirs."""
    if inputs.offers_from != "own" or not inputs.only_samples:
        return []
    try:
        source = others("compare")
    except InputError:
        return []
    if source.inputs.only_samples:
        return []
    count = len(source.inputs.offers)
    note = Offer(f"{quoted(source.name)} has offers of yours: set Choose from to use them.")
    mended = partial(inputs.changed, offers_from="compare", by_hand=None)
    note.question = Question(
        "offers_from", f"Compare has {count:,} of yours.", "Use them", mended, note
    )
    return [note]


def left_out(solution: Solution) -> list[str]:
    """The offers and the holdings that play no part, and why."""
    stock = solution.stock
    held = remarks.left_out_notes(solution.held_left_out, stock.holding_name, "holding")
    return held[:_MOST_NOTES] + remarks.left_out_notes(solution.left_out, stock.name)[:_MOST_NOTES]


def _idle(outcome: Outcome) -> list[str]:
    idle, ladder = outcome.idle, outcome.ladder
    if idle.sum() <= _MUCH * max(outcome.drawn.sum(), 1.0):
        return []
    share, years = idle.sum() / ladder.ledger.need.sum(), ladder.ledger.day[idle > 0.005]
    return [
        f"{share:.0%} of the income is only your own cash, idle for over two years, because no "
        f"offer matures in time for {years_in_words(years)}. Add offers for those years."
    ]


def _doubts(solution: Solution, outcome: Outcome) -> list[str]:
    ladder, stock = solution.ladder, solution.stock
    found = remarks.warnings(ladder, stock.name)[: 2 * _MOST_NOTES] + _idle(outcome)
    if lost := solution.lost:
        found.append(
            f"Purchases of yours that are off the list, since their offers have gone or cannot be "
            f"used: {len(lost):,}, such as {lost[0]}."
        )
    if solution.inputs.whole and (ladder.counts % 1).round(9).any():
        found.append("Some of your counts are not whole lots.")
    if solution.inputs.goal != "income" and ladder.cost > solution.inputs.budget + 0.005:
        found.append("This list costs more than the sum to invest.")
    bought = [(row, stock.offers[row]) for row in ladder.bought.tolist()]
    found += [f"{stock.name(n)}: {row.warning}" for n, row in bought if row.warning][:_MOST_NOTES]
    if any(row.sample for _, row in bought):
        found.append("These offers are samples, with made-up prices: import or type your own.")
    return found


def notes(solution: Solution, outcome: Outcome) -> list[str]:
    """Doubts first, then the facts in order of weight."""
    ladder, stock, found = solution.ladder, solution.stock, []
    if solution.is_by_hand:
        found.append("The counts are yours, not the solver's.")
    if stock.holdings:
        counted = len(stock.holdings) - len(solution.held_left_out)
        pays = write_money(ladder.plan.from_holdings.sum(), ladder.plan.terms.currency, PLAIN, 2)
        found.append(
            f"Holdings counted from {quoted(stock.portfolio)}: {counted:,}, which pay {pays} by "
            "the last date."
        )
    settles = ladder.plan.offers.settlement[ladder.bought]
    if own := np.count_nonzero(settles != ladder.plan.settlement):
        found.append(
            f"Purchases priced for their own date and not for the ladder's: {own:,}. Clear the "
            "offers' Settlement cells to use this tab's."
        )
    found += [CREDIT, *remarks.notes(ladder, stock.name), *left_out(solution)]
    doubts, empty = [*map(Doubt, _doubts(solution, outcome))], remarks.why_nothing(ladder)
    # An empty list is the first thing to explain, unless it is the user's own or none is needed.
    if empty and ladder.opening_cash and not solution.is_by_hand:
        return [*map(Doubt, empty), *doubts, *found]
    return [*doubts, *empty, *found]
