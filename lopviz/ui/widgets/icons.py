"""Small icons drawn from polygons, so that they are sharp, follow the theme and need no font."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF

from lopviz.ui.widgets.theme import theme

_Shape = tuple[tuple[float, float], ...]
_GRID, _PIXELS = 16, 64


def _bar(left: float, right: float, top: float = 3, bottom: float = 13) -> _Shape:
    return (left, top), (right, top), (right, bottom), (left, bottom)


def _point(base: float, tip: float) -> _Shape:
    return (base, 3), (tip, 8), (base, 13)


_SHAPES: dict[str, tuple[_Shape, ...]] = {
    "restart": (_bar(1, 3), _point(9, 3), _point(15, 9)),
    "back": (_point(10, 3), _bar(11, 13)),
    "play": (((4, 2), (14, 8), (4, 14)),),
    "pause": (_bar(3, 7, 2, 14), _bar(9, 13, 2, 14)),
    "forward": (_bar(3, 5), _point(6, 13)),
    "improvement": (_point(0, 6), ((11, 3), (16, 8), (11, 13), (6, 8))),
    "latest": (_point(1, 7), _point(7, 13), _bar(13, 15)),
    "more": tuple(_bar(left, left + 2.5, 7, 9.5) for left in (1.5, 6.75, 12)),
    "enlarge": (((8, 2), (14, 2), (14, 8)), ((2, 8), (8, 14), (2, 14))),
    "shrink": (((9, 1), (9, 7), (15, 7)), ((1, 9), (7, 9), (7, 15))),
}


def icon(name: str) -> QIcon:
    """Draw an icon in the theme's ink."""
    pixmap = QPixmap(_PIXELS, _PIXELS)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_PIXELS / _GRID, _PIXELS / _GRID)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme().ink))
        for shape in _SHAPES[name]:
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in shape]))
    return QIcon(pixmap)
