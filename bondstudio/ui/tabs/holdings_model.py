"""A list of holdings or offers as a Qt model, whose inputs can be edited."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from bondstudio.calculators.framework.form import Field, Kind
from bondstudio.calculators.framework.report import Column, Table
from bondstudio.calculators.framework.units import DATE, PERCENT
from bondstudio.calculators.portfolio.arrangement import Arrangement
from bondstudio.calculators.portfolio.holdings import (
    OWN_DATE,
    REMARKS,
    VALUE,
    Layout,
    column_of,
    retyped,
)
from bondstudio.calculators.portfolio.on_curve import OAS
from bondstudio.core.progress import counted
from bondstudio.core.securities.security import Trade
from bondstudio.notation.numbers import decimals_of
from bondstudio.ui.base.editing import finish_editing
from bondstudio.ui.base.item_views import EDITABLE, FIXED, Index, Role
from bondstudio.ui.base.jobs import Cancelled, wait_for
from bondstudio.ui.forms.editors import Binding
from bondstudio.ui.results.result_models import TableModel

_MANY_CELLS = 1000


class HoldingsModel(TableModel):
    """Rows keep their places while their cells are edited; any other change rearranges them.

    While it is `deferring`, it asks for an order with `order_wanted` and is `given` one later.
    """

    rearranged = Signal(object)  # the order as it was
    order_wanted = Signal()

    def __init__(self, binding: Binding, layout: Layout) -> None:
        super().__init__(None)
        self._binding, self.layout = binding, layout
        self.arrangement = Arrangement(by=layout.sorted_by)
        self.deferring = False
        self.given: Sequence[int] | None = None
        self.currencies = 1  # how many the rows are in
        self._listed: Sequence[Trade] = ()  # the rows that `order` refers to
        self._typing, self._short = False, layout.short_results
        self._gesture: object = None
        self._before: tuple[int, Trade] | None = None

    @property
    def holdings(self) -> Sequence[Trade]:
        """Every row, in the session's order."""
        return self.layout.listed(self._binding.inputs())

    @property
    def in_step(self) -> bool:
        """Whether the rows on show are the session's, so that an edit would reach the right one."""
        return self._listed is self.holdings

    @property
    def held_still(self) -> bool:
        """Whether the change under way is an edit in a cell."""
        return self._typing or self._before is not None

    def _order_for(self, table: Table | None) -> Sequence[int]:
        given, self.given = self.given, None
        if table is None or given is not None:
            return given or ()
        if self.held_still or self.deferring:
            return self.order
        return self.arrangement.order(table, self.holdings)

    def show_table(self, table: Table | None) -> None:
        """Show another table, and say if the same holdings have changed places."""
        order, old = self.order, self.table
        if table is not None and len(table) == len(self.holdings):
            self._listed = self.holdings
        # A curve's columns need the room that all the decimals take.
        on_curve = table is not None and any(each.title == OAS for each in table.columns)
        self._short = self.layout.short_results or (on_curve and OAS in self.layout.leading)
        super().show_table(table)
        if self.marked is not None:
            self.marked = self.order.index(self.marked) if self.marked in self.order else None
        same = old is not None and table is not None and len(old) == len(table)
        if same and order != self.order:
            self.rearranged.emit(order)

    def show_typed(self) -> None:
        """Show an edit in a cell ahead of the figures that follow from it."""
        if self.table is not None and self.held_still:
            self.table, self._listed = retyped(self.table, self.holdings), self.holdings

    def rearrange(self) -> None:
        """Sort and filter afresh."""
        finish_editing()
        if self.deferring:
            self.order_wanted.emit()
        elif self.in_step:
            self.show_table(self.table)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort by a column; −1 gives the usual order."""
        by = self._title(column) if column >= 0 else self.layout.sorted_by
        descending = column >= 0 and order == Qt.SortOrder.DescendingOrder
        self.arrangement = replace(self.arrangement, by=by, descending=descending)
        self.rearrange()

    def filter(self, text: str) -> None:
        """Show the rows that have every word of `text`."""
        self.arrangement = replace(self.arrangement, words=tuple(text.casefold().split()))
        self.rearrange()

    def _title(self, column: int) -> str:
        return "" if self.table is None else self.table.columns[column].title

    def heading(self, column: Column) -> str:
        """Money that shows its currency needs no unit over it."""
        return column.caption if self._short else column.heading

    def heading_lines(self, column: int) -> list[str]:
        """Broken where the longer line is shortest, while figures are short."""
        words = self.headings[column].split()
        if not self._short or len(words) < 2 or not self.numeric[column]:
            return [self.headings[column]]
        ways = ([" ".join(words[:n]), " ".join(words[n:])] for n in range(1, len(words)))
        return min(ways, key=lambda lines: max(map(len, lines)))

    def remark(self, row: int) -> str:
        """What there is to say about a row."""
        assert self.table is not None
        return str(column_of(self.table, REMARKS).values[self.order[row]])

    def is_usual(self, row: int, column: int) -> bool:
        """Whether a cell only repeats the tab's date."""
        return self._title(column) == OWN_DATE and self.cell(row, column) is None

    def text(self, row: int, column: int) -> str:
        """Every row shows the day on which it is valued and, among several, its currency."""
        if self.is_usual(row, column):
            return DATE.write(self._binding.inputs().settlement, self.style)
        own = self.table.columns[column] if self.table else None
        if own and own.title not in self.layout.fields and (self._short or own.unit is PERCENT):
            text = own.shown(self.order[row], self.style)
        else:
            text = super().text(row, column)
        if text and self.currencies > 1 and self.table and self._title(column) == VALUE:
            return f"{text} {column_of(self.table, 'Currency').cell(self.order[row])}"
        return text

    def _field(self, column: int) -> Field | None:
        return self.layout.fields.get(self._title(column)) if self.in_step else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        """Inputs can be edited, and figures cannot."""
        return EDITABLE if index.isValid() and self._field(index.column()) else FIXED

    def tip(self, row: int, column: int) -> str:
        """A row's problem, or else all of the cell."""
        return self.remark(row) if self.is_flagged(row) else super().tip(row, column)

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

    def end_edit(self) -> None:
        """End the gesture."""
        self._gesture, self._before = None, None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        """Take typed text."""
        if value != self.data(index, Role.EditRole):
            self.type_into([(index.row(), index.column())], str(value), self._gesture)
        return True

    def type_into(
        self, cells: Sequence[tuple[int, int]], text: str, gesture: object = None
    ) -> None:
        """Put text into each of these (row, column) cells that can be edited."""
        rows: list[Any] = list(self.holdings)
        order, fields = self.order, [self._field(n) for n in range(len(self.headings))]

        def fill() -> None:
            for row, column in counted("Filling", cells, _MANY_CELLS):
                place, field = order[row], fields[column]
                if field and (text or field.blank is not None or field.kind is Kind.TEXT):
                    rows[place] = field.typed(rows[place], text, self.style)
                    if field.name == "yield_" and text.strip() and not rows[place].unread:
                        rows[place] = rows[place].changed(decimals=decimals_of(text, self.style))

        with suppress(Cancelled):
            wait_for(cast(QWidget, self.parent()), "Filling", fill, len(cells) > _MANY_CELLS)
            if self.in_step:
                self.in_place(rows, gesture)

    def _put(self, place: int, row: Trade) -> None:
        self.in_place([*self.holdings[:place], row, *self.holdings[place + 1 :]], self._gesture)

    def in_place(self, rows: Sequence[Trade], gesture: object = None) -> None:
        """Give the same rows other values."""
        self._typing = True
        try:
            self.replace(rows, gesture)
        finally:
            self._typing = False

    def replace(self, rows: Sequence[Any], gesture: object = None) -> None:
        """Give the list other rows."""
        inputs = self._binding.inputs().changed(**{self.layout.rows.name: tuple(rows)})
        self._binding.submit(inputs, gesture)
