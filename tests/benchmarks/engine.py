"""From terms and a price to accrued, yield, durations and convexity, beside QuantLib."""

from functools import partial

import numpy as np

from bondstudio.api import price_bonds
from bondstudio.calculators.portfolio import valuation
from tests.benchmarks.holdings import DATA, mixed
from tests.benchmarks.quantlib_script import figures
from tests.benchmarks.scale import SETTLEMENT, by_turns, random_bonds, seconds, show
from tests.peer import peer_date

COUNT, HOLDINGS = 100_000, 10_000


def main():
    maturity, coupon, price = random_bonds(COUNT)
    solve = partial(
        price_bonds, settlement=SETTLEMENT, maturity=maturity, coupon=coupon, price=price
    )
    day = peer_date(SETTLEMENT.item())
    terms = list(
        zip(map(peer_date, maturity.tolist()), coupon.tolist(), price.tolist(), strict=True)
    )
    tenths = [terms[start : start + COUNT // 10] for start in range(0, COUNT, COUNT // 10)]
    ours, times, expected = by_turns(
        solve, [lambda some=some: [figures(day, *bond) for bond in some] for some in tenths]
    )
    theirs = np.median(times) * len(tenths)
    show("Bond Studio, a bond", ours / COUNT * 1e6, "µs")
    show("QuantLib, a bond", theirs / COUNT * 1e6, "µs")
    show("Times faster", theirs / ours, at_least=200)
    gap = np.abs(solve().yield_ - np.concatenate(expected)[:, 1]).max()
    show("Largest gap in yield", gap, "points", at_most=1e-6)
    mixed_holdings()


def mixed_holdings():
    rows, day = mixed(HOLDINGS), SETTLEMENT.item()

    def reprice():
        valuation._last_blocks.clear()
        return valuation.price_holdings(rows, day, DATA)

    taken, book = seconds(reprice, 5)
    show("10,000 holdings of mixed kinds reprice in", taken, "s", at_most=1)
    show("Of them, without a value", np.count_nonzero(~book.counted), at_most=0)
