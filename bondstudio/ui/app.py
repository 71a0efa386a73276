"""Starting and ending the application."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QSettings
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from bondstudio.files.shipped import shipped
from bondstudio.ui import theme
from bondstudio.ui.preferences import Preferences
from bondstudio.ui.window import MainWindow


def make_window(app: QApplication, settings: QSettings) -> MainWindow:
    """The main window in the user's theme, not yet shown."""
    preferences = Preferences(settings, app)

    def recolour() -> None:
        theme.apply(app, preferences.choices.theme)

    app.setStyle("Fusion")
    recolour()
    window = MainWindow(preferences)
    preferences.setParent(window)
    return window


def run(path: Path | None) -> int:
    """Open the window, with a session if one is named, and return the exit code."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python cannot see Ctrl+C while Qt waits
    app = QApplication(sys.argv[:1])
    app.setApplicationName("bondstudio")
    app.setDesktopFileName("bondstudio")
    app.setWindowIcon(QIcon(str(shipped("resources") / "icon.svg")))
    user = QSettings.Scope.UserScope
    window = make_window(
        app, QSettings(QSettings.Format.IniFormat, user, "bondstudio", "bondstudio")
    )
    window.show()
    if path:
        window.storage.open(path)
    code = app.exec()
    # Plots must go while Qt is still whole, or pyqtgraph can crash the process at exit.
    window.deleteLater()
    app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return code
