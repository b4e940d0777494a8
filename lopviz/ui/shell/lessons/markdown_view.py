"""The text of a lesson's page, with its pictures."""

import re
from math import ceil
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QSize, Qt, QUrl, Signal
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QImageReader,
    QPaintEvent,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextImageFormat,
    QTextLength,
)
from PySide6.QtWidgets import QFrame, QSizePolicy, QTextBrowser

from lopviz.errors import InputError
from lopviz.lessons.images import image_bytes
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

_STEP_LINK, _MARK_LINK = re.compile(r"#([0-9]{1,18})"), re.compile(r"#mark-([0-9]{1,9})")
_FEATURE = QTextDocument.MarkdownFeature
_IMAGE = QTextDocument.ResourceType.ImageResource
_SMOOTH = Qt.TransformationMode.SmoothTransformation
_IMAGE_FORMATS = (b"png", b"jpeg", b"gif")
"""SVG is left out, since it can name further files for Qt to load."""


class MarkdownView(QTextBrowser):
    """A view of Markdown without HTML, which asks for the height of its text."""

    followed = Signal(object)
    """A link such as `#3` was clicked. The argument is its number."""
    mark_clicked = Signal(int)
    """The same for a link such as `#mark-3`."""
    mark_pointed = Signal(object)
    """The pointer is on such a link, or with None on none."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._markdown = ""
        self._folder: Path | None = None
        self._document = QTextDocument(self)
        self._measured = QTextDocument(self)
        """A copy that is laid out at other widths than the one on show."""
        self._images: dict[str, QImage] = {}
        """The page's pictures at their full size, by their names in the document."""
        self._fitted_width = 0
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Lesson")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setFont(sized(self.font(), TypeSize.LEAD))
        self.anchorClicked.connect(self._follow)
        self.highlighted.connect(lambda url: self.mark_pointed.emit(_number(_MARK_LINK, url)))

    def write(self, markdown: str, folder: Path | None = None) -> None:
        """Show new text, with those of its pictures that lie in `folder`."""
        self._markdown, self._folder = markdown, folder
        # Qt opens an image's address as it lays a document out, even if `loadResource` refuses it.
        # So the addresses are replaced in a document that is not yet on show.
        document = QTextDocument(self)
        document.setDefaultFont(self.font())
        document.setDocumentMargin(0)
        document.setIndentWidth(1.7 * self.fontMetrics().height())
        markdown = markdown.replace("![]", "![\N{WORD JOINER}]")  # Qt drops an image with no words.
        document.setMarkdown(markdown, _FEATURE.MarkdownDialectGitHub | _FEATURE.MarkdownNoHTML)
        self._images, self._fitted_width = {}, 0
        for cursor in _images_in(document):
            self._embed_image(cursor)
        _highlight_marks(document)
        cursor, spacing = QTextCursor(document), QTextBlockFormat()
        spacing.setBottomMargin(0.5 * self.fontMetrics().height())
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.mergeBlockFormat(spacing)
        self.setDocument(document)
        for old in (self._document, self._measured):
            old.deleteLater()
        self._document, self._measured = document, document.clone(self)
        self.moveCursor(QTextCursor.MoveOperation.Start)
        self.updateGeometry()

    def heightForWidth(self, width: int) -> int:
        self._measured.setTextWidth(width)
        size = self._measured.size()
        bar = self.horizontalScrollBar().sizeHint().height() if size.width() > width else 0
        return ceil(size.height()) + bar

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def leaveEvent(self, event: QEvent) -> None:
        self.mark_pointed.emit(None)
        super().leaveEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self.write(self._markdown, self._folder)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._fit_images()
        super().paintEvent(event)

    def _embed_image(self, cursor: QTextCursor) -> None:
        """Replace the selected image by a copy in memory, or by the reason why it is not shown."""
        image_format = QTextImageFormat(cursor.charFormat().toImageFormat())
        address, name = image_format.name(), f"lesson-image:{cursor.position()}"
        try:
            if self._folder is None:
                raise InputError("only a page has pictures")
            image = self._images[name] = _decode(image_bytes(self._folder, address))
        except InputError as error:
            remark = QTextCharFormat()
            remark.setFontItalic(True)
            cursor.insertText(f"[The picture {address[:80]} is not shown: {error}.]", remark)
            return
        image_format.setName(name)
        image_format.setWidth(image.width())
        image_format.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
        cursor.document().addResource(_IMAGE, QUrl(name), image)
        cursor.setCharFormat(image_format)

    def _fit_images(self) -> None:
        """Shrink wide pictures smoothly to the width on show, where Qt would drop pixels."""
        room = self.viewport().width() - 2 * self._document.documentMargin()
        width = max(round(room * self.devicePixelRatio()), 1)
        if width != self._fitted_width:
            self._fitted_width = width
            for name, image in self._images.items():
                fitted = image.scaledToWidth(min(width, image.width()), _SMOOTH)
                self._document.addResource(_IMAGE, QUrl(name), fitted)

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
        elif (number := _number(_STEP_LINK, url)) is not None:
            self.followed.emit(number)
        elif (number := _number(_MARK_LINK, url)) is not None:
            self.mark_clicked.emit(number)


def _number(link: re.Pattern[str], url: QUrl) -> int | None:
    found = link.fullmatch(url.toString())
    return int(found[1]) if found else None


def _highlight_marks(document: QTextDocument) -> None:
    """Give the words that mark something the colour that it has in the views."""
    highlight = QTextCharFormat()
    highlight.setBackground(QColor(theme().marked))
    highlight.setForeground(QColor(theme().ink))
    cursor = QTextCursor(document)
    for index in range(document.blockCount()):
        block = document.findBlockByNumber(index)
        for run in block.textFormats():
            if _MARK_LINK.fullmatch(run.format.anchorHref()):
                start = block.position() + run.start
                cursor.setPosition(start)
                cursor.setPosition(start + run.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(highlight)


def _images_in(document: QTextDocument) -> list[QTextCursor]:
    """Give a cursor round each image, the last one first so that an edit moves no other."""
    cursors, cursor = [], QTextCursor(document)
    while not (cursor := document.find("\N{OBJECT REPLACEMENT CHARACTER}", cursor)).isNull():
        if cursor.charFormat().isImageFormat():
            cursors.append(cursor)
    return cursors[::-1]


def _decode(data: bytes) -> QImage:
    buffer = QBuffer()
    buffer.setData(data)
    for image_format in _IMAGE_FORMATS:
        reader = QImageReader(buffer, image_format)
        reader.setAutoDetectImageFormat(False)
        reader.setAutoTransform(True)
        if reader.canRead() and not (image := reader.read()).isNull():
            return image
    raise InputError("save it as a PNG, JPEG or GIF file")
