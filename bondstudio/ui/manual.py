"""The manual, shown offline."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QColor, QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from bondstudio.files.shipped import shipped
from bondstudio.ui import theme
from bondstudio.ui.widgets import stack

_PICTURE_WIDTH = 780


class Manual(QDialog):
    """The pages of the docs folder, with their links and pictures."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Bond Studio Help")
        self.resize(860, 660)
        self.browser = QTextBrowser()
        self.browser.setAccessibleName("Help page")
        self.browser.document().setDocumentMargin(16)
        self.browser.sourceChanged.connect(self._tidy)
        back, contents = QPushButton("&Back"), QPushButton("&Contents")
        back.setEnabled(False)
        back.clicked.connect(self.browser.backward)
        self.browser.backwardAvailable.connect(back.setEnabled)
        contents.clicked.connect(self._contents)
        for button in (back, contents):
            button.setAutoDefault(False)
        stack(QVBoxLayout(self), stack(QHBoxLayout(), back, contents, None), self.browser, margin=8)

    def _contents(self) -> None:
        self.show_page("index")

    def show_page(self, name: str) -> None:
        """Open docs/`name`.md."""
        self.browser.setSource(QUrl.fromLocalFile(shipped("docs") / f"{name}.md"))
        self.show()
        self.raise_()
        self.browser.setFocus()

    def _tidy(self) -> None:
        """Qt's Markdown leaves pictures at full size and tables without padding."""
        document = self.browser.document()
        for path in (shipped("docs") / "images").glob("*.png"):
            if f"images/{path.name}" in document.toHtml():
                picture = QImage(path)
                picture.setDevicePixelRatio(max(picture.width() / _PICTURE_WIDTH, 1))
                document.addResource(
                    QTextDocument.ResourceType.ImageResource, QUrl(f"images/{path.name}"), picture
                )
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(5)
                look.setBorderBrush(QColor(theme.current().border))
                look.setTopMargin(8)
                look.setBottomMargin(8)
                frame.setFormat(look)
        document.markContentsDirty(0, document.characterCount())
