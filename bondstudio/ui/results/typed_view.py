"""What the result tables that can be typed in share."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QWidget

from bondstudio.calculators.framework.report import Table
from bondstudio.notation.style import Style
from bondstudio.ui.results.result_models import TableModel
from bondstudio.ui.results.result_views import ResultView


class TypedView(ResultView):
    """A subclass gives its `rows`, and says where Enter goes."""

    rows: TableModel
    entered = Signal()

    def can_wait(self) -> bool:
        """Whether it may show a new table a moment late: never while the user is in it."""
        focus = self.window().focusWidget()
        return focus is None or not self.isAncestorOf(focus)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Ask for any table that is due, before an editor can open on the old one."""
        self.entered.emit()
        super().focusInEvent(event)

    def show_table(self, table: Table, style: Style) -> None:
        """Show the Report's table."""
        self.rows.style = style
        self.rows.show_table(table)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter ends an edit and moves down."""
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._move_down()

    def _move_down(self) -> None:
        raise NotImplementedError
