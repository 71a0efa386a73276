"""The right-hand side of a tab: everything in a Report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from bondstudio.calculators.framework.report import Chart, Part, Report, Table
from bondstudio.notation.style import PLAIN, Style
from bondstudio.ui.base.widgets import flat_button, splitter, stack
from bondstudio.ui.results.cards import Card, Cards
from bondstudio.ui.results.chart_pane import ChartPane
from bondstudio.ui.results.notes import Notes
from bondstudio.ui.results.pages import Pages
from bondstudio.ui.results.result_models import FiguresModel, ResultsTableModel
from bondstudio.ui.results.result_views import FiguresView, ResultView
from bondstudio.ui.results.typed_view import TypedView
from bondstudio.ui.results.veil import Veil

if TYPE_CHECKING:
    from bondstudio.ui.results.why import WhyPane
    from bondstudio.ui.results.working import WorkingView

T = TypeVar("T")
WORKING, WHY = "Working", "Why is theirs different?"
NODE = "Node"
MAKE_ANSWER = "Make This the Answer"
_CATCH_UP_MS = 10  # time for the figures to reach the screen before the heavy parts are made


def _chosen(parts: Sequence[Part[T]], place: int) -> Part[T] | None:
    return parts[place] if 0 <= place < len(parts) else None


class ResultsPanel(QWidget):
    """Cards, notes, a chart beside the other figures, and the tables below."""

    page_changed = Signal()

    def __init__(self, make_why: Callable[[], WhyPane] | None = None) -> None:
        super().__init__()
        self._make_why, self._last_table = make_why, ""
        self._editors: dict[str, tuple[TypedView, Callable[[Table, Style], None]]] = {}
        self.report: Report | None = None
        self._style = PLAIN
        self.on_screen: list[str] = []  # notes about today, which no export should carry
        self.busy = False  # a newer Report is being worked out
        # Whether a table or chart can be shown now; a tab that says no shows it later.
        self.ready: Callable[[Part[Any]], bool] = lambda _: True
        self.cards = Cards()
        self.notes = Notes()
        self.chart_pane = ChartPane()
        self.chart, self.chart_choice = self.chart_pane.view, self.chart_pane.choice
        self.chart_choice.currentIndexChanged.connect(self._show_chart)
        self.figures = FiguresView(FiguresModel(self))

        self._table_model = ResultsTableModel(self)
        self.table = ResultView(self._table_model, "Table")
        self.table.copying.connect(self.catch_up)
        self.page_bar = Pages()
        self.page_bar.turned.connect(self._turn_page)
        self.pages = self.page_bar.bar
        self._behind: list[Callable[[], None]] = []
        self.delay = QTimer(self, singleShot=True, interval=_CATCH_UP_MS)
        self.delay.timeout.connect(self.take_step)
        self.page_stack = QStackedWidget()
        self.page_stack.addWidget(self.table)
        self.copy_button = flat_button("Copy")
        self.export_button = flat_button("CSV…", "Exports this table as CSV.")
        self.text_button, self.latex_button = flat_button("Copy text"), flat_button("Copy LaTeX")
        self.enlarge = flat_button("Enlarge", "Gives this pane the room of the chart too.")
        self.enlarge.setCheckable(True)
        self._lower = QWidget()
        buttons = (self.copy_button, self.export_button, self.text_button, self.latex_button)
        tools = QWidget()  # as wide on every page, so that the tabs keep their room
        stack(QHBoxLayout(tools), None, *buttons, spacing=0)
        tools.setFixedWidth(sum(button.sizeHint().width() for button in buttons[2:]))
        bar = stack(QHBoxLayout(), self.page_bar, tools, self.enlarge, spacing=0)
        bar.setStretch(0, 1)
        stack(QVBoxLayout(self._lower), bar, self.page_stack, spacing=2)

        upper = splitter("chart", False, (self.chart_pane, 410, 3), (self.figures, 350, 0))
        self.halves = splitter("table", True, (upper, 330, 3), (self._lower, 200, 2))
        stack(QVBoxLayout(self), self.cards, self.notes, self.halves, spacing=6).setStretch(2, 1)
        self.veil = Veil(self)
        self.veil.hide()
        self.enlarge.toggled.connect(upper.setHidden)
        self.chart_pane.node_opened.connect(self._open_node)
        self.chart_pane.tree_enlarged.connect(self.figures.setHidden)
        self.chart_pane.tree_enlarged.connect(self._lower.setHidden)
        self.cards.picked.connect(self.explain)
        self.figures.clicked.connect(self._figure_clicked)
        self.figures.activated.connect(self._figure_clicked)

    @cached_property
    def working(self) -> WorkingView:
        """The Working pane, made when it is first needed."""
        from bondstudio.ui.results.working import WorkingView

        pane = WorkingView()
        self.page_stack.addWidget(pane)
        return pane

    @cached_property
    def node_working(self) -> WorkingView:
        """The pane for the tree's picked node."""
        from bondstudio.ui.results.working import WorkingView

        pane = WorkingView()
        self.page_stack.addWidget(pane)
        return pane

    def _open_node(self) -> None:
        self.open_page(NODE)
        self._show_node()

    def _show_node(self) -> None:
        part = self.chart_part
        if part and (lattice := part.content.lattice):
            self.chart_pane.tree.show_lattice(lattice, self._style)
            steps = Part(NODE, partial(lattice.working, *self.chart_pane.tree.canvas.node))
            self.node_working.show_report(Report((), (), (), (), working=steps), self._style)

    @cached_property
    def why(self) -> WhyPane:
        """The other pane, for a tab that has it."""
        assert self._make_why is not None
        pane = self._make_why()
        self.page_stack.addWidget(pane)
        return pane

    def lead_with_tables(self) -> None:
        """Put the tables first and at full height, with the chart and the figures beside them."""
        beside, column, lower = self.halves.widget(0), self.layout(), self._lower.layout()
        assert isinstance(beside, QSplitter) and isinstance(column, QVBoxLayout) and lower
        bar = lower.takeAt(0)
        assert isinstance(bar, QHBoxLayout)
        bar.setParent(None)
        column.insertLayout(column.indexOf(self.halves), bar)
        self.halves.insertWidget(0, self._lower)
        for halves, name, way, sizes in (
            (self.halves, "tables", Qt.Orientation.Horizontal, [680, 400]),
            (beside, "beside", Qt.Orientation.Vertical, [260, 130]),
        ):
            halves.setObjectName(name)  # under which its sizes are remembered
            halves.setOrientation(way)
            halves.setSizes(sizes)

    def lead_with_words(self, answer: QWidget, notes: QWidget) -> None:
        """Put `answer` in place of the cards, then the tables, then the chart beside `notes`."""
        beside, column = self.halves.widget(0), self.layout()
        assert isinstance(beside, QSplitter) and isinstance(column, QVBoxLayout)
        for unused in (self.cards, self.notes, self.figures):
            unused.hide()
        column.insertWidget(0, answer)
        beside.insertWidget(1, notes)
        beside.setSizes([540, 540, 0])
        self.halves.insertWidget(0, self._lower)
        self.halves.setSizes([210, 240])

    def show_table_in(
        self, title: str, view: TypedView, show: Callable[[Table, Style], None]
    ) -> None:
        """Give one table a view of its own, in which it can be edited."""
        self._editors[title] = view, show
        view.entered.connect(self.catch_up)
        self.page_stack.addWidget(view)

    def offer_answers(self, choose: Callable[[str], None]) -> None:
        """Let a right-click on any figure `choose` its label as the answer."""

        def listed() -> None:
            place = self.figures.currentIndex().row()
            if place >= 0 and not isinstance(row := self.figures.figures.rows[place], str):
                choose(row.label)

        def on_card(card: Card) -> None:
            choose(card.title)

        self.figures.addAction(MAKE_ANSWER, listed)
        for card in self.cards.cards[1:]:
            card.addAction(MAKE_ANSWER, partial(on_card, card))

    def open_page(self, title: str) -> None:
        """Show a table or a pane, if there is one of this name."""
        self.page_bar.open(title)

    def explain(self, label: str) -> None:
        """Show the step of the working that gives a figure."""
        if self.report and self.report.working:
            self.catch_up()
            if self.report.on_tree:
                # An enlarged tree would keep the working out of sight.
                self.chart_pane.tree.enlarge.setChecked(False)
            self.open_page(WORKING)
            self.working.jump_to(label)

    def _figure_clicked(self, index: QModelIndex) -> None:
        row = self.figures.figures.rows[index.row()]
        if not isinstance(row, str):
            self.explain(row.label)

    @property
    def last_table_part(self) -> Part[Table] | None:
        """The table on show or, behind a pane, the one shown last."""
        tables = self.report.tables if self.report else ()
        return next((part for part in tables if part.title == self._last_table), _chosen(tables, 0))

    @property
    def is_current(self) -> bool:
        """Whether what is shown matches the inputs, and so may be exported."""
        return self.report is not None and self.veil.isHidden() and not self.busy

    @property
    def table_part(self) -> Part[Table] | None:
        """The table on show."""
        tables = self.report.tables if self.report else ()
        return next((part for part in tables if part.title == self.page_bar.current), None)

    @property
    def chart_part(self) -> Part[Chart] | None:
        """The chart on show."""
        return (
            _chosen(self.report.charts, self.chart_choice.currentIndex()) if self.report else None
        )

    def show_report(self, report: Report | None, style: Style, hurried: bool = False) -> None:
        """Show a Report, or nothing. If `hurried`, the chart and the page follow a moment later.

        Whatever is exported comes from `report`, which is never behind.
        """
        self.report = report
        report = report or Report((), (), (), ())
        style = self._style = report.styled(style)
        self.chart.number_style = self.figures.figures.style = style
        # Among several currencies, only a column that names its own may show one.
        mixed = len(report.currencies) > 1
        self._table_model.style = replace(style, currency="") if mixed else style
        self.cards.show_figures(report.cards, style)
        self.figures.figures.show_groups(report.grouped(without=report.cards))
        meaning = f"{report.answer}: {report.cards[0].tip}" if report.cards else ""
        self.notes.show_notes([*self.on_screen * bool(report.cards), *report.notes], meaning)
        self.chart_pane.offer([part.title for part in report.charts])
        panes = [WORKING] * (report.working is not None) + [WHY] * bool(
            self._make_why and self.report
        )
        if report.on_tree:
            panes = [NODE, WORKING]
        page = self.page_bar.current
        self.page_bar.offer([part.title for part in report.tables], panes)
        # What has waited longest goes first, so that a held key starves neither.
        self._behind += [s for s in (self._show_chart, self._show_page) if s not in self._behind]
        if not hurried or page != self.page_bar.current or page == WHY:
            self.catch_up()
        else:
            # What the user is working in cannot wait.
            editing = page in self._editors and not self._editors[page][0].can_wait()
            in_use = {self._show_chart: self.chart.is_dragged, self._show_page: editing}
            for step in filter(in_use.get, in_use):
                self._behind.remove(step)
                step()
            if not self.delay.isActive():  # or a held key would put it off for ever
                self.delay.start()
        self._set_stale(None)

    @property
    def is_behind(self) -> bool:
        """Whether the chart or the page has yet to follow the figures."""
        return bool(self._behind)

    def catch_up(self) -> None:
        """Bring the chart and the page up to date now."""
        while self._behind:
            self.take_step()

    def take_step(self) -> None:
        """Bring one of them up to date, so that a key never waits for both."""
        try:
            if self._behind:
                self._behind.pop(0)()
        except Exception:
            self._behind.clear()
            self.show_stale("Bond Studio could not work these inputs out.")
            raise
        if self._behind:
            self.delay.start()

    def show_stale(self, message: str) -> None:
        """Grey what is shown, because of the problem in `message`."""
        self._set_stale(message)

    def _set_stale(self, message: str | None) -> None:
        if message is None and self.veil.isHidden():
            return
        self.veil.message = message or ""
        self.veil.setAccessibleName(self.veil.message)
        self.veil.setVisible(message is not None)
        self.veil.update()
        for widget in (self.cards, self.halves):
            widget.setEnabled(message is None)

    def _show_chart(self) -> None:
        part = self.chart_part
        chart = part.content if part and self.ready(part) else None
        self.chart_pane.show_chart(chart)
        if chart and chart.lattice:
            if self.page_bar.current == NODE:
                self._show_node()
            else:
                self.chart_pane.tree.show_lattice(chart.lattice, self._style)

    def _turn_page(self) -> None:
        self._show_page()
        self.page_changed.emit()

    def _show_page(self) -> None:
        part, title = self.table_part, self.page_bar.current
        if title == WORKING:
            self.page_stack.setCurrentWidget(self.working)
            self.working.show_report(self.report, self._style)
        elif title == NODE:
            self.page_stack.setCurrentWidget(self.node_working)
            self._show_node()
        elif title == WHY:
            self.page_stack.setCurrentWidget(self.why)
            self.why.refresh(self._style)
        elif part and title in self._editors:
            view, show = self._editors[title]
            self.page_stack.setCurrentWidget(view)
            show(part.content, self._style)
            self._last_table = title
        else:
            self.page_stack.setCurrentWidget(self.table)
            self._table_model.show_table(part.content if part and self.ready(part) else None)
            self._last_table = title
        for button in (self.copy_button, self.export_button):
            button.setVisible(part is not None)
        for button in (self.text_button, self.latex_button):
            button.setVisible(title == WORKING)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keep the veil over everything."""
        self.veil.setGeometry(self.rect())
