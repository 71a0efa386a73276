"""What every table and list shares: short names for Qt's constants, and copying cells."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QByteArray, QModelIndex, QPersistentModelIndex, QStringListModel, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from bondstudio.calculators.framework.units import Cell
from bondstudio.files.export.cells import Dialect, in_pieces
from bondstudio.ui.base.jobs import Cancelled, wait_for

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = FIXED | Qt.ItemFlag.ItemIsEditable
MANY_CELLS = 15_000  # writing more as text takes long enough to be felt


def _pasteable(rows: list[list[Cell]], decimal_comma: bool) -> Iterator[str]:
    return in_pieces(rows, Dialect("\t", decimal_comma), "\n")


def copy_cells(rows: list[list[Cell]], decimal_comma: bool) -> None:
    """Put rows on the clipboard so that they paste into a spreadsheet as cells."""
    QGuiApplication.clipboard().setText("".join(_pasteable(rows, decimal_comma)))


def copy_many(
    parent: QWidget, read: Callable[[], list[list[Cell]]], decimal_comma: bool, long: bool
) -> bool:
    """As `copy_cells`, for rows that may take `long` to read. False if the user cancels."""
    if not long:
        copy_cells(read(), decimal_comma)
        return True
    try:
        text = wait_for(parent, "Copying", lambda: _in_utf8(_pasteable(read(), decimal_comma)))
    except Cancelled:
        return False
    # Qt must make it: one made from Python crashes the process if it is still there at exit.
    model = QStringListModel([""])
    data = model.mimeData([model.index(0)])
    data.clear()
    data.setData("text/plain", text)
    QGuiApplication.clipboard().setMimeData(data)
    return True


def _in_utf8(pieces: Iterator[str]) -> QByteArray:
    """Turning megabytes into Qt's text at once would hold the window still."""
    found = QByteArray()
    for text in pieces:
        found.append(text.encode(errors="replace"))
    return found
