from datetime import date

import pytest
from PySide6.QtCore import Qt

from bondstudio.calculators.offers.inputs import offer
from bondstudio.files.session import sessions
from bondstudio.ui.tabs import late_ladder
from tests.ui.driver import Key

LOTS, COST = 4, 6


def shown(user, column=LOTS):
    user.results.catch_up()
    rows = user.window.tab.to_buy.rows
    return [rows.cell(row, column) for row in range(rows.size)]


def test_counts_by_hand_show_a_shortfall_and_one_click_goes_back(user, tmp_path):
    user.go("Ladder")
    tab, lots, cost = user.window.tab, shown(user), user.value("Cost")
    assert user.window.width() == 1280 and not tab.back.isVisible()
    tab.to_buy.setFocus()
    tab.to_buy.setCurrentIndex(tab.to_buy.rows.index(1, 0))  # typing on the name goes to the count
    for count in "03":
        user.bot.keyClicks(tab.to_buy, count)
        user.bot.keyClick(tab.to_buy.focusWidget(), Key.Key_Return)
        user.bot.wait(1)
    assert shown(user) == [lots[0], 0, 3, *lots[3:]]
    assert "Short by" in user.cards and "not met in full" in user.results.notes.text()
    user.page("Ledger")
    assert user.results.table_part.content.flagged.any()
    user.menu("Save As", tmp_path / "mine.bonds")
    assert sessions.load(tmp_path / "mine.bonds").report().value("Cost") == user.value("Cost")
    user.page("To buy")
    user.click(tab.back)
    assert (shown(user), user.value("Cost")) == (lots, cost)
    user.press(Key.Key_Z)
    user.press(Key.Key_Z)
    assert shown(user) == [lots[0], 0, *lots[2:]]


@pytest.mark.parametrize(
    ("text", "words"), [("2x", "not a"), ("-1", "at least 0"), ("1.5", "whole")]
)
def test_text_that_is_no_count_changes_nothing(user, text, words):
    user.go("Ladder")
    lots = shown(user)
    user.type_cell(user.window.tab.to_buy, 0, LOTS, text)
    assert shown(user) == lots and words in user.window.tab.remark.text()
    assert user.session.inputs("ladder").by_hand is None


def test_an_offer_that_the_solver_passed_over_can_be_given_a_count(user):
    user.go("Ladder")
    bonds = user.value("Bonds to buy")
    user.page("Considered")
    view = user.window.tab.considered
    row = [view.rows.cell(n, LOTS) for n in range(view.rows.size)].index(0)
    user.type_cell(view, row, LOTS, "2")
    assert user.value("Bonds to buy") == bonds + 1


@pytest.mark.parametrize("today", [date(2026, 12, 23)], indirect=True)
def test_a_cheaper_list_waits_to_be_taken_and_is_then_the_one_saved(user, tmp_path, monkeypatch):
    monkeypatch.setattr(late_ladder, "_PAUSE_MS", 0)
    user.go("Ladder")
    tab = user.window.tab
    for income in range(12_000, 20_000, 500):  # until the first answer is not the best
        user.type(income=str(income))
        cost, session = user.value("Cost"), user.session
        user.bot.waitUntil(lambda: not tab.search.pending, timeout=20_000)
        if tab.cheaper.isVisible():
            break
    assert (user.value("Cost"), user.session) == (cost, session)
    user.click(tab.cheaper)
    assert user.value("Lowest possible") <= user.value("Cost") < cost
    assert user.results.table_part.title == "To buy"
    assert shown(user, COST)[-1] == pytest.approx(user.value("Cost"))
    user.menu("Save As", tmp_path / "best.bonds")
    assert sessions.load(tmp_path / "best.bonds").report().value("Cost") == user.value("Cost")


def test_a_long_list_is_worked_out_in_the_background_from_either_tab(user):
    offers = tuple(
        offer(coupon=4.0, maturity=date(2027 + n % 30, 1 + n % 12, 15), yield_=4 + n / 1000)
        for n in range(400)
    )
    session = user.session.edited("compare", user.session.inputs("compare").changed(offers=offers))
    user.window.document.change(
        session.edited("ladder", session.inputs("ladder").with_offers(offers))
    )
    tab = user.window.tab

    def cost():
        user.bot.waitUntil(lambda: user.results.is_current, timeout=20_000)
        assert shown(user, COST)[-1] == pytest.approx(user.value("Cost"))
        return user.value("Cost")

    own = cost()
    user.type_cell(tab.to_buy, 0, LOTS, "100")
    assert cost() > own and shown(user)[0] == 100
    user.click(tab.back)
    user.choose(offers_from="Compare's offers")
    assert cost() == own
    user.choose(offers_from="This tab's offers")
    cost()
    user.page("Offers")
    assert tab.holdings.rows.size == 400


def test_a_table_of_needs_after_tax_from_typed_quotes(user):
    user.go("Ladder")
    for quote in ("UST 4 3/26/2027 100", "UST 5 3/26/2028 100"):
        user.press(Key.Key_L)
        user.bot.keyClicks(user.window.focusWidget(), quote)
        user.press(Key.Key_Return, Qt.KeyboardModifier.NoModifier)
    assert [row.coupon for row in user.session.inputs("ladder").offers] == [4, 5]
    user.type(first="2027-04-01", income="0.01")
    user.choose(every="By a table of needs")
    user.type_cell(user.field("needs").grid, 1, 1, "10,800")
    user.bot.keyClick(user.field("after_tax"), Key.Key_Space)
    assert "Type a tax rate" in user.results.veil.message
    user.type(income_tax="20")
    assert user.value("Cost") == pytest.approx(10_000.02)  # 4 coupons of 250, less 20%
    user.choose(goal="Income from a sum")
    assert user.results.report.answer == "Income a year"
