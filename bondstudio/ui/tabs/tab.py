"""One calculator's tab: an edit makes new inputs, they make a Report, and the views show it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from bondstudio.calculators.framework import pinned
from bondstudio.calculators.framework.calculator import Calculator
from bondstudio.calculators.framework.form import Rows
from bondstudio.calculators.framework.problem import Problem
from bondstudio.calculators.framework.questions import Offer, Question, past_notes
from bondstudio.calculators.framework.report import Lacking, Report
from bondstudio.calculators.session import Session
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs
from bondstudio.core.market_data import TITLES, MissingData
from bondstudio.notation.dates import write_date
from bondstudio.notation.style import Now, Style
from bondstudio.ui.base import clock
from bondstudio.ui.base.commands import Commands
from bondstudio.ui.base.document import Document
from bondstudio.ui.base.preferences import Preferences
from bondstudio.ui.base.widgets import splitter, stack, tooltip
from bondstudio.ui.forms.editors import Binding
from bondstudio.ui.forms.form_panel import FormPanel, FormState
from bondstudio.ui.results.panel import ResultsPanel

if TYPE_CHECKING:
    from bondstudio.calculators.framework.why import Finding, Study
    from bondstudio.ui.results.why import WhyPane


class Tab(QWidget):
    """The loop from inputs to results. A hidden tab catches up when it is shown."""

    refreshed = Signal()
    remarked = Signal(str)
    data_wanted = Signal(object)  # a MissingData

    def __init__(
        self,
        calculator: Calculator,
        document: Document,
        preferences: Preferences,
        commands: Commands,
    ) -> None:
        super().__init__()
        self.calculator, self.document, self.preferences = calculator, document, preferences
        self._commands = commands
        self.error: InputError | None = None
        self._shown: object = None  # all that the results on show came from
        self._shown_id = 0
        self._newly_opened = True
        self.binding = Binding(lambda: self.inputs, self._typing_style, self.submit, self._currency)
        self.results = ResultsPanel(self._why_pane if calculator.study else None)
        self.results.chart.dragged.connect(self.submit)
        self.pin = QPushButton("Pin")
        self.pin.setCheckable(True)
        self.pin.setToolTip(
            tooltip("Keeps this result beside the next ones, with the differences.")
        )
        self.pin.clicked.connect(self._set_pinned)
        self._missing: MissingData | None = None
        self.add_data = QPushButton()
        self.add_data.hide()
        self.add_data.clicked.connect(lambda: self.data_wanted.emit(self._missing))
        self._arrange()
        document.changed.connect(self.refresh)
        document.replaced.connect(self._start_afresh)
        document.filled.connect(self._filled)
        preferences.changed.connect(self._redo)

    def _arrange(self) -> None:
        raise NotImplementedError

    def _show_inputs(self, newly_opened: bool) -> None:
        raise NotImplementedError

    @property
    def problem(self) -> Problem:
        """The problem that this tab shows."""
        return self.document.session.on(self.calculator.key)

    @property
    def inputs(self) -> Inputs:
        """This tab's inputs as they stand."""
        inputs: Inputs = self.problem.inputs
        return inputs

    def questions(self) -> list[Question]:
        """What the user may want to mend in the inputs."""
        asked = self.calculator.ask(
            self.inputs, self.document.session.today, self.preferences.style
        )
        return asked + [note.question for note in self._notes() if isinstance(note, Offer)]

    def _notes(self) -> Sequence[str]:
        return self.results.report.notes if self.results.report and not self.error else ()

    def _typing_style(self) -> Style:
        return replace(self.preferences.style, now=self._now)

    def _currency(self) -> str:
        report = self.results.report
        return report.styled(self.preferences.style).currency if report else ""

    def _now(self) -> Now:
        dating = self.calculator.dating
        return Now(clock.today(), dating.settles(self.inputs), dating.calendar(self.inputs))

    def submit(self, inputs: Inputs, gesture: object = None) -> None:
        """Make an edit, with all that follows from it."""
        others = self.document.session.others(self.problem)
        followed = self.calculator.edited(self.inputs, inputs, others)
        self.document.amend(self.calculator.key, gesture, inputs=followed)

    def _why_pane(self) -> WhyPane:
        from bondstudio.calculators.security.inputs import DatedInputs
        from bondstudio.ui.results.why import WhyPane

        pane = WhyPane(self._study, lambda: self.problem, isinstance(self.inputs, DatedInputs))
        pane.asked.connect(self._keep_theirs)
        pane.chosen.connect(self._adopt)
        return pane

    def _keep_theirs(self, kind: str, text: str, gesture: object) -> None:
        self.document.amend(self.calculator.key, gesture, their_kind=kind, theirs=text)

    def _study(self, kind: str) -> Callable[[], Study]:
        if self.error or not self.calculator.study:
            raise InputError("", "Correct the inputs first.")
        return partial(
            self.calculator.study, self.document.session.alone(self.problem).inputs, kind
        )

    def _adopt(self, finding: Finding) -> None:
        """Take up somebody else's conventions as they are: nothing follows from this edit."""
        before, key = self.inputs, self.calculator.key
        if finding.edits or finding.figure not in self._labels():
            self.document.amend(key, inputs=finding.inputs)
            self.document.filled.emit(key)  # opens the section in which something has changed
        if getattr(before, "solve_for", "") != getattr(self.inputs, "solve_for", ""):
            self.remarked.emit("To give their number, the tab now solves for it. Undo goes back.")
        if not finding.edits:
            self.results.explain(finding.figure)

    def _labels(self) -> list[str]:
        return [each.label for each in self.results.report.figures] if self.results.report else []

    def _set_pinned(self, wanted: bool) -> None:
        report = self.results.report
        figures = pinned.pin(report.figures) if wanted and report else ()
        self.document.amend(self.calculator.key, pinned=figures)
        self.pin.setChecked(bool(self.problem.pinned))
        self.results.open_page(pinned.TITLE)

    def showEvent(self, event: QShowEvent) -> None:
        """Catch up with the session."""
        super().showEvent(event)
        self.refresh()

    def _start_afresh(self) -> None:
        self._newly_opened, self._shown = True, None

    def _filled(self, key: str) -> None:
        if key == self.calculator.key:
            self._start_afresh()
            self.refresh()

    def _redo(self) -> None:
        self._shown = None
        self.refresh()

    def _sources(self, session: Session, problem: Problem) -> object:
        """What the results depend on, which a name or a question is no part of."""
        used = [
            session.find(problem.uses[use.tab]) if use.tab in problem.uses else session.on(use.tab)
            for use in self.calculator.uses(problem.inputs)
        ]
        return problem.changed(name="", question="", export_as=""), used, session.today

    def _report(self, session: Session) -> Report:
        return session.report()

    def _offer_data(self) -> None:
        """A published figure that the results lack is one click away."""
        gaps = [self.error, *(note.missing for note in self._notes() if isinstance(note, Lacking))]
        self._missing = gap = next((each for each in gaps if isinstance(each, MissingData)), None)
        if gap and gap.series == "bills":
            self.add_data.setText(
                f"Add the bill auction of {write_date(gap.day, self.preferences.style)}…"
            )
        elif gap and gap.series.endswith("curves"):
            self.add_data.setText(f"Get the {TITLES[gap.series]}…")
        elif gap:
            self.add_data.setText(f"Add the {TITLES[gap.series]} of {gap.day:%B %Y}…")
        self.add_data.setVisible(gap is not None)

    def refresh(self) -> None:
        """Work out and show the Report for the inputs as they stand."""
        session, style = self.document.session, self.preferences.style
        if not self.isVisible() or session.tab != self.calculator.key:
            return
        problem = session.current
        if (sources := self._sources(session, problem)) == self._shown:
            return
        newly_opened = self._newly_opened or problem.id != self._shown_id
        self._shown, self._shown_id, self._newly_opened = sources, problem.id, False
        self.error = None
        try:
            report = self._report(session)
            report = pinned.compared(report, problem.pinned) if problem.pinned else report
            self.results.on_screen = past_notes(
                self.calculator.dating, problem.inputs, session.today, style
            )
            self.results.show_report(report, style, hurried=not newly_opened)
        except InputError as error:
            self.error = error.with_traceback(None)
            if newly_opened or self.results.report is None:
                self.results.show_report(None, style)
            self.results.show_stale(str(error))
        except Exception:
            # Even after a fault of ours, old figures must not pass for new ones.
            self.results.show_stale("Bond Studio could not work these inputs out.")
            raise
        finally:
            self._show_inputs(newly_opened)
            self._offer_data()
            self.pin.setChecked(bool(problem.pinned))
            self.pin.setText("Unpin" if problem.pinned else "Pin")
            self.pin.setEnabled(self.results.is_current or self.pin.isChecked())
            self.refreshed.emit()


class CalculatorTab(Tab):
    """The form beside the results."""

    def _arrange(self) -> None:
        form, key = self.calculator.form, self.calculator.key
        self.form = FormPanel(form, self.binding)
        self.results.offer_answers(self._make_answer)
        left = QWidget()
        buttons: list[QWidget] = [self.pin]
        column = stack(QVBoxLayout(left), self.form, self.add_data, spacing=4)
        if key == "curve":
            sources = (
                self._commands.button("Import"),
                self._commands.button("Curve from the Portfolio", "From portfolio"),
            )
            column.addLayout(stack(QHBoxLayout(), *sources, spacing=4))
        if self.calculator.sends:
            buttons += [
                self._commands.menu_button("Send To", "Send to"),
                self._commands.button("Add to Portfolio", "Add to portfolio"),
            ]
        column.addLayout(stack(QHBoxLayout(), *buttons, *[None] * (len(buttons) == 1), spacing=4))
        tables = [f for s in form for f in s.fields if isinstance(f, Rows)]
        letters = (
            56 if any(len(table.columns_for(type(self.inputs)())) > 4 for table in tables) else 46
        )
        width = self.fontMetrics().horizontalAdvance("x") * letters
        halves = splitter("form", False, (left, width, 0), (self.results, 1090 - width, 1))
        stack(QHBoxLayout(self), halves, margin=8)

    def _make_answer(self, label: str) -> None:
        if self.results.report and label in self.results.report.given:
            self.remarked.emit(f"{label} is an input. To find it, change what is solved for.")
        else:
            self.document.amend(self.calculator.key, answer=label)

    def _show_inputs(self, newly_opened: bool) -> None:
        usual = self.calculator.usual(self.inputs, self.document.session.market)
        state = FormState(self.inputs, usual, self.error, self.questions())
        self.form.show_state(state, newly_opened)
