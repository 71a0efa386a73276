"""The preview of an import: the columns as mapped, the assumptions and the skipped lines."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from bondstudio.calculators.framework.report import Column, Table
from bondstudio.calculators.framework.units import COUNT, TEXT
from bondstudio.calculators.session import Session
from bondstudio.core.conventions.dates import EARLIEST, LATEST
from bondstudio.core.conventions.markets import DEFAULT_MARKET, MARKET_NAMES
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import Source
from bondstudio.files.imports import Preview, preview
from bondstudio.files.tables.options import ANSWERS, Ambiguity, Progress, ReadOptions
from bondstudio.notation.dates import read_date
from bondstudio.notation.style import NotationError
from bondstudio.ui.base import clock
from bondstudio.ui.base.jobs import Job
from bondstudio.ui.base.preferences import Preferences
from bondstudio.ui.base.widgets import label, mark_wrong, stack
from bondstudio.ui.dialogs.column_mapping import ColumnMapping, choice_box
from bondstudio.ui.dialogs.destination import Destination
from bondstudio.ui.results.result_models import TableModel
from bondstudio.ui.results.result_views import ResultView

_QUESTIONS = {"dates": "Dates", "decimal": "Numbers", "prices": "Prices"}


class ImportDialog(QDialog):
    """Reads again whenever a choice changes. `preview`, `tab` and `add` say what to do."""

    def __init__(
        self,
        parent: QWidget,
        name: str,
        opener: Callable[[], Source],
        preferences: Preferences,
        session: Session,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.resize(1060, 640)
        self.preview, self.add = Preview(), False
        self._open, self._style, self._data = cache(opener), preferences.style, session.data
        self.destination = Destination(session.tab)
        self.destination.chosen.connect(self._show_rows)
        self._roles: tuple[str, ...] | None = None
        self.job = Job(self)
        self._build(preferences.choices.market)
        self.job.progressed.connect(self._show_progress)
        self.job.finished.connect(self._show_preview)
        self.finished.connect(self.job.cancel)
        self._read()

    @property
    def tab(self) -> str:
        """Where the rows go."""
        return "curve" if self.preview.curves else self.destination.tab

    def _build(self, market: str) -> None:
        self.settle = QLineEdit(placeholderText="automatic")
        self.settle.setAccessibleName("Settlement")
        self.settle.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 24)
        self.market = choice_box("Market", MARKET_NAMES, "Automatic")
        self.market.setCurrentIndex(
            0 if market == DEFAULT_MARKET else max(self.market.findData(market), 0)
        )
        self.sheet = choice_box("Sheet", {}, "Best sheet")
        self.answers = {
            name: choice_box(text, ANSWERS[name], f"{text}: automatic")
            for name, text in _QUESTIONS.items()
        }
        self._of_holdings = QWidget()
        stack(
            QHBoxLayout(self._of_holdings),
            label("Settlement"),
            self.settle,
            label(" Market"),
            self.market,
        )
        choices = stack(QHBoxLayout(), self._of_holdings, None, self.sheet, *self.answers.values())
        self.mapping = ColumnMapping()
        self.mapping.remapped.connect(self._remap)
        self.message, self.progress = label(muted=True, wrap=True), QProgressBar()
        self._rows, self._skipped = TableModel(self), TableModel(self)
        self._warned = TableModel(self)
        self._rows.style = self._style
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName("Assumptions")
        self.notes.setTabChangesFocus(True)
        self.notes.setFixedHeight(self.fontMetrics().height() * 5 + 12)
        self.pages = QTabWidget()
        self.pages.addTab(ResultView(self._rows, "Rows to import", widest=34), "To import")
        self.pages.addTab(ResultView(self._skipped, "Skipped lines"), "Skipped")
        self.pages.addTab(ResultView(self._warned, "Rows to check", widest=120), "Warnings")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.replace_button = buttons.addButton(
            "Replace the holdings", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.add_button = buttons.addButton(
            "Add to the holdings", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.replace_button.setDefault(True)
        foot = stack(QHBoxLayout(), self.message, self.progress, buttons, spacing=12)
        foot.setStretch(0, 1)
        stack(
            QVBoxLayout(self),
            self.destination,
            choices,
            self.mapping,
            label("Assumptions"),
            self.notes,
            self.pages,
            foot,
            margin=12,
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.add_button.clicked.connect(self._accept_adding)
        self.settle.textChanged.connect(self._read)
        self.sheet.currentIndexChanged.connect(self._other_sheet)
        for box in (self.market, *self.answers.values()):
            box.currentIndexChanged.connect(self._read)
        self.sheet.hide()
        self.pages.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after typing a date must not replace the holdings unseen."""
        if not (self.settle.hasFocus() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def _accept_adding(self) -> None:
        self.add = True
        self.accept()

    def _other_sheet(self) -> None:
        self._roles = None
        self._read()

    def _remap(self) -> None:
        self._roles = tuple(box.currentData() for box in self.mapping.role_boxes)
        self._read()

    def _options(self) -> ReadOptions:
        day = (
            read_date(self.settle.text(), self._style).value if self.settle.text().strip() else None
        )
        if day and not EARLIEST <= day <= LATEST:
            raise NotationError("It must lie in 1900 to 2200.")
        boxes = {"market": self.market, "sheet": self.sheet, **self.answers}
        return ReadOptions(
            day,
            roles=self._roles,
            for_window=True,
            taxed=False,
            data=self._data,
            **{n: box.currentData() or None for n, box in boxes.items()},
        )

    def _read(self) -> None:
        self.job.cancel()
        self._allow(False)
        try:
            options = self._options()
        except NotationError as error:
            self._say(f"Settlement: {error}", wrong=True)
            return
        opener = self._open

        def work(progress: Progress) -> Preview:
            try:
                source = opener()
            except FileError as error:
                return Preview(error=error)
            found = preview(source, options, clock.today(), progress)
            return replace(found, sheets=[grid.sheet for grid in source.grids if grid.sheet])

        self._say("Reading…")
        self.progress.setValue(0)
        self.progress.show()
        self.job.start(work)

    def _allow(self, allowed: bool) -> None:
        for button in (self.replace_button, self.add_button):
            button.setEnabled(allowed)

    def _say(self, text: str, wrong: bool = False) -> None:
        self.progress.hide()
        self.message.setText(text)
        mark_wrong(self.message, wrong)

    def _show_progress(self, stage: str, done: float) -> None:
        self.message.setText(f"{stage}…")
        self.progress.setValue(round(done * 100))

    def _show_preview(self, found: Preview | None) -> None:
        self.preview = found = found or Preview(error=FileError("The file could not be read."))
        self.mapping.show_survey(found.survey)
        if len(found.sheets) > 1 and self.sheet.count() == 1:
            for name in found.sheets:
                self.sheet.addItem(name, name)
            self.sheet.show()
        for widget in (
            self.destination,
            self._of_holdings,
            self.add_button,
            self.answers["prices"],
        ):
            widget.setVisible(found.curves is None)
        self.destination.suggest(found)
        self._show_rows()
        parts = (
            ("Line", COUNT, "line"),
            ("Why it is skipped", TEXT, "reason"),
            ("It starts", TEXT, "text"),
        )
        self._skipped.show_table(
            Table(
                [
                    Column(title, unit, [getattr(line, name) for line in found.skipped])
                    for title, unit, name in parts
                ]
            )
        )
        self.pages.setTabText(0, f"To import ({self._rows.size:,})")
        self.pages.setTabText(1, f"Skipped ({len(found.skipped):,})")
        self._show_warnings(found)
        self._allow(found.error is None)
        if isinstance(found.error, Ambiguity):
            question, option = found.error.question, found.error.option
            self._say(
                f"{question[0].upper()}{question[1:]}. Choose under “{_QUESTIONS[option]}” above.",
                wrong=True,
            )
            self.answers[option].setFocus()
        else:
            counts = f"{self._rows.size:,} to import, {len(found.skipped):,} skipped."
            tally = found.tally
            if tally:
                counts = f"{tally.sentences()[0]} {counts}"
            doubtful = bool(tally and (tally.failed or tally.left_out or tally.warned))
            self._say(str(found.error or counts), wrong=found.error is not None or doubtful)
            self.replace_button.setDefault(True)

    def _show_rows(self) -> None:
        """The rows and the assumptions, as what they are to become."""
        found, sort = self.preview, self.destination.sort
        self.replace_button.setText("Use this curve" if found.curves else f"Replace the {sort}")
        self.add_button.setText(f"Add to the {sort}")
        offers = sort == "offers" and not found.curves
        notes = found.offers_notes if offers else found.notes
        self.notes.setPlainText("\n".join(n for n in notes if not n.startswith("Columns ")))
        self._rows.show_table(found.offers_table if offers else found.table)

    def _show_warnings(self, found: Preview) -> None:
        """On a page of their own, since the column of remarks is far to the right."""
        rows = [row for row in found.holdings if row.warning]
        names = Column("Name", TEXT, [row.security.name for row in rows])
        self._warned.show_table(Table([names, Column("Warning", TEXT, [r.warning for r in rows])]))
        self.pages.setTabText(2, f"Warnings ({len(rows):,})")
        self.pages.setTabVisible(2, bool(rows))
