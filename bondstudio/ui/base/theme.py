"""Light and dark colours, for widgets and charts alike."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    """`series` are the Okabe–Ito colours, which people with colour blindness can tell apart."""

    window: str
    base: str
    stripe: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    tint: str
    error: str
    warning: str
    warning_tint: str
    answer: str
    on_answer: str
    series: tuple[str, ...]


LIGHT = Theme(
    window="#f1f3f6",
    base="#ffffff",
    stripe="#f7f8fa",
    border="#d3d8e0",
    text="#1b2330",
    muted="#5c6677",
    accent="#0b66b1",
    on_accent="#ffffff",
    tint="#e0eefb",
    error="#bb2a1e",
    warning="#9a5b00",
    warning_tint="#fff3d1",
    answer="#0d4f8b",
    on_answer="#ffffff",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#1b2330", "#56b4e9"),
)
DARK = Theme(
    window="#1b1f26",
    base="#252a33",
    stripe="#2a303a",
    border="#414957",
    text="#e7ebf1",
    muted="#a3adbc",
    accent="#62b0f2",
    on_accent="#10151c",
    tint="#27415c",
    error="#ff8f85",
    warning="#f2c14e",
    warning_tint="#453a1c",
    answer="#17568f",
    on_answer="#ffffff",
    series=("#56b4e9", "#f08a3c", "#2cc497", "#e08fbe", "#f0e442", "#e7ebf1", "#8d9cff"),
)

_SHEET = """
QTabWidget::pane {{ border: 0; }}
QTabBar {{ qproperty-drawBase: 0; }}
QTabBar::tab {{ color: {t.muted}; background: transparent; padding: 5px 6px;
    border: 0; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {t.accent}; border-bottom-color: {t.accent}; }}
QTabBar::tab:hover:!selected {{ color: {t.text}; }}
QTabBar::tab:selected:focus {{ background: {t.tint}; }}
QTabBar#calculators::tab {{ padding: 6px 11px; font-weight: bold; }}
QLineEdit {{ background: {t.base}; border: 1px solid {t.border}; border-radius: 3px;
    padding: 3px; }}
QLineEdit:focus {{ border-color: {t.accent}; }}
QLineEdit[wrong="true"] {{ border-color: {t.error}; }}
QTableView QLineEdit {{ padding: 0; border-radius: 0; }}
QHeaderView {{ background: {t.base}; }}
QHeaderView::section {{ background: {t.base}; color: {t.muted}; padding: 3px 6px;
    border: 0; border-bottom: 1px solid {t.border}; }}
QTableCornerButton::section {{ background: {t.base}; border: 0; }}
QTableView, QFrame#panel {{ background: {t.base}; border: 1px solid {t.border}; }}
QTableView:focus, QAbstractScrollArea#panel:focus {{ border-color: {t.accent}; }}
QFrame#answer {{ background: {t.answer}; border-radius: 5px; }}
QFrame#answer QLabel {{ color: {t.on_answer}; }}
QFrame#strip {{ background: {t.tint}; border-radius: 4px; }}
QPlainTextEdit#question {{ background: transparent; border: 1px solid transparent;
    border-radius: 3px; }}
QPlainTextEdit#question:hover {{ border-color: {t.border}; }}
QPlainTextEdit#question:focus {{ background: {t.base}; border-color: {t.accent}; }}
QLabel#muted {{ color: {t.muted}; }}
QLabel[wrong="true"], QLabel#muted[wrong="true"] {{ color: {t.error}; }}
QLabel#readout {{ background: {t.window}; border: 1px solid {t.border}; padding: 3px; }}
QToolButton#fold {{ color: {t.accent}; border: 0; padding: 1px 0 2px 0; }}
QToolButton#remedy {{ color: {t.accent}; background: {t.tint}; border: 0; border-radius: 3px;
    padding: 0 2px; }}
QToolButton#remedy:hover, QToolButton#remedy:focus {{ color: {t.on_accent};
    background: {t.accent}; }}
QToolButton#fold:focus {{ background: {t.tint}; }}
QToolButton#more {{ color: {t.muted}; border: 0; padding: 4px 6px; }}
QToolButton#more:hover, QToolButton#more:focus {{ color: {t.text}; background: {t.tint}; }}
QToolButton#more::menu-indicator {{ image: none; width: 0; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QToolBar {{ background: {t.base}; border: 0; border-bottom: 1px solid {t.border};
    padding: 1px 6px; spacing: 2px; }}
QToolBar > QToolButton {{ border: 0; border-radius: 4px; padding: 4px 3px; }}
QToolBar > QToolButton:hover {{ background: {t.tint}; }}
QToolBar::separator {{ background: {t.border}; width: 1px; margin: 5px 6px; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{ width: 12px; height: 12px;
    background: {t.base}; border: 1px solid {t.muted}; border-radius: 2px; }}
QCheckBox::indicator:unchecked:focus {{ border-color: {t.accent}; background: {t.tint}; }}
QSplitter::handle {{ background: transparent; }}
"""


def current() -> Theme:
    """The theme in force."""
    dark = QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return DARK if dark else LIGHT


def apply(app: QApplication, choice: str = "system") -> None:
    """Use the "light" or "dark" theme, or the one that the "system" asks for."""
    system_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_dark) else LIGHT
    sheet = _SHEET.format(t=theme)
    if sheet == app.styleSheet():  # restyling every widget is slow
        return
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.stripe), QColor(theme.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), theme.base),
        ((role.AlternateBase,), theme.stripe),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), theme.text),
        ((role.PlaceholderText,), theme.muted),
        ((role.Highlight, role.Link, role.Accent), theme.accent),
        ((role.HighlightedText,), theme.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faint = QColor(theme.muted)
    faint.setAlpha(150)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faint)
    app.setPalette(palette)
    app.setStyleSheet(sheet)


def scaled(font: QFont, ratio: float, bold: bool = False) -> QFont:
    """`font` at another size."""
    result = QFont(font)
    result.setPointSizeF(font.pointSizeF() * ratio)
    result.setBold(bold)
    return result
