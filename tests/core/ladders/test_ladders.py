"""Ladders against SciPy, plain sums, and what must hold of any."""

from datetime import date, timedelta
from itertools import product

import numpy as np
import pytest
from dateutil.relativedelta import relativedelta
from scipy.optimize import linprog

from bondstudio.core import progress
from bondstudio.core.conventions.dates import to_date
from bondstudio.core.errors import InputError
from bondstudio.core.ladders import lots, remarks
from bondstudio.core.ladders.budgets import equal_rungs, income_for
from bondstudio.core.ladders.doubts import doubted_offers
from bondstudio.core.ladders.ladder import by_hand, cheapest
from bondstudio.core.ladders.lots import Terms
from bondstudio.core.ladders.needs import dated_needs, regular_needs
from bondstudio.core.ladders.plan import TOO_FEW, TOO_LATE, plan_of
from bondstudio.core.ladders.search import searched
from bondstudio.core.securities.entries import OptionEntry
from bondstudio.core.securities.security import Security, Trade
from bondstudio.core.securities.tabulate import table_of
from bondstudio.core.tax.rates import TaxRates
from tests.ladder_offers import FIRST, TODAY, scattered, treasuries


def plan(trades, income=40_000, years=10, every="year", held=(), limits=None, **terms):
    needs, owned = regular_needs(income, FIRST, years, every), table_of(held, TODAY)
    offers = table_of(trades, TODAY)
    return plan_of(offers, needs, TODAY, Terms(**terms), held=owned, **(limits or {}))


def bond(coupon, years, price=100, face=100, **terms):
    security = Security(coupon=coupon, maturity=TODAY + relativedelta(years=years), frequency=1)
    return Trade(security=security.changed(**terms), price=price, face=face)


def by_need(trade, days):
    """What 1,000 of a half-yearly bond pays in time for each day, counted by hand."""
    paid, due, back = np.zeros(len(days) + 1), trade.maturity, 0
    last_day = 31 if (due + timedelta(1)).day == 1 else due.day
    while due > TODAY:
        paid[sum(day < due for day in days)] += trade.coupon * 5 + 1000 * (back == 0)
        back += 6
        due = trade.maturity - relativedelta(months=back, day=last_day)
    return paid[:-1]


@pytest.mark.parametrize(("every", "rate"), [("year", 0), ("year", 0.02), ("month", 0.015)])
@pytest.mark.parametrize("seed", range(3))
def test_the_bound_is_scipys_and_the_ledger_a_plain_sum(seed, every, rate):
    trades = scattered(seed, 60, 12)
    ladder = cheapest(found := plan(trades, every=every, cash_rate=rate, business_days=False))
    days = [to_date(day) for day in found.needs.day]
    pays, need = np.array([by_need(trade, days) for trade in trades]), found.needs.amount
    years = 1 + np.arange(len(days)) / (12 if every == "month" else 1)
    growth = (1 + rate) ** np.diff(years, prepend=0)
    carried = np.eye(len(days), len(days) + 1) * growth[:, None] - np.eye(
        len(days), len(days) + 1, 1
    )
    costs = [*found.cost, 1, *[0] * len(days)]
    best = linprog(costs, A_eq=np.hstack([pays.T, carried]), b_eq=need, method="highs-ipm")
    assert ladder.bound == pytest.approx(best.fun, rel=1e-9)
    cash, balances = ladder.opening_cash, []
    for factor, arrives, needed in zip(growth, ladder.counts @ pays, need, strict=True):
        balances.append(cash := cash * factor + arrives - needed)
    assert min(balances) > -1e-6
    assert ladder.ledger.balance == pytest.approx(balances, abs=1e-6)


@pytest.mark.parametrize("offers", [scattered, treasuries])
@pytest.mark.parametrize("every", ["year", "month"])
@pytest.mark.parametrize("seed", range(4))
def test_a_first_answer_is_close_to_the_bound(seed, every, offers):
    ladder = cheapest(plan(offers(seed), years=30, every=every))
    assert not ladder.ledger.shortfall.any()
    assert ladder.bound <= ladder.cost <= ladder.bound * 1.0015


def random_plan(seed):
    random = np.random.default_rng(seed + 1000)  # apart from the numbers that make the offers
    trades = scattered(seed, size := int(random.integers(1, 60)), 12)
    limits = {
        "minimum": random.choice([np.nan, 2000, 5000, 100_000], size),
        "available": random.choice([np.nan, np.nan, 3000, 20_000], size),
    }
    return trades, {
        "income": 10 ** random.uniform(2, 7),
        "years": int(random.integers(1, 15)),
        "every": str(random.choice(["year", "month"])),
        "held": [trade.changed(face=7000) for trade in scattered(seed + 1, seed % 3, 9)],
        "limits": limits if random.random() < 0.5 else None,
        "lot": float(random.choice([1, 100, 1000, 5000])),
        "cash_rate": float(random.choice([0, -0.01, 0.03])),
        "carry": bool(random.random() < 0.7),
        "whole": bool(random.random() < 0.8),
        "tax": TaxRates(income_tax=30 if random.random() < 0.3 else None),
    }


@pytest.mark.parametrize("seed", range(80))
def test_what_holds_of_any_ladder(seed):
    trades, terms = random_plan(seed)
    ladder = cheapest(found := plan(trades, **terms))
    counts, ledger = ladder.counts, ladder.ledger
    assert ladder.cost >= ladder.bound * (1 - 1e-9)
    assert ((counts == 0) | ((counts >= found.least) & (counts <= found.most))).all()
    assert not terms["whole"] or (counts % 1 == 0).all()
    if terms["carry"]:
        assert not ledger.shortfall.any()
        came = ledger.coupons + ledger.principal + ledger.held + ledger.interest - ledger.need
        assert ladder.opening_cash + came.sum() == pytest.approx(ledger.balance[-1], abs=0.01)
        limits = {name: each[::2] for name, each in (terms["limits"] or {}).items()}
        fewer = cheapest(plan(trades[::2], **terms | {"limits": limits}))
        assert fewer.bound >= ladder.bound * (1 - 1e-9)
    elif not terms["tax"].given:
        everything = by_hand(found, np.minimum(found.most, 1e12) * (found.most >= found.least))
        assert ledger.shortfall == pytest.approx(everything.ledger.shortfall, abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_what_trying_every_count_does(seed):
    limits = {"minimum": np.array([3000, 1000, 2000, 1000.0])}
    found = plan(scattered(seed, 4, 4), income=1700, years=4, limits=limits)
    choices = [[0, *range(int(least), 8)] for least in found.least]
    counts = np.array(list(product(*choices)))[:, found.usable]
    best = min(found.matching.total(each) for each in counts)
    assert searched(cheapest(found), None).cost == pytest.approx(best, abs=0.006)


def test_the_search_can_be_cancelled():
    def cancel(_stage, _done):
        raise KeyError("cancelled")

    ladder, token = cheapest(plan(scattered(0))), progress.listener.set(cancel)
    try:
        with pytest.raises(KeyError, match="cancelled"):
            searched(ladder, 600)
    finally:
        progress.listener.reset(token)


def test_needs_at_a_months_end_skip_no_month():
    needs = regular_needs(1200, date(2028, 1, 31), 1, "month")
    assert [to_date(day).day for day in needs.day[:4]] == [31, 29, 31, 30]
    assert needs.amount.tolist() == [100] * 12
    leap = regular_needs(1, date(2028, 2, 29), 2)
    assert to_date(leap.day[1]) == date(2029, 2, 28)


def test_typed_needs_are_sorted_and_added():
    needs = dated_needs([(FIRST, 5), (TODAY, 1), (FIRST, 2)])
    assert (to_date(needs.day[0]), needs.amount.tolist()) == (TODAY, [1, 7])
    with pytest.raises(InputError, match="from 0"):
        dated_needs([(FIRST, float("nan"))])


def test_money_due_on_a_saturday_misses_that_days_need():
    saturday = date(2027, 5, 15)
    offers = table_of([bond(0, 1, 95, maturity=saturday)], TODAY)
    assert plan_of(offers, dated_needs([(saturday, 1000)]), TODAY).left_out == {0: TOO_LATE}
    needs = dated_needs([(saturday, 1000), (saturday + timedelta(2), 1000)])
    ladder = cheapest(plan_of(offers, needs, TODAY))
    assert (ladder.counts.tolist(), ladder.opening_cash) == ([1], 1000)
    assert "too late for 1 of the needs" in remarks.notes(ladder, str)[0]


@pytest.mark.parametrize("carry", [True, False])
def test_a_need_on_settlement_day_is_opening_cash(carry):
    needs, offers = dated_needs([(TODAY, 300), (FIRST, 2000)]), table_of([bond(0, 1, 95)], TODAY)
    found = plan_of(offers, needs, TODAY, Terms(carry=carry, whole=False))
    assert (cheapest(found).opening_cash, cheapest(found).cost) == pytest.approx((300, 2200))
    assert income_for(found, 4400).plan.needs.amount == pytest.approx([600, 4000])


def test_holdings_come_off_the_needs():
    called = bond(9, 2, face=50_000, calls=(OptionEntry(day=FIRST),))
    held = [bond(5, 2, price=None, face=20_000), called]
    found = plan([bond(0, 1, 95), bond(0, 2, 90)], 30_000, 2, held=held)
    ladder = cheapest(found)
    assert ladder.ledger.held.tolist() == [1000, 21_000]
    assert (ladder.counts.tolist(), found.held_left_out) == ([29, 9], {1: lots.CALLABLE})


def test_counts_by_hand_show_their_shortfall():
    found = plan([bond(0, 1, 95), bond(0, 2, 90)], 3000, 2)
    ladder = by_hand(found, [1, 3], opening_cash=500)
    assert ladder.ledger.shortfall.tolist() == [1500, 0]
    assert "1 need is not met in full, from 2027-03-16" in remarks.warnings(ladder, str)[0]
    assert by_hand(found, [1, 3]).opening_cash == 2000
    with pytest.raises(InputError, match="0 or more"):
        by_hand(found, [-1, 3])


def test_what_cannot_be_relied_on_is_left_out():
    trades = [
        bond(4, 2),
        bond(9, 2, calls=(OptionEntry(day=FIRST),)),
        bond(9, 2, kind="floater", spread=1.0, reference_rate=4.0),
        bond(9, 2, kind="tips", index_ratio=1.2),
        bond(9, 2, market="uk-gilt"),
        bond(9, 2, price=-1),
        bond(9, 2),
        bond(5, 1, conversion_ratio=20.0),
    ]
    available = np.where(np.arange(8) == 6, 500, np.nan)
    found = plan(trades, years=2, limits={"available": available})
    reasons = dict(found.left_out)
    assert "price" in reasons.pop(5)
    other = "It pays in GBP, and the needs are in USD."
    assert reasons == {1: lots.CALLABLE, 2: lots.FLOATING, 3: lots.INDEXED, 4: other, 6: TOO_FEW}
    assert "7 counts as a bond that is never converted" in remarks.notes(cheapest(found), str)[0]


def test_no_offers_get_a_sentence():
    assert remarks.no_help(plan([])) == "There are no offers to choose from."
    found = plan([bond(4, 2)], years=3, real=True)
    assert remarks.no_help(found) == f"No offer can help to meet these needs. {lots.NOT_INDEXED}"
    assert cheapest(found).opening_cash == 120_000
    assert "cash alone" in remarks.why_nothing(cheapest(plan([bond(0, 1, 101)])))[0]


@pytest.mark.parametrize("ratio", [1.25, 0.8])
def test_a_real_income_is_in_todays_money_and_counts_on_no_floor(ratio):
    ladder = cheapest(plan([bond(2, 1, 99, kind="tips", index_ratio=ratio)], 51_000, 1, real=True))
    assert ladder.counts.tolist() == [round(50 / ratio - 0.01)]
    assert ladder.bound == pytest.approx(49_500)
    assert ladder.ledger.principal[0] == pytest.approx(ladder.faces[0] * ratio)


def test_after_tax_a_municipal_beats_a_higher_coupon():
    trades = [bond(5, 1, market="us-corporate"), bond(4, 1, market="us-municipal")]
    assert cheapest(plan(trades, years=1)).bought.tolist() == [0]
    taxed = plan(trades, years=1, tax=TaxRates(income_tax=32, state_tax=6), cash_rate=0.05)
    assert cheapest(taxed).bought.tolist() == [1]
    ledger = by_hand(taxed, [10, 0], opening_cash=1000).ledger
    assert (ledger.coupons[0], ledger.interest[0]) == pytest.approx((310, 31))


def test_tax_on_a_zeros_discount_falls_due_before_it_pays():
    zero = bond(0, 2, 100 / 1.21, market="us-corporate", issue_yield=10.0)
    found = plan([zero], years=2, tax=TaxRates(income_tax=50))
    assert by_hand(found, [121]).ledger.coupons == pytest.approx([-5000, -5500])
    assert found.yields == pytest.approx([0.05], abs=1e-4)


def test_real_income_after_tax_loses_the_tax_on_indexation():
    trades, rates = [bond(0, 1, kind="tips", index_ratio=1.5)], TaxRates(income_tax=20)
    with pytest.raises(InputError, match="guess of inflation"):
        plan(trades, real=True, tax=rates)
    ledger = by_hand(plan(trades, real=True, tax=rates.changed(tax_inflation=25)), [1]).ledger
    assert ledger.coupons[0] + ledger.principal[0] == pytest.approx((1875 - 75) / 1.25)


@pytest.mark.parametrize("carry", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_a_sum_buys_about_the_income_that_costs_it(seed, carry):
    trades, held = scattered(seed), [bond(5, 4, face=30_000)]
    budget = cheapest(plan(trades, held=held, carry=carry)).bound
    ladder = income_for(plan(trades, income=1, held=held, carry=carry), budget)
    assert 40_000 * (0.998 if carry else 0.98) < ladder.plan.needs.amount[0] <= 40_000.001
    assert ladder.cost <= budget + 1e-6
    assert not ladder.ledger.shortfall.any()


def test_equal_rungs_take_the_best_yield_and_count_holdings():
    trades = [bond(3, 1), bond(4, 1), bond(4, 2), bond(4, 4), bond(9, 6)]
    limits = {"available": np.array([np.nan, 6000, np.nan, np.nan, np.nan])}
    found = plan(trades, years=4, held=[bond(0, 2, face=3000)], limits=limits, business_days=False)
    ladder = equal_rungs(found, 28_500)
    assert (ladder.counts.tolist(), ladder.cost) == ([4, 6, 7, 10, 0], 27_000)
    assert ladder.ledger.shortfall.tolist() == [0, 0, 9600, 0]
    with pytest.raises(InputError, match="too small"):
        equal_rungs(found, 900)


@pytest.mark.parametrize("offers", [scattered, treasuries])
def test_only_a_wrong_price_is_doubted(offers):
    assert not any(doubted_offers(plan(offers(seed), years=30)) for seed in range(5))
    trades = [*offers(0), bond(4, 20, 68.5, frequency=2)]
    ladder = cheapest(plan(trades, years=30))
    assert list(doubted_offers(ladder.plan)) == [len(trades) - 1]
    assert "Check its price" in remarks.warnings(ladder, str)[0]


@pytest.mark.parametrize(
    ("reason", "of_both"),
    [
        ("It can be called.", "Each can be called."),
        ("Its payments float.", "Each one's payments float."),
        ("Give a price.", "All have the same fault. Give a price."),
    ],
)
def test_one_reason_is_said_once_of_several_offers(reason, of_both):
    (note,) = remarks.left_out_notes({0: reason, 1: reason}, "AB".__getitem__)
    assert note.endswith(f"). {of_both}")
