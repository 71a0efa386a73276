"""The main window: the tabs, over one document."""

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMainWindow,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.ui.banner import Banner
from bondstudio.ui.document import Document
from bondstudio.ui.exports import Exports
from bondstudio.ui.menus import Menus
from bondstudio.ui.preferences import Preferences
from bondstudio.ui.storage import Storage
from bondstudio.ui.tab import CalculatorTab
from bondstudio.ui.widgets import stack

_KEYS = list(CALCULATORS)


class MainWindow(QMainWindow):
    """Builds each tab when it is first shown."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.document = Document(self)
        self.storage = Storage(self, self.document, preferences, lambda: self.key)
        self.exports = Exports(self, self.storage, lambda: self.tab)
        self._tabs: dict[str, CalculatorTab] = {}
        self.bar = QTabBar()
        self.bar.setObjectName("calculators")
        self.bar.setAccessibleName("Calculators")
        self.bar.setExpanding(False)
        for calculator in CALCULATORS.values():
            self.bar.addTab(calculator.title)
        self.banner = Banner()
        self._stack = QStackedWidget()
        strip = stack(QHBoxLayout(), self.banner)
        strip.setContentsMargins(8, 4, 8, 0)
        centre = QWidget()
        stack(QVBoxLayout(centre), self.bar, strip, self._stack, spacing=0).setStretch(2, 1)
        self.setCentralWidget(centre)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().hide()
        self.statusBar().messageChanged.connect(self._show_status)
        self.menus = Menus(self)
        self.resize(1280, 720)

        self.bar.setCurrentIndex(_KEYS.index(self.document.session.tab))
        self.bar.currentChanged.connect(self._switched)
        self.banner.close_button.clicked.connect(self._remove_description)
        self.document.changed.connect(self._show_state)
        self.document.tab_wanted.connect(self.show_tab)
        self._switched()

    @property
    def key(self) -> str:
        """The current calculator's key."""
        return _KEYS[self.bar.currentIndex()]

    @property
    def tab(self) -> CalculatorTab:
        """The current tab."""
        if self.key not in self._tabs:
            tab = CalculatorTab(CALCULATORS[self.key], self.document, self.preferences)
            self._tabs[self.key] = tab
            self._stack.addWidget(tab)
            tab.refreshed.connect(self._show_state)
            tab.results.copy_button.clicked.connect(self.exports.copy_table)
            tab.results.export_button.clicked.connect(self.exports.export_table)
            tab.results.text_button.clicked.connect(self.exports.copy_working)
            tab.results.latex_button.clicked.connect(self.exports.copy_latex)
            tab.results.page_changed.connect(self._show_state)
        return self._tabs[self.key]

    def show_tab(self, key: str) -> None:
        """Switch to a calculator."""
        if key in _KEYS:
            self.bar.setCurrentIndex(_KEYS.index(key))

    def _switched(self) -> None:
        self._stack.setCurrentWidget(self.tab)
        self._show_state()

    def _show_status(self, message: str) -> None:
        self.statusBar().setVisible(bool(message))

    def _show_state(self) -> None:
        document, session = self.document, self.document.session
        name = document.path.stem if document.path else "Untitled"
        # Qt takes "[*]" as the place of the modified mark, and "[*][*]" as those characters.
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] — Bond Studio")
        self.setWindowModified(document.modified)
        described = session.tab == self.key
        self.banner.show_problem(*((session.title, session.note) if described else ("", "")))
        self.menus.update_actions()

    def _remove_description(self) -> None:
        self.document.change(self.document.session.changed(title="", note=""), self.key)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Offer to save first."""
        event.setAccepted(self.storage.may_discard())
