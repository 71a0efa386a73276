"""The chosen problems, each from the top of a page, on paper or in a PDF."""

from contextlib import suppress
from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from bondstudio import __version__
from bondstudio.calculators.session import Session
from bondstudio.core.errors import InputError
from bondstudio.core.progress import counted
from bondstudio.files.export.working_text import shown_rows
from bondstudio.notation.style import Style
from bondstudio.ui.base import theme
from bondstudio.ui.base.item_views import LEFT, RIGHT
from bondstudio.ui.printing.contents import Choices, Contents
from bondstudio.ui.results.blocks import Block, Page, together
from bondstudio.ui.results.typeset import load, typeset

DOTS_PER_INCH = 96  # everything is drawn as vectors, so this only sets the unit of length
_TYPE = 11  # 8.25 points
_FOOT = 26
_TURNED = {False: QPageLayout.Orientation.Portrait, True: QPageLayout.Orientation.Landscape}


@dataclass
class _PageRun:
    name: str
    wide: bool
    blocks: list[Block]


def set_up(device: QPagedPaintDevice) -> None:
    """The user's usual paper, with margins."""
    letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    device.setPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    device.setPageMargins(QMarginsF(18, 14, 18, 10), QPageLayout.Unit.Millimeter)


def prepared(session: Session, choices: Choices, style: Style) -> Choices:
    """With the slow work done that draws nothing, and so can be left to another thread."""
    load()
    reports = {}
    for problem in session.only(choices.ids).problems:
        with suppress(InputError):
            report = reports[problem.id] = session.report(problem)
            for place, part in enumerate(report.tables):
                if not place or (choices.pictures and part.title == choices.tables.get(problem.id)):
                    shown_rows(part.content, style, 1)  # the first remark asked for finds them all
    return replace(choices, reports=reports)


def pdf(session: Session, choices: Choices, style: Style, title: str) -> bytes:
    """A PDF file."""
    file = QBuffer()
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(file)
    writer.setResolution(DOTS_PER_INCH)
    writer.setCreator("Bond Studio")
    writer.setTitle(title)
    set_up(writer)
    paint(session, choices, style, writer)
    return bytes(file.data().data())


def _room(device: QPagedPaintDevice, wide: bool) -> QSizeF:
    layout = device.pageLayout()
    layout.setOrientation(_TURNED[wide])
    return layout.paintRect(QPageLayout.Unit.Inch).size() * DOTS_PER_INCH - QSizeF(0, _FOOT)


def paint(session: Session, choices: Choices, style: Style, device: QPagedPaintDevice) -> None:
    """Draw the problems, page by page."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(_TYPE)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    rooms = {wide: _room(device, wide) for wide in _TURNED}
    page = Page(rooms[False].width(), font, theme.LIGHT, style, typeset, compact=True)
    contents, sheets = Contents(page, rooms[True].width(), choices), list[_PageRun]()
    for problem in counted("Laying out", list(filter(None, map(session.find, choices.ids)))):
        name, filled = " ".join(problem.name[:200].split()), float("inf")
        for item in contents.of(session, problem):
            filled += item.block.height
            if filled > rooms[item.wide].height() or item.wide != sheets[-1].wide:
                sheets.append(_PageRun(name, item.wide, [item.heading] if item.heading else []))
                filled = together([*sheets[-1].blocks, item.block]).height
            sheets[-1].blocks.append(item.block)
    device.setPageOrientation(_TURNED[False])
    scale = device.logicalDpiX() / DOTS_PER_INCH
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        for number, sheet in enumerate(counted("Drawing", sheets), 1):
            if number > 1:
                device.setPageOrientation(_TURNED[sheet.wide])
                device.newPage()
            together(sheet.blocks).paint(painter)
            room = rooms[sheet.wide]
            painter.setFont(font)
            painter.setPen(QColor(theme.LIGHT.muted))
            foot = QRectF(0, room.height() + 8, room.width(), _FOOT - 8)
            name = painter.fontMetrics().elidedText(sheet.name, Qt.TextElideMode.ElideRight, 380)
            painter.drawText(foot, LEFT, name)
            painter.drawText(
                foot, RIGHT, f"Bond Studio {__version__}   ·   Page {number} of {len(sheets)}"
            )
