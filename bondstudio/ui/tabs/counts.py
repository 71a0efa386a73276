"""A ladder's list, in which the counts can be typed over."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter

from bondstudio.calculators.framework.form import Field
from bondstudio.calculators.ladder.inputs import LadderInputs
from bondstudio.calculators.ladder.tables import Counts
from bondstudio.core.errors import InputError
from bondstudio.notation.style import NotationError
from bondstudio.ui.base.item_views import EDITABLE, FIXED, Index, Role
from bondstudio.ui.base.theme import Theme
from bondstudio.ui.forms.cell_delegate import CellDelegate
from bondstudio.ui.forms.editors import Binding
from bondstudio.ui.results.result_models import ResultsTableModel
from bondstudio.ui.results.typed_view import TypedView


class CountsModel(ResultsTableModel):
    """Text that is no count is refused in words, and the cell keeps what it had."""

    refused = Signal(str)

    def __init__(self, binding: Binding) -> None:
        super().__init__(None)
        self._binding = binding
        # The table and the inputs as they were when the editor opened; they name the gesture too.
        self._began: tuple[Counts, LadderInputs] | None = None

    def field(self, row: int, column: int) -> Field | None:
        """What can be typed in a cell, if anything."""
        return self.table.field(row, column) if isinstance(self.table, Counts) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        """Only counts, and the opening cash, can be edited."""
        return EDITABLE if index.isValid() and self.field(index.row(), index.column()) else FIXED

    def begin_edit(self, index: Index) -> Field:
        """Start a gesture in a cell."""
        field = self.field(index.row(), index.column())
        assert field and isinstance(self.table, Counts)
        self._began = self.table, self._binding.inputs()
        return field

    def cancel_edit(self) -> None:
        """Put the list back."""
        self.refused.emit("")
        if self._began:
            self._binding.submit(self._began[1], self._began)

    def end_edit(self) -> None:
        """End the gesture."""
        self._began = None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        """Take typed text."""
        table, before = self._began or (self.table, self._binding.inputs())
        assert isinstance(table, Counts)
        try:
            inputs = table.typed(index.row(), str(value), self.style, before)
        except (InputError, NotationError) as error:
            self.cancel_edit()
            self.refused.emit(str(error))
        else:
            self.refused.emit("")
            self._binding.submit(inputs, self._began)
        return True

    def data(self, index: Index, role: int = 0) -> Any:
        """An editor starts from the number alone."""
        if role == Role.EditRole and isinstance(self.table, Counts):
            return self.table.text(index.row(), self.style)
        return super().data(index, role)


class CountsView(TypedView):
    """Typing anywhere in a row edits its count, Enter moves down, and Delete makes it 0."""

    def __init__(self, binding: Binding, name: str) -> None:
        rows = CountsModel(binding)
        super().__init__(rows, name, widest=36)
        rows.setParent(self)
        self.rows: CountsModel = rows
        self.setItemDelegate(CellDelegate(rows, self))
        triggers = self.EditTrigger
        self.setEditTriggers(
            triggers.EditKeyPressed | triggers.AnyKeyPressed | triggers.DoubleClicked
        )

    def _editable(self, row: int) -> int | None:
        columns = range(len(self.rows.headings) * (row >= 0))
        return next((column for column in columns if self.rows.field(row, column)), None)

    def _paint_ground(
        self, painter: QPainter, row: int, top: int, height: int, colours: Theme
    ) -> None:
        """A cell that can be typed in is framed, as a field is."""
        super()._paint_ground(painter, row, top, height, colours)
        if (column := self._editable(row)) is not None:
            painter.save()
            painter.setPen(QColor(colours.border))
            painter.setBrush(QColor(colours.base))
            left = self.columnViewportPosition(column)
            painter.drawRect(left + 1, top + 1, self.columnWidth(column) - 3, height - 3)
            painter.restore()

    def _move_down(self) -> None:
        here = self.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        if below.isValid() and self._editable(below.row()) == here.column():
            self.setCurrentIndex(below)
        else:  # the next count must not land on this one, or on the cash
            self.clearSelection()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that edit go to the row's count."""
        here, key = self.currentIndex(), event.key()
        idle = self.state() != self.State.EditingState
        column = self._editable(here.row()) if self.selectionModel().hasSelection() else None
        typed = event.text().isprintable() and bool(event.text().strip())
        if idle and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._move_down()
        elif idle and (typed or key in (Qt.Key.Key_Delete, Qt.Key.Key_F2)):
            if column is not None:
                self.setCurrentIndex(here.siblingAtColumn(column))
                if key == Qt.Key.Key_Delete:
                    self.rows.setData(self.currentIndex(), "0")
                else:
                    super().keyPressEvent(event)
        else:
            super().keyPressEvent(event)
