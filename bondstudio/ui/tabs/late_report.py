"""Working out a long list of trades on another thread, while its old figures stand greyed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from bondstudio.calculators.framework import pinned
from bondstudio.calculators.framework.report import Part, Report
from bondstudio.calculators.portfolio.holdings import on_screen
from bondstudio.calculators.session import Session
from bondstudio.core.errors import InputError
from bondstudio.ui.base.editing import finish_editing
from bondstudio.ui.base.jobs import Job
from bondstudio.ui.base.widgets import label, stack
from bondstudio.ui.results.panel import ResultsPanel
from bondstudio.ui.results.veil import Shade
from bondstudio.ui.tabs.holdings_model import HoldingsModel

# With so few rows an edit is usually worked out in so short a time: waiting spares a flicker.
_WORTH_WAITING_ROWS, _WAIT_SECONDS = 5000, 0.03


@dataclass(frozen=True)
class _Worked:
    report: Report | InputError
    order: Sequence[int] | None = None


class LateReport(QObject):
    """Makes the Report, the table and chart on show and the order of the rows; then `arrived`."""

    arrived = Signal()

    def __init__(self, results: ResultsPanel, rows: HoldingsModel) -> None:
        super().__init__(results)
        self._results, self._rows = results, rows
        self._session: Session | None = None
        self._found: Report | InputError | None = None
        self._reorder = True
        self.job, self._shade = Job(self), Shade(results)
        self.message, self.progress, self.button = label(), QProgressBar(), QPushButton()
        self.progress.setFixedWidth(results.fontMetrics().horizontalAdvance("x") * 20)
        self.strip = QWidget()
        stack(QHBoxLayout(self.strip), self.message, self.progress, self.button)
        self.strip.hide()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._run)
        self.job.progressed.connect(self._show_progress)
        self.job.finished.connect(self._take)
        self.button.clicked.connect(self._pressed)
        rows.order_wanted.connect(self._rearrange)
        results.ready = self._ready

    def start(self, session: Session) -> None:
        """Begin on the problem on show, in place of any other."""
        self._reorder |= not (self._rows.held_still and self._rows.deferring)
        self._session, self._found, self._rows.deferring = session, None, True
        self._rows.show_typed()
        self._run()

    def stop(self) -> None:
        """The list is short again, and is worked out at once."""
        self.job.cancel()
        self._session, self._found, self._rows.deferring = None, None, False
        self._rows.given = None
        self._set_busy(False)

    def report(self) -> Report:
        """What has arrived; raises InputError."""
        if isinstance(self._found, Report):
            return self._found
        raise self._found or InputError("", "Bond Studio could not work these inputs out.")

    def _ready(self, part: Part[Any]) -> bool:
        if self._session is None or part.built or part.title == pinned.TITLE:
            return True
        self._set_busy(True)  # at once, or an export could be the one to build it
        self._soon.start()
        return False

    def _rearrange(self) -> None:
        self._reorder = True
        self._run()

    def _run(self) -> None:
        self._soon.stop()
        session, known, results = self._session, self._found, self._results
        if session is None:
            return
        page, chart = results.table_part, results.chart_part
        arrangement = self._rows.arrangement if self._reorder else None
        layout = self._rows.layout

        def work(_: object) -> _Worked:
            try:
                report = known if isinstance(known, Report) else session.report()
            except InputError as error:
                return _Worked(error)
            parts: list[Part[Any]] = [*report.tables[:1], *report.charts[:1]]
            listed = [part for part in report.tables if part.title == layout.title]
            parts += [part for part in report.tables if page and part.title == page.title]
            parts += [part for part in report.charts if chart and part.title == chart.title]
            for part in (*parts, *listed):
                _ = part.content
            if arrangement is None or not listed:
                return _Worked(report)
            table = on_screen(listed[0].content, layout)
            held = layout.listed(session.current.inputs)
            return _Worked(report, arrangement.order(table, held))

        self.job.start(work, paint_first=len(self._rows.holdings) > _WORTH_WAITING_ROWS)
        self.job.wait(_WAIT_SECONDS)
        if self.job.running:
            self._set_busy(True)

    def _take(self, worked: _Worked | None) -> None:
        if worked and worked.order is not None and not self._rows.in_step:
            finish_editing()
        if worked and worked.order is not None:
            self._reorder = False
            if not self._rows.held_still:  # or the row would move from under its editor
                self._rows.given = worked.order
        self._found = worked.report if worked else None
        self._set_busy(False)
        self.arrived.emit()

    def _set_busy(self, busy: bool) -> None:
        self._results.busy = busy
        self._shade.setVisible(busy)
        self._shade.raise_()
        self.strip.setVisible(busy)
        self.progress.show()
        self.button.setText("Cancel")
        self._show_progress("Working", 0)
        if busy:
            self._results.page_changed.emit()  # on which the commands that export are disabled

    def _show_progress(self, stage: str, done: float) -> None:
        self.message.setText(f"{stage}…")
        self.progress.setValue(round(done * 100))

    def _pressed(self) -> None:
        if not self.job.running:
            self._run()
            return
        self.job.cancel()
        self.progress.hide()
        self.message.setText("Stopped: these figures are out of date.")
        self.button.setText("Work them out")
