"""A table of holdings or offers: editable, sortable and filterable."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence

from bondstudio.calculators.portfolio.holdings import NAME, Layout
from bondstudio.ui.base.item_views import EDITABLE
from bondstudio.ui.base.theme import Theme
from bondstudio.ui.base.widgets import selected_cells
from bondstudio.ui.forms.cell_delegate import CellDelegate
from bondstudio.ui.forms.editors import Binding
from bondstudio.ui.results.typed_view import TypedView
from bondstudio.ui.tabs.holdings_model import HoldingsModel

_NAME_LETTERS, _REMARK_LETTERS = 16, 24  # the least room that these columns are given


class HoldingsView(TypedView):
    """Typing or F2 edits a cell and Enter moves down; Ctrl+Enter or a double click opens a row."""

    opened = Signal(object)  # a Trade
    paste_wanted = Signal()
    moved = Signal()  # to another cell, or past the last row
    past_end = False

    def __init__(self, binding: Binding, layout: Layout) -> None:
        rows = HoldingsModel(binding, layout)
        super().__init__(rows, layout.title, widest=34)
        rows.setParent(self)
        self.rows: HoldingsModel = rows
        self.editing = CellDelegate(self.rows, self)
        self.setItemDelegate(self.editing)
        self.setEditTriggers(self.EditTrigger.EditKeyPressed | self.EditTrigger.AnyKeyPressed)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        rows.rearranged.connect(self._follow_holding)
        self.doubleClicked.connect(self.open_current)
        self.addAction("Edit", self._edit_current)
        self.addAction("Open in Its Calculator", self.open_current)
        self.addAction("Remove Rows", self.remove_selected)

    def can_wait(self) -> bool:
        """Nor when it has other rows, or an order that was worked out for them."""
        return super().can_wait() and self.rows.in_step and not self.rows.deferring

    def _spread(self) -> None:
        """The name and the remarks share what the other leading columns leave of the width."""
        columns = self.rows.table.columns if self.rows.table else ()
        leading = [each.title for each in columns if each.title in self.rows.layout.leading]
        widths, last = list(self._needed), len(leading) - 1
        if not 0 < last < len(widths):
            super()._spread()
            return
        letter = self.fontMetrics().horizontalAdvance("x")
        first = leading.index(NAME)
        room = self.viewport().width() - sum(widths[:last]) + widths[first]
        remark = _NAME_LETTERS if self.rows.layout.short_results else _REMARK_LETTERS
        least = min(_NAME_LETTERS * letter, widths[last])  # short remarks leave room for the name
        name = max(room - min(remark * letter, widths[last]), _NAME_LETTERS * letter)
        widths[first] = min(max(widths[first], room // 3), name)
        widths[last] = max(room - widths[first], least)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

    def _ink(self, row: int, column: int, colours: Theme) -> str:
        usual = self.rows.is_usual(row, column)
        return colours.muted if usual else super()._ink(row, column, colours)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        """Choosing any cell ends being past the last row."""
        super().selectionChanged(selected, deselected)
        self.past_end = self.past_end and selected.isEmpty()
        self.moved.emit()

    def _move_down(self) -> None:
        here = self.currentIndex()
        if (below := here.siblingAtRow(here.row() + 1)).isValid():
            self.selectionModel().setCurrentIndex(
                below, self.selectionModel().SelectionFlag.ClearAndSelect
            )
        elif here.isValid():  # what is typed next must not land on the last amount
            self.past_end = True
            self.clearSelection()
            self.moved.emit()

    def _follow_holding(self, old_order: Sequence[int]) -> None:
        """The next key must go to the holding that was chosen, not to one that took its place."""
        here, order = self.currentIndex(), self.rows.order
        if here.isValid():
            place = old_order[here.row()]
            row = order.index(place) if place in order else -1
            self.setAutoScroll(False)
            self.selectionModel().setCurrentIndex(
                self.rows.index(row, here.column()),
                self.selectionModel().SelectionFlag.ClearAndSelect,
            )
            self.setAutoScroll(True)

    def _chosen(self) -> list[tuple[int, int]]:
        here = self.currentIndex()
        current = here.isValid() and not self.past_end
        return selected_cells(self) or [(here.row(), here.column())] * current

    def _edit_current(self) -> None:
        if self.rows.flags(self.currentIndex()) == EDITABLE:
            self.edit(self.currentIndex())

    def open_current(self) -> None:
        """Ask for the current row to be opened."""
        if self.currentIndex().isValid() and self.rows.in_step:
            self.opened.emit(self.rows.holdings[self.rows.order[self.currentIndex().row()]])

    def remove_selected(self) -> None:
        """Remove each row that has a selected cell."""
        blocks, here = self.selectionModel().selection().toList(), self.currentIndex()
        chosen = [row for block in blocks for row in range(block.top(), block.bottom() + 1)]
        gone = {self.rows.order[row] for row in chosen or [here.row()] * here.isValid()}
        if self.rows.in_step:
            self.rows.replace([row for n, row in enumerate(self.rows.holdings) if n not in gone])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Paste fills the selected cells with one value, or imports a table; Delete clears them."""
        editing = self.state() == self.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            text = QGuiApplication.clipboard().text().strip()
            if "\n" in text or "\t" in text:
                self.paste_wanted.emit()
            elif text:
                self.rows.type_into(self._chosen(), text[:200])
        elif (
            event.key() == Qt.Key.Key_Delete
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            self.remove_selected()
        elif event.key() == Qt.Key.Key_Delete:
            self.rows.type_into(self._chosen(), "")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self.open_current()
            else:
                self._move_down()
        elif not (self.past_end and not editing and event.text().strip()):
            super().keyPressEvent(event)
