from datetime import date

import pytest
from scipy.optimize import brentq

from bondstudio.calculators.ladder.purchase import to_portfolio
from bondstudio.calculators.offers.inputs import offer
from bondstudio.calculators.portfolio.inputs import holding
from bondstudio.calculators.session import Session
from bondstudio.core.errors import InputError
from bondstudio.files.session.examples import examples
from bondstudio.notation.style import PLAIN
from tests.support import doubts

GAP = examples()["ladder-gap-year"]


def changed(session=GAP, **values):
    return session.edited("ladder", session.inputs("ladder").changed(**values))


def column(report, table, title):
    found = next(part.content for part in report.tables if part.title == table)
    chosen = next(each for each in found.columns if each.title == title)
    return [chosen.cell(row) for row in range(len(found))]


def test_the_rates_by_a_plain_sum():
    report, cash = GAP.report(), 616.3554
    for flow in (8400 + 570 + 405, 19_570 + 405, 405, 9405):
        cash = cash * 1.02 + flow - 10_000
    drawn, paid = [10_000, 10_000, 10_000, 10_000 + cash], [9375, 19_975, 405, 9405]

    def rate(flows, cost):
        return brentq(lambda y: sum(f / (1 + y) ** n for n, f in enumerate(flows, 1)) - cost, 0, 1)

    assert report.value("Ladder yield") == pytest.approx(100 * rate(drawn, 36_429.36), abs=1e-4)
    assert report.value("Bonds' yield") == pytest.approx(100 * rate(paid, 35_813), abs=1e-8)
    assert report.value("Withdrawal rate") == pytest.approx(1e6 / 36_429.36, abs=1e-4)
    assert column(report, "By rung", "Together")[2] < 1000  # the gap year keeps its row
    assert column(report, "By rung", "Cost of its lots") == pytest.approx(
        [8080, 18_715, 0, 9018, 35_813]
    )
    assert doubts(report) == ""


def test_a_sum_buys_the_income_that_costs_it():
    report = changed(goal="sum", budget=36_385.56, whole=False).report()
    assert report.answer == "Income a year"
    assert report.value("Income a year") == pytest.approx(10_000, abs=0.01)


def test_equal_rungs_mark_a_year_that_nothing_fills():
    report = changed(goal="rungs", budget=30_000.0).report()
    assert column(report, "To buy", "Face value") == [10_000, 10_000, 10_000, None, 30_000]
    assert report.value("Not invested") == pytest.approx(30_000 - 10_100 - 9850 - 10_020)
    assert "2029-03-16" in doubts(report)


@pytest.mark.parametrize("every", ["year", "month"])
def test_years_that_no_offer_reaches_are_called_idle(every):
    said = doubts(changed(years=10, every=every).report())
    assert "idle" in said and "to 203" in said and "2028" not in said
    assert "idle" not in doubts(changed(every=every).report())


@pytest.mark.parametrize("today", [None, date(2026, 12, 23), date(2031, 8, 29)])
@pytest.mark.parametrize("money", ["nominal", "real"])
def test_the_starter_says_that_it_is_made_of_samples(today, money):
    report = changed(Session(today=today), money=money).report()
    assert doubts(report).startswith("These offers are samples")
    assert ("TIPS" in column(report, "To buy", "Name")[0]) == (money == "real")


def test_only_the_users_own_holdings_count():
    session = changed(with_holdings=True)
    samples = session.inputs("portfolio").changed(settlement=date(2026, 3, 27))
    own = holding(face=10_000.0, coupon=0.0, maturity=date(2029, 3, 16), price=90.0)
    called = samples.holdings[-1].changed(name="Mine")
    ladder = session.current
    touched = session.edited("portfolio", samples)
    assert touched.report(ladder).value("Cost") == GAP.report().value("Cost")
    held = samples.changed(holdings=(*samples.holdings, own, called))
    report = session.edited("portfolio", held).report(ladder)
    assert column(report, "Ledger", "Holdings")[1:] == [0, 0, 10_000, 0]
    assert report.value("Drawn in all") == pytest.approx(30_000)
    assert "called early" in column(report, "Holdings left out", "Why it does not count")[0]


def test_counts_by_hand_follow_their_offers_and_not_their_places():
    session = GAP.edited("ladder", GAP.report().solution.with_count(1, 18))
    offers = session.inputs("ladder").offers
    report = changed(session, offers=offers[::-1]).report()
    assert column(report, "To buy", "Lots")[:3] == [8, 18, 9]
    assert report.value("Short by") > 1000
    assert "off the list" in doubts(changed(session, offers=offers[1:]).report())


def test_a_list_that_was_searched_for_lapses_when_it_no_longer_serves():
    session = examples()["ladder-ten-bonds-in-lots"]
    solution = session.report().solution
    kept = solution.with_cash(1e6).by_hand
    needs = tuple(row.changed(amount=row.amount * 3) for row in solution.inputs.needs)
    with_it, without = (changed(session, needs=needs, searched=s).report() for s in (kept, None))
    assert with_it.value("Cost") == without.value("Cost")


def test_a_list_that_is_added_to_the_portfolio_is_not_bought_twice():
    session, _ = to_portfolio(changed(with_holdings=True))
    held = session.inputs("portfolio").holdings
    assert [(row.face, row.bought_at) for row in held] == [(8e3, 101), (19e3, 98.5), (9e3, 100.2)]
    assert session.report(session.on("ladder")).value("Cost") == pytest.approx(616.36, abs=0.005)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"offers": ()}, "There are no offers"),
        ({"offers": (offer(name="Savings", kind="savings", coupon=4.0),)}, "under Cash earns"),
        ({"money": "real"}, "No offer can help"),
        ({"offers": (offer(coupon=3.0, maturity=date(2020, 1, 1), price=99.0),)}, "No offer can"),
        ({"goal": "rungs", "first": date(2040, 1, 1)}, "No offer that can be used matures"),
    ],
)
def test_no_offer_that_helps_gets_a_sentence(values, words):
    report = changed(**values).report()
    assert not report.figures and words in report.notes[0]
    assert report.tables[0].title == "Offers"


def test_after_tax_by_a_plain_sum():
    par = (offer(coupon=5.0, maturity=date(2027, 3, 16), price=100.0, frequency=1),)
    before = changed(offers=par, years=1, income=10_400.0, income_tax=20.0)
    report = changed(before, after_tax=True).report()
    assert report.value("Cost") == pytest.approx(10_000)
    assert report.value("Bonds' yield") == report.value("Ladder yield") == pytest.approx(4)
    assert before.report().value("Bonds' yield") == pytest.approx(5)
    with pytest.raises(InputError, match="Type a tax rate"):
        changed(after_tax=True).report()


def test_the_yield_counts_tax_that_is_paid_before_a_zero_is():
    zero = offer(maturity=date(2030, 3, 16), price=100 / 1.05**4, frequency=1, issue_yield=5.0)
    session = changed(offers=(zero,), first=date(2030, 3, 16), years=1, income_tax=20.0)
    assert changed(session, after_tax=True).report().value("Bonds' yield") == pytest.approx(4)


def test_a_count_typed_in_an_old_table_keeps_the_edits_made_since():
    table = GAP.report().tables[0].content
    once = table.typed(0, "7", PLAIN, GAP.inputs("ladder").changed(income=9000.0))
    twice = table.typed(1, "18", PLAIN, once)
    report = GAP.edited("ladder", twice).report()
    assert column(report, "To buy", "Lots")[:3] == [7, 18, 9]
    assert column(report, "Ledger", "Needed")[1] == 9000


def test_an_empty_list_is_explained_before_anything_else():
    large = tuple(row.changed(minimum=1e6) for row in GAP.inputs("ladder").offers)
    report = changed(offers=large).report()
    assert report.value("Bonds to buy") == 0
    assert "minimums are too large" in report.notes[0]
