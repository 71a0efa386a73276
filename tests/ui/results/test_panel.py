import numpy as np
from PySide6.QtWidgets import QApplication

from bondstudio.calculators.framework.report import Doubt
from bondstudio.ui.base import theme
from tests.ui.driver import Key, pixels_of


def test_the_chart_and_table_follow_the_figures_unasked(user):
    results = user.window.tab.results
    user.type(face="2000")
    assert results.cards.cards[0].value == "$1,851.23"
    user.bot.waitUntil(lambda: not results.is_behind)
    assert "$50.00" in [results.table.results.text(0, column) for column in range(4)]
    line = results.chart.chart.series[0]
    assert round(np.interp(6, line.x, line.y)) == 1851


def test_a_table_copied_straight_after_a_key_is_the_new_one(user):
    results = user.window.tab.results
    user.type(face="2468")
    assert results.is_behind
    results.table.copy()
    assert "61.7" in QApplication.clipboard().text()


def test_a_table_that_can_be_typed_in_is_never_behind_once_it_is_entered(user):
    user.go("Compare")
    tab = user.window.tab
    user.retype(tab.editors["income_tax"], "3")
    assert "After tax" not in [column.title for column in tab.holdings.rows.table.columns]
    tab.holdings.setFocus()
    assert "After tax" in [column.title for column in tab.holdings.rows.table.columns]
    user.type_cell(tab.holdings, 0, 1, "Renamed")
    assert "Renamed" in [row.security.name for row in tab.inputs.offers]


def test_money_is_in_the_bonds_currency_with_its_digits_a_hover_away(user):
    user.go("Between coupons")
    user.choose(market="UK gilt")
    assert user.cards["You pay"].startswith("£")
    assert f"{user.value('Yield'):.12g} %" in user.results.cards.cards[0].toolTip()


def test_a_long_doubt_moves_nothing_and_can_be_read_whole(user):
    results = user.results
    notes, before = results.notes, results.halves.geometry()
    notes.show_notes(["A remark. " * 60, Doubt("This <b>may</b> be wrong.")])
    user.bot.wait(1)
    assert results.halves.geometry() == before
    assert notes.text().startswith("This <b>may</b>")
    assert pixels_of(notes.grab().toImage(), theme.LIGHT.warning) > 500
    user.click(notes)
    assert notes.sheet.height() > notes.height()
    user.bot.keyClick(notes.sheet, Key.Key_Escape)
    assert notes.sheet.isHidden()


def test_no_tab_bar_scrolls_with_a_pin_and_two_more_calculators(user):
    user.go("Between coupons")
    user.click(user.window.tab.pin)
    pages = user.results.page_bar
    for title in ("Compare", "Ladder"):
        user.window.bar.addTab(title)
    for title in [part.title for part in user.results.report.tables] + ["Working"]:
        user.page(title)
        user.bot.wait(1)
        assert pages.bar.tabText(pages.bar.currentIndex()) == title
        assert user.window.width() == 1280
        for bar in (user.window.bar, pages.bar):
            assert bar.sizeHint().width() <= bar.width()
        assert pages.more.geometry().right() <= pages.width()


def test_a_field_of_money_names_its_currency(user):
    user.go("Between coupons")
    assert user.field("face").unit == "$"
    user.choose(market="UK gilt")
    assert user.field("face").unit == "£"


def test_any_figure_can_be_made_the_answer(user):
    view = user.results.figures
    row = [getattr(each, "label", "") for each in view.figures.rows].index("Convexity")
    view.setCurrentIndex(view.figures.index(row, 0))
    view.actions()[-1].trigger()
    assert list(user.cards)[:2] == ["Convexity", "Price"]
    assert user.session.report().answer == "Convexity"
    user.results.cards.cards[1].actions()[-1].trigger()
    assert next(iter(user.cards)) == "Price"
