"""One calculator's tab: an edit makes new inputs, they make a Report, and the views show it."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from bondstudio.calculators.calculator import Calculator
from bondstudio.calculators.dated import DatedInputs
from bondstudio.calculators.form import Inputs, Rows
from bondstudio.calculators.session import Session
from bondstudio.calculators.why import Finding, Study
from bondstudio.core.errors import InputError
from bondstudio.ui.document import Document
from bondstudio.ui.editors import Binding
from bondstudio.ui.form_panel import FormPanel
from bondstudio.ui.preferences import Preferences
from bondstudio.ui.results import ResultsPanel
from bondstudio.ui.why import WhyPane
from bondstudio.ui.widgets import splitter, stack


class CalculatorTab(QWidget):
    """The form beside the results. A hidden tab catches up when it is shown."""

    refreshed = Signal()

    def __init__(
        self, calculator: Calculator, document: Document, preferences: Preferences
    ) -> None:
        super().__init__()
        self.calculator, self.document, self.preferences = calculator, document, preferences
        self.error: InputError | None = None
        self._shown: Session | None = None
        self._newly_opened = True
        self.binding = Binding(lambda: self.inputs, lambda: preferences.style, self.submit)
        self.form = FormPanel(calculator.form, self.binding)
        self.results = ResultsPanel(self._why_pane if calculator.study else None)
        self.results.chart.dragged.connect(self.submit)
        tables = [f for s in calculator.form for f in s.fields if isinstance(f, Rows)]
        letters = 54 if any(len(table.columns_for(self.inputs)) > 4 for table in tables) else 46
        width = self.fontMetrics().horizontalAdvance("x") * letters
        halves = splitter("form", False, (self.form, width, 0), (self.results, 1260 - width, 1))
        stack(QHBoxLayout(self), halves, margin=8)
        document.changed.connect(self.refresh)
        document.replaced.connect(self._start_afresh)
        preferences.changed.connect(self._restyle)

    @property
    def inputs(self) -> Inputs:
        """This tab's inputs as they stand."""
        return self.calculator.inputs(self.document.session)

    def submit(self, inputs: Inputs, gesture: object = None) -> None:
        """Make an edit, with all that follows from it."""
        followed = self.calculator.edited(self.inputs, inputs)
        self.document.edit(self.calculator.key, followed, gesture)

    def _why_pane(self) -> WhyPane:
        pane = WhyPane(self._study, accrues=isinstance(self.inputs, DatedInputs))
        pane.chosen.connect(self._adopt)
        return pane

    def _study(self, kind: str) -> Study:
        if self.error or not self.calculator.study:
            raise InputError("", "Correct the inputs first.")
        return self.calculator.study(self.inputs, kind)

    def _adopt(self, finding: Finding) -> None:
        """Take up somebody else's conventions as they are: nothing follows from this edit."""
        self.document.edit(self.calculator.key, finding.inputs)
        if not finding.edits:
            self.results.explain(finding.figure)

    def showEvent(self, event: QShowEvent) -> None:
        """Catch up with the session."""
        super().showEvent(event)
        self.refresh()

    def _start_afresh(self) -> None:
        self._newly_opened, self._shown = True, None

    def _restyle(self) -> None:
        self._shown = None
        self.refresh()

    def refresh(self) -> None:
        """Work out and show the Report for the inputs as they stand."""
        session = self.document.session
        if not self.isVisible() or session is self._shown:
            return
        self._shown, self.error = session, None
        if self._newly_opened:
            self._newly_opened = False
            self.results.report = None
            self.form.unfold_what_differs(self.inputs)
        try:
            self.results.show_report(self.calculator.run(session), self.preferences.style)
        except InputError as error:
            self.error = error.with_traceback(None)
            if self.results.report is None:
                self.results.show_report(None, self.preferences.style)
            self.results.show_stale(str(error))
        except Exception:
            # Even after a fault of ours, old figures must not pass for new ones.
            self.results.show_stale("Bond Studio could not work these inputs out.")
            raise
        finally:
            self.form.show_inputs(self.inputs, self.error)
            self.refreshed.emit()
