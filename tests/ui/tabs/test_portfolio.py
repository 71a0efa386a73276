import threading
from datetime import date

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QSlider

from bondstudio.calculators.portfolio import remarks
from bondstudio.core.market_data import NO_DATA
from bondstudio.files.export.cells import table_rows
from bondstudio.files.session import sessions
from bondstudio.ui.dialogs import import_dialog
from tests.support import printed
from tests.ui.driver import CTRL, LEFT, Key

BROKER = (
    "My holdings\nDescription,Par Value,Coupon,Maturity,Ask,Mine\n"
    "<b>NOTE</b>,5000,4.25,08/31/2031,101.125,99\nACME FRN,1,5,08/31/2031,99,\nTotal,5001,,,,\n"
)
CURVES = (
    "Date,3 Mo,1 Yr,10 Yr\n03/15/2024,5.4,,4.3\n03/14/2024,5.3,5.0,4.2\n03/12/2024,5.2,4.9,4.1\n"
)


def column(user, title):
    return [heading.partition(" (")[0] for heading in user.window.tab.holdings.rows.headings].index(
        title
    )


def cells(user, title):
    user.results.catch_up()
    rows = user.window.tab.holdings.rows
    return [rows.text(row, column(user, title)) for row in range(rows.size)]


def read(user, dialog):
    user.bot.waitUntil(lambda: not dialog.job.running)
    return dialog.message.text()


def accept(user, dialog):
    user.retype(dialog.settle, "26 March 2026")
    read(user, dialog)
    user.click(dialog.replace_button)


def test_import_previews_remaps_and_undoes_as_one_step(user, tmp_path):
    (tmp_path / "a.csv").write_text(BROKER)

    def use(dialog):
        assert read(user, dialog).startswith("Priced 1 of the 2 securities in the file")
        assert dialog.message.text().endswith("1 to import, 3 skipped.")
        assert ["floating-rate" in line.reason for line in dialog.preview.skipped] == [
            False,
            True,
            False,
        ]
        user.select(dialog.mapping.role_boxes[5], "Clean price")
        assert "two price columns" in read(user, dialog)
        assert not dialog.replace_button.isEnabled()
        user.select(dialog.mapping.role_boxes[4], "Not read")
        accept(user, dialog)

    user.in_dialog(use)
    user.menu("Import", tmp_path / "a.csv")
    assert (cells(user, "Name"), cells(user, "Clean price")) == (["<b>NOTE</b>"], ["99.000000"])
    user.menu("Save", tmp_path / "kept.bonds")
    assert sessions.load(tmp_path / "kept.bonds").inputs("portfolio") == user.session.inputs(
        "portfolio"
    )
    user.press(Key.Key_Z)
    assert len(cells(user, "Name")) == 6


def test_pasted_text_with_a_doubtful_date_asks(user):
    def use(dialog):
        assert "could have the day or the month first" in read(user, dialog)
        user.select(dialog.answers["dates"], "Day first")
        read(user, dialog)
        user.click(dialog.add_button)

    user.go("Portfolio")
    QApplication.clipboard().setText("maturity\tcoupon\tprice\n03/04/2090\t5\t99\n")
    user.in_dialog(use)
    user.bot.keyClick(user.window.tab.holdings, Key.Key_V, CTRL)
    assert cells(user, "Maturity")[6:] == ["2090-04-03"]


def test_a_long_import_runs_on_another_thread_and_can_be_cancelled(user, monkeypatch):
    threads = []

    def endless(source, options, today, progress):
        threads.append(threading.current_thread())
        while not threading.Event().wait(0.005):
            progress("Reading", 0.5)

    def cancel(dialog):
        user.bot.waitUntil(lambda: dialog.progress.value() == 50)
        user.bot.keyClick(dialog, Key.Key_Escape)

    monkeypatch.setattr(import_dialog, "preview", endless)
    QApplication.clipboard().setText(BROKER)
    user.in_dialog(cancel)
    user.menu("Paste a Table")
    threads[0].join(10)
    assert not threads[0].is_alive()
    assert not user.window.document.modified


def test_a_dropped_curve_file_has_a_slider_and_a_second_date(user, tmp_path):
    (tmp_path / "rates.csv").write_text(CURVES)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "rates.csv")])
    how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    user.in_dialog(lambda dialog: read(user, dialog) and user.click(dialog.replace_button))
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), *how))
    user.bot.waitUntil(lambda: user.window.key == "curve")
    assert user.value("Par yield, 10y") == pytest.approx(4.2)
    slider = user.window.tab.findChild(QSlider)
    user.bot.keyClick(slider, Key.Key_Left)
    assert (user.session.inputs("curve").day, user.value("Par yield, 10y")) == (
        date(2024, 3, 12),
        pytest.approx(4.1),
    )
    user.type(compare_day="15 March 2024")
    assert "Par, 2024-03-15" in [entry.label for entry in user.results.chart.legend.entries]
    user.choose(interpolation="Svensson fit")
    assert user.value("RMSE") < 0.1
    # A Treasury file joins the stored data too, which a session saves only if a bond uses it.
    kept = user.session.with_data(NO_DATA).changed(today=None)
    assert sessions.decode(sessions.encode(user.session), "a") == kept


def test_sort_filter_edit_and_remove(user):
    user.go("Portfolio")
    tab = user.window.tab
    header = tab.holdings.horizontalHeader()
    for _ in range(2):
        user.bot.mouseClick(
            header.viewport(),
            LEFT,
            pos=QPoint(header.sectionViewportPosition(column(user, "Coupon")) + 20, 8),
        )
    user.retype(tab.filter, "NOTE")
    assert cells(user, "Coupon") == ["4.250", "3.500"]
    user.type_cell(tab.holdings, 1, column(user, "Clean price"), "98-16")
    assert (user.session.inputs("portfolio").holdings[1].price, user.window.key) == (
        98.5,
        "portfolio",
    )
    user.bot.keyClick(tab.holdings, Key.Key_Delete, CTRL)
    assert cells(user, "Coupon") == ["4.250"]
    user.click(tab.add)
    assert user.value("Holdings") == 6


def test_a_double_click_opens_the_row_and_a_calculator_adds_one(user):
    user.go("Portfolio")
    view = user.window.tab.holdings
    place = view.visualRect(view.rows.index(2, 0)).center()
    user.bot.mouseClick(view.viewport(), LEFT, pos=place)
    user.bot.mouseDClick(view.viewport(), LEFT, pos=place)
    assert (user.window.key, user.value("Yield")) == ("between", printed("4.016783"))
    user.press(Key.Key_D)
    assert cells(user, "Yield") == ["4.017"]
    assert view.rows.tip(0, column(user, "Yield")).startswith("4.016783")


def test_undo_inside_a_cell_takes_the_figures_back_too(user):
    user.go("Portfolio")
    view, before = user.window.tab.holdings, user.value("Market value")
    view.setCurrentIndex(view.rows.index(4, column(user, "Clean price")))
    user.bot.keyClick(view, Key.Key_F2)
    user.retype(view.focusWidget(), "95")
    assert user.value("Market value") < before
    user.bot.keyClick(view.focusWidget(), Key.Key_Z, CTRL)
    assert user.value("Market value") == before


def test_a_typed_yield_keeps_its_zeros_and_a_cell_can_be_pasted_into_or_cleared(user):
    user.go("Portfolio")
    view, quoted = user.window.tab.holdings, column(user, "Quoted yield")
    user.bot.waitUntil(lambda: cells(user, "Remarks")[2] == "Theirs: digits cut off")
    user.paste(view, "4.0", 2, quoted)
    assert cells(user, "Remarks")[2] == "Agrees"
    user.type_cell(view, 2, quoted, "4.000000")
    assert cells(user, "Remarks")[2] == "Differs: searching…"
    user.bot.waitUntil(lambda: cells(user, "Remarks")[2] == "No convention explains it")
    user.bot.keyClick(view, Key.Key_Up)
    user.bot.keyClick(view, Key.Key_Delete)
    assert cells(user, "Remarks") == [""] * 6


def test_undo_filters_afresh(user):
    user.go("Portfolio")
    user.type_cell(user.window.tab.holdings, 0, 0, "Renamed")
    user.retype(user.window.tab.filter, "renamed")
    assert user.window.tab.count.text().startswith("1 of 6")
    user.menu("Undo")
    assert cells(user, "Name") == []


def test_a_key_never_waits_for_causes_and_an_export_has_them_all(user, monkeypatch):
    user.go("Portfolio")
    tab, threads, search = user.window.tab, [], remarks.explanations
    user.type_cell(tab.holdings, 2, column(user, "Quoted yield"), "9.999")

    def watched(*asked):
        threads.append(threading.current_thread())
        return search(*asked)

    monkeypatch.setattr(remarks, "explanations", watched)
    user.retype(tab.settlement, "2026-04-07")
    assert cells(user, "Remarks")[2] == remarks.SEARCHING
    user.bot.waitUntil(lambda: cells(user, "Remarks")[2] == "No convention explains it")
    assert threads
    assert threading.main_thread() not in threads
    user.retype(tab.settlement, "2026-04-08")
    assert cells(user, "Remarks")[2] == remarks.SEARCHING
    assert "No convention explains it" in list(table_rows(user.results.table_part.content))[3]


def test_enter_moves_down_and_a_second_amount_never_overwrites_the_first(user):
    user.go("Portfolio")
    tab, view = user.window.tab, user.window.tab.holdings
    view.setFocus()
    view.setCurrentIndex(view.rows.index(4, column(user, "Face value")))
    for amount in ("111", "222", "333"):
        for key in (*amount, Key.Key_Return):
            user.bot.keyClick(user.window.focusWidget(), key)
        user.bot.wait(1)
    assert [row.face for row in tab.inputs.holdings[4:]] == [111, 222]
    assert (user.window.key, tab.remark.text()) == ("portfolio", "That was the last row.")
    user.click(tab.open_row)
    assert user.window.key == "callable"


def test_remarks_and_a_rows_own_date_show_without_scrolling(user):
    user.go("Portfolio")
    tab, view = user.window.tab, user.window.tab.holdings
    user.type_cell(view, 0, 0, "A very long name " * 5)
    user.type_cell(view, 1, column(user, "Settlement"), "2026-03-02")
    last = column(user, "Remarks")
    assert column(user, "Settlement") < last
    assert view.columnViewportPosition(last) + view.columnWidth(last) <= view.viewport().width()
    assert view.height() > tab.height() / 2
    assert cells(user, "Settlement")[:2] == [str(tab.inputs.settlement), "2026-03-02"]
    assert tab.echo.text() == "except for 1 row with its own"
    user.click(tab.one_date)
    assert set(cells(user, "Settlement")) == {str(tab.inputs.settlement)}


def test_income_by_bond_can_be_exported(user, tmp_path):
    user.go("Portfolio")
    user.page("Income by bond")
    user._patch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "a.csv"), ""))
    user.click(user.results.export_button)
    assert "Sample bill" in (tmp_path / "a.csv").read_text()


def test_a_long_number_in_the_middle_of_a_table_widens_its_column(user):
    user.go("Portfolio")
    held = user.session.inputs("portfolio")
    rows = (*held.holdings, held.holdings[1].changed(face=123_456_789_000.0), *held.holdings)
    user.window.document.change(user.session.edited("portfolio", held.changed(holdings=rows)))
    grid = user.window.tab.holdings
    needed = grid.fontMetrics().horizontalAdvance("123,456,789,000.00")
    user.bot.waitUntil(lambda: grid.columnWidth(1) > needed + 12, timeout=2000)
