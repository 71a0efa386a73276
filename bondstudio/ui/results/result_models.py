"""Qt models over a Report's tables and figures."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from bondstudio.calculators.framework.report import Column, Figure, Table
from bondstudio.calculators.framework.units import Cell
from bondstudio.notation.style import PLAIN
from bondstudio.ui.base.item_views import LEFT, RIGHT, ROOT, Index, Role
from bondstudio.ui.base.widgets import tooltip

_TOOLTIP, _ALIGNMENT = Role.ToolTipRole.value, Role.TextAlignmentRole.value


class ResultModel(QAbstractTableModel):
    """Read-only cells. A view paints from `text`, and copies from `cell`."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.style = PLAIN
        self.headings: list[str] = []
        self.numeric: list[bool] = []
        self.size = 0
        self.marked: int | None = None

    def cell(self, row: int, column: int) -> Cell:
        """The value, to full precision."""
        raise NotImplementedError

    def reader(self) -> Callable[[int, int], Cell]:
        """`cell`, for work that may last until another table is on show."""
        return self.cell

    def text(self, row: int, column: int) -> str:
        """The value as shown."""
        raise NotImplementedError

    def tip(self, row: int, column: int) -> str:
        """The tooltip."""
        return "" if self.numeric[column] else self.text(row, column)

    def is_flagged(self, row: int) -> bool:
        """Whether a row has a problem."""
        return False

    def heading_lines(self, column: int) -> list[str]:
        """A heading as it is shown."""
        return [self.headings[column]]

    def indent(self, column: int) -> str:
        """Space that keeps text clear of the numbers to its left."""
        return "\u2003" if column and self.numeric[column - 1] and not self.numeric[column] else ""

    def _reshape(self, headings: list[str], numeric: list[bool], size: int) -> None:
        """Tell the views of a new shape; the same shape keeps their scrolling and selection."""
        if (headings, size) != (self.headings, self.size):
            self.beginResetModel()
            self.headings, self.numeric, self.size = headings, numeric, size
            self.endResetModel()
        elif size:
            self.dataChanged.emit(self.index(0, 0), self.index(size - 1, len(headings) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        """The rows."""
        return 0 if parent.isValid() else self.size

    def columnCount(self, parent: Index = ROOT) -> int:
        """The columns."""
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        """Each heading, aligned as its column is."""
        if role not in (0, _ALIGNMENT) or orientation == Qt.Orientation.Vertical:
            return None
        if role == 0:
            return "\n".join(self.indent(section) + line for line in self.heading_lines(section))
        return RIGHT if self.numeric[section] else LEFT

    def data(self, index: Index, role: int = 0) -> Any:
        """The text and the tooltip."""
        if role == _TOOLTIP:
            return tooltip(self.tip(index.row(), index.column()))
        return self.text(index.row(), index.column()) if role == 0 else None


class TableModel(ResultModel):
    """One of a Report's tables."""

    table: Table | None = None
    order: Sequence[int] = ()  # the table's row for each of the model's

    def _order_for(self, table: Table | None) -> Sequence[int]:
        return range(0 if table is None else len(table))

    def is_flagged(self, row: int) -> bool:
        """Whether a row has a problem."""
        flagged = None if self.table is None else self.table.flagged
        return flagged is not None and bool(flagged[self.order[row]])

    def heading(self, column: Column) -> str:
        """The words over a column."""
        return column.heading

    def show_table(self, table: Table | None) -> None:
        """Show another table, or none."""
        self.order = self._order_for(table)
        self.table, self.marked = table, None if table is None else table.marked
        columns = () if table is None else table.columns
        self._reshape(
            [self.heading(c) for c in columns], [c.unit.numeric for c in columns], len(self.order)
        )

    def cell(self, row: int, column: int) -> Cell:
        """The value, to full precision."""
        return None if self.table is None else self.table.columns[column].cell(self.order[row])

    def reader(self) -> Callable[[int, int], Cell]:
        """Keeps to this table and this order."""
        columns, order = () if self.table is None else self.table.columns, self.order
        return lambda row, column: columns[column].cell(order[row])

    def text(self, row: int, column: int) -> str:
        """The value as shown."""
        if self.table is None:
            return ""
        return self.table.columns[column].text(self.order[row], self.style)

    def tip(self, row: int, column: int) -> str:
        """All the digits of a number, or all the words."""
        if not self.table or not self.numeric[column]:
            return super().tip(row, column)
        shown = self.table.columns[column]
        unit = shown.units[self.order[row]] if shown.units else shown.unit
        return unit.in_full(self.cell(row, column), self.style)


class ResultsTableModel(TableModel):
    """A table of results as people read them."""

    def show_table(self, table: Table | None) -> None:
        """Show another table, or none."""
        self._texts: dict[tuple[int, int], str] = {}  # measuring and painting both ask
        super().show_table(table)

    def heading(self, column: Column) -> str:
        """Money needs no unit over it."""
        return column.caption

    def text(self, row: int, column: int) -> str:
        """The value as shown."""
        if self.table is not None and (row, column) not in self._texts:
            self._texts[row, column] = self.table.columns[column].shown(self.order[row], self.style)
        return self._texts.get((row, column), "")


class FiguresModel(ResultModel):
    """Figures as rows of name, value and unit; a row of `rows` that is text heads a group."""

    rows: Sequence[Figure | str] = ()
    _texts: Sequence[tuple[str, str, str]] = ()

    @property
    def figures(self) -> list[Figure]:
        """The figures, in the order shown."""
        return [row for row in self.rows if isinstance(row, Figure)]

    def show_groups(self, groups: Mapping[str, Sequence[Figure]]) -> None:
        """Show other figures."""
        rows: list[Figure | str] = []
        for name, figures in groups.items():
            rows += [name, *figures]
        self.rows = rows
        self._texts = [
            (row, "", "")
            if isinstance(row, str)
            else (row.label, row.unit.show(row.value, self.style), row.unit.suffix)
            for row in self.rows
        ]
        self._reshape(["Figure", "Value", "Unit"], [False, True, False], len(self.rows))

    def is_heading(self, row: int) -> bool:
        """Whether a row names a group."""
        return isinstance(self.rows[row], str)

    def cell(self, row: int, column: int) -> Cell:
        """The value, to full precision."""
        each = self.rows[row]
        if isinstance(each, str):
            return None if column else each
        return (each.label, each.value, each.unit.label)[column]

    def text(self, row: int, column: int) -> str:
        """The value as shown."""
        return self._texts[row][column]

    def indent(self, column: int) -> str:
        """A unit stays beside its value."""
        return ""

    def tip(self, row: int, column: int) -> str:
        """The figure's name, digits and meaning."""
        each = self.rows[row]
        return "" if isinstance(each, str) else each.in_full(self.style)
