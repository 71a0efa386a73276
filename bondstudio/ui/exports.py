"""The commands that take results out of the window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMainWindow

from bondstudio.calculators.units import Cell
from bondstudio.files import export
from bondstudio.files.cells import figure_rows, table_rows, to_csv
from bondstudio.files.disk import write_whole
from bondstudio.files.errors import FileError
from bondstudio.ui.result_views import copy_cells
from bondstudio.ui.storage import Storage, ask_for_path
from bondstudio.ui.tab import CalculatorTab
from bondstudio.ui.widgets import ask

_MESSAGE_MS = 5000


class Exports(QObject):
    """Each command acts on the current tab, and does nothing while its results are stale."""

    def __init__(
        self, window: QMainWindow, storage: Storage, tab: Callable[[], CalculatorTab]
    ) -> None:
        super().__init__(window)
        self._window, self._storage, self._tab = window, storage, tab

    def _figures(self) -> tuple[str, list[list[Cell]]] | None:
        results = self._tab().results
        if results.report is None or not results.is_current:
            return None
        return "figures", figure_rows(results.report.figures)

    def _table(self) -> tuple[str, list[list[Cell]]] | None:
        results = self._tab().results
        part = results.table_part
        return (part.title, table_rows(part.content)) if part and results.is_current else None

    def copy_figures(self) -> None:
        """Put the figures on the clipboard as cells."""
        self._copy(self._figures())

    def copy_table(self) -> None:
        """Put the table on show on the clipboard as cells."""
        self._copy(self._table())

    def export_figures(self) -> None:
        """Save the figures as CSV."""
        self._export(self._figures())

    def export_table(self) -> None:
        """Save the table on show as CSV."""
        self._export(self._table())

    def export_all(self) -> None:
        """Save the figures and tables of every tab in a folder."""
        tab, start = self._tab(), str(self._storage.folder)
        if name := QFileDialog.getExistingDirectory(self._window, "Export everything to", start):
            try:
                problems = export.export_session(
                    tab.document.session, Path(name), tab.preferences.dialect
                )
            except FileError as error:
                problems = [str(error)]
            if problems:
                ask(self._window, "\n\n".join(problems))
            else:
                self._done(f"Exported every tab to {name}")

    def _copy(self, sheet: tuple[str, list[list[Cell]]] | None) -> None:
        if sheet:
            copy_cells(sheet[1], self._tab().preferences.style.decimal_comma)
            self._done(f"Copied: {sheet[0]}")

    def _export(self, sheet: tuple[str, list[list[Cell]]] | None) -> None:
        if sheet:
            dialect = self._tab().preferences.dialect
            self._save(sheet[0], ".csv", "CSV (*.csv)", lambda _: to_csv(sheet[1], dialect))

    def _save(self, title: str, suffix: str, filters: str, make: Callable[[Path], bytes]) -> None:
        suggestion = self._storage.folder / export.file_name(self._tab().calculator, title, suffix)
        if path := ask_for_path(self._window, "Export", suggestion, filters):
            try:
                write_whole(path, make(path))
            except FileError as error:
                ask(self._window, str(error))
            else:
                self._done(f"Saved {path}")

    def _done(self, message: str) -> None:
        self._window.statusBar().showMessage(message, _MESSAGE_MS)
