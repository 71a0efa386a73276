"""The Portfolio tab's table: editable, sortable and filterable."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence

from bondstudio.calculators.form import Field
from bondstudio.calculators.portfolio.holdings import FIELDS, REMARKS
from bondstudio.calculators.portfolio.inputs import Holding
from bondstudio.calculators.report import Table
from bondstudio.calculators.units import Cell
from bondstudio.notation.style import Style
from bondstudio.ui.cell_delegate import CellDelegate
from bondstudio.ui.editors import Binding
from bondstudio.ui.result_models import TableModel
from bondstudio.ui.result_views import ResultView
from bondstudio.ui.rows_model import EDITABLE, FIXED, Index, Role


def _sort_key(cell: Cell) -> tuple[int, Any]:
    if isinstance(cell, str):
        return 2, cell.casefold()
    return (1, cell) if isinstance(cell, date) else (0, cell)


class HoldingsModel(TableModel):
    """Rows keep their places while they are edited, and are sorted or filtered only when asked."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(None)
        self._binding = binding
        self._words: list[str] = []
        self._sorted_by: tuple[int, bool] | None = None
        self._gesture: object = None
        self._before: tuple[int, Holding] | None = None

    @property
    def holdings(self) -> Sequence[Holding]:
        """Every holding, in the session's order."""
        rows: Sequence[Holding] = self._binding.inputs().holdings
        return rows

    def _order_for(self, table: Table | None) -> Sequence[int]:
        if table is None or self.table is None or len(table) != len(self.table):
            return self._arranged(table)
        return self.order

    def _arranged(self, table: Table | None) -> Sequence[int]:
        if table is None or not len(table):
            return ()
        places: Sequence[int] = range(len(table))
        if self._words:
            remarks, rows = self._remarks(table), self.holdings
            texts = (
                (
                    f"{r.name} {r.id} {r.kind} {r.maturity} {r.market} {r.currency} "
                    f"{'callable' * bool(r.calls)} {remark}"
                ).casefold()
                for r, remark in zip(rows, remarks, strict=True)
            )
            places = [
                n for n, text in enumerate(texts) if all(word in text for word in self._words)
            ]
        if self._sorted_by:
            column, descending = self._sorted_by
            cells = {place: table.columns[column].cell(place) for place in places}
            filled = [place for place in places if cells[place] not in (None, "")]
            filled.sort(key=lambda place: _sort_key(cells[place]), reverse=descending)
            places = filled + [place for place in places if cells[place] in (None, "")]
        return places

    @staticmethod
    def _remarks(table: Table) -> Sequence[str]:
        remarks: Sequence[str] = next(c.values for c in table.columns if c.title == REMARKS)
        return remarks

    def rearrange(self) -> None:
        """Sort and filter afresh."""
        table, self.table = self.table, None
        self.show_table(table)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort by a column; −1 gives the session's order. Empty cells always come last."""
        self._sorted_by = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.rearrange()

    def filter(self, text: str) -> None:
        """Show the rows that have every word of `text`."""
        self._words = text.casefold().split()
        self.rearrange()

    def _field(self, column: int) -> Field | None:
        return FIELDS.get(self.table.columns[column].title) if self.table is not None else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        """Inputs can be edited, and figures cannot."""
        return EDITABLE if index.isValid() and self._field(index.column()) else FIXED

    def tip(self, row: int, column: int) -> str:
        """A row's problem, or else the cell's text."""
        if self.table is not None and self.is_flagged(row):
            return self._remarks(self.table)[self.order[row]]
        return super().tip(row, column)

    def data(self, index: Index, role: int = 0) -> Any:
        """An editor gets the input itself, never a rounded or derived figure."""
        if role == Role.EditRole and (field := self._field(index.column())):
            return field.text(self.holdings[self.order[index.row()]], self.style)
        return super().data(index, role)

    def begin_edit(self, index: Index) -> Field:
        """Start a gesture in a cell."""
        place, field = self.order[index.row()], self._field(index.column())
        assert field is not None
        self._gesture, self._before = object(), (place, self.holdings[place])
        return field

    def cancel_edit(self) -> None:
        """Put the row back."""
        if self._before:
            self._put(*self._before)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        """Take typed text."""
        place, field = self.order[index.row()], self._field(index.column())
        if field and value != self.data(index, Role.EditRole):
            self._put(place, field.typed(self.holdings[place], str(value), self.style))
        return True

    def _put(self, place: int, row: Any) -> None:
        self.replace([*self.holdings[:place], row, *self.holdings[place + 1 :]], self._gesture)

    def replace(self, rows: Sequence[Any], gesture: object = None) -> None:
        """Give the portfolio other rows."""
        self._binding.submit(self._binding.inputs().changed(holdings=tuple(rows)), gesture)


class HoldingsView(ResultView):
    """Typing or F2 edits a cell; a double click or Enter opens the row in its calculator."""

    opened = Signal(object)  # a Holding
    paste_wanted = Signal()

    def __init__(self, binding: Binding) -> None:
        rows = HoldingsModel(binding)
        super().__init__(rows, "Holdings", widest=34)
        rows.setParent(self)
        self.rows = rows
        self.editing = CellDelegate(self.rows, self)
        self.setItemDelegate(self.editing)
        self.setEditTriggers(self.EditTrigger.EditKeyPressed | self.EditTrigger.AnyKeyPressed)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.doubleClicked.connect(self.open_current)
        self.addAction("Edit", self._edit_current)
        self.addAction("Open in Its Calculator", self.open_current)
        self.addAction("Remove Rows", self.remove_selected)

    def show_table(self, table: Table, style: Style) -> None:
        """Show the Report's table of holdings."""
        self.rows.style = style
        self.rows.show_table(table)

    def _edit_current(self) -> None:
        if self.rows.flags(self.currentIndex()) == EDITABLE:
            self.edit(self.currentIndex())

    def open_current(self) -> None:
        """Ask for the current row to be opened."""
        if self.currentIndex().isValid():
            self.opened.emit(self.rows.holdings[self.rows.order[self.currentIndex().row()]])

    def remove_selected(self) -> None:
        """Remove each row that has a selected cell."""
        blocks = self.selectionModel().selection().toList()
        gone = {self.rows.order[row] for b in blocks for row in range(b.top(), b.bottom() + 1)}
        self.rows.replace(
            [row for place, row in enumerate(self.rows.holdings) if place not in gone]
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Paste imports a table, and Delete removes rows."""
        editing = self.state() == self.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_wanted.emit()
        elif event.key() == Qt.Key.Key_Delete:
            self.remove_selected()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.open_current()
        else:
            super().keyPressEvent(event)
