"""A saver chooses among a bill, a CD and a municipal, with keys and clicks and no manual."""

import csv

import pytest
from PySide6.QtWidgets import QApplication

from bondstudio.ui.base import theme
from tests.support import shared
from tests.ui.driver import LEFT, Key, pixels_of

QUOTES = ("182-day bill 4.3", "5% CD 6m", "3.4% municipal 1y at par")


def quote(user, *lines):
    for line in lines:
        user.retype(user.window.quote, line)
        user.bot.keyClick(user.window.quote, Key.Key_Return)
        assert user.window.quote.text() == ""


def pay(user, **rates):
    for name, text in rates.items():
        user.retype(user.window.tab.editors[name], text)


def column(user, title):
    user.results.catch_up()
    rows = user.window.tab.holdings.rows
    place = [each.title for each in rows.table.columns].index(title)
    return [rows.text(row, place) for row in range(rows.size)], place


def shown(user, title):
    return column(user, title)[0]


def said(user):
    verdict = user.window.tab.verdict
    return f"{verdict.answer.text()} {verdict.detail.text()}"


@pytest.fixture
def saver(user):
    user.go("Compare")
    quote(user, *QUOTES)
    pay(user, income_tax="32", state_tax="9")
    return user


def test_the_three_are_side_by_side_and_the_bill_beats_the_cd(user):
    user.go("Compare")
    pay(user, amount="20,000")  # the samples go even though the problem is now the user's
    quote(user, *QUOTES)
    assert shown(user, "Name") == ["5% CD", "Bill", "Municipal 3.4%"]
    assert "before tax" in said(user) and "Type your tax rates" in said(user)

    pay(user, income_tax="32", state_tax="9")
    assert shown(user, "Name") == ["Municipal 3.4%", "Bill", "5% CD"]
    assert shown(user, "After tax") == ["3.400", "3.030", "2.950"]
    assert shown(user, "Taxable equivalent") == ["5.763", "5.136", "5.000"]
    assert shown(user, "Kept a year")[0] == "$685.78"  # 20,000 × (1.017² − 1)
    assert said(user).startswith("Municipal 3.4% leaves most")
    assert "below 23.7%, Bill would leave more" in said(user)  # 1 − 3.4/4.457
    cautions = user.window.tab.cautions.toPlainText()
    assert "6 months to 12 months" in cautions and "Credit risk is not counted" in cautions
    assert "taken to be from your own state" in cautions
    grid, remarks = user.window.tab.holdings, column(user, "Remarks")[1]
    assert grid.columnViewportPosition(remarks + 1) <= grid.viewport().width()
    assert user.window.bar.sizeHint().width() <= user.window.bar.width()
    assert pixels_of(user.results.chart.canvas.grab().toImage(), theme.current().series[2]) > 10


def test_a_municipal_from_another_state_pays_state_tax(saver):
    grid = saver.window.tab.holdings
    grid.setFocus()
    grid.setCurrentIndex(grid.rows.index(0, column(saver, "Taxed as")[1]))
    saver.bot.keyClick(grid, Key.Key_F2)
    saver.select(grid.focusWidget(), "Out-of-state municipal")
    assert shown(saver, "After tax")[0] == "3.094"
    saver.menu("Undo")
    assert shown(saver, "After tax")[0] == "3.400"
    quote(saver, "3.4% muni 1y 100 from another state")
    assert shown(saver, "After tax") == ["3.400", "3.094", "3.030", "2.950"]


def test_accounts_are_offers_and_open_compare_from_any_tab(saver):
    saver.go("Bond")
    quote(saver, "savings 4.1", "treasury money fund 3.9%")
    assert saver.window.key == "compare"
    assert shown(saver, "Name")[3:] == ["Treasury money fund", "Savings"]
    assert shown(saver, "After tax")[3:] == ["2.652", "2.419"]  # 3.9 × 0.68 and 4.1 × 0.59
    assert "can change any day" in saver.window.tab.cautions.toPlainText()


def test_the_working_is_that_of_the_selected_offer(saver):
    grid = saver.window.tab.holdings
    cell = grid.visualRect(grid.rows.index(2, 1)).center()
    saver.bot.mouseClick(grid.viewport(), LEFT, pos=cell)
    saver.page("Working")
    steps = saver.results.working.steps
    assert steps[0].words.startswith("5% CD is ranked 3 of 3")
    (payments,) = [step.table for step in steps if step.table]
    tax = next(each for each in payments.columns if each.title == "Tax")
    assert tax.cell(0) == pytest.approx(10_000 * 0.05 * 184 / 365 * 0.41)


def test_it_is_exported_in_order_printed_saved_and_opened_again(saver, tmp_path):
    saver.menu("Export Table as CSV", tmp_path / "offers.csv")
    rows = list(csv.DictReader((tmp_path / "offers.csv").read_text("utf-8-sig").splitlines()))
    assert [round(float(row["After tax (%)"]), 2) for row in rows] == [3.40, 3.03, 2.95]
    saver.hand_in(tmp_path / "offers.pdf")
    assert (tmp_path / "offers.pdf").read_bytes().startswith(b"%PDF")
    quote(saver, "savings 4.1")
    before = said(saver), shown(saver, "After tax")
    saver.menu("Save", tmp_path / "saver.bonds")
    saver.menu("New")
    saver.menu("Open", tmp_path / "saver.bonds")
    assert (said(saver), shown(saver, "After tax")) == before


def test_a_bond_is_sent_from_its_tab_and_opened_in_it_again(user):
    user.go("Between coupons")
    rate = user.value("Yield")
    user.menu("Compare tab")
    assert shown(user, "Yield") == [f"{rate:.3f}"]
    user.window.tab.holdings.setCurrentIndex(user.window.tab.holdings.rows.index(0, 1))
    user.click(user.window.tab.open_row)
    assert (user.window.key, user.value("Yield")) == ("between", pytest.approx(rate))


def test_a_search_result_comes_in_as_offers_and_never_quietly_as_holdings(user):
    def answer(dialog):
        user.bot.waitUntil(dialog.replace_button.isEnabled)
        assert dialog.replace_button.text() == "Replace the offers"
        user.click(dialog.destination.buttons["portfolio"])
        assert "face of 100" in dialog.destination.reason.text()
        user.click(dialog.destination.buttons["compare"])
        user.click(dialog.add_button)

    user.go("Portfolio")
    user.in_dialog(answer)
    user.menu("Import", shared("samples/broker-search.csv"))
    assert [problem.tab for problem in user.session.problems] == ["compare"]
    assert shown(user, "Minimum") == ["25,000.00", "200,000.00", "250,000.00"]
    assert "costs more than your sum" in user.window.tab.cautions.toPlainText()


def test_many_pasted_offers_are_ranked_in_the_background(saver):
    lines = [f"Note {n}\t{3 + n / 1000}\t2030-05-15\t100" for n in range(400)]
    QApplication.clipboard().setText("\n".join(["Name\tCoupon\tMaturity\tAsk", *lines]))

    def answer(dialog):
        saver.bot.waitUntil(dialog.add_button.isEnabled)
        saver.click(dialog.add_button)

    saver.in_dialog(answer)
    saver.menu("Paste a Table")
    pay(saver, income_tax="0")
    saver.bot.waitUntil(lambda: saver.results.is_current)
    assert shown(saver, "Name")[:2] == ["5% CD", "Bill"]
    assert shown(saver, "Rank") == [str(n) for n in range(1, 404)]
