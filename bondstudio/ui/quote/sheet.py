"""How each part of a quote was read, with room to add or correct one."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QGraphicsDropShadowEffect,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from bondstudio.calculators import quoted_problem
from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.offers.accounts import ACCOUNTS, read_account
from bondstudio.calculators.portfolio.inputs import HOLDINGS
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs
from bondstudio.core.securities.families import KINDS
from bondstudio.core.securities.families.term_deposit import DEPOSIT_KIND
from bondstudio.core.securities.security import Trade
from bondstudio.notation.quotes.line import QuoteLine, read_quote_line
from bondstudio.notation.quotes.remarks import from_dirty
from bondstudio.notation.quotes.savings import not_a_bond
from bondstudio.notation.style import Now, Style
from bondstudio.ui.base import clock
from bondstudio.ui.base.document import Document
from bondstudio.ui.base.preferences import Preferences
from bondstudio.ui.base.widgets import label, mark_wrong
from bondstudio.ui.forms.editors import Binding, ChoiceEditor, TextEditor

_ALWAYS = ("kind", "market", "coupon", "maturity", "price", "yield_", "face", "settlement")
_FLOATING = ("discount_margin", "spread", "reference_rate")
_IF_USED = (
    *(*_FLOATING, "known_accrued"),
    *("discount_rate", "calls", "puts", "frequency", "dated_date"),
    *("index_ratio", "base_cpi", "index_lag", "tax"),
)
_OF_ACCOUNTS = ("coupon", "tax")
_LABELS = {"yield_": "Yield", "discount_margin": "Discount margin"}
_FIELDS = {field.name: field for field in HOLDINGS.columns}


class QuoteSheet(QFrame):
    """Hangs under the box while it holds text and the keyboard is in either."""

    def __init__(self, box: QLineEdit, document: Document, preferences: Preferences) -> None:
        super().__init__(box.window())
        self._box, self._document, self._preferences = box, document, preferences
        self._line = QuoteLine(Trade(), {}, {}, [])
        self.trade, self._typed, self._refusal = Trade(), set[str](), ""
        self.setObjectName("panel")
        self.setGraphicsEffect(QGraphicsDropShadowEffect(self, blurRadius=18, xOffset=0, yOffset=3))
        binding = Binding(lambda: self.trade, self._typing_style, self._edited)
        self.editors: dict[str, TextEditor | ChoiceEditor] = {}
        self._names, self.remarks, grid = {}, {}, QGridLayout(self)
        letter = self.fontMetrics().horizontalAdvance("x")
        previous: QWidget = box
        grid.setContentsMargins(12, 10, 12, 10)
        grid.setVerticalSpacing(4)
        for row, name in enumerate((*_ALWAYS[:6], *_IF_USED, *_ALWAYS[6:])):
            field = _FIELDS[name]
            title = _LABELS.get(name, str(field.label))
            editor = (ChoiceEditor if field.choices else TextEditor)(field, binding)
            editor.setAccessibleName(title)
            editor.setFixedWidth(26 * letter)
            self.editors[name], self._names[name] = editor, label(title)
            self.remarks[name] = label(muted=True, wrap=True)
            for column, widget in enumerate((self._names[name], editor, self.remarks[name])):
                grid.addWidget(widget, row, column)
            self.setTabOrder(previous, editor)
            previous = editor
        self.verdict, self.button = label(wrap=True), QPushButton()
        self.button.clicked.connect(self.accept)
        grid.addWidget(self.button, len(self.editors), 1)
        grid.addWidget(self.verdict, len(self.editors), 2)
        grid.setColumnStretch(2, 1)
        self.setFixedWidth(96 * letter)
        self.hide()
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)

    def _typing_style(self) -> Style:
        return replace(self._preferences.style, now=self._now)

    def _now(self) -> Now:
        return Now(clock.today(), self.trade.settlement, self.trade.security.conventions.calendar)

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is not None and new.window() is self.window():
            self.setVisible(
                bool(self._box.text().strip()) and (new is self._box or self.isAncestorOf(new))
            )

    def show_line(self, text: str) -> None:
        """Read the line afresh."""
        session = self._document.session
        today = clock.today()
        account = None if not_a_bond(text) else read_account(text, session.market)
        self._line = account or read_quote_line(
            text, self._preferences.style, today, session.market, session.data
        )
        self.trade, self._typed, self._refusal = self._line.trade, set(), ""
        self._show()
        self.setVisible(bool(text.strip()))

    def _edited(self, trade: Inputs, _gesture: object) -> None:
        assert isinstance(trade, Trade)
        before, self._refusal = self.trade, ""
        for name in self.editors:
            if getattr(trade, name) != getattr(before, name) or self.editors[name].hasFocus():
                self._typed.add(name)
        if trade.security.market != before.security.market:
            trade = trade.changed(security=trade.security.in_market(trade.security.market))
        self.trade = trade
        if trade.security.maturity != before.security.maturity:
            self._follow_term()
        if self._line.dirty is not None and "price" not in self._typed:
            self.trade = from_dirty(self.trade, self._line.dirty)
        self._show()

    def _follow_term(self) -> None:
        """The rate behind a CD's APY, and the doubt about when it pays, depend on its term."""
        due, session = self.trade.security.maturity, self._document.session
        if due and self._line.trade.security.kind == DEPOSIT_KIND:
            text = self._box.text()
            if written := self._line.read.get("maturity"):
                text = text.replace(written, " ")
            again = read_quote_line(
                f"{text} due {due}", self._preferences.style, clock.today(), session.market
            )
            self._line = replace(self._line, assumed=again.assumed)
            if "coupon" not in self._typed:
                self.trade = self.trade.changed(coupon=again.trade.security.coupon)

    @property
    def _questions(self) -> dict[str, str]:
        if self._line.refusal:  # no answer would help
            return {}
        names = _OF_ACCOUNTS if quoted_problem.is_account(self.trade) else self.editors
        fields = (_FIELDS[name] for name in names)
        wrong = {f.name: f.problem(self.trade, "It") or "" for f in fields}
        wrong = {name: words.removeprefix("It: ") for name, words in wrong.items() if words}
        unread = {name: wrong[name] for name, text in self.trade.unread if text and name in wrong}
        return wrong | quoted_problem.missing(self._line, self.trade, self._typed) | unread

    def _show(self) -> None:
        line, questions, security = self._line, self._questions, self.trade.security
        target = CALCULATORS[quoted_problem.tab_for(self._document.session, self.trade)]
        account = ACCOUNTS.get(getattr(self.trade, "account", ""))
        self._names["coupon"].setText(account.rate if account else "Coupon")
        is_bond = bool(line.read or not line.refusal)
        applies = {
            "tax": bool(target.lists),
            **dict.fromkeys(_FLOATING, security.pays.floating),
            "known_accrued": security.kind == "frn",
            "discount_rate": security.pays.money_market,
            **dict.fromkeys(
                ("dated_date", "index_ratio", "base_cpi"), KINDS[security.kind].indexed
            ),
            "index_lag": security.kind == "linker",
        }
        for name, editor in self.editors.items():
            if not account or name in _OF_ACCOUNTS:
                editor.show_inputs(self.trade)
            if name == "coupon" and name in questions and not self.trade.unread:
                editor.clear()
            written, assumed = line.read.get(name), line.assumed.get(name)
            parts = [
                f"from “{written}”" if written else "",
                f"assumed: {assumed}" if assumed else "",
            ]
            said = "" if name in self._typed else "; ".join(filter(None, parts))
            if name == "settlement" and not said and name not in self._typed:
                said = "the next settlement day"
            self.remarks[name].setText(questions.get(name, said))
            for widget in (editor, self.remarks[name]):
                mark_wrong(widget, name in questions)
            shown = name in _ALWAYS or name in line.read or applies.get(name, False)
            if account or (target.lists and name == "face"):
                shown = name in _OF_ACCOUNTS
            for each in (self._names[name], editor, self.remarks[name]):
                each.setVisible(shown and is_bond)
        unread = f"Not understood: {', '.join(line.unread)}" if line.unread else ""
        doubts = " ".join([*line.doubts, unread]).strip()
        self.verdict.setText(line.refusal or self._refusal or doubts)
        mark_wrong(self.verdict, bool(self.verdict.text()))
        self.button.setText(f"{'Add to' if target.lists else 'Open in'} {target.title}")
        self.button.setVisible(is_bond)
        self.button.setEnabled(not (questions or line.refusal))
        self.adjustSize()
        corner = self._box.mapTo(self.window(), self._box.rect().bottomLeft())
        self.move(min(corner.x(), self.window().width() - self.width() - 8), corner.y() + 4)
        self.raise_()

    def _doubts(self) -> list[str]:
        """What was assumed that the answer depends on, to stay with the problem."""
        doubts = [
            f"{self._names[name].text()} assumed: {why.rstrip('.')}."
            for name, why in self._line.assumed.items()
            if name not in self._typed
            and name in self._names
            and (self._line.read.get(name, name != "face") or name == "dated_date")
        ]
        unread = [f"Not understood: {word}." for word in self._line.unread]
        return [*doubts, *self._line.doubts, *unread]

    def accept(self) -> None:
        """Make the problem, or go to the first thing that is missing."""
        if questions := self._questions:
            self.editors[next(name for name in self.editors if name in questions)].setFocus()
            return
        if self._line.refusal:
            return
        try:
            session = quoted_problem.with_quote(
                self._document.session,
                self._box.text(),
                self._line,
                self.trade,
                self._doubts(),
                self._preferences.style,
            )
        except InputError as error:
            self._refusal = str(error).removeprefix("This row has a problem. ")
            self._show()
            return
        self._box.setFocus()
        self._box.clear()
        self._document.change(session)
        self._document.filled.emit(session.tab)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in any field goes on, and Esc goes back to the line."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accept()
        elif event.key() == Qt.Key.Key_Escape:
            self._box.setFocus()
        else:
            super().keyPressEvent(event)
