"""New, Open and Save, with the questions that keep work from being lost."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.session import Session
from bondstudio.files.disk import remove_unfinished
from bondstudio.files.errors import FileError
from bondstudio.files.session import sessions
from bondstudio.ui.base.document import Document
from bondstudio.ui.base.editing import finish_editing
from bondstudio.ui.base.jobs import Cancelled, is_large, wait_for
from bondstudio.ui.base.preferences import Preferences
from bondstudio.ui.base.widgets import ask

_FILTER = f"Bond Studio sessions (*{sessions.SUFFIX})"
_MANY_ROWS = 300


def has_many_rows(session: Session) -> bool:
    """Whether saving or exporting it would take long enough to be felt."""
    lists = [(each.inputs, CALCULATORS[each.tab].lists) for each in session.problems]
    rows = sum(len(getattr(inputs, name)) for inputs, name in lists if name)
    return rows > _MANY_ROWS or any(inputs.curve for inputs, name in lists if name == "holdings")


def ask_for_path(parent: QWidget, title: str, suggestion: Path, filters: str) -> Path | None:
    """Where to save. A name typed without a suffix gets that of the chosen filter."""
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), filters)
    if not name:
        return None
    path = Path(name)
    if f"*{path.suffix.lower()})" in filters:
        return path
    path = path.with_name(path.name + (chosen.partition("*")[2].rstrip(")") or suggestion.suffix))
    if path.exists() and ask(parent, f"Replace {path.name}?", "Replace", "Cancel") != "Replace":
        return None
    return path


class Storage(QObject):
    """The File menu's commands for the session. Those that return a bool say if they went ahead."""

    saving = Signal(object, str)  # a path and its coming digest, on the thread that writes

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        known = [self._document.path, *self._preferences.recent]
        return next((path.parent for path in known if path), Path.home())

    def may_discard(self) -> bool:
        """Offer to save any changes; false if the user wants to stay."""
        finish_editing()
        question = self._at_risk()
        if not question:
            return True
        answer = ask(self._window, question, "Save", "Don't save", "Cancel")
        return self.save() if answer == "Save" else answer == "Don't save"

    def _at_risk(self) -> str:
        """The question to ask if the window has the only copy of the work."""
        document, path = self._document, self._document.path
        if document.modified:
            return f"Save the changes to {path.name if path else 'this session'}?"
        if path and document.digest and document.session.problems:
            if not sessions.exists(path):
                return f"{path.name} has been deleted or moved. Save it again?"
            if sessions.has_changed(path, document.digest):
                return f"{path.name} has been changed by someone else. Save your version?"
        return ""

    def new(self) -> None:
        """Start again, with no problems."""
        if self.may_discard():
            self._document.open(Session(tab=self._document.session.tab), None)

    def choose_and_open(self) -> None:
        """Ask for a file, and open it."""
        filters = f"{_FILTER};;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self.folder), filters)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        """Open a file. It is read first, so that a bad one leaves the open work alone."""
        path = path.absolute()
        try:
            session, digest = self._read(path)
            if not self.may_discard():
                return
            if path == self._document.path and self._document.digest != digest:  # saved over
                session, digest = self._read(path)
        except Cancelled:
            return
        except FileError as error:
            ask(self._window, str(error))
            return
        remove_unfinished([path])
        self._document.open(session, path, digest)
        self._preferences.remember(path)

    def _read(self, path: Path) -> tuple[Session, str]:
        work = partial(sessions.load_with_digest, path)
        return wait_for(self._window, f"Opening {path.name}", work, is_large(path))

    def save(self) -> bool:
        """Save to the session's own file, or ask for one."""
        path = self._document.path
        if path is None or not os.path.isdir(path.parent):  # noqa: PTH112 (it never raises)
            return self.save_as()
        if sessions.has_changed(path, self._document.digest):
            question = f"{path.name} has been changed by someone else since you opened it."
            answer = ask(self._window, question, "Save As…", "Overwrite", "Cancel")
            if answer != "Overwrite":
                return answer != "Cancel" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        """Ask for a file, and save to it."""
        suggestion = self._document.path or self.folder / f"Untitled{sessions.SUFFIX}"
        path = ask_for_path(self._window, "Save As", suggestion, _FILTER)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        session = self._document.session
        work = partial(sessions.save, session, path, partial(self.saving.emit, path))
        try:
            digest = wait_for(self._window, f"Saving {path.name}", work, has_many_rows(session))
        except Cancelled:
            return False
        except FileError as error:
            ask(self._window, f"{error} Your work is still here; Save As can put it elsewhere.")
            return False
        self._document.mark_saved(path, digest)
        self._preferences.remember(path)
        return True
