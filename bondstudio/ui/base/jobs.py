"""Work that runs off the window's thread, with progress and a way to cancel it."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import Context
from pathlib import Path
from typing import TypeVar, cast

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QProgressBar,
    QProgressDialog,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from bondstudio.core.progress import listener
from bondstudio.files.tables.options import Progress
from bondstudio.ui.base.widgets import label, stack

T = TypeVar("T")
_LARGE_BYTES = 200_000
# Qt calls into Python hundreds of times to paint, and while a thread works each call waits this
# long for the interpreter. At the usual 5 ms one repaint would take a second.
_SWITCH_SECONDS = 0.00005
_LOOK_MS = 25


class Cancelled(Exception):
    """The user has stopped the work."""


class _Run(threading.Thread):
    """Touches nothing of Qt's, so it can safely outlive the dialog that started it."""

    def __init__(self, work: Callable[[Progress], object]) -> None:
        super().__init__(daemon=True)
        self._work, self.cancelled = work, False
        self.stage: tuple[str, float] = ("Opening", 0.0)
        self.result: object = None
        self.error: BaseException | None = None

    def _progress(self, stage: str, done: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.stage = stage, done

    def run(self) -> None:
        sys.setswitchinterval(_SWITCH_SECONDS)
        listener.set(self._progress)
        try:
            self.result = self._work(self._progress)
        except Exception as error:
            self.error = error


class Job(QObject):
    """Runs one piece of work at a time; starting another cancels the last."""

    progressed = Signal(str, float)
    finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self._look)

    @property
    def running(self) -> bool:
        """Whether a result is still to come."""
        return self._run is not None

    def start(self, work: Callable[[Progress], object], paint_first: bool = False) -> None:
        """Begin `work`, which reports through the Progress that it is given.

        With `paint_first` it begins a moment later, as painting beside it takes twice as long.
        """
        self.cancel()
        self._run = _Run(work)
        if not paint_first:
            self._run.start()
        self._timer.start()

    def wait(self, seconds: float) -> None:
        """Finish here and now, if the work has begun and takes no longer than this."""
        if self._run and self._run.ident:
            self._run.join(seconds)
            self._look()

    def cancel(self) -> None:
        """Drop the result; the work stops at its next report."""
        self._timer.stop()
        if self._run:
            self._run.cancelled, self._run = True, None

    def _look(self) -> None:
        run = self._run
        if run and run.ident is None:
            run.start()
        elif run and run.is_alive():
            self.progressed.emit(*run.stage)
        elif run:
            self.cancel()
            self.finished.emit(run.result)
            if run.error:
                raise run.error


class Waiting(QDialog):
    """Stays until its work has ended, so that a save is never said to be cancelled yet made."""

    def __init__(self, parent: QWidget, title: str, run: _Run) -> None:
        super().__init__(parent)
        self._run = run
        self.setWindowTitle(title)
        self.bar, self.cancel = QProgressBar(), QPushButton("Cancel")
        self.bar.setMinimumWidth(self.fontMetrics().horizontalAdvance("x") * 44)
        column = stack(QVBoxLayout(self), label(f"{title}…"), self.bar, self.cancel, margin=14)
        column.setAlignment(self.cancel, Qt.AlignmentFlag.AlignRight)
        self.cancel.setAutoDefault(False)
        self.cancel.clicked.connect(self.reject)
        timer = QTimer(self, interval=_LOOK_MS)
        timer.timeout.connect(self._look)
        timer.start()

    def reject(self) -> None:
        """Ask the work to stop."""
        self._run.cancelled = True
        self.cancel.setEnabled(False)

    def _look(self) -> None:
        self.bar.setValue(round(self._run.stage[1] * 100))
        if not self._run.is_alive():
            self.accept()


def is_large(path: Path) -> bool:
    """Whether reading this file would take long enough to be felt."""
    try:
        return path.stat().st_size > _LARGE_BYTES
    except OSError:
        return False


def wait_for(parent: QWidget, title: str, work: Callable[[], T], long: bool = True) -> T:
    """The result of `work`, or its error, or Cancelled. If it is `long` the window stays alive."""
    if not long:
        return work()
    run = _Run(lambda _: work())
    run.start()
    dialog = Waiting(parent, title, run)
    dialog.exec()
    dialog.deleteLater()
    run.join()
    if run.error:
        raise run.error
    return cast(T, run.result)


@contextmanager
def in_steps(parent: QWidget, title: str, long: bool) -> Iterator[None]:
    """For work that draws, and so stays on this thread: the window answers at each report."""
    if not long:
        yield
        return
    dialog, due = QProgressDialog(f"{title}…", "Cancel", 0, 0, parent), 0.0
    dialog.setWindowTitle(title)
    dialog.setModal(True)
    dialog.show()

    def answer(_stage: str, _done: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            Context().run(QApplication.processEvents)  # in which no work reports to this dialog
            due = time.monotonic() + _LOOK_MS / 1000
        if dialog.wasCanceled():
            raise Cancelled

    token = listener.set(answer)
    try:
        yield
    finally:
        listener.reset(token)
        dialog.hide()
        dialog.deleteLater()
