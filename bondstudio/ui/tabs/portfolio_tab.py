"""The Portfolio tab: a bar of inputs above results whose first table can be edited."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout

from bondstudio.calculators.portfolio.holdings import LAYOUT, TITLE
from bondstudio.calculators.portfolio.inputs import SETTLEMENT
from bondstudio.calculators.portfolio.taxes import BY_BOND
from bondstudio.calculators.tax.view import BY_YEAR
from bondstudio.ui.base.widgets import label, mark_wrong, stack, tooltip
from bondstudio.ui.forms.editors import TextEditor
from bondstudio.ui.tabs.curve_bar import CurveBar
from bondstudio.ui.tabs.list_tab import ListTab
from bondstudio.ui.tabs.tax_bar import TaxBar

_WIDE = (TITLE, "Income by bond", "By currency", BY_YEAR, BY_BOND)
_CHARTS = {
    "Ladder": "Maturity ladder",
    "Income by month": "Income by month",
    "Income by day": "Income by month",
    "Shifts": "Value under shifts",
}


class PortfolioTab(ListTab):
    """The whole width goes to the holdings."""

    listing = LAYOUT
    _hidden_count = "the totals are of all"

    def _lay_out(self, foot: QHBoxLayout) -> None:
        self.results.lead_with_tables()
        self.results.enlarge.setText("Hide chart")
        self.results.enlarge.setToolTip(tooltip("Without the chart the table has the whole width."))
        self.results.enlarge.toggled.connect(
            lambda hidden: self.results.enlarge.setText("Show chart" if hidden else "Hide chart")
        )
        self._page = ""
        self.settlement = TextEditor(SETTLEMENT, self.binding)
        self.curve, self.currency = CurveBar(self.binding), QComboBox()
        self.taxes = TaxBar(self.binding)
        self.taxes.hide()
        self.show_taxes = QPushButton("Tax rates")
        self.show_taxes.setToolTip(tooltip("Shows your rates, for the yields after tax."))
        self.show_taxes.setCheckable(True)
        self.show_taxes.toggled.connect(self.taxes.setVisible)
        letter = self.fontMetrics().horizontalAdvance("x")
        for widget, name, width in (
            (self.settlement, "Settlement", 19),
            (self.currency, "Currency of the totals", 10),
        ):
            widget.setAccessibleName(name)
            widget.setFixedWidth(width * letter)
        self.settlement.setToolTip(tooltip(SETTLEMENT.tip))
        self.currency.setToolTip(
            tooltip("Currencies are never added together: choose the one to total.")
        )
        bar = stack(
            QHBoxLayout(),
            *(label("Settlement"), self.settlement, self.echo, self.one_date, None),
            *(self.count, self.show_taxes, self.curve.name, self.curve.choice),
            *(self.filter, self.currency, self.pin),
        )
        lines = bar, self.curve, self.taxes, self.results, foot
        stack(QVBoxLayout(self), *lines, margin=8).setStretch(3, 1)
        self.results.page_changed.connect(self._turned)
        self.currency.textActivated.connect(self._total_in)

    def _takes_long(self) -> bool:
        return super()._takes_long() or bool(self.problem.inputs.curve)

    def _turned(self) -> None:
        """A table brings its chart with it, or takes the whole width."""
        pages = self.results.pages
        if (title := pages.tabText(pages.currentIndex())) != self._page:
            self._page = title
            self.results.enlarge.setChecked(title in _WIDE)
            self.results.chart_choice.setCurrentText(_CHARTS.get(title, ""))
        self._show_count()

    def _show_inputs(self, newly_opened: bool) -> None:
        self.settlement.show_inputs(self.inputs)
        about_curve = self.curve.show_inputs(self.inputs, self.error)
        if about_tax := self.taxes.show_inputs(self.inputs, self.error):
            self.show_taxes.setChecked(True)
        mark_wrong(self.settlement, self.error is not None and not (about_curve or about_tax))
        self._show_date(self.settlement.echo)
        held = list(self.results.report.currencies) if self.results.report else []
        with QSignalBlocker(self.currency):
            self.currency.clear()
            self.currency.addItems(held)
            self.currency.setCurrentText(self.problem.inputs.currency)
        self.currency.setVisible(len(held) > 1)
        self._turned()
        super()._show_inputs(newly_opened)

    def _total_in(self, currency: str) -> None:
        self.submit(self.inputs.changed(currency=currency))
